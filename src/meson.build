src_inc = include_directories('.')

config = configuration_data()
config.set_quoted('TB_APP_ID', app_id)
config.set_quoted('TB_VERSION', meson.project_version())
config.set_quoted('TB_PREFIX', get_option('prefix'))
config.set_quoted('TB_LOCALEDIR', get_option('prefix') / get_option('localedir'))
configure_file(output: 'tb-build.h', configuration: config)

# Each layer is a static library that uses only those before it. Its meson.build, and those of its
# areas, add to `sources` and `deps`.
layer_dep = declare_dependency(include_directories: src_inc, dependencies: [gio_dep, math_dep])
foreach layer : ['core', 'card', 'protocol', 'link', 'sim', 'store', 'session', 'jobs']
  sources = []
  deps = [layer_dep]
  subdir(layer)
  foreach area : areas
    if fs.exists(layer / area / 'meson.build')
      subdir(layer / area)
    endif
  endforeach
  library = static_library('tb-' + layer, sources, dependencies: deps)
  layer_dep = declare_dependency(link_with: library, dependencies: deps)
endforeach
jobs_dep = layer_dep

subdir('cli')
subdir('app')
