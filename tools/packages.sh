# shellcheck shell=bash
# The Debian packages that each kind of work needs, and `need KIND...`, which installs them.

declare -A packages=(
  [build]='gcc libc6-dev meson ninja-build pkgconf gettext libglib2.0-dev libgtk-4-dev
    libadwaita-1-dev libserialport-dev libjson-glib-dev libsqlite3-dev libssl-dev libcsv-dev
    libgsf-1-dev libxml2-dev libxml2-utils libxlsxwriter-dev libgsound-dev iso-codes
    adwaita-icon-theme librsvg2-common fonts-cantarell fonts-dejavu-core'
  [test]='xvfb libumockdev-dev umockdev tshark locales'
  [lint]='clang-format clang-tidy shellcheck desktop-file-utils appstream shared-mime-info man-db'
  [bench]='gtkterm xdotool'
  [fuzz]='clang libclang-rt-dev'
  [package]='debhelper dpkg-dev build-essential fakeroot lintian git'
)

need() {
  local kind package missing=() as_root=()
  for kind in "$@"; do
    for package in ${packages[$kind]}; do
      [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) == installed* ]] ||
        missing+=("$package")
    done
  done
  ((${#missing[@]} > 0)) || return 0

  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian. If a step fails, install your system's form of: ${missing[*]}" >&2
    return 0
  fi
  echo "Installing: ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq >&2 || echo "The package lists could not be refreshed." >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}
