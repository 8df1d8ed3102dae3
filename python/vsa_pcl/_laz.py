# SPDX-License-Identifier: BSD-3-Clause
"""LAZ through laspy, for a build without LASzip and for files that are larger than the memory."""
from __future__ import annotations

import importlib.util
import os
from pathlib import Path

from ._core import FileError

ADVICE = "LAZ needs laspy and lazrs: pip install 'laspy[lazrs]'"
_POINTS_AT_ONCE = 250_000


def is_available() -> bool:
    return all(importlib.util.find_spec(name) for name in ("laspy", "lazrs"))


def is_compressed(path: Path) -> bool:
    """By the bits that LASzip sets in the point format, whatever the file's name."""
    with open(path, "rb") as file:
        head = file.read(105)
    return len(head) == 105 and head.startswith(b"LASF") and head[104] & 0xC0 != 0


def convert(source: Path, target: Path, compress: bool, only_last: bool = False) -> int:
    """Copies a file from LAZ to LAS or back, and returns its number of points. `only_last` copies
    the header and the last point, which shows whether the file is whole."""
    import laspy

    backend = laspy.LazBackend.Lazrs
    try:
        with laspy.open(source, laz_backend=backend) as reader:
            header = reader.header
            count: int = header.point_count
            # The index of a COPC file is false once its points are written anew.
            for records in header.vlrs, header.evlrs or []:
                records[:] = [record for record in records if record.user_id != "copc"]
            if only_last and count > 0:
                reader.seek(count - 1)
            with open(target, "w+b") as file, laspy.LasWriter(
                    file, header, do_compress=compress, laz_backend=backend) as writer:
                for points in reader.chunk_iterator(_POINTS_AT_ONCE):
                    writer.write_points(points)
                if header.evlrs:
                    writer.write_evlrs(header.evlrs)
        return count
    except OSError:
        raise
    except Exception as error:  # Each backend has errors of its own
        raise FileError(f"{os.fspath(source)}: it is damaged or cut short ({error})") from error
