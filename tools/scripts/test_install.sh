#!/usr/bin/env bash
# Tries the ways to adopt the module, each from a folder outside the checkout.
# Usage: tools/scripts/test_install.sh [WAY...]    The default is cmake and fetch.
#   cmake, pkg-config, deb   use build/, or the finished build that VSA_PCL_BUILD names;
#                            deb installs the package with apt, and removes it again
#   fetch, colcon            build the last commit anew, with the compiler that CXX names
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp -r "$root/test/user" "$root/docs/tutorial" .
unset LD_LIBRARY_PATH

# The lines of a page's code blocks in one language.
blocks() {
  sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/!p}" "$root/$2"
}

# Builds a project into a folder. Further arguments go to CMake.
build() {
  cmake -S "$1" -B "$2" -G Ninja --log-level=WARNING "${@:3}"
  cmake --build "$2" --parallel "$(nproc)"
}

# Runs the tutorial, and holds its page against its source and its output.
check_tutorial() {
  "$1" | diff - <(blocks text docs/tutorial.md)
  blocks cpp docs/tutorial.md | while IFS= read -r line; do
    grep -qxF "  $line" tutorial/planar_mesh.cpp || { echo "Not in the source: $line" >&2 && exit 1; }
  done
}

# Meshes the tutorial's cloud with the tools in a folder.
check_tools() {
  "$1/pcl_vsa_segment" regions.pcd labels.pcd
  "$1/pcl_vsa_mesh" labels.pcd box.obj -use_labels | grep '6 polygons on 8 vertices'
  "$1/pcl_vsa_compare" -version
}

install_to() {
  [[ -v VSA_PCL_BUILD ]] || "$root/tools/scripts/build.sh" vsa_pcl pcl_vsa_{segment,mesh,compare}
  cmake --install "${VSA_PCL_BUILD:-$root/build}" --prefix "$work/first place" >/dev/null
  mv "first place" "$1" # It may be moved afterwards
}

try_cmake() {
  install_to "my prefix"
  build user user/cmake -DCMAKE_PREFIX_PATH="$work/my prefix"
  user/cmake/own_point_type
  build tutorial tutorial/cmake -DCMAKE_PREFIX_PATH="$work/my prefix"
  check_tutorial tutorial/cmake/planar_mesh
  blocks cpp docs/buildings.md | diff - <(tail -n +2 tutorial/city_model.cpp)
  tutorial/cmake/city_model "$root/test/stored/1.1/house.las" house.city.json
  grep -q '"building_1"' house.city.json
  check_tools "my prefix/bin"
}

try_pkg-config() {
  "$root/tools/scripts/install_packages.sh" pkg-config
  install_to prefix
  local folder flags
  folder=$(dirname "$(find "$work/prefix" -name vsa_pcl.pc)")
  read -ra flags <<<"$(PKG_CONFIG_PATH=$folder:${PKG_CONFIG_PATH:-} \
    pkg-config --cflags --libs vsa_pcl) ${LDFLAGS:-}"
  "${CXX:-g++}" -std=c++17 user/own_point_type.cpp "${flags[@]}" -Wl,-rpath,"$folder/.." -o program
  ./program
}

try_fetch() {
  build user user/fetch -DFETCH_URL="file://$root" -DFETCH_TAG="$(git -C "$root" rev-parse HEAD)" \
    -DCMAKE_BUILD_TYPE=None # Not optimising is several times faster
  user/fetch/own_point_type
}

try_deb() {
  "$root/tools/scripts/install_packages.sh" dpkg-dev file
  "$root/tools/scripts/build.sh"
  cpack --config "$root/build/CPackConfig.cmake" -B package
  local as_root=()
  [[ $EUID -eq 0 ]] || as_root=(sudo)
  "${as_root[@]}" apt-get install -y -qq ./package/vsa-pcl_*.deb
  build tutorial tutorial/deb
  check_tutorial tutorial/deb/planar_mesh
  check_tools /usr/bin
  "${as_root[@]}" apt-get remove -y -qq vsa-pcl
}

try_colcon() {
  "$root/tools/scripts/build.sh" vsa_example_scene
  "$root/tools/scripts/install_packages.sh" colcon python3-colcon-{cmake,recursive-crawl,ros} make
  git clone -q "$root" workspace/src/vsa_pcl
  cp -r "$root/test/user" workspace/src
  (cd workspace && colcon build)
  workspace/install/vsa_pcl_user/bin/own_point_type
  "$root/build/vsa_example_scene" >scene.xyz
  workspace/install/vsa_pcl/bin/pcl_vsa_mesh scene.xyz scene.ply
}

[[ $# -gt 0 ]] || set -- cmake fetch
for way in "$@"; do
  if ! declare -F "try_$way" >/dev/null; then
    echo "$0: '$way' is none of cmake, pkg-config, fetch, deb and colcon" >&2
    exit 2
  fi
  "try_$way"
  echo "$way works."
done
