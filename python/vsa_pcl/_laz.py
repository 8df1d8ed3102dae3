# SPDX-License-Identifier: BSD-3-Clause
"""Streams LAZ to LAS and back, for a build without LASzip and for files larger than the memory.

lazrs only compresses and decompresses the raw point records. The compiled module supplies the
header, the VLRs and the EVLRs, so they stay byte for byte.
"""
from __future__ import annotations

import importlib.util
import struct
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, Iterator

from ._core import FileError, LasFile

ADVICE = "LAZ needs lazrs: pip install lazrs"
_BATCH_BYTES = 1 << 23
_FIRST_CHUNKED_COMPRESSOR = 2
_TABLE_HEAD_BYTES = 8  # A chunk table starts with its version and its number of chunks
_EMPTY_CHUNK_BYTES = 4  # lazrs may end with an empty chunk, if chunks vary in size


def is_available() -> bool:
    return importlib.util.find_spec("lazrs") is not None


def is_compressed(path: Path) -> bool:
    """Tests the bits that LASzip sets in the point format, whatever the file's name."""
    with open(path, "rb") as file:
        head = file.read(105)
    return len(head) == 105 and head.startswith(b"LASF") and head[104] & 0xC0 != 0


def _batches(las: LasFile, points: int) -> Iterator[int]:
    """Yields the size of each batch of point records, in bytes."""
    step = _BATCH_BYTES // las.point_bytes
    return (min(step, points - first) * las.point_bytes for first in range(0, points, step))


@contextmanager
def _reporting(failure: str) -> Iterator[None]:
    """Turns the errors of lazrs, and the panics of its Rust code, into a FileError."""
    try:
        yield
    except BaseException as error:
        if type(error).__name__ not in ("LazrsError", "PanicException"):
            raise
        raise FileError(f"{failure} (lazrs: {error})") from None


def _check_chunk_table(file: BinaryIO, las: LasFile, damaged: str) -> bytes:
    """Checks that the chunk table exists and fits the point count, and returns its first bytes.
    lazrs allocates by the number of chunks, and aborts the process if that fails."""
    import lazrs

    end = file.seek(0, 2)
    file.seek(las.start)
    start = int.from_bytes(file.read(8), "little", signed=True)
    if start == -1:  # A writer that cannot seek puts the offset at the end of the file
        file.seek(end - 8)
        start = int.from_bytes(file.read(8), "little", signed=True)
    if not las.start + 8 <= start <= end - _TABLE_HEAD_BYTES:
        raise FileError(damaged)
    file.seek(start)
    head = file.read(_TABLE_HEAD_BYTES)
    if struct.unpack("<4xI", head)[0] > las.stored_bytes // las.point_bytes + 1:
        raise FileError(damaged)
    file.seek(las.start)
    record = lazrs.LazVlr(las.laszip_record)
    counts = [count for count, size in lazrs.read_chunk_table(file, record)
              if size > _EMPTY_CHUNK_BYTES]
    spare = sum(counts) - las.points
    if not 0 <= spare < (1 if record.uses_variable_size_chunks() else record.chunk_size()):
        raise FileError(damaged)
    return head


def decompress(source: Path, target: Path, only_first: bool = False) -> int:
    """Copies a LAZ file as LAS, and returns its number of points. `only_first` copies one point,
    but still checks that the file is not cut short."""
    import lazrs

    las = LasFile(source)
    record = las.laszip_record
    points = 1 if only_first else las.points
    head, tail = las.wrap(b"", points, points * las.point_bytes)
    damaged = f"{source}: the compressed points are damaged or cut short, or their count is wrong"
    with open(source, "rb") as packed, open(target, "wb") as plain, _reporting(damaged):
        if lazrs.LazVlr(record).item_size() != las.point_bytes:
            raise FileError(damaged)
        is_chunked = int.from_bytes(record[:2], "little") >= _FIRST_CHUNKED_COMPRESSOR
        table_head = _check_chunk_table(packed, las, damaged) if is_chunked else b""
        packed.seek(las.start)
        decompressor = lazrs.LasZipDecompressor(packed, record)
        plain.write(head)
        for size in _batches(las, points):
            batch = bytearray(size)
            decompressor.decompress_many(batch)
            plain.write(batch)
        plain.write(tail)
        if is_chunked and not only_first:
            # LAZ has no checksum, but a decoder that lost its way seldom stops at the table.
            following = bytearray(_EMPTY_CHUNK_BYTES + _TABLE_HEAD_BYTES)
            decompressor.read_raw_bytes_into(following)
            if table_head not in (following[:_TABLE_HEAD_BYTES], following[_EMPTY_CHUNK_BYTES:]):
                raise FileError(damaged)
    return las.points


def compress(source: Path, target: Path, name: Path) -> None:
    """Copies a LAS file as LAZ. An error calls the result `name`."""
    import lazrs

    las = LasFile(source)
    with open(source, "rb") as plain, open(target, "wb") as packed, _reporting(
            f"{name}: writing failed"):
        record = lazrs.LazVlr.new_for_compression(las.point_format, las.extra_bytes)
        content = bytes(record.record_data())
        # The header says where the points end, so it is written again after them.
        start = packed.write(las.wrap(content, las.points, 0)[0])
        compressor = lazrs.LasZipCompressor(packed, record)
        plain.seek(las.start)
        for size in _batches(las, las.points):
            compressor.compress_many(plain.read(size))
        compressor.done()
        head, tail = las.wrap(content, las.points, packed.seek(0, 2) - start)
        packed.write(tail)
        packed.seek(0)
        packed.write(head)
