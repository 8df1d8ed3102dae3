#!/usr/bin/env bash
# Fuzzes the readers, starting from the files of their tests. Findings go to build/fuzz/.
# Usage: tools/scripts/fuzz.sh [SECONDS [FORMAT...]]    The default is 600 for each format. LAZ needs
# LASzip, whose prefix LASzip_ROOT names.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
build=$root/build/fuzz
seconds=${1:-600}
formats=("${@:2}")
[[ ${#formats[@]} -gt 0 ]] || formats=(bin csv las obj off pcd ply png ptx stl ${LASzip_ROOT:+laz})

"$root/tools/scripts/install_packages.sh" clang libclang-rt-dev
"$root/tools/scripts/build.sh" -tests help >/dev/null # Only installs and configures
cmake -S "$root" -B "$build" -G Ninja -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=None \
  -DCMAKE_CXX_FLAGS="-O1 -gline-tables-only" -DVSA_PCL_SANITIZERS=fuzzer-no-link,address,undefined \
  -DVSA_PCL_WITH_PCL=OFF -DVSA_PCL_BUILD_TESTS=ON --log-level=WARNING
echo "leak:liblaszip" >"$build/leaks.txt" # It keeps a few bytes for each file
export LSAN_OPTIONS=suppressions=\"$build/leaks.txt\"
cmake --build "$build" --parallel "$(nproc)" --target test_io "${formats[@]/#/fuzz_}"
VSA_PCL_FUZZ_SEEDS=$build/corpus "$build/test/io/test_io" --gtest_brief=1

cd "$build"
printf '%s\n' "${formats[@]}" | xargs -P "$(nproc)" -I FORMAT \
  env test/fuzz/fuzz_FORMAT corpus/FORMAT -max_total_time="$seconds" -max_len=2048 -timeout=5 \
  -malloc_limit_mb=256 -artifact_prefix=FORMAT- -verbosity=0 -print_final_stats=1
