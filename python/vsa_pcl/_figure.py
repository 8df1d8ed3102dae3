# SPDX-License-Identifier: BSD-3-Clause
"""Draws a mesh, or a cloud with its regions, as a figure of plotly."""
from __future__ import annotations

import html
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _checks as check
from ._colours import colours_of, ids_by_label
from ._results import Cloud, Floats, Mesh, Regions

_MAX_POINTS = 150_000
_CONFIG = {"displaylogo": False, "showSendToCloud": False}


def _hex_colours(numbers: ArrayLike) -> list[str]:
    return [f"#{r:02x}{g:02x}{b:02x}" for r, g, b in colours_of(numbers).tolist()]


def _axes(points: Floats, origin: Floats) -> dict[str, Any]:
    return dict(zip("xyz", (points - origin).astype(np.float32).T))


def _origin_of(points: Floats) -> Floats:
    """A browser draws in floats, which can't hold map coordinates. This is a round place nearby."""
    step = 10 ** np.ceil(np.log10(np.ptp(points, axis=0).max() or 1))
    middle = points.mean(axis=0)
    return np.where(np.abs(middle) > 10 * step, np.round(middle / step) * step, 0)


def _find_faces(mesh: Mesh, normals: Floats) -> tuple[NDArray[Any], list[tuple[int, int]]]:
    """Returns each triangle's face, from 0, and the edges around the faces. A face is a connected
    part of one region, or a planar part of what has no region."""
    parents = list(range(len(normals)))

    def find(triangle: int) -> int:
        while parents[triangle] != triangle:
            parents[triangle] = triangle = parents[parents[triangle]]
        return triangle

    labels, units = mesh.triangle_labels.tolist(), normals.tolist()
    borders: dict[tuple[int, int], int] = {}
    for own, (a, b, c) in enumerate(mesh.triangles.tolist()):
        for start, end in (a, b), (b, c), (c, a):
            other = borders.get((end, start))
            if other is not None and labels[own] == labels[other] and (
                    labels[own] or sum(u * v for u, v in zip(units[own], units[other])) > 0.9999):
                parents[find(own)] = find(other)
                del borders[end, start]
            else:
                borders[start, end] = own
    faces = np.unique([find(own) for own in range(len(parents))], return_inverse=True)[1]
    return faces, list(borders)


def _name_owners(mesh: Mesh) -> dict[int, str]:
    """For each vertex, the id of its building or the number of its object."""
    owners = [(own.id, own.first_polygon, own.polygon_count) for own in mesh.buildings]
    owners += [(f"object {number}", own.first_polygon, own.polygon_count)
               for number, own in enumerate(mesh.objects, 1)]
    return {vertex: name for name, first, count in owners
            for polygon in mesh.polygons[first:first + count] for vertex in polygon}


def _describe_face(mesh: Mesh, label: int, area: float, normal: Floats) -> str:
    kind = mesh.primitives[label - 1].kind if 0 < label <= len(mesh.primitives) else "plane"
    rise = float(normal @ mesh.up)
    lines = [f"label {label}", kind, f"area {area:.4g}"]
    if kind == "plane":
        lines.append(f"slope {np.degrees(np.arccos(min(abs(rise), 1))):.1f}°")
    else:
        lines.append(f"radius {mesh.primitives[label - 1].radius:.4g}")
    if label and mesh.regions.ids is not None:
        lines[0] += f", id {mesh.regions.ids[label - 1]}"
    if mesh.buildings:
        lines[1] = "roof" if rise > 1e-6 else "ground" if rise < -1e-6 else "wall"
    return "<br>".join(lines)


def _draw_mesh(mesh: Mesh) -> list[dict[str, Any]]:
    origin, corners = _origin_of(mesh.vertices), mesh.vertices[mesh.triangles]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = np.linalg.norm(normals, axis=1) / 2
    normals /= np.maximum(2 * areas, 1e-300)[:, None]
    faces, borders = _find_faces(mesh, normals)
    largest = np.zeros(faces.max() + 1, np.int64)
    largest[faces[np.argsort(areas)]] = np.argsort(areas)
    labels, owners = mesh.triangle_labels[largest], _name_owners(mesh)
    texts = []
    for triangle, label, area in zip(largest, labels.tolist(), np.bincount(faces, areas)):
        owner = owners.get(int(mesh.triangles[triangle, 0]))
        texts.append((f"<b>{html.escape(owner, quote=False)}</b><br>" if owner else "")
                     + _describe_face(mesh, label, area, normals[triangle]))
    # plotly has a text for each vertex, so each face gets vertices of its own.
    pairs, numbers = np.unique(faces[:, None] * len(mesh.vertices) + mesh.triangles,
                               return_inverse=True)
    of_face, vertices = np.divmod(pairs, len(mesh.vertices))
    lines = np.full((len(borders), 3, 3), np.nan)
    lines[:, :2] = mesh.vertices[np.array(borders, np.int64).reshape(-1, 2)]
    return [{"type": "mesh3d", **_axes(mesh.vertices[vertices], origin),
             **dict(zip("ijk", numbers.reshape(-1, 3).T)),
             "vertexcolor": _hex_colours(ids_by_label(mesh.regions)[labels[of_face]]),
             "hoverinfo": "text", "text": [texts[face] for face in of_face], "flatshading": True,
             "lighting": {"ambient": 0.75, "diffuse": 0.35, "specular": 0,
                          "facenormalsepsilon": 0}},
            {"type": "scatter3d", **_axes(lines.reshape(-1, 3), origin), "mode": "lines",
             "line": {"color": "#333", "width": 2}, "hoverinfo": "skip"}]


def _draw_cloud(points: Floats, labels: NDArray[Any],
                regions: Regions | None) -> list[dict[str, Any]]:
    """One trace for each kind of region, since plotly is slow with thousands."""
    origin = _origin_of(points)
    kinds = np.where(labels > 0, "region", "no region")
    figures, numbers = labels[:, None], labels
    if regions is not None:
        kinds = np.array(["no region", *(own.kind for own in regions.primitives)])[labels]
        ids = ids_by_label(regions)
        radii = [own.radius or 0 for own in regions.primitives]
        table = np.c_[ids[1:], regions.sizes, np.nan_to_num(regions.slopes), radii]
        figures = np.c_[labels, np.r_[np.zeros((1, 4)), table][labels]].astype(np.float32)
        numbers = ids[labels]
    # A scale of colours takes a byte for each point, where their names would take ten.
    shades = np.where(numbers > 0, (numbers.astype(np.int64) - 1) % 89 + 1, 0).astype(np.uint8)
    scale = list(zip(np.linspace(0, 1, 90).tolist(), _hex_colours(np.arange(90))))
    traces = []
    for kind in np.unique(kinds).tolist():
        lines = ["label %{customdata[0]}", kind]
        if regions is not None and kind != "no region":
            lines += ["id %{customdata[1]}"] * (regions.ids is not None)
            lines += ["%{customdata[2]:,} points", "slope %{customdata[3]:.1f}°" if kind == "plane"
                      else "radius %{customdata[4]:.4g}"]
        rows = kinds == kind
        traces.append({"type": "scatter3d", **_axes(points[rows], origin), "mode": "markers",
                       "marker": {"size": 1.5, "color": shades[rows], "colorscale": scale,
                                  "cmin": 0, "cmax": 89},
                       "customdata": figures[rows],
                       "hovertemplate": "<br>".join(lines) + "<extra></extra>"})
    return traces


def _layout(points: Floats, up: Floats, is_frame: bool, title: str) -> dict[str, Any]:
    """A depth frame is seen from behind its camera, and all else from obliquely above."""
    origin, sizes = _origin_of(points), np.ptp(points, axis=0)
    sizes = np.maximum(1.5 * sizes / (sizes.max() or 1), 0.01)
    side = np.eye(3)[np.argmin(np.abs(up))]
    eye = 1.4 * up + 0.9 * side - 1.6 * np.cross(up, side)
    if is_frame:
        up, eye = np.array([0, -1, 0]), np.array([0.3, -0.6, -2])
    names = [f"{name} {'+' if shift < 0 else '-'} {abs(shift):.12g}" if shift else name
             for name, shift in zip("xyz", origin.tolist())]
    scene = {f"{name[0]}axis": {"title": {"text": name}, "showspikes": False} for name in names}
    camera = {"up": dict(zip("xyz", up.tolist())), "eye": dict(zip("xyz", eye.tolist()))}
    return {"scene": {**scene, "aspectratio": dict(zip("xyz", sizes.tolist())), "camera": camera,
                      "dragmode": "turntable" if up[2] > 0.999 else "orbit"},
            "title": {"text": title, "font": {"size": 13}}, "showlegend": False,
            "hoverlabel": {"bgcolor": "white", "font": {"color": "black"}},
            "template": "plotly_white", "margin": {"l": 0, "r": 0, "b": 0, "t": 30}}


def make_figure(data: Mesh | Cloud | ArrayLike, labels: Regions | Mesh | ArrayLike | None) -> Any:
    try:
        from plotly.graph_objects import Figure
    except ImportError:
        raise ImportError("plotly is missing; install the package with its extra [show]") from None
    if isinstance(data, Mesh):
        if labels is not None:
            raise ValueError("a mesh has its own labels")
        return Figure(_draw_mesh(data), _layout(data.vertices, data.up,
                                                data.regions.sensor == "camera", repr(data)[1:-1]))
    array = check.points(data.points if isinstance(data, Cloud) else data)
    if isinstance(labels, Mesh):
        labels = labels.regions
    regions = labels if isinstance(labels, Regions) else None
    given = labels.labels if isinstance(labels, Regions) else labels
    own = check.labels(np.zeros(array.shape[:-1], int) if given is None else given,
                       array.shape[:-1])
    points = array.reshape(-1, 3)
    rows = np.flatnonzero((np.abs(points) < 1e18).all(axis=1))
    if not len(rows):
        raise ValueError("points has none that is finite")
    title = f"{len(rows):,} points"
    if len(rows) > _MAX_POINTS:
        rows = np.sort(np.random.default_rng(0).choice(rows, _MAX_POINTS, replace=False))
        title = f"A random {len(rows):,} of {title}"
    shown = points[rows].astype(np.float64)
    up = np.array((regions._up if regions is not None else None) or [0.0, 0.0, 1.0])
    return Figure(_draw_cloud(shown, own[rows], regions),
                  _layout(shown, up / np.linalg.norm(up),
                          regions is not None and regions.sensor == "camera", title))


def make_page(data: Mesh | Cloud | ArrayLike, labels: Regions | Mesh | ArrayLike | None) -> str:
    """It holds plotly's script, and so needs no network."""
    return str(make_figure(data, labels).to_html(_CONFIG, include_plotlyjs=True,
                                                 default_height="96vh"))


def show(data: Mesh | Cloud | ArrayLike, labels: Regions | Mesh | ArrayLike | None = None) -> None:
    """Draws a mesh, or a cloud with its regions, in the notebook or else in a browser.

    show(mesh)              Pointing at a face gives its label, kind, area and slope
    show(points, regions)   Labels serve too. At most 150,000 of the points are drawn

    `write` saves the same as a page, to a name that ends in .html. Both need plotly.
    """
    make_figure(data, labels).show(config=_CONFIG)
