#!/usr/bin/env bash
# Installs the Python package from the last commit's git URL, by way of a wheel, into a fresh
# environment from conda-forge. There it runs the package's tests, with LAZ, and mypy. It needs
# micromamba, and works in build/python-env/.
set -euo pipefail
cd "$(dirname "$0")/../.."
prefix=$PWD/build/python-env

tools/scripts/install_packages.sh git g++ cmake ninja-build libeigen3-dev libboost-dev libpng-dev
rm -rf "$prefix"
micromamba create -y -p "$prefix" -c conda-forge python=3.13 pip scikit-build-core pybind11 numpy \
  distributed shapely laspy lazrs-python pytest mypy --log-level error >/dev/null
pip=("$prefix/bin/python" -m pip --disable-pip-version-check)
"${pip[@]}" wheel --no-index --no-build-isolation --no-deps --no-cache-dir --wheel-dir "$prefix/wheels" \
  "git+file://$PWD@$(git rev-parse HEAD)"
"${pip[@]}" install --no-index --find-links "$prefix/wheels" 'vsa_pcl[tiles]'

if ldd "$prefix"/lib/python3.13/site-packages/vsa_pcl/_core*.so | grep -E 'libpcl|libvtk'; then
  echo "$0: the package needs PCL or VTK" >&2
  exit 1
fi
"$prefix/bin/pcl_vsa_tiles" -version
"$prefix/bin/python" -B -m pytest -q -p no:cacheprovider test/python
"$prefix/bin/mypy" --cache-dir "$prefix/mypy"
echo "The Python package works."
