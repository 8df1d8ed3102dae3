# SPDX-License-Identifier: BSD-3-Clause
"""Conversions from and to the messages of ROS. They need only NumPy.

    def on_cloud(message):
        points = ros.from_point_cloud2(message)
        regions = tracker.update(points)
        clouds.publish(ros.to_point_cloud2(points, regions, message.header))
        planes.publish(markers.update(points, regions, message.header))

Messages are made from ROS's own packages or, with `typestore`, from a Typestore of rosbags.
This module is tested with rosbags, and has not been run under ROS itself.
"""
from __future__ import annotations

import importlib
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _checks as check
from ._colours import colours_of, ids_by_label
from ._engine import mesh
from ._results import Floats, Regions

__all__ = ["Markers", "from_depth_image", "from_point_cloud2", "from_transform", "to_point_cloud2"]

_FIELD_TYPES = dict(enumerate(["i1", "u1", "i2", "u2", "i4", "u4", "f4", "f8"], 1))
_UINT32, _FLOAT32 = 6, 7
_DEPTH_TYPES = {"16UC1": "u2", "mono16": "u2", "32FC1": "f4"}
_UNITS_PER_METRE = {"16UC1": 1000, "mono16": 1000, "32FC1": 1}
_TRIANGLE_LIST, _ADD, _DELETE = 11, 0, 2


def _make(typestore: Any, kind: str, /, **fields: Any) -> Any:
    """A message of a kind such as "geometry_msgs/msg/Point". Fields that are left out are zero."""
    if typestore is None:
        package, _, name = kind.split("/")
        return getattr(importlib.import_module(f"{package}.msg"), name)(**fields)
    for name, (node, detail) in typestore.fielddefs[kind][1]:
        if name in fields:
            continue
        if node.name == "NAME":
            fields[name] = _make(typestore, detail)
        elif node.name == "BASE":
            fields[name] = "" if detail[0] == "string" else 0
        else:
            (item, item_detail), _ = detail
            fields[name] = [] if item.name == "NAME" else np.zeros(0, item_detail[0])
    return typestore.types[kind](**fields)


def _view(message: Any, kind: str, offset: int, steps: tuple[int, int]) -> NDArray[Any]:
    """One value for each row and column of a message's `data`."""
    try:
        return np.ndarray((message.height, message.width),
                          (">" if message.is_bigendian else "<") + kind,
                          np.frombuffer(message.data, np.uint8), offset, steps)
    except (TypeError, ValueError):
        raise ValueError(f"the message's {len(message.data)} bytes are too few for its "
                         f"{message.width} x {message.height} points") from None


def from_point_cloud2(message: Any) -> NDArray[Any]:
    """The points of a sensor_msgs/PointCloud2, as (n, 3) or, if organized, (height, width, 3).
    An empty cloud gives one point of NaN, which a Tracker takes as a scan that shows nothing."""
    if message.height * message.width == 0:
        return np.full((1, 3), np.nan, np.float32)
    fields = {field.name: field for field in message.fields if field.datatype in _FIELD_TYPES}
    if not {"x", "y", "z"} <= fields.keys():
        raise ValueError(f"the cloud needs the fields x, y and z, but has {list(fields)}")
    # Some drivers leave the row's step at 0.
    steps = max(message.row_step, message.width * message.point_step), message.point_step
    points = np.dstack([_view(message, _FIELD_TYPES[fields[name].datatype], fields[name].offset,
                              steps) for name in "xyz"])
    return check.points(points if min(points.shape[:2]) > 1 else points.reshape(-1, 3))


def from_depth_image(image: Any, camera_info: Any,
                     depth_scale: float | None = None) -> NDArray[np.float32]:
    """The points of a sensor_msgs/Image in its optical frame, as (height, width, 3), with NaN for
    no return. The image is taken to be rectified.

    depth_scale   Depth units per metre. The default is 1000 for 16 bits, and 1 for floats
    """
    if image.encoding not in _DEPTH_TYPES:
        raise ValueError(f"a depth image has the encoding {' or '.join(_DEPTH_TYPES)}, "
                         f"not {image.encoding!r}")
    kind = np.dtype(_DEPTH_TYPES[image.encoding])
    k, p = (getattr(camera_info, name if hasattr(camera_info, name) else name.upper())
            for name in "kp")
    fx, fy, cx, cy = (p[0], p[5], p[2], p[6]) if p[0] else (k[0], k[4], k[2], k[5])
    if not (fx and fy):
        raise ValueError("the CameraInfo has a focal length of 0, so the camera is not calibrated")
    roi = camera_info.roi
    across, down = max(camera_info.binning_x, 1), max(camera_info.binning_y, 1)
    size = (roi.width or camera_info.width) // across, (roi.height or camera_info.height) // down
    if size != (image.width, image.height):
        raise ValueError(f"the image has {image.width} x {image.height} pixels, but its CameraInfo "
                         f"{size[0]} x {size[1]}")
    depth = _view(image, _DEPTH_TYPES[image.encoding], 0, (image.step, kind.itemsize))
    scale = check.positive("depth_scale", depth_scale) or _UNITS_PER_METRE[image.encoding]
    z = np.where(np.isfinite(depth) & (depth > 0), depth, np.nan).astype(np.float32) / scale
    x = ((np.arange(image.width) * across + roi.x_offset - cx) / fx).astype(np.float32)
    y = ((np.arange(image.height) * down + roi.y_offset - cy) / fy).astype(np.float32)
    return np.dstack([x * z, y[:, None] * z, z])


def from_transform(transform: Any) -> Floats:
    """A geometry_msgs/Transform as the 4 x 4 pose that a Tracker takes."""
    turn, shift = transform.rotation, transform.translation
    x, y, z, w = turn.x, turn.y, turn.z, turn.w
    if not (squared := x * x + y * y + z * z + w * w) > 0:
        raise ValueError("the transform's quaternion is zero or NaN")
    cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    pose = np.eye(4)
    pose[:3, :3] += 2 / squared * (w * cross + cross @ cross)
    pose[:3, 3] = shift.x, shift.y, shift.z
    return pose


def to_point_cloud2(points: ArrayLike, regions: Regions, header: Any, *,
                    typestore: Any = None) -> Any:
    """A sensor_msgs/PointCloud2 in the points' shape, with the fields x, y, z, rgb, label and id.
    The colour follows the id."""
    array = check.points(points)
    labels = check.labels(regions.labels, array.shape[:-1])
    height, width = array.shape[:2] if array.ndim == 3 else (1, len(array))
    ids = ids_by_label(regions)
    packed = colours_of(ids).astype(np.uint32) @ np.array([1 << 16, 1 << 8, 1], np.uint32)
    rows = np.empty((len(labels), 6), "<u4")
    rows[:, :3] = array.reshape(-1, 3).astype("<f4").view("<u4")
    rows[:, 3], rows[:, 4], rows[:, 5] = packed[labels], labels, ids[labels]
    fields = [_make(typestore, "sensor_msgs/msg/PointField", name=name, offset=4 * number, count=1,
                    datatype=_FLOAT32 if number < 4 else _UINT32)
              for number, name in enumerate(["x", "y", "z", "rgb", "label", "id"])]
    return _make(typestore, "sensor_msgs/msg/PointCloud2", header=header, height=height,
                 width=width, fields=fields, is_bigendian=False, point_step=24, row_step=24 * width,
                 data=rows.tobytes() if typestore is None else rows.view(np.uint8).ravel(),
                 is_dense=bool(np.isfinite(array).all()))


class Markers:
    """Makes a visualization_msgs/MarkerArray of each scan's faces. A marker has its region's id,
    and is deleted when the region is gone."""

    def __init__(self, namespace: str = "planes", *, typestore: Any = None) -> None:
        self._namespace = namespace
        self._typestore = typestore
        self._shown: set[int] = set()

    def _marker(self, number: int, header: Any, **fields: Any) -> Any:
        return _make(self._typestore, "visualization_msgs/msg/Marker", header=header,
                     ns=self._namespace, id=number, **fields)

    def _faces(self, number: int, corners: Floats, header: Any) -> Any:
        def make(name: str, **fields: Any) -> Any:
            return _make(self._typestore, f"geometry_msgs/msg/{name}", **fields)

        r, g, b = (colours_of(number) / 255).tolist()
        return self._marker(
            number, header, type=_TRIANGLE_LIST, action=_ADD,
            pose=make("Pose", orientation=make("Quaternion", w=1.0)),
            scale=make("Vector3", x=1.0, y=1.0, z=1.0),
            color=_make(self._typestore, "std_msgs/msg/ColorRGBA", r=r, g=g, b=b, a=0.8),
            points=[make("Point", x=x, y=y, z=z) for x, y, z in corners.reshape(-1, 3).tolist()])

    def update(self, points: ArrayLike, regions: Regions, header: Any) -> Any:
        """Meshes the regions of these points. Warns, and shows none, if they give no mesh."""
        faces = {}
        if len(regions):
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore")  # They speak of a volume or of small regions
                    made = mesh(points, regions, method="surface")
                ids = ids_by_label(regions)[made.triangle_labels]
                faces = {number: made.vertices[made.triangles[ids == number]]
                         for number in np.unique(ids[ids > 0]).tolist()}
            except (RuntimeError, ValueError) as error:
                warnings.warn(f"a scan has no markers: {error}", stacklevel=2)
        gone, self._shown = self._shown - faces.keys(), set(faces)
        return _make(self._typestore, "visualization_msgs/msg/MarkerArray", markers=[
            *(self._marker(number, header, action=_DELETE) for number in sorted(gone)),
            *(self._faces(number, corners, header) for number, corners in faces.items())])
