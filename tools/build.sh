#!/usr/bin/env bash
# Installs the Debian packages that are missing, and builds into build/.
# Usage: tools/build.sh [TARGET...]    With no target, it builds the library and the tools.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

"$root/tools/install_packages.sh" g++ cmake ninja-build ccache libpcl-dev libeigen3-dev \
  libboost-program-options-dev liblzf-dev nlohmann-json3-dev libgtest-dev libgmock-dev

if [[ ! -f $root/build/CMakeCache.txt ]]; then
  launcher=$(command -v ccache || true)
  cmake -S "$root" -B "$root/build" -G Ninja -DCMAKE_CXX_COMPILER_LAUNCHER="$launcher" \
    -DVSA_PCL_BUILD_TESTS=ON --log-level=WARNING
elif ! grep -q '^VSA_PCL_BUILD_TESTS:BOOL=ON' "$root/build/CMakeCache.txt"; then
  cmake -S "$root" -B "$root/build" -DVSA_PCL_BUILD_TESTS=ON --log-level=WARNING
fi
[[ $# -gt 0 ]] || set -- pcl_vsa_segment pcl_vsa_mesh pcl_vsa_compare vsa_example_scene
cmake --build "$root/build" --parallel "$(nproc)" --target "$@"
