<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/tagbench/Tagbench/log">
    <file>frame-detail.ui</file>
    <file>log-counts.ui</file>
    <file>log-filter-bar.ui</file>
    <file>log-line.ui</file>
    <file>log-pane.ui</file>
    <file>paste-dialog.ui</file>
    <file>send-line.ui</file>
    <file>style.css</file>
  </gresource>
</gresources>
