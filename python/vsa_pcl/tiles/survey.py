# SPDX-License-Identifier: BSD-3-Clause
"""The job's files and options, and the checks that run before any points are processed."""
from __future__ import annotations

import hashlib
import re
import sys
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Iterator, Sequence

from .. import _core, _laz
from .._files import read_options

TABLE_NAME = "planes.csv"
CITY_NAME = "buildings.city.jsonl"
_STORE_VERSION = 2  # Of the checkpoints. Those of another are not resumed
_NO_POINTS = "the file holds no points"  # The readers' message
_ONLY_UNWANTED = "-classes all"


class UsageError(Exception):
    """A wrong command line."""


@dataclass(frozen=True)
class Options:
    tolerance: float | None = None
    min_size: int | None = None
    max_size: int | None = None
    neighbours: int | None = None
    radius: float | None = None
    viewpoint: tuple[float, float, float] | None = None
    classes: str | None = None
    units: str | None = None
    tile_points: int = 400_000
    threads: int = 1
    max_tolerance: float | None = None
    method: str = "planes"
    footprints: str | None = None
    id_field: str | None = None
    ground: float | None = None
    simplicity: float | None = None


def _stamp(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_size, status.st_mtime_ns


@dataclass(frozen=True)
class File:
    path: Path
    points: int
    is_compressed: bool
    stamp: tuple[int, int]  # Its size and time when the job began

    def check_unchanged(self) -> None:
        try:
            is_same = _stamp(self.path) == self.stamp
        except FileNotFoundError:
            is_same = False
        if not is_same:
            raise RuntimeError(f"{self.path} has changed or gone since the job began; run it again "
                               "once the file is complete")

    @contextmanager
    def unchanged(self) -> Iterator[None]:
        """A change of the file explains any error from reading it, and so takes its place."""
        try:
            yield
        finally:
            self.check_unchanged()


@dataclass(frozen=True)
class Chunk:
    """The part of a file that one task reads."""

    file: int
    first: int
    count: int


def open_part(path: Path, options: Options, first: int = 0, count: int = 1) -> _core.Source:
    return _core.read(path, read_options(options.classes, options.units, part=(first, count)))


def _open(path: Path, options: Options) -> tuple[File, _core.Source]:
    if path.suffix.lower() not in (".las", ".laz"):
        raise _core.FileError(f"{path}: it is not a .las or .laz file")
    if not (path.is_file() and _laz.is_compressed(path)):
        source = open_part(path, options)
        return File(path.absolute(), source.las()["points"], False, _stamp(path)), source
    if not _laz.is_available():
        raise _core.FileError(f"{path}: {_laz.ADVICE}")
    with tempfile.TemporaryDirectory() as folder:
        points = _laz.decompress(path, Path(folder, path.name), only_first=True)
        return (File(path.absolute(), points, True, _stamp(path)),
                open_part(Path(folder, path.name), options))


def _describe(system: _core.System) -> str:
    horizontal, vertical, *codes = system.state
    names = " + ".join(f"EPSG:{code}" for code in codes[:2] if code)
    return f"{names or 'no code'} in {horizontal or 'no known unit'}" + (
        f", with z in {vertical}" if vertical else "")


def _check_systems(paths: Sequence[Path], systems: Sequence[_core.System]) -> None:
    """Refuses files whose units or EPSG codes differ. An unknown value agrees with any."""
    for part in range(4):
        told = [(path, system) for path, system in zip(paths, systems) if system.state[part]]
        for path, system in told:
            if system.state[part] != told[0][1].state[part]:
                raise ValueError(f"{told[0][0]} is in {_describe(told[0][1])}, but {path} in "
                                 f"{_describe(system)}; bring them into one coordinate system")
    for path, system in zip(paths, systems):
        if system.z_scale != systems[0].z_scale:
            raise ValueError(f"only one of {paths[0]} and {path} tells that z has another unit "
                             "than x and y; name the units of all with -units")
        if system.state[0] == "degree":
            raise ValueError(f"{path}: x and y are in degrees; project the files first")


def _check_names(paths: Sequence[Path], folder: Path, options: Options,
                 report: Path | None) -> None:
    if folder.is_file() or (folder.suffix.lower() in (".las", ".laz") and not folder.is_dir()):
        raise UsageError(f"the last name must be the output's folder, but {folder} is a file's")
    names = [CITY_NAME] if options.method == "building" else [path.name for path in paths]
    for one, other in zip(paths, paths[1:]):
        if one.name == other.name and one.name in names:
            raise UsageError(f"{one} and {other} would have the same output")
    inputs = {path.resolve() for path in paths}
    inputs |= {Path(options.footprints).resolve()} if options.footprints else set()
    outputs = [folder / name for name in (TABLE_NAME, *names)]
    for output in outputs + ([report] if report else []):
        if output.resolve() in inputs:
            raise UsageError(f"the output {output} is an input, which would be lost")
    if report and report.resolve() in {output.resolve() for output in outputs}:
        raise UsageError(f"{report} is named for two outputs")
    if report and report.is_dir():
        raise _core.FileError(f"{report}: cannot write it: it is a folder")
    if report and report.parent.resolve() != folder.resolve() and not report.parent.is_dir():
        raise _core.FileError(f"{report}: cannot write it: its folder does not exist")


def _check_replacing(target: Path) -> None:
    """Refuses to overwrite a file that has no labels. Surveys of different years name their files
    alike, and the last argument may be mistaken for the output folder."""
    if target.exists() and "label" not in _open(target, Options())[1].fields():
        raise _core.FileError(f"{target}: it is no earlier result, and would be lost; choose "
                              "another folder")


def _print_warnings(warnings: Sequence[tuple[Path, str]]) -> None:
    """Prints each of the readers' warnings once, however many files it concerns."""
    paths_of: dict[str, list[Path]] = {}
    for path, warning in warnings:
        # Only one point was read, so its class says nothing. This tool has no -crs.
        if _ONLY_UNWANTED not in warning:
            text = re.sub(r"(, and|;) -crs can .*", "", warning.partition(f"{path.name}: ")[2])
            paths_of.setdefault(text, []).append(path)
    for text, paths in paths_of.items():
        others = f" and {len(paths) - 1} more" if len(paths) > 1 else ""
        print(f"Warning: {paths[0]}{others}: {text}", file=sys.stderr)


def open_survey(inputs: Sequence[Path], folder: Path, options: Options,
                report: Path | None) -> tuple[list[File], _core.System]:
    """Returns the files, sorted by name, and their system. One error names all broken files."""
    paths = sorted(inputs, key=lambda path: path.name)
    _check_names(paths, folder, options, report)
    files, systems, faults, warnings = [], [], [], []
    for path in paths:
        try:
            file, source = _open(path, options)
            if options.method != "building":
                _check_replacing(folder / path.name)
        except OSError as error:
            if str(error).startswith(f"{path}:") and str(error).endswith(_NO_POINTS):
                print(f"Warning: {path} holds no points, and is passed over", file=sys.stderr)
            else:
                faults.append(str(error))
        except ValueError as error:
            raise UsageError(f"-{error}") from None
        else:
            files.append(file)
            systems.append(source.system)
            warnings += [(path, warning) for warning in source.warnings]
    if faults or not files:
        raise _core.FileError("\n".join(faults) or "no file holds points")
    _check_systems([file.path for file in files], systems)
    _print_warnings(warnings)
    if any(file.path.name.lower().endswith(".copc.laz") for file in files):
        print("Warning: the outputs get no COPC index; PDAL opens them only under names without "
              ".copc", file=sys.stderr)
    return files, systems[0]


def cut_into_chunks(files: Sequence[File], size: int) -> list[Chunk]:
    return [Chunk(number, first, min(size, file.points - first))
            for number, file in enumerate(files) for first in range(0, file.points, size)]


def name_job(files: Sequence[File], options: Options) -> str:
    """Returns a hash of everything that affects the result."""
    cadastre = options.footprints and _stamp(Path(options.footprints))
    text = repr((_core.version, _STORE_VERSION, files, cadastre, replace(options, threads=1)))
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]
