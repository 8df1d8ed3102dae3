#!/usr/bin/env bash
# Builds the engine and its readers without PCL and OpenMP, with other standard libraries, in
# build/portability/. It does not optimise, which is several times faster.
#   libc++   also installs them, and runs a program that is built on what was installed
#   mingw    compiles them for Windows
# Usage: tools/scripts/test_portability.sh [libc++] [mingw]    The default is both.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$root/build/portability
"$root/tools/scripts/install_packages.sh" cmake ninja-build libeigen3-dev libboost-dev

# Builds into a folder. Further arguments go to CMake.
build_engine() {
  cmake -S "$root" -B "$1" -G Ninja -DCMAKE_BUILD_TYPE=None -DVSA_PCL_WITH_PCL=OFF \
    -DVSA_PCL_WERROR=ON --log-level=WARNING --no-warn-unused-cli \
    -DCMAKE_DISABLE_FIND_PACKAGE_{PCL,OpenMP}=ON "${@:2}"
  cmake --build "$1" --parallel "$(nproc)"
}

try_libc++() {
  "$root/tools/scripts/install_packages.sh" clang libc++-dev libc++abi-dev
  local compiler=(-DCMAKE_CXX_COMPILER=clang++ -DCMAKE_CXX_FLAGS=-stdlib=libc++)
  build_engine "$work/libc++" "${compiler[@]}"
  cmake --install "$work/libc++" --prefix "$work/prefix" >/dev/null
  cmake -S "$root/test/user" -B "$work/user" -G Ninja --log-level=WARNING "${compiler[@]}" \
    -DCMAKE_PREFIX_PATH="$work/prefix" -DENGINE_ONLY=ON
  cmake --build "$work/user"
  "$work/user/engine_only" "$root/test/stored/1.0/box.csv" | grep '6 polygons on 8 vertices'
}

try_mingw() {
  "$root/tools/scripts/install_packages.sh" g++-mingw-w64-x86-64-posix
  # Boost's headers serve every system, but their folder also holds the C library of this one.
  mkdir -p "$work/boost"
  ln -sfn /usr/include/boost "$work/boost/boost"
  cat >"$work/boost/BoostConfig.cmake" <<'END'
add_library(Boost::headers INTERFACE IMPORTED)
target_include_directories(Boost::headers INTERFACE ${CMAKE_CURRENT_LIST_DIR})
END
  # Nothing is linked, and MinGW's ar takes many minutes over unoptimised objects.
  build_engine "$work/mingw" -DCMAKE_SYSTEM_NAME=Windows -DBoost_DIR="$work/boost" \
    -DCMAKE_CXX_COMPILER=x86_64-w64-mingw32-g++-posix -DEigen3_DIR=/usr/share/eigen3/cmake \
    -DCMAKE_DISABLE_FIND_PACKAGE_{PNG,LASzip}=ON \
    -DCMAKE_CXX_CREATE_STATIC_LIBRARY="<CMAKE_COMMAND> -E touch <TARGET>"
}

[[ $# -gt 0 ]] || set -- libc++ mingw
for way in "$@"; do
  if ! declare -F "try_$way" >/dev/null; then
    echo "$0: '$way' is neither libc++ nor mingw" >&2
    exit 2
  fi
  "try_$way"
  echo "$way works."
done
