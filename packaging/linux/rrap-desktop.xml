<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-rrap-project">
    <comment>RRAP project</comment>
    <sub-class-of type="application/json"/>
    <icon name="rrap-desktop"/>
    <glob pattern="*.rrap"/>
  </mime-type>
</mime-info>
