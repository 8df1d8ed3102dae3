#!/usr/bin/env bash
# Builds and runs the benchmark. Usage: tools/benchmark.sh [FILE...] [options]; -help lists them.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

"$root/tools/install_packages.sh" time
"$root/tools/build.sh" -tests vsa_benchmark
exec "$root/build/vsa_benchmark" "$@"
