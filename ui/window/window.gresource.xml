<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/tagbench/Tagbench/window">
    <file>about.ui</file>
    <file>badge-page.ui</file>
    <file>connection-bar.ui</file>
    <file>help.ui</file>
    <file>scan-page.ui</file>
    <file>shortcuts.ui</file>
    <file>start-page.ui</file>
    <file>status-bar.ui</file>
    <file>all.css</file>
    <file>style.css</file>
    <file>tabs.ui</file>
    <file>tag-blocks.ui</file>
    <file>tray.ui</file>
    <file>verdict.ui</file>
    <file>window.ui</file>
  </gresource>
</gresources>
