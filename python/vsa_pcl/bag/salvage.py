# SPDX-License-Identifier: BSD-3-Clause
"""Copies what a bag holds up to where it was cut short. rosbags reads only whole files, since it
starts from the index at their end."""
from __future__ import annotations

import bz2
import io
import sqlite3
import struct
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, BinaryIO, Iterator

import zstandard
from lz4.frame import LZ4FrameDecompressor
from rosbags.rosbag1 import Writer

ZSTD_MAGIC = b"\x28\xb5\x2f\xfd"
_MCAP_MAGIC = b"\x89MCAP0\r\n"
_ROS1_MAGIC = b"#ROSBAG V2.0\n"


def _copy_mcap(source: BinaryIO, target: Path) -> None:
    """Keeps the whole records, and ends them with a footer that names no index."""
    footer, data_end = 0x02, 0x0F
    size = source.seek(0, io.SEEK_END)
    source.seek(len(_MCAP_MAGIC))
    with open(target, "wb") as file:
        file.write(_MCAP_MAGIC)
        while len(head := source.read(9)) == 9:
            code, length = struct.unpack("<BQ", head)
            if code in (0, footer, data_end) or source.tell() + length > size:
                break
            file.write(head + source.read(length))
        file.write(struct.pack("<BQ20x", footer, 20) + _MCAP_MAGIC)


def _fields(data: bytes) -> dict[str, bytes]:
    fields, stream = {}, io.BytesIO(data)
    while size := int.from_bytes(stream.read(4), "little"):
        name, _, value = stream.read(size).partition(b"=")
        fields[name.decode(errors="replace")] = value
    return fields


def _ros1_records(stream: BinaryIO) -> Iterator[tuple[dict[str, bytes], bytes]]:
    """Yields the whole records, with those within chunks, even if the chunk is not whole."""
    while "op" in (header := _fields(stream.read(int.from_bytes(stream.read(4), "little")))):
        length = stream.read(4)
        data = stream.read(size := int.from_bytes(length, "little"))
        if header["op"] == b"\x05":
            if header.get("compression") == b"bz2":
                data = bz2.BZ2Decompressor().decompress(data)
            elif header.get("compression") == b"lz4":
                data = LZ4FrameDecompressor().decompress(data)
            yield from _ros1_records(io.BytesIO(data))
        elif len(length) == 4 and len(data) == size:
            yield header, data


def _copy_ros1(source: BinaryIO, target: Path) -> None:
    source.seek(len(_ROS1_MAGIC))
    topics: dict[bytes, Any] = {}
    connections: dict[bytes, Any] = {}
    with Writer(target) as writer, suppress(OSError, RuntimeError):  # Of the decompressors
        for header, data in _ros1_records(source):
            if header["op"] == b"\x07":
                own, topic = _fields(data), header["topic"]
                if topic not in topics:
                    topics[topic] = writer.add_connection(
                        topic.decode(), own["type"].decode().replace("/", "/msg/"),
                        msgdef=own["message_definition"].decode(), md5sum=own["md5sum"].decode())
                connections[header["conn"]] = topics[topic]
            elif header["op"] == b"\x02" and header["conn"] in connections:
                seconds, nanoseconds = struct.unpack("<II", header["time"])
                writer.write(connections[header["conn"]], seconds * 10**9 + nanoseconds, data)


def _copy_sqlite(path: Path, target: Path) -> None:
    with closing(sqlite3.connect(f"{path.resolve().as_uri()}?immutable=1", uri=True)) as source, \
            closing(sqlite3.connect(target)) as copy, copy:
        source.execute("PRAGMA writable_schema = ON")  # It then accepts a file that is too short
        for name, sql in source.execute(
                "SELECT name, sql FROM sqlite_master WHERE type = 'table'").fetchall():
            if name in ("schema", "metadata", "topics", "message_definitions", "messages"):
                copy.execute(sql)
                with suppress(sqlite3.DatabaseError):
                    for row in source.execute(f"SELECT * FROM {name}"):
                        copy.execute(f"INSERT INTO {name} VALUES ({','.join('?' * len(row))})", row)


def decompress(path: Path, folder: Path) -> Path:
    """Unpacks a part that ends in .zstd into the folder."""
    with open(path, "rb") as source, open(folder / path.stem, "wb") as target:
        zstandard.ZstdDecompressor().copy_stream(source, target)
    return folder / path.stem


def salvage(path: Path, folder: Path) -> Path:
    """Returns the copy, which lies in the folder."""
    with open(path, "rb") as source:
        start = source.read(16)
        if start.startswith(_MCAP_MAGIC):
            _copy_mcap(source, target := folder / f"{path.name}.mcap")
        elif start.startswith(_ROS1_MAGIC):
            _copy_ros1(source, target := folder / f"{path.name}.bag")
        elif start.startswith(b"SQLite format 3"):
            _copy_sqlite(path, target := folder / f"{path.name}.db3")
        else:
            raise ValueError("it is no ROS 1 bag, MCAP or SQLite file")
    return target
