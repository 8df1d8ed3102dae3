#!/usr/bin/env bash
# Runs clang-tidy on all code, in build/tidy/. It takes the files as the compiler does, a folder
# at a time, which is four times faster than one by one.
set -euo pipefail
cd "$(dirname "$0")/../.."

tools/scripts/install_packages.sh git clang-tidy clang-tidy-22 libomp-dev libcgal-dev
tools/scripts/build.sh -tests help >/dev/null # Only installs and configures
cmake -S . -B build/tidy -G Ninja -DCMAKE_UNITY_BUILD=ON -DVSA_PCL_BUILD_TESTS=ON \
  -DVSA_PCL_BENCHMARK_CGAL=ON -DVSA_PCL_BUILD_PYTHON=ON -DPython_EXECUTABLE=/usr/bin/python3 \
  --log-level=WARNING

sources_of() { grep -oP '^#include "\K.*\.cpp' "$1" || echo "$1"; }
mapfile -t units < <(grep -oP '"file": "\K[^"]+' build/tidy/compile_commands.json | sort -u)
built=$(for unit in "${units[@]}"; do sources_of "$unit"; done)
mapfile -t -O "${#units[@]}" units < <(git ls-files --format="$PWD/%(path)" '*.cpp' | grep -vxF "$built")

# Version 22 is several times faster, but can't parse the Boost 1.74 behind PCL's readers.
# It takes omp.h from GCC, and would warn of what libstdc++ deprecates and uses itself.
slow=() quick=()
for unit in "${units[@]}"; do
  mapfile -t sources < <(sources_of "$unit")
  if grep -q 'include <pcl/io/' "${sources[@]}"; then slow+=("$unit"); else quick+=("$unit"); fi
done
tidy() {
  xargs -0 -n 1 -P "$(nproc)" "$@" -p build/tidy --quiet --checks=-bugprone-suspicious-include \
    --extra-arg=-Wno-unknown-warning-option 2>&1 | sed '/ warnings* generated\.$/d'
}
status=0
printf '%s\0' "${quick[@]}" | tidy clang-tidy-22 --extra-arg=-Wno-deprecated-declarations \
  --extra-arg="-idirafter$(g++ -print-file-name=include)" || status=1
printf '%s\0' "${slow[@]}" | tidy clang-tidy || status=1
exit $status
