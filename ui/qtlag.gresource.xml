<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/qtlag/QTLag">
    <file>about.ui</file>
    <file>ecg-controls.ui</file>
    <file>plot-menu.ui</file>
    <file>reading-dialog.ui</file>
    <file>review-toolbar.ui</file>
    <file>start-page.ui</file>
    <file>window.ui</file>
    <file>style.css</file>
    <file>style-dark.css</file>
    <file>trace.frag</file>
    <file>trace.vert</file>
    <file alias="icons/scalable/actions/qtl-analysis-symbolic.svg">icons/qtl-analysis-symbolic.svg</file>
    <file alias="icons/scalable/actions/qtl-learn-symbolic.svg">icons/qtl-learn-symbolic.svg</file>
    <file alias="icons/scalable/actions/qtl-variability-symbolic.svg">icons/qtl-variability-symbolic.svg</file>
    <file alias="icons/scalable/apps/org.qtlag.QTLag.svg">../data/icons/org.qtlag.QTLag.svg</file>
  </gresource>
</gresources>
