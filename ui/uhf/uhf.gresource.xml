<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/tagbench/Tagbench/uhf">
    <file>epc-view.ui</file>
    <file>inventory-table.ui</file>
    <file>inventory-view.ui</file>
    <file>locks-view.ui</file>
    <file>style.css</file>
    <file>tag-details.ui</file>
    <file>tag-view.ui</file>
    <file>uhf-page.ui</file>
  </gresource>
</gresources>
