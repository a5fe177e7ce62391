# The window. An area adds to `sources` and `deps` in its own folder. Its templates are listed in
# ui/AREA/AREA.gresource.xml under the prefix /org/tagbench/Tagbench/AREA, and its style.css
# is imported by ui/window/all.css.
ui_dir = meson.project_source_root() / 'ui'
sources = files(
  'tb-application.c',
  'tb-bench.c',
  'tb-connection-bar.c',
  'tb-connection.c',
  'tb-file-route.c',
  'tb-options.c',
  'tb-page-tasks.c',
  'tb-page.c',
  'tb-pages.c',
  'tb-prefs.c',
  'tb-sound.c',
  'tb-tabs.c',
  'tb-tray.c',
  'tb-wedge.c',
  'tb-window.c',
  'tb-work.c',
  'tabs/tb-badge-page.c',
  'tabs/tb-first-tabs.c',
  'tabs/tb-history.c',
  'tabs/tb-scan-page.c',
  'tabs/tb-start-page.c',
  'tabs/tb-tag-blocks.c',
  'widgets/tb-columns.c',
  'widgets/tb-controls.c',
  'widgets/tb-dialogs.c',
  'widgets/tb-hex-entry.c',
  'widgets/tb-plot.c',
  'widgets/tb-status-bar.c',
  'widgets/tb-template.c',
  'widgets/tb-tone.c',
  'widgets/tb-verdict.c',
  'widgets/tb-view.c',
)
sources += icon_resources
deps = [jobs_dep, dependency('libadwaita-1', version: '>= 1.2'), dependency('gsound')]

foreach area : ['window', 'memory', 'log'] + areas
  if fs.exists(area / 'meson.build')
    subdir(area)
  endif
  if fs.exists(ui_dir / area / area + '.gresource.xml')
    sources += gnome.compile_resources('tb-' + area + '-resources',
      ui_dir / area / area + '.gresource.xml', source_dir: ui_dir / area, c_name: 'tb_' + area)
  endif
endforeach

# Linked whole, because nothing refers to the resources by name.
app_dep = declare_dependency(
  link_whole: static_library('tb-app', sources, dependencies: deps),
  dependencies: deps,
)
app_main = files('tb-main.c')
