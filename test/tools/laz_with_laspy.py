# SPDX-License-Identifier: BSD-3-Clause
"""Labels LAZ files that laspy wrote, and reads them back with it.

Usage: laz_with_laspy.py PCL_VSA_SEGMENT
"""
import io
import subprocess
import sys
import tempfile
from pathlib import Path

import laspy
import lazrs
import numpy as np


def write_roof(path, version, point_format):
    """Two sides, in more than one chunk, and a flat patch of noise above."""
    random = np.random.default_rng(point_format)
    count = 60_000
    header = laspy.LasHeader(version=version, point_format=point_format)
    header.scales = [0.001] * 3
    header.add_extra_dim(laspy.ExtraBytesParams("echo", "f4"))
    las = laspy.LasData(header)
    x, y = random.uniform(-10, 10, (2, count))
    is_noise = np.arange(count) < 2000
    las.x, las.y = x, y
    las.z = np.where(is_noise, 30, -abs(x) / 2) + random.normal(0, 0.01, count)
    las.classification = np.where(is_noise, 7, 6)
    las.intensity = random.integers(0, 65536, count)
    las.key_point = random.integers(0, 2, count)
    las.echo = random.random(count)
    las.write(path, laz_backend=laspy.LazBackend.Lazrs)
    return las


def write_in_varying_chunks(path, las):
    """Over a file of the same points. The last chunk is empty."""
    old = path.read_bytes()
    start = int.from_bytes(old[96:100], "little")
    record = lazrs.LazVlr.new_for_compression(las.point_format.id, 4, True)
    content = bytes(record.record_data())
    stream = io.BytesIO()
    stream.write(old[:start - len(content)] + content)
    compressor = lazrs.LasZipCompressor(stream, record)
    for chunk in np.split(las.points.array, [1000]):
        compressor.compress_many(chunk.tobytes())
        compressor.finish_current_chunk()
    compressor.done()
    path.write_bytes(stream.getvalue())


def check(tool, folder, version, point_format, varies=False):
    source = write_roof(folder / "in.laz", version, point_format)
    if varies:
        write_in_varying_chunks(folder / "in.laz", source)
    subprocess.run([tool, "in.laz", "out.laz"], cwd=folder, check=True)
    result = laspy.read(folder / "out.laz", laz_backend=laspy.LazBackend.Lazrs)
    assert result.header.are_points_compressed
    for name in source.point_format.dimension_names:
        assert np.array_equal(result[name], source[name]), name
    is_roof = np.asarray(source.classification) == 6
    assert not result.label[~is_roof].any()
    sides = [np.median(result.label[is_roof & (np.sign(source.x) == sign)])
             for sign in (-1, 1)]
    assert sorted(sides) == [1, 2]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        for kind in (("1.2", 0), ("1.2", 3, True), ("1.3", 5), ("1.4", 6, True), ("1.4", 8)):
            check(sys.argv[1], Path(name), *kind)
