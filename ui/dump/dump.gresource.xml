<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/tagbench/Tagbench/dump">
    <file>backups-dialog.ui</file>
    <file>card-dialog.ui</file>
    <file>compare-dialog.ui</file>
    <file>file-buttons.ui</file>
    <file>lot-form.ui</file>
    <file>lot-page.ui</file>
    <file>ndef-dialog.ui</file>
    <file>restore-dialog.ui</file>
    <file>style.css</file>
  </gresource>
</gresources>
