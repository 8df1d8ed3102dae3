# SPDX-License-Identifier: BSD-3-Clause
"""The ROS 2 bag that is written."""
from __future__ import annotations

from pathlib import Path
from typing import Any

from numpy.typing import NDArray
from rosbags.interfaces import (Qos, QosDurability, QosHistory, QosLiveliness, QosReliability,
                                QosTime)
from rosbags.rosbag2 import StoragePlugin, Writer
from rosbags.typesys import Stores, get_typestore

from .. import ros
from .._results import Regions

POINTS_TOPIC, PLANES_TOPIC = "/vsa_pcl/points", "/vsa_pcl/planes"
TF, TF_STATIC = "/tf", "/tf_static"

# A listener for static transforms accepts only a publisher that keeps them.
_LATCHED = Qos(QosHistory.KEEP_LAST, 100, QosReliability.RELIABLE, QosDurability.TRANSIENT_LOCAL,
               QosTime(0, 0), QosTime(0, 0), QosLiveliness.AUTOMATIC, QosTime(0, 0), False)


class Output:
    """It takes the messages of ROS 1 too."""

    def __init__(self, folder: Path) -> None:
        self.writer = Writer(folder, version=8, storage_plugin=StoragePlugin.MCAP)
        self._types: Any = get_typestore(Stores.ROS2_HUMBLE)
        self._connections: dict[str, Any] = {}
        self._markers = ros.Markers(typestore=self._types)

    def _write(self, topic: str, time: int, message: Any) -> None:
        kind = message.__msgtype__
        if topic not in self._connections:
            self._connections[topic] = self.writer.add_connection(
                topic, kind, typestore=self._types,
                offered_qos_profiles=[_LATCHED] if topic == TF_STATIC else [])
        self.writer.write(self._connections[topic], time, self._types.serialize_cdr(message, kind))

    def _header(self, header: Any) -> Any:
        """ROS 2 allows no slash before a frame's name."""
        return self._types.types["std_msgs/msg/Header"](header.stamp, header.frame_id.lstrip("/"))

    def write_scan(self, time: int, header: Any, points: NDArray[Any], regions: Regions) -> None:
        header = self._header(header)
        self._write(POINTS_TOPIC, time,
                    ros.to_point_cloud2(points, regions, header, typestore=self._types))
        self._write(PLANES_TOPIC, time, self._markers.update(points, regions, header))

    def write_transforms(self, topic: str, time: int, message: Any) -> None:
        types = self._types.types
        self._write(topic, time, types["tf2_msgs/msg/TFMessage"]([
            types["geometry_msgs/msg/TransformStamped"](
                self._header(own.header), own.child_frame_id.lstrip("/"), own.transform)
            for own in message.transforms]))
