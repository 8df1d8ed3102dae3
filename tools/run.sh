#!/usr/bin/env bash
# Builds pcl_vsa_mesh, then segments and meshes a cloud into build/results/.
# Usage: tools/run.sh [FILE] [options of pcl_vsa_mesh]    With no file, it generates a scene.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
results=$root/build/results

input=
if [[ $# -gt 0 && $1 != -* ]]; then
  input=$1
  shift
  if [[ ! -f $input ]]; then
    echo "$0: there is no file $input" >&2
    exit 1
  fi
fi

"$root/tools/scripts/build.sh" pcl_vsa_mesh
mkdir -p "$results"
if [[ -z $input ]]; then
  "$root/tools/scripts/build.sh" vsa_example_scene
  input=$results/scene.xyz
  "$root/build/vsa_example_scene" >"$input"
fi

name=$(basename "$input")
stem=$results/${name%.*}
exec "$root/build/pcl_vsa_mesh" "$input" "${stem}_mesh.ply" \
  -save_labels "${stem}_labels.pcd" -report "${stem}_report.json" "$@"
