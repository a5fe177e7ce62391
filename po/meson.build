# ./dev translations updates the catalogues.
translations = i18n.gettext('tagbench')[0]
