#!/usr/bin/env bash
# Builds everything and runs the tests. Options go to ctest.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

"$root/tools/scripts/install_packages.sh" pcl-tools xvfb xauth libgl1-mesa-dri \
  python3-pytest python3-open3d # To look at the outputs, and for the Python package
"$root/tools/scripts/build.sh" -tests all
ctest --test-dir "$root/build" --parallel "$(nproc)" --output-on-failure --no-tests=error "$@"
