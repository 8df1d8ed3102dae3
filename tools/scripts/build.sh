#!/usr/bin/env bash
# Installs the Debian packages that are missing, and builds into build/.
# Usage: tools/scripts/build.sh [-tests] [TARGET...]    With no target, it builds the library, the tools
# and the Python package. The targets of the tests and the benchmark need -tests.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)

packages=(g++ cmake ninja-build ccache libpcl-dev libboost-program-options-dev libpng-dev
  nlohmann-json3-dev)
options=()
turn_on() {
  grep -qs "^$1:BOOL=ON" "$root/build/CMakeCache.txt" || options+=("-D$1=ON" "${@:2}")
}
if [[ $# -eq 0 || $1 == -tests || " $* " == *" vsa_pcl_python "* ]]; then
  packages+=(pybind11-dev python3-dev python3-numpy python3-distributed python3-shapely)
  turn_on VSA_PCL_BUILD_PYTHON -DPython_EXECUTABLE=/usr/bin/python3 # It sees those packages
fi
if [[ ${1:-} == -tests ]]; then
  shift
  packages+=(libgtest-dev libgmock-dev)
  turn_on VSA_PCL_BUILD_TESTS
fi
"$root/tools/scripts/install_packages.sh" "${packages[@]}"

[[ -f $root/build/CMakeCache.txt ]] ||
  options+=(-G Ninja -DCMAKE_CXX_COMPILER_LAUNCHER="$(command -v ccache || true)")
[[ ${#options[@]} -eq 0 ]] || cmake -S "$root" -B "$root/build" "${options[@]}" --log-level=WARNING
[[ $# -gt 0 ]] || set -- vsa_pcl pcl_vsa_segment pcl_vsa_mesh pcl_vsa_compare vsa_example_scene \
  vsa_pcl_python
cmake --build "$root/build" --parallel "$(nproc)" --target "$@"
