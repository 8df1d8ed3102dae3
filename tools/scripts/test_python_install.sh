#!/usr/bin/env bash
# Installs the Python package from the last commit's git URL, by way of a wheel, into fresh
# environments from conda-forge: one of the oldest Python that it declares, and one of a recent
# one. In both it runs the package's tests. Only the recent one has the packages for LAZ, bags,
# pages and other readers of our meshes, and runs mypy. It needs micromamba, and works in build/python-VERSION/.
set -euo pipefail
cd "$(dirname "$0")/../.."
tools/scripts/install_packages.sh git g++ cmake ninja-build ccache libeigen3-dev libboost-dev \
  libpng-dev chromium
oldest=$(grep -oP '^requires-python = ">=\K[0-9.]+' pyproject.toml)
recent=3.13
# pip builds in a new folder each time. With relative paths, the engine is compiled only once.
temporary=$(mktemp -d)
trap 'rm -rf "$temporary"' EXIT
export CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$temporary CCACHE_NOHASHDIR=1

for version in "$oldest" "$recent"; do
  prefix=$PWD/build/python-$version
  rm -rf "$prefix"
  package=vsa_pcl more=()
  [[ $version == "$oldest" ]] || package='vsa_pcl[tiles,bag,show]' \
    more=(laspy lazrs-python rosbags plotly mypy trimesh ezdxf)
  micromamba create -y -p "$prefix" -c conda-forge "python=$version" pip scikit-build-core \
    pybind11 numpy distributed shapely pytest "${more[@]}" --log-level error >/dev/null
  pip=("$prefix/bin/python" -m pip --disable-pip-version-check)
  TMPDIR=$temporary "${pip[@]}" wheel --no-index --no-build-isolation --no-deps --no-cache-dir \
    --config-settings build-dir=build --wheel-dir "$prefix/wheels" \
    "git+file://$PWD@$(git rev-parse HEAD)"
  "${pip[@]}" install --no-index --find-links "$prefix/wheels" "$package"
  if ldd "$prefix/lib/python$version"/site-packages/vsa_pcl/_core*.so |
    grep -E 'libpcl|libvtk|libgomp'; then
    echo "$0: the package needs PCL, VTK or OpenMP" >&2
    exit 1
  fi
  "$prefix/bin/pcl_vsa_tiles" -version
  "$prefix/bin/pcl_vsa_bag" -version
  "$prefix/bin/python" -B -m pytest -q -p no:cacheprovider test/python
done
"$prefix/bin/mypy" --cache-dir "$prefix/mypy"
echo "The Python package works."
