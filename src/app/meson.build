# The window. An area adds to `sources` and `deps` in its own folder. Its templates are listed in
# ui/AREA/AREA.gresource.xml under the prefix /org/tagbench/Tagbench/AREA, where a style.css is
# loaded by itself.
ui_dir = meson.project_source_root() / 'ui'
sources = files(
  'widgets/tb-tone.c',
)
deps = [jobs_dep, dependency('libadwaita-1', version: '>= 1.2'), dependency('gsound')]

foreach area : ['memory', 'log'] + areas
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
