<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/qtlag/QTLag">
    <file>learn.css</file>
  </gresource>
</gresources>
