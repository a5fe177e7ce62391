<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/tagbench/Tagbench/animal">
    <file>animal-editor.ui</file>
    <file>animal-page.ui</file>
    <file>blocks-view.ui</file>
    <file>check-view.ui</file>
    <file>enrol-view.ui</file>
    <file>intake-view.ui</file>
    <file>program-view.ui</file>
    <file>read-view.ui</file>
    <file>register-view.ui</file>
    <file>tag-board.ui</file>
  </gresource>
</gresources>
