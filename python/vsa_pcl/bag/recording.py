# SPDX-License-Identifier: BSD-3-Clause
"""Opens a bag, and chooses its topics."""
from __future__ import annotations

import os.path
import warnings
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Collection, Iterator, Sequence

import zstandard
from rosbags.highlevel import AnyReader
from rosbags.typesys import Stores, get_typestore

from ..ros import _DEPTH_TYPES
from .salvage import ZSTD_MAGIC, decompress, salvage

CLOUD, IMAGE, CAMERA_INFO = (f"sensor_msgs/msg/{name}"
                             for name in ("PointCloud2", "Image", "CameraInfo"))


class Recording:
    def __init__(self, path: Path, reader: Any) -> None:
        self.path = path
        self._reader = reader
        self.kinds: dict[str, str] = {own.topic: own.msgtype for own in reader.connections
                                      if own.msgcount}

    def count(self, topic: str) -> int:
        return sum(own.msgcount for own in self._reader.connections if own.topic == topic)

    def messages(self, topics: Collection[str]) -> Iterator[tuple[str, int, Any]]:
        """Yields the topic, the time of recording and the message, up to any damage."""
        connections = [own for own in self._reader.connections if own.topic in topics]
        # Each storage, decompressor and decoder has errors of its own.
        try:
            for own, time, data in self._reader.messages(connections) if connections else ():
                try:
                    # Only a folder's metadata says that its messages are compressed.
                    if self._reader.is2 and data[:4] == ZSTD_MAGIC:
                        data = zstandard.ZstdDecompressor().decompressobj().decompress(data)
                    message = self._reader.deserialize(data, own.msgtype)
                except Exception:
                    warnings.warn(f"messages of {own.topic} that can't be decoded are left out")
                    continue
                yield own.topic, time, message
        except Exception as error:
            warnings.warn(f"{self.path} is damaged, and was read only up to there: {error}")

    def first(self, topic: str) -> Any:
        return next((message for _, _, message in self.messages([topic])), None)

    def _has_scans(self, topic: str) -> bool:
        return self.kinds[topic] == CLOUD or (
            self.kinds[topic] == IMAGE
            and getattr(self.first(topic), "encoding", "") in _DEPTH_TYPES)

    def _choose(self, topics: Sequence[str], given: str | None, what: str, option: str) -> str:
        chosen = [topic for topic in topics if not given or topic.strip("/") == given.strip("/")]
        if len(chosen) == 1:
            return chosen[0]
        if not topics:
            kinds = ", ".join(sorted({kind.split("/")[-1] for kind in self.kinds.values()}))
            raise ValueError(f"{self.path} has no {what}, but only {kinds or 'empty topics'}")
        listed = "".join(f"\n  {topic}  ({self.count(topic)} messages)" for topic in topics)
        fault = f"no {what} on {given}" if given else f"several topics of {what}"
        raise ValueError(f"{self.path} has {fault}; choose one with {option}:{listed}")

    def choose_scans(self, given: str | None) -> str:
        return self._choose([topic for topic in self.kinds if self._has_scans(topic)], given,
                            "point clouds or raw depth images", "-topic")

    def choose_camera_info(self, images: str, given: str | None) -> str:
        """The default is the one whose namespace has the most in common with the images'."""
        shared = {topic: len(os.path.commonprefix([topic.split("/"), images.split("/")]))
                  for topic, kind in self.kinds.items() if kind == CAMERA_INFO}
        return self._choose([topic for topic in shared
                             if given or shared[topic] == max(shared.values())],
                            given, "CameraInfo", "-camera_info")

    def choose_transforms(self, scans: str) -> dict[str, bool]:
        """For each topic, whether it is static. Of several robots, that of the scans is taken."""
        spaces = {topic: topic.rpartition("/")[0].strip("/") for topic in self.kinds
                  if topic.rpartition("/")[2] in ("tf", "tf_static")}
        return {topic: topic.endswith("static") for topic, space in spaces.items()
                if not space or len(set(spaces.values())) == 1
                or scans.lstrip("/").startswith(f"{space}/")}

    def depth_scale_of(self, images: str) -> float | None:
        """Intel's recorder stores a RealSense's unit beside the images."""
        topic = "/".join([*images.split("/")[:3], "option", "Depth Units", "value"])
        unit = self.first(topic)
        return 1 / float(unit.data) if unit is not None and unit.data > 0 else None


def _open(paths: Sequence[Path]) -> Any:
    # Bags from before Iron hold no definitions of their messages.
    reader = AnyReader(paths, default_typestore=get_typestore(Stores.ROS2_HUMBLE))
    reader.open()
    return reader


def _mend(file: Path, scratch: Path) -> Path:
    """Returns the file, or a copy of it that opens."""
    whole = decompress(file, scratch) if file.suffix == ".zstd" else file
    try:
        _open([whole]).close()
    except Exception:
        whole = salvage(whole, scratch)
        _open([whole]).close()
        warnings.warn(f"{file} is cut short or was not closed, so only what it holds is used")
    return whole


def _open_parts(path: Path, scratch: Path) -> Any:
    """Opens a bag that is split, whose recorder did not close it, or whose copy is incomplete."""
    if not path.is_dir():
        return _open([_mend(path, scratch)])
    parts = []
    for file in sorted(path.iterdir()):
        if file.suffix in (".bag", ".active", ".mcap", ".db3") or (
                file.suffix == ".zstd" and not file.with_suffix("").exists()):
            try:
                parts.append(_mend(file, scratch))
            except Exception as error:
                warnings.warn(f"{file} is left out: {error}")
    if not parts:
        raise ValueError("it is a folder with no .bag, .mcap or .db3 file that can be read")
    return _open(parts)


@contextmanager
def opened(path: Path, scratch: Path) -> Iterator[Recording]:
    """A bag that is cut short is first copied into the folder `scratch`."""
    if path.name == "metadata.yaml":
        path = path.parent
    path.stat()
    try:
        reader = _open([path])
    except Exception as fault:
        try:
            reader = _open_parts(path, scratch)
        except Exception as error:
            raise ValueError(f"{path}: cannot read it: {error}") from None
        if (path / "metadata.yaml").exists():
            warnings.warn(f"{path} is not as its metadata.yaml says, and may lack parts: {fault}")
    try:
        yield Recording(path, reader)
    finally:
        reader.close()
