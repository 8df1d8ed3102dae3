#!/usr/bin/env bash
# Runs the tests of the engine and of the readers under AddressSanitizer and
# UndefinedBehaviorSanitizer, built with Clang, with assertions and without PCL, in build/sanitize/.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
build=$root/build/sanitize

"$root/tools/scripts/install_packages.sh" clang libclang-rt-dev libomp-dev
"$root/tools/scripts/build.sh" -tests help >/dev/null # Only installs and configures
cmake -S "$root" -B "$build" -G Ninja -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=None \
  -DCMAKE_CXX_FLAGS="-O1 -gline-tables-only" -DVSA_PCL_SANITIZERS=address,undefined \
  -DVSA_PCL_WITH_PCL=OFF -DCMAKE_DISABLE_FIND_PACKAGE_PCL=ON -DVSA_PCL_BUILD_TESTS=ON \
  --log-level=WARNING
cmake --build "$build" --parallel "$(nproc)" --target test_{core,segmentation,meshing,io}

# The first keeps some memory of threads that have ended, and the second a few bytes for each file.
printf 'leak:%s\n' libomp liblaszip >"$build/leaks.txt"
export LSAN_OPTIONS=suppressions=\"$build/leaks.txt\"
export OMP_WAIT_POLICY=passive # Idle threads would take the cores from the tests beside them
for folder in core segmentation meshing io; do
  # Property tests are twenty times slower here, so they run on their first seed.
  ctest --test-dir "$build/test/$folder" --parallel "$(nproc)" --output-on-failure \
    --no-tests=error --exclude-regex '^Seeds/.*/[1-9][0-9]*$'
done
