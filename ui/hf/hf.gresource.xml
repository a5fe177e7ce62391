<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/tagbench/Tagbench/hf">
    <file>access-tool.ui</file>
    <file>apdu-view.ui</file>
    <file>block-tool.ui</file>
    <file>card-page.ui</file>
    <file>chip-tool.ui</file>
    <file>counter-tool.ui</file>
    <file>cpu-page.ui</file>
    <file>field-tool.ui</file>
    <file>icode-tool.ui</file>
    <file>key-tool.ui</file>
    <file>password-tool.ui</file>
    <file>step-group.ui</file>
    <file>steps-tool.ui</file>
    <file>style.css</file>
    <file>type-b-tool.ui</file>
    <file>wallet-tool.ui</file>
  </gresource>
</gresources>
