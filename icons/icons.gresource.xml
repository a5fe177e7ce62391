<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/tagbench/Tagbench/icons/scalable/apps">
    <file>org.tagbench.Tagbench.svg</file>
    <file>org.tagbench.Tagbench-symbolic.svg</file>
  </gresource>
  <gresource prefix="/org/tagbench/Tagbench/icons/scalable/actions">
    <file alias="tb-animal-symbolic.svg">symbolic/tb-animal-symbolic.svg</file>
    <file alias="tb-badge-symbolic.svg">symbolic/tb-badge-symbolic.svg</file>
    <file alias="tb-card-symbolic.svg">symbolic/tb-card-symbolic.svg</file>
    <file alias="tb-chip-symbolic.svg">symbolic/tb-chip-symbolic.svg</file>
    <file alias="tb-coil-symbolic.svg">symbolic/tb-coil-symbolic.svg</file>
    <file alias="tb-commands-symbolic.svg">symbolic/tb-commands-symbolic.svg</file>
    <file alias="tb-demo-symbolic.svg">symbolic/tb-demo-symbolic.svg</file>
    <file alias="tb-error-symbolic.svg">symbolic/tb-error-symbolic.svg</file>
    <file alias="tb-good-symbolic.svg">symbolic/tb-good-symbolic.svg</file>
    <file alias="tb-info-symbolic.svg">symbolic/tb-info-symbolic.svg</file>
    <file alias="tb-log-symbolic.svg">symbolic/tb-log-symbolic.svg</file>
    <file alias="tb-lot-symbolic.svg">symbolic/tb-lot-symbolic.svg</file>
    <file alias="tb-parameters-symbolic.svg">symbolic/tb-parameters-symbolic.svg</file>
    <file alias="tb-scan-symbolic.svg">symbolic/tb-scan-symbolic.svg</file>
    <file alias="tb-start-symbolic.svg">symbolic/tb-start-symbolic.svg</file>
    <file alias="tb-tag-symbolic.svg">symbolic/tb-tag-symbolic.svg</file>
    <file alias="tb-ticket-symbolic.svg">symbolic/tb-ticket-symbolic.svg</file>
    <file alias="tb-uhf-symbolic.svg">symbolic/tb-uhf-symbolic.svg</file>
    <file alias="tb-wait-symbolic.svg">symbolic/tb-wait-symbolic.svg</file>
    <file alias="tb-warning-symbolic.svg">symbolic/tb-warning-symbolic.svg</file>
  </gresource>
</gresources>
