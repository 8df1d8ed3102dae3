#!/usr/bin/env bash
# Installs the Debian packages that are missing, and builds into build/.
# Usage: tools/build.sh [-tests] [TARGET...]    With no target, it builds the library and the
# tools. The targets of the tests and the benchmark need -tests.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

packages=(g++ cmake ninja-build ccache libpcl-dev libboost-program-options-dev libpng-dev
  nlohmann-json3-dev)
options=()
if [[ ${1:-} == -tests ]]; then
  shift
  packages+=(libgtest-dev libgmock-dev)
  grep -qs '^VSA_PCL_BUILD_TESTS:BOOL=ON' "$root/build/CMakeCache.txt" ||
    options+=(-DVSA_PCL_BUILD_TESTS=ON)
fi
"$root/tools/install_packages.sh" "${packages[@]}"

[[ -f $root/build/CMakeCache.txt ]] ||
  options+=(-G Ninja -DCMAKE_CXX_COMPILER_LAUNCHER="$(command -v ccache || true)")
[[ ${#options[@]} -eq 0 ]] || cmake -S "$root" -B "$root/build" "${options[@]}" --log-level=WARNING
[[ $# -gt 0 ]] || set -- vsa_pcl pcl_vsa_segment pcl_vsa_mesh pcl_vsa_compare vsa_example_scene
cmake --build "$root/build" --parallel "$(nproc)" --target "$@"
