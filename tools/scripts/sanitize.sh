#!/usr/bin/env bash
# Runs the tests of the engine and of the readers under AddressSanitizer and
# UndefinedBehaviorSanitizer, and those of parallel work under ThreadSanitizer. They are built with
# Clang, with assertions and without PCL, in build/sanitize/.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
build=$root/build/sanitize

"$root/tools/scripts/install_packages.sh" clang libclang-rt-dev
"$root/tools/scripts/build.sh" -tests help >/dev/null # Only installs and configures

# Builds the test programs of the named folders under these sanitizers.
build_tests() {
  cmake -S "$root" -B "$build/$1" -G Ninja -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_CXX_FLAGS="-O1 -gline-tables-only" -DVSA_PCL_SANITIZERS="$2" -DVSA_PCL_WITH_PCL=OFF \
    -DCMAKE_DISABLE_FIND_PACKAGE_PCL=ON -DVSA_PCL_BUILD_TESTS=ON --log-level=WARNING
  local folders=("${@:3}")
  cmake --build "$build/$1" --parallel "$(nproc)" --target "${folders[@]/#/test_}"
}

# Property tests are twenty times slower here, so they run on their first seed.
run_tests() {
  ctest --test-dir "$build/$1" --parallel "$(nproc)" --output-on-failure --no-tests=error \
    --exclude-regex '^Seeds/.*/[1-9][0-9]*$'
}

build_tests address address,undefined core segmentation meshing io
echo leak:liblaszip >"$build/leaks.txt" # It keeps a few bytes for each file
export LSAN_OPTIONS=suppressions=\"$build/leaks.txt\"
for folder in core segmentation meshing io; do
  run_tests "address/test/$folder"
done

build_tests thread thread threads
# Clang 14's ThreadSanitizer can't map its memory under the address randomisation of newer kernels.
setarch --addr-no-randomize "$build/thread/test/threads/test_threads" --gtest_brief=1
