# `./run wheel`: the Python client, with the programs of build/bin and the libraries that they need.
# Sourced by ./run.

pack_wheel() {
  local work=build/wheel tree
  install_requirements scripts/requirements-wheel.txt build/wheel-venv
  rm -rf "$work" build/arctour-*-manylinux_*.whl
  mkdir "$work"

  pip wheel --quiet --no-deps --wheel-dir "$work/client" client/python
  wheel unpack --dest "$work/plain" "$work"/client/*.whl >/dev/null
  tree=$(echo "$work"/plain/*)
  add_programs "$tree"
  wheel pack --dest-dir "$work/plain" "$tree" >/dev/null

  # auditwheel copies in the libraries, and names the oldest glibc that they run on.
  if ! auditwheel repair --zip-compression-level 0 --wheel-dir "$work/repaired" \
    "$work"/plain/*.whl 2>"$work/auditwheel.log"; then
    cat "$work/auditwheel.log" >&2
    return 1
  fi
  wheel unpack --dest "$work/repaired" "$work"/repaired/*.whl >/dev/null
  tree=$(echo "$work"/repaired/*/)
  add_licences "$tree"
  wheel pack --dest-dir build "$tree" >/dev/null
  rm -rf "$work"
  echo "The wheel is" build/arctour-*-manylinux_*.whl
}

# add_programs TREE makes the client's unpacked wheel one for this machine's architecture.
add_programs() {
  local folder=$1/arctour_programs info
  info=$(echo "$1"/*.dist-info)
  install -D -m 644 client/python/wheel_commands.py "$folder/__init__.py"
  install --strip -t "$folder" build/bin/arctour build/bin/arctour-server
  printf '%s\n' "[console_scripts]" "arctour = arctour_programs:arctour" \
    "arctour-server = arctour_programs:arctour_server" >"$info/entry_points.txt"
  sed -i -e "s/^Root-Is-Purelib: .*/Root-Is-Purelib: false/" \
    -e "s/^Tag: .*/Tag: py3-none-linux_$(uname -m)/" "$info/WHEEL"
}

# add_licences TREE adds the terms of all that the wheel holds, and says where to get its source.
add_licences() {
  local folder package common
  folder=$(echo "$1"/*.dist-info)/licenses
  install -D -m 644 -t "$folder" LICENSE
  cat >"$folder/THIRD-PARTY" <<TEXT
The programs hold code from these packages of $(sed -n 's/^PRETTY_NAME=//p' /etc/os-release).
Each one's terms are in debian/, and the licences that those cite are in common-licenses/.
"apt-get source NAME=VERSION" gets a package's source. The shared libraries are in arctour.libs/,
where you may replace them.

TEXT
  packages_within "$1" >build/wheel/packages
  while read -r package; do
    install -D -m 644 "/usr/share/doc/$package/copyright" "$folder/debian/$package"
    dpkg-query -W -f '${Package}: ${source:Package}=${source:Version}\n' "$package" | sort -u
  done <build/wheel/packages >>"$folder/THIRD-PARTY"
  for common in /usr/share/common-licenses/*; do
    if grep -rqF "common-licenses/${common##*/}" "$folder/debian"; then
      install -D -m 644 -t "$folder/common-licenses" "$common"
    fi
  done
}

# packages_within TREE prints the Debian packages that were compiled in or copied in.
packages_within() {
  local library name
  ldd build/bin/arctour build/bin/arctour-server | awk '$2 == "=>" { print $3 }' | sort -u |
    xargs realpath >build/wheel/libraries
  {
    grep '^lib' scripts/packages-build.txt
    # The headers that those bring along.
    owner_of /usr/include/boost/version.hpp
    owner_of /usr/include/protozero/version.hpp
    for library in "$1"/arctour.libs/*; do
      name=$(basename "$library" | sed -E 's/-[0-9a-f]{8}\././')
      owner_of "$(grep -F -m 1 "/$name" build/wheel/libraries)"
    done
  } | sort -u
}

# owner_of FILE prints its package. For Debian 12's dpkg, some files are in /lib and not /usr/lib.
owner_of() {
  { dpkg-query -S "$1" 2>/dev/null || dpkg-query -S "${1#/usr}"; } | cut -d : -f 1
}
