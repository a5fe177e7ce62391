<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/tagbench/Tagbench/memory">
    <file>memory-map.ui</file>
    <file>style.css</file>
  </gresource>
</gresources>
