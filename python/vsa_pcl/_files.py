# SPDX-License-Identifier: BSD-3-Clause
"""`read` and `write`."""
from __future__ import annotations

import os
import re
import tempfile
import uuid
import warnings
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterable, Iterator, Sequence

from numpy.typing import ArrayLike

from . import _checks as check
from . import _core, _laz
from ._engine import shape_of, source_of
from ._figure import make_page
from ._results import Cloud, Mesh, Regions


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """Yields a temporary path, which atomically replaces `path` unless an error occurs."""
    temporary = path.with_name(f".vsa_pcl-{uuid.uuid4().hex[:12]}.tmp")
    try:
        yield temporary
        temporary.replace(path)
    except OSError as error:
        if error.filename is None or Path(error.filename) != temporary:
            raise
        raise _core.FileError(f"{path}: cannot write it: {error.strerror}") from None
    finally:
        temporary.unlink(missing_ok=True)


def read_options(classes: object = None, units: object = None, **others: Any) -> dict[str, Any]:
    """Returns every option that `_core.read` requires."""
    return {"columns": [], "classes": check.words(classes), "units": check.words(units),
            "sample": 0, "camera": None, "part": None, "crs": ""} | others


def _as_keywords(message: str) -> str:
    """Rewrites the tools' options in a reader's message as Python keywords."""
    message = re.sub(r"(?<=in )-(columns|units) ([\w,-]+)", r'\1="\2"', message)
    message = re.sub(r"(?<=add )-units ([\w,.-]+)", r'units="\1"', message)
    message = message.replace(" -classes all", ' classes="all"')
    message = re.sub(r"(?<= )-sample (?=\d)", "sample=", message)
    names = "classes|columns|crs|depth_scale|intrinsics|sample|units"
    return re.sub(rf"(?<= )-({names})\b", r"\1=", message)


def _read_source(path: Path, options: dict[str, Any], name: Path) -> _core.Source:
    """Errors and warnings call the file `name`, since `path` may be a temporary copy."""
    def reword(message: str) -> str:
        return _as_keywords(message.replace(str(path), str(name)))

    try:
        source = _core.read(path, options)
    except _core.FileError as error:
        raise _core.FileError(reword(str(error))) from None
    for warning in source.warnings:
        warnings.warn(reword(warning), stacklevel=3)
    return source


def read(path: str | os.PathLike[str], *,
         columns: str | Sequence[str] | None = None,
         classes: int | str | Iterable[int | str] | None = None,
         units: str | tuple[str, str] | None = None,
         crs: int | str | None = None,
         sample: int | None = None,
         intrinsics: ArrayLike | None = None,
         depth_scale: float | None = None) -> Cloud:
    """Reads a cloud in any format that the tools do. The extension selects the format.

    columns       Names for the file's first columns, such as "_,x,y,z"
    classes       Only these LAS classes get regions. "withheld" adds their withheld points, and
                  "all" takes every point. The default is all but noise and withheld points
    units         Of x and y and of z, such as ("m", "ft"), in place of the file's
    crs           The coordinate system, such as "EPSG:28992", 28992 or "EPSG:28992+5709", in
                  place of the file's. It implies its units
    sample        The number of points to sample on a mesh's faces, in place of its vertices
    intrinsics    fx, fy, cx, cy of a 16-bit depth PNG
    depth_scale   Its depth units per metre (1000). A value below 1 is taken for metres per unit

    Raises FileNotFoundError, or FileError, which is an OSError and a ValueError.
    """
    file = Path(path)
    camera = None
    if file.suffix.lower() != ".png" and not (intrinsics is None and depth_scale is None):
        raise ValueError("intrinsics and depth_scale belong to a depth image in .png")
    if intrinsics is not None:
        camera = [*check.vector("intrinsics", intrinsics, 4),
                  check.positive("depth_scale", depth_scale) or 1000.0]
        if 0 in camera[:2]:
            raise ValueError("intrinsics has a focal length of 0")
    options = read_options(classes, units, columns=check.words(columns),
                           sample=check.integer("sample", sample), camera=camera,
                           crs="" if crs is None else str(crs))
    if classes is not None and not options["classes"]:
        raise ValueError("classes is empty")
    file.stat()
    if _needs_lazrs(file) and file.is_file() and _laz.is_compressed(file):
        _require_lazrs(file)
        with tempfile.TemporaryDirectory() as folder:
            plain = Path(folder, file.name)
            _laz.decompress(file, plain)
            return Cloud(_read_source(plain, options, file))
    return Cloud(_read_source(file, options, file))


def _needs_lazrs(path: Path) -> bool:
    return path.suffix.lower() in (".las", ".laz") and not _core.has_laszip


def _require_lazrs(path: Path) -> None:
    if not _laz.is_available():
        raise _core.FileError(f"{path}: {_laz.ADVICE}, or a build with LASzip")


def _write_table(path: Path, mesh: Mesh) -> None:
    if not mesh.shapes:
        raise ValueError("the paper's methods give no table of planes")
    _core.write_table(path, mesh)


def _drawing_of(mesh: Mesh) -> dict[str, Any]:
    return {"parts": [(building.id, building.first_polygon) for building in mesh.buildings]
            + [(f"object_{n}", o.first_polygon) for n, o in enumerate(mesh.objects, 1)],
            "outlines": [ring for shape in mesh.shapes for face in shape.outlines for ring in face],
            "edges": [edge.ends for edge in mesh.edges],
            "supports": [support.hull for support in mesh.supports]}


def _write_mesh(path: Path, mesh: Mesh) -> None:
    if path.suffix.lower() == ".csv":
        _write_table(path, mesh)
    elif not path.name.lower().endswith((".city.json", ".city.jsonl")):
        _core.write_mesh(path, mesh, _drawing_of(mesh))
    elif mesh.buildings:
        _core.write_city(path, mesh.buildings, mesh._system)
    else:
        raise ValueError('CityJSON holds buildings; use method="building"')


def write(path: str | os.PathLike[str], data: Mesh | Cloud | ArrayLike,
          labels: Regions | Mesh | ArrayLike | None = None) -> None:
    """Writes a mesh or a labelled cloud, as the tools do. The file appears whole or not at all.

    write("mesh.ply", mesh)              Also .obj, .off, .vtk, .stl, .glb and .dxf, and .city.json
                                         or .city.jsonl for buildings
    write("planes.csv", mesh)            The table of its planes
    write("labels.pcd", cloud, regions)  Also .ply, and .las or .laz for a Cloud from such a file.
                                         Arrays of points and of labels serve too. It has a field
                                         `distance` if the regions have distances
    write("labels.pcd", cloud, mesh)     The same for its regions, with a field `object` if it has
                                         objects
    write("page.html", mesh)             What `show` draws, as one file. Also for a cloud

    Raises FileError, which is an OSError and a ValueError.
    """
    file = Path(path)
    if file.suffix.lower() == ".html":
        with whole_file(file) as temporary:
            temporary.write_text(make_page(data, labels), encoding="utf-8")
        return
    if isinstance(data, Mesh):
        if labels is not None:
            raise ValueError("a mesh has its own labels")
        return _write_mesh(file, data)
    if labels is None:
        raise TypeError("write takes a Mesh, or points and their labels")
    source = source_of(data)
    objects = distances = None
    if isinstance(labels, Mesh):
        objects, labels = labels.object_labels, labels.regions
    if isinstance(labels, Regions):
        distances, labels = labels.distances, labels.labels
    fields = check.labels(labels, shape_of(data)), objects, distances
    if _needs_lazrs(file) and file.suffix.lower() == ".laz":
        _require_lazrs(file)
        with tempfile.TemporaryDirectory() as folder, whole_file(file) as temporary:
            plain = Path(folder, file.stem + ".las")
            renamed = _core.write_cloud(plain, source, *fields)
            _laz.compress(plain, temporary, file)
    else:
        renamed = _core.write_cloud(file, source, *fields)
    for sentence in renamed:
        warnings.warn(sentence, stacklevel=2)
