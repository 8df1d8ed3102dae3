# SPDX-License-Identifier: BSD-3-Clause
"""The tree of frames that /tf describes, over the last few seconds."""
from __future__ import annotations

import warnings
from bisect import bisect_left
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._results import Floats
from ..ros import from_transform

SECOND = 10**9
_HISTORY = 10 * SECOND  # As in tf2
_SLACK = SECOND // 20  # A pose serves a scan that is this much before the first or after the last


def nanoseconds_of(header: Any) -> int:
    return int(header.stamp.sec * SECOND + header.stamp.nanosec)


@dataclass
class _Link:
    parent: str
    is_static: bool
    times: list[int] = field(default_factory=list)
    poses: list[Floats] = field(default_factory=list)

    def at(self, time: int) -> Floats | None:
        if self.is_static:
            return self.poses[-1]
        if not self.times[0] - _SLACK <= time <= self.times[-1] + _SLACK:
            return None
        after = bisect_left(self.times, time)
        if after in (0, len(self.times)):
            return self.poses[min(after, len(self.times) - 1)]
        share = (time - self.times[after - 1]) / (self.times[after] - self.times[after - 1])
        pose = (1 - share) * self.poses[after - 1] + share * self.poses[after]
        left, _, right = np.linalg.svd(pose[:3, :3])
        pose[:3, :3] = left @ right  # The nearest rotation
        return pose


class Frames:
    def __init__(self) -> None:
        self._links: dict[str, _Link] = {}  # By the child frame

    def add(self, stamped: Any, is_static: bool) -> None:
        """Takes a geometry_msgs/TransformStamped."""
        pose, time = from_transform(stamped.transform), nanoseconds_of(stamped.header)
        parent, child = stamped.header.frame_id.lstrip("/"), stamped.child_frame_id.lstrip("/")
        if child in self._links and self._links[child].parent != parent:
            warnings.warn(f"the frame {child!r} has several parents, so poses may be missing")
        if is_static or child not in self._links or self._links[child].parent != parent:
            self._links[child] = _Link(parent, is_static)
        link = self._links[child]
        place = bisect_left(link.times, time)
        link.times.insert(place, time)
        link.poses.insert(place, pose)
        old = bisect_left(link.times, time - _HISTORY) - 1
        if old > 0:
            del link.times[:old], link.poses[:old]

    def _ancestors(self, frame: str, time: int) -> dict[str, Floats]:
        """The pose of a frame in itself and in each frame above it, nearest first."""
        poses = {frame: np.eye(4)}
        while (link := self._links.get(frame)) and link.parent not in poses:
            if (step := link.at(time)) is None:
                break
            poses[link.parent], frame = step @ poses[frame], link.parent
        return poses

    def pose(self, frame: str, fixed: str, time: int) -> Floats | None:
        """From `frame` to `fixed`, or None if the tree does not connect them at that time."""
        own, other = (self._ancestors(name.lstrip("/"), time) for name in (frame, fixed))
        return next((np.linalg.inv(other[name]) @ own[name] for name in own if name in other), None)

    def describe(self, time: int) -> str:
        """For a message about a scan that has no pose."""
        links = [f"{link.parent} > {child}" + (
            "" if link.is_static else f" from {(link.times[0] - time) / SECOND:+.2f} to "
                                      f"{(link.times[-1] - time) / SECOND:+.2f} s")
                 for child, link in sorted(self._links.items())]
        return f"about its stamp there are {', '.join(links) or 'no transforms'}"
