#!/usr/bin/env bash
# Runs the tests of the engine and of the readers under AddressSanitizer and
# UndefinedBehaviorSanitizer, built with Clang in build/sanitize/.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
build=$root/build/sanitize

"$root/tools/install_packages.sh" clang libclang-rt-dev libomp-dev
"$root/tools/build.sh" help >/dev/null # Only installs and configures
cmake -S "$root" -B "$build" -G Ninja -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=None \
  -DCMAKE_CXX_FLAGS="-O1 -gline-tables-only" -DVSA_PCL_SANITIZERS=address,undefined \
  --log-level=WARNING
cmake --build "$build" --parallel "$(nproc)" --target test_{cloud,segmentation,meshing,io}
for folder in cloud segmentation meshing tools/io; do
  # Idle threads would spin, and take the cores from the tests beside them.
  OMP_WAIT_POLICY=passive ctest --test-dir "$build/test/$folder" --parallel "$(nproc)" \
    --output-on-failure --no-tests=error
done
