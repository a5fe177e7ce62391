project('tagbench', 'c',
  version: '1.0.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

fs = import('fs')
gnome = import('gnome')
i18n = import('i18n')
cc = meson.get_compiler('c')

app_id = 'org.tagbench.Tagbench'

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DG_LOG_DOMAIN="Tagbench"',
  '-DGETTEXT_PACKAGE="tagbench"',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  '-Wno-unused-parameter', # callbacks have fixed signatures
  '-Wshadow',
  '-Wmissing-prototypes',
  '-Wformat-security',
  language: 'c',
)
if cc.get_id() == 'clang' # it takes a variable that is there for its clean-up as unused
  add_project_arguments('-Wno-unused-variable', language: 'c')
endif

gio_dep = dependency('gio-2.0', version: '>= 2.74')
json_dep = dependency('json-glib-1.0')
math_dep = cc.find_library('m', required: false)

# A layer keeps what belongs to one of these areas in a folder of that name.
areas = ['table', 'hf', 'animal', 'uhf', 'config', 'dump', 'inspect']

subdir('icons')
subdir('src')
window = executable('tagbench', app_main, dependencies: app_dep, install: true)
cli = executable('tagbench-cli', cli_sources, dependencies: cli_deps, install: true)
subdir('po')
subdir('data')
alias_target('programs', window, cli, translations)
if get_option('tests')
  subdir('tests')
endif
