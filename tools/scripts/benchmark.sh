#!/usr/bin/env bash
# Builds and runs the benchmark. Usage: tools/scripts/benchmark.sh [FILE...] [options]; -help lists them.
#        tools/scripts/benchmark.sh tiles [-points N] [-workers N] [-method planes|building|footprints]
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)

if [[ ${1:-} == tiles ]]; then
  "$root/tools/scripts/build.sh" vsa_pcl_python
  PYTHONPATH=$root/build/python exec /usr/bin/python3 -B "$root/tools/benchmark/time_tiles.py" "${@:2}"
fi
"$root/tools/scripts/install_packages.sh" time
"$root/tools/scripts/build.sh" -tests vsa_benchmark
exec "$root/build/vsa_benchmark" "$@"
