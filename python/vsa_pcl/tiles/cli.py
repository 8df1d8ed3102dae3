# SPDX-License-Identifier: BSD-3-Clause
"""The command line."""
from __future__ import annotations

import argparse
import importlib.util
import math
import os
import sys
from pathlib import Path
from typing import Callable, Sequence

from .. import __version__
from .survey import Options, UsageError

# The options of pcl_vsa_segment that need the whole cloud, and so cannot work tile by tile.
_WHOLE_CLOUD = ("regions regularize noise_field eta eta_for seeds seed_points random_seed weights "
                "weight_field iteration no_split no_merge max_iterations").split()
_NOT_FOR_LAS = "columns sample intrinsics depth_scale paint origin search".split()


def _positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ValueError(text)
    return float(text)


def _finite(text: str) -> float:
    if not math.isfinite(float(text)):
        raise ValueError(text)
    return float(text)


def _simplicity(text: str) -> float:
    if not 0.01 <= float(text) <= 100:
        raise ValueError(text)
    return float(text)


def _method(text: str) -> str:
    if text not in ("planes", "building"):
        raise ValueError(text)
    return text


def _count(text: str) -> int:
    if not 0 < int(text) < 2**31:
        raise ValueError(text)
    return int(text)


def _threads(text: str) -> int:
    return 0 if text == "0" else _count(text)


def _point(text: str) -> tuple[float, float, float]:
    x, y, z = map(float, text.split(","))
    if not math.isfinite(x + y + z):
        raise ValueError(text)
    return x, y, z


def _taking(convert: Callable[[str], object], expected: str) -> Callable[[str], object]:
    def parse(text: str) -> object:
        try:
            return convert(text)
        except ValueError:
            raise argparse.ArgumentTypeError(f"it takes {expected}, not '{text}'") from None
    return parse


def _make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "pcl_vsa_tiles", "%(prog)s INPUT... FOLDER [options]", allow_abbrev=False, add_help=False,
        description="Segments LAS or LAZ files into planar regions, as one cloud. FOLDER gets each "
                    "file with a dimension 'label', and planes.csv. With -method building, it "
                    "gets buildings.city.jsonl and planes.csv. An interrupted job resumes when it "
                    "is run again.")
    parser.add_argument("paths", nargs="*", type=Path, help=argparse.SUPPRESS)
    length = _taking(_positive, "a number above 0")
    count = _taking(_count, "a whole number above 0")
    options: list[tuple[str, str, Callable[[str], object], str]] = [
        ("tolerance", "D", length, "each point within D of its plane (chosen for each place)"),
        ("max_tolerance", "D", length, "choose the tolerances, but none above D"),
        ("min_size", "N", count, "the minimum number of points in a region (chosen)"),
        ("max_size", "N", count, "leave larger regions unassigned"),
        ("neighbours", "K", count, "join each point to its K nearest (8)"),
        ("radius", "R", length, "join each point to all within R instead"),
        ("viewpoint", "X,Y,Z", _taking(_point, "three numbers"), "the sensor's position (sky)"),
        ("classes", "A,B,...", str, "only these classes (all but noise and withheld points)"),
        ("units", "XY,Z", str, "the units of x and y and of z, such as m,ft (the files')"),
        ("method", "M", _taking(_method, "planes or building"), "planes (the default) or building"),
        ("footprints", "FILE", os.path.abspath, "a building for each polygon of this GeoJSON file"),
        ("id_field", "NAME", str, "the footprints' property that has their ids (the feature's id)"),
        ("ground", "Z", _taking(_finite, "a number"), "the height of the buildings' floors"),
        ("simplicity", "S", _taking(_simplicity, "a number from 0.01 to 100"),
         "above 1 (the default) buildings get fewer vertices"),
        ("tile_points", "N", count, f"about N points in each tile ({Options.tile_points})"),
        ("workers", "N", count, "run N processes on this machine (one for each core)"),
        ("scheduler", "ADDRESS", str, "use this Dask cluster, whose workers see the same files"),
        ("threads", "N", _taking(_threads, "a whole number"),
         "in each worker; 0 shares the cores (1)"),
        ("report", "FILE", Path, "write the settings, counts and times as JSON")]
    for name, value, convert, text in options:
        parser.add_argument(f"-{name}", f"--{name}", metavar=value, type=convert, help=text)
    for name in _WHOLE_CLOUD + _NOT_FOR_LAS:
        parser.add_argument(f"-{name}", f"--{name}", nargs="?", const="", help=argparse.SUPPRESS)
    parser.add_argument("-version", "--version", action="version",
                        version=f"%(prog)s {__version__}", help="show the version")
    parser.add_argument("-help", "--help", "-h", action="help", help="show this text")
    return parser


def _check(given: argparse.Namespace) -> None:
    for names, cause in ((_WHOLE_CLOUD, "needs the whole cloud at once; use pcl_vsa_segment"),
                         (_NOT_FOR_LAS, "belongs to pcl_vsa_segment")):
        for name in names:
            if getattr(given, name) is not None:
                raise UsageError(f"-{name} {cause}")
    for name in "footprints", "ground", "simplicity":
        if getattr(given, name) is not None and given.method != "building":
            raise UsageError(f"-{name} belongs to -method building")
    for name in "max_size", "viewpoint":
        if getattr(given, name) is not None and given.method == "building":
            raise UsageError(f"-{name} belongs to -method planes")
    if given.id_field is not None and given.footprints is None:
        raise UsageError("-id_field belongs to -footprints")
    for one, other in (("workers", "scheduler"), ("neighbours", "radius"),
                       ("tolerance", "max_tolerance")):
        if getattr(given, one) is not None and getattr(given, other) is not None:
            raise UsageError(f"-{one} and -{other} exclude each other")
    if (given.max_size or math.inf) < (given.min_size or 1):
        raise UsageError("-max_size is below -min_size")
    if len(given.paths) < 2:
        raise UsageError("input files and an output folder are needed")


def _join_negative_values(words: Sequence[str]) -> list[str]:
    """Joins -viewpoint to its value, since argparse would take -1,2,3 for an option."""
    joined: list[str] = []
    for word in words:
        if joined and joined[-1].lstrip("-") == "viewpoint" and joined[-1].startswith("-"):
            joined[-1] = f"--viewpoint={word}"
        else:
            joined.append(word)
    return joined


def main(words: Sequence[str] | None = None) -> int:
    """Returns the exit status: 0 when done, 1 for a bad file or a failure, 2 for bad usage."""
    parser = _make_parser()
    given = parser.parse_intermixed_args(
        _join_negative_values(sys.argv[1:] if words is None else words))
    try:
        _check(given)
        for name in "distributed", "shapely":
            if importlib.util.find_spec(name) is None:
                raise RuntimeError(f"{name} is missing; install the package with its extra [tiles]")
        # OpenBLAS's threads would only compete with the workers for the cores.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        from .job import run

        options = Options(**{name: value for name, value in vars(given).items()
                             if name in Options.__dataclass_fields__ and value is not None})
        *inputs, folder = given.paths
        run(inputs, folder, options, given.workers, given.scheduler, given.report)
        return 0
    except UsageError as error:
        parser.error(str(error))
    except (OSError, ValueError, RuntimeError) as error:
        print(f"pcl_vsa_tiles: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\npcl_vsa_tiles: interrupted; the same command resumes the job", file=sys.stderr)
        return 130
