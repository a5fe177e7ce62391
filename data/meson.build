datadir = get_option('datadir')
po_dir = meson.project_source_root() / 'po'

desktop_file = i18n.merge_file(input: app_id + '.desktop.in', output: app_id + '.desktop',
  type: 'desktop', po_dir: po_dir, install: true, install_dir: datadir / 'applications')
metainfo_file = i18n.merge_file(input: app_id + '.metainfo.xml.in', output: app_id + '.metainfo.xml',
  po_dir: po_dir, install: true, install_dir: datadir / 'metainfo')
mime_file = i18n.merge_file(input: app_id + '.mime.xml.in', output: app_id + '.xml',
  po_dir: po_dir, data_dirs: '.', install: true, install_dir: datadir / 'mime' / 'packages')

reference = find_program(meson.project_source_root() / 'tools' / 'reference')
cli_manual = custom_target(output: 'tagbench-cli.1', command: [reference, cli, 'man'],
  capture: true, install: true, install_dir: get_option('mandir') / 'man1')
completion = custom_target(output: 'tagbench-cli', command: [reference, cli, 'completion'],
  depend_files: 'completion.bash.in', capture: true,
  install: true, install_dir: datadir / 'bash-completion' / 'completions')

install_man('tagbench.1')
install_data('70-tagbench.rules', install_dir: get_option('udevrulesdir'))
install_subdir('examples', install_dir: datadir / 'tagbench')
install_subdir(meson.project_source_root() / 'docs', install_dir: datadir / 'doc' / 'tagbench')
install_data(meson.project_source_root() / 'README.md', install_dir: datadir / 'doc' / 'tagbench')
