# SPDX-License-Identifier: BSD-3-Clause
"""Streams a recording through the tracker."""
from __future__ import annotations

import argparse
import sys
import tempfile
import time
import warnings
from collections import Counter, deque
from pathlib import Path
from typing import Any, Iterator

import numpy as np
from numpy.typing import NDArray

from .. import ros
from .._engine import mesh, segment
from .._files import write
from .._results import Floats, counted
from .._tracking import Tracker
from .output import PLANES_TOPIC, POINTS_TOPIC, TF, TF_STATIC, Output
from .poses import SECOND, Frames, nanoseconds_of
from .recording import IMAGE, Recording, opened

_Message = tuple[str, int, Any]

# For its pose, a scan waits at most so long, and with so many others.
_MAX_DELAY, _MAX_WAITING = 5 * SECOND, 100


class _Job:
    def __init__(self, recording: Recording, given: argparse.Namespace,
                 keywords: dict[str, Any]) -> None:
        self.recording, self.fixed = recording, given.frame
        self.topic = recording.choose_scans(given.topic)
        self.info_topic, self.info, self.depth_scale = "", None, given.depth_scale
        if recording.kinds[self.topic] == IMAGE:
            self.info_topic = recording.choose_camera_info(self.topic, given.camera_info)
            self.info = recording.first(self.info_topic)
            if given.depth_scale is None:
                self.depth_scale = recording.depth_scale_of(self.topic)
            self._check_camera()
        elif given.camera_info is not None or given.depth_scale is not None:
            raise ValueError(f"-camera_info and -depth_scale belong to depth images, but "
                             f"{self.topic} has point clouds")
        self.tf_topics = recording.choose_transforms(self.topic)
        if self.fixed is not None and not self.tf_topics:
            raise ValueError(f"{recording.path} has no {TF}, which -frame needs")
        self.frames = Frames()
        self.tracker = Tracker(**keywords)
        self.written = self.last_id = 0
        self.skipped: dict[str, int] = Counter()
        self.first_unposed = ""

    def _check_camera(self) -> None:
        if self.info is None:
            raise ValueError(f"no message of {self.info_topic} can be read")
        image = self.recording.first(self.topic)
        scale = self.depth_scale or ros._UNITS_PER_METRE[image.encoding]
        print(f"Camera:   {self.info_topic}, with {scale:.6g} units of depth for each metre")
        if np.any(getattr(self.info, "d", getattr(self.info, "D", 0))):
            warnings.warn(f"{self.info_topic} names a distortion, but the images are taken to be "
                          "rectified")
        if self.info.header.frame_id not in ("", image.header.frame_id):
            warnings.warn(f"{self.info_topic} has another frame than the images, so it may be "
                          "another camera's; -camera_info names the right one")

    def _take_transforms(self, topic: str, message: Any) -> None:
        for stamped in message.transforms:
            try:
                self.frames.add(stamped, is_static=self.tf_topics[topic])
            except ValueError as error:
                warnings.warn(f"a pose of {stamped.child_frame_id!r} is left out: {error}")

    def _pose_of(self, header: Any) -> Floats | None:
        return self.frames.pose(header.frame_id, self.fixed, nanoseconds_of(header))

    def _posed(self, messages: Iterator[_Message]) -> Iterator[_Message]:
        """Yields the messages late, since a scan's pose may be recorded after it."""
        for topic, _, message in self.recording.messages(
                [topic for topic, is_static in self.tf_topics.items() if is_static]):
            self._take_transforms(topic, message)
        waiting: deque[_Message] = deque()
        scans = 0
        for topic, now, message in messages:
            if topic in self.tf_topics:
                self._take_transforms(topic, message)
            waiting.append((topic, now, message))
            scans += topic == self.topic
            while waiting and (scans > _MAX_WAITING or waiting[0][1] < now - SECOND):
                is_scan = waiting[0][0] == self.topic
                if (is_scan and scans <= _MAX_WAITING and waiting[0][1] > now - _MAX_DELAY
                        and self._pose_of(waiting[0][2].header) is None):
                    break
                scans -= is_scan
                yield waiting.popleft()
        yield from waiting

    def _points_of(self, message: Any) -> NDArray[Any]:
        return (ros.from_depth_image(message, self.info, self.depth_scale) if self.info_topic
                else ros.from_point_cloud2(message))

    def _track(self, output: Output, now: int, message: Any) -> None:
        points, header, pose = self._points_of(message), message.header, None
        if self.fixed is not None and (pose := self._pose_of(header)) is None:
            self.first_unposed = self.first_unposed or self.frames.describe(nanoseconds_of(header))
            raise ValueError(f"{TF} has no pose from {header.frame_id!r} to {self.fixed!r} (for "
                             f"the first, {self.first_unposed})")
        regions = self.tracker.update(points, pose)
        output.write_scan(now, header, points, regions)
        self.written += 1
        self.last_id = int(np.max(np.r_[self.last_id, regions.ids]))

    def run(self, output: Output) -> None:
        total, done = self.recording.count(self.topic), 0
        shown, on_terminal = time.monotonic(), sys.stderr.isatty()
        messages = self.recording.messages({self.topic, self.info_topic, *self.tf_topics})
        for topic, now, message in messages if self.fixed is None else self._posed(messages):
            if topic == self.info_topic:
                self.info = message
            elif topic != self.topic:
                output.write_transforms(TF_STATIC if self.tf_topics[topic] else TF, now, message)
            else:
                try:
                    self._track(output, now, message)
                except ValueError as error:
                    self.skipped[str(error)] += 1
                done += 1
                if time.monotonic() - shown > (0.2 if on_terminal else 10):
                    shown = time.monotonic()
                    print(f"Scan {done} of {total}", end="\r" if on_terminal else "\n",
                          file=sys.stderr, flush=True)
        if not self.written:
            cause = next(reversed(self.skipped), "none can be read")
            raise ValueError(f"no scan of {self.topic} can be used: {cause}")
        for cause, count in self.skipped.items():
            warnings.warn(f"{counted(count, 'scan')} left out, since for each {cause}")


def _rehearse(keywords: dict[str, Any], map_path: Path | None, scratch: Path) -> None:
    """Bad options fail here, and not for each scan or after the whole recording."""
    square = np.c_[np.random.default_rng(0).random((200, 2)), np.ones(200)]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        segment(square, **keywords)
        if map_path is not None:
            map_path.parent.stat()
            try:
                write(scratch / map_path.name, mesh(square, method="surface"))
            except ValueError as error:
                raise ValueError(str(error).replace(str(scratch / map_path.name),
                                                    str(map_path))) from None


def run(given: argparse.Namespace, keywords: dict[str, Any]) -> None:
    """The output appears whole or not at all."""
    target: Path = given.output
    if target.exists():
        raise FileExistsError(f"{target} exists already")
    if not target.parent.is_dir():
        raise FileNotFoundError(f"{target}: its folder does not exist")
    told = set()

    def tell(message: Warning | str, *_: Any, **__: Any) -> None:
        if str(message) not in told:
            told.add(str(message))
            print(f"Warning: {message}", file=sys.stderr)

    with warnings.catch_warnings(), \
            tempfile.TemporaryDirectory(prefix=".vsa_pcl-", dir=target.parent) as name:
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = tell
        scratch = Path(name)
        _rehearse(keywords, given.map, scratch)
        folder = scratch / "output" / target.name
        with opened(given.input, scratch) as recording:
            job, output = _Job(recording, given, keywords), Output(folder)
            with output.writer:
                job.run(output)
        is_file = target.suffix.lower() == ".mcap"
        (next(folder.glob("*.mcap")) if is_file else folder).rename(target)
        print(f"Tracked:  {counted(job.written, 'scan')} of {job.topic}, with "
              f"{counted(job.last_id, 'id')}\n"
              f"Wrote:    {target}, with {POINTS_TOPIC} and {PLANES_TOPIC}")
        if given.map is not None:
            write(given.map, job.tracker.map.mesh)
            print(f"Map:      {given.map}, with {counted(len(job.tracker.map), 'plane')}")
