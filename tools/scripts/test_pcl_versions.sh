#!/usr/bin/env bash
# Builds and tests the module against PCL from conda-forge, with warnings as errors and with
# LASzip, and then tries what it installs. It needs micromamba, and works in build/pcl-VERSION/.
# It optimises only a little, which builds faster.
# Usage: tools/scripts/test_pcl_versions.sh [VERSION...]    The default is 1.12 1.13 1.14 1.15.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)

# Each with the compiler of the Ubuntu or Debian that ships it. Before 1.14.1, PCL's package
# doesn't hold Eigen to the series that it was built with.
declare -A packages=(
  [1.12]="pcl=1.12.1 gxx=11 eigen=3.4 boost-cpp mesalib xorg-xproto"
  [1.13]="pcl=1.13 gxx=12 eigen=3.4 libboost-devel libgl-devel"
  [1.14]="pcl=1.14 gxx=13 eigen=3.4 libboost-devel libgl-devel"
  [1.15]="pcl=1.15 gxx=15 eigen=5 libboost-devel libgl-devel cmake laspy lazrs-python")

[[ $# -gt 0 ]] || set -- 1.12 1.13 1.14 1.15
for version in "$@"; do
  if [[ ! -v packages[$version] ]]; then
    echo "$0: '$version' is none of 1.12, 1.13, 1.14 and 1.15" >&2
    exit 2
  fi
done
"$root/tools/scripts/install_packages.sh" cmake ninja-build pcl-tools xvfb xauth libgl1-mesa-dri
system_path=$PATH

for version in "$@"; do
  prefix=$root/build/pcl-$version/prefix
  build=$root/build/pcl-$version/build
  read -ra wanted <<<"${packages[$version]} gcc nlohmann_json gtest gmock laszip libpng zlib pkg-config"
  [[ -x $prefix/bin/g++ ]] || micromamba create -y -p "$prefix" -c conda-forge "${wanted[@]}" \
    --log-level error >/dev/null
  (
    export CC=$prefix/bin/gcc CXX=$prefix/bin/g++ CMAKE_PREFIX_PATH=$prefix PATH=$prefix/bin:$PATH
    export PKG_CONFIG_PATH=$prefix/lib/pkgconfig:$prefix/share/pkgconfig
    # The VTK of 1.12 loads the system's OpenGL, which this linker doesn't see.
    export LDFLAGS="-Wl,-rpath,$prefix/lib -Wl,--allow-shlib-undefined" VSA_PCL_BUILD=$build
    cmake -S "$root" -B "$build" -G Ninja -DVSA_PCL_BUILD_TESTS=ON -DVSA_PCL_WERROR=ON \
      -DCMAKE_REQUIRE_FIND_PACKAGE_{LASzip,PNG}=ON -DCMAKE_CXX_FLAGS_RELEASE="-O1 -DNDEBUG" \
      --log-level=WARNING
    grep -qF "Eigen3_DIR:PATH=$prefix/" "$build/CMakeCache.txt" ||
      { echo "$0: CMake took another Eigen than PCL's" >&2 && exit 1; }
    cmake --build "$build" --parallel "$(nproc)" -- -k 0
    # The system's pcl_viewer looks at the outputs. That of 1.15.1 lacks a symbol, and doesn't start.
    ctest=$(command -v ctest)
    PATH=$system_path "$ctest" --test-dir "$build" --parallel "$(nproc)" --output-on-failure \
      --no-tests=error
    "$root/tools/scripts/test_install.sh" cmake pkg-config
  )
  echo "PCL $version works."
done
