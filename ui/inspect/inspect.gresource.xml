<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/tagbench/Tagbench/inspect">
    <file>command-form.ui</file>
    <file>command-picker.ui</file>
    <file>commands-page.ui</file>
    <file>step-table.ui</file>
    <file>style.css</file>
    <file alias="examples/animal134-read.ini">../../data/examples/animal134-read.ini</file>
    <file alias="examples/check-animal134.ini">../../data/examples/check-animal134.ini</file>
    <file alias="examples/check-em125.ini">../../data/examples/check-em125.ini</file>
    <file alias="examples/check-ls68.ini">../../data/examples/check-ls68.ini</file>
    <file alias="examples/check-rw134.ini">../../data/examples/check-rw134.ini</file>
    <file alias="examples/check-uhf.ini">../../data/examples/check-uhf.ini</file>
    <file alias="examples/em125-read.ini">../../data/examples/em125-read.ini</file>
    <file alias="examples/ls68-cpu.ini">../../data/examples/ls68-cpu.ini</file>
    <file alias="examples/ls68-icode-read.ini">../../data/examples/ls68-icode-read.ini</file>
    <file alias="examples/ls68-icode-write.ini">../../data/examples/ls68-icode-write.ini</file>
    <file alias="examples/ls68-m1-read.ini">../../data/examples/ls68-m1-read.ini</file>
    <file alias="examples/ls68-m1-wallet-change.ini">../../data/examples/ls68-m1-wallet-change.ini</file>
    <file alias="examples/ls68-m1-wallet-init.ini">../../data/examples/ls68-m1-wallet-init.ini</file>
    <file alias="examples/ls68-m1-write.ini">../../data/examples/ls68-m1-write.ini</file>
    <file alias="examples/ls68-ntag-read.ini">../../data/examples/ls68-ntag-read.ini</file>
    <file alias="examples/ls68-ntag-write.ini">../../data/examples/ls68-ntag-write.ini</file>
    <file alias="examples/ls68-sri512-read.ini">../../data/examples/ls68-sri512-read.ini</file>
    <file alias="examples/ls68-sri512-write.ini">../../data/examples/ls68-sri512-write.ini</file>
    <file alias="examples/rw134-block.ini">../../data/examples/rw134-block.ini</file>
    <file alias="examples/uhf-user-memory.ini">../../data/examples/uhf-user-memory.ini</file>
  </gresource>
</gresources>
