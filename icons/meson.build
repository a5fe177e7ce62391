icon_resources = gnome.compile_resources('tb-icon-resources', 'icons.gresource.xml',
  c_name: 'tb_icons')

icon_theme_dir = get_option('datadir') / 'icons' / 'hicolor'
install_data(app_id + '.svg', install_dir: icon_theme_dir / 'scalable' / 'apps')
install_data(app_id + '-symbolic.svg', install_dir: icon_theme_dir / 'symbolic' / 'apps')
