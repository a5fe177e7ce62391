<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/tagbench/Tagbench/config">
    <file>bus-view.ui</file>
    <file>eeprom-view.ui</file>
    <file>parameter-form.ui</file>
    <file>parameter-row.ui</file>
    <file>parameters-page.ui</file>
    <file>settings-view.ui</file>
    <file>style.css</file>
  </gresource>
</gresources>
