# Update the catalogues with po/update.py. Meson's qtlag-update-po cannot read the lessons.
translations = i18n.gettext('qtlag', preset: 'glib')[0]
