# SPDX-License-Identifier: BSD-3-Clause
"""The command line."""
from __future__ import annotations

import argparse
import importlib.util
import sys
from pathlib import Path
from typing import Sequence

from .. import __version__

_SEGMENT_OPTIONS = "tolerance max_tolerance min_size primitives sensor threads".split()
_OTHER_FORMATS = ".bag .db3 .html .ply .obj .off .vtk .stl .glb .dxf .csv .json .pcd .las".split()


def _make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "pcl_vsa_bag", "%(prog)s INPUT OUTPUT [options]", allow_abbrev=False, add_help=False,
        description="Tracks the planes in a ROS 1 or ROS 2 bag of point clouds or depth images. "
                    "OUTPUT becomes a ROS 2 bag with the labelled clouds and the planes' markers: "
                    "one file if it ends in .mcap, and otherwise a folder.")
    parser.add_argument("input", type=Path, metavar="INPUT", help=argparse.SUPPRESS)
    parser.add_argument("output", type=Path, metavar="OUTPUT", help=argparse.SUPPRESS)
    for name, value, convert, text in [
            ("topic", "NAME", str, "of the clouds or depth images (the only one)"),
            ("camera_info", "NAME", str, "the topic of the CameraInfo (the one beside the images)"),
            ("depth_scale", "N", float, "depth units per metre (the bag's, or 1000; 1 for floats)"),
            ("frame", "NAME", str, "take poses from /tf, into this fixed frame, such as odom"),
            ("map", "FILE", Path, "with -frame, write all planes as a mesh, or as .html"),
            ("tolerance", "D", float, "each point within D of its plane (chosen for each place)"),
            ("max_tolerance", "D", float, "choose the tolerances, but none above D"),
            ("min_size", "N", int, "the minimum number of points in a region (chosen)"),
            ("primitives", "KINDS", str, "also curved regions: all, or cylinder,sphere,cone,torus"),
            ("sensor", "KIND", str, "none, camera, spinning or airborne (recognised)"),
            ("threads", "N", int, "the number of threads (all cores)")]:
        parser.add_argument(f"-{name}", f"--{name}", metavar=value, type=convert, help=text)
    parser.add_argument("-version", "--version", action="version",
                        version=f"%(prog)s {__version__}", help="show the version")
    parser.add_argument("-help", "--help", "-h", action="help", help="show this text")
    return parser


def main(words: Sequence[str] | None = None) -> int:
    """Returns the exit status: 0 when done, 1 for a bad file or a failure, 2 for bad usage."""
    parser = _make_parser()
    given = parser.parse_args(words)
    if given.map is not None and given.frame is None:
        parser.error("-map needs poses; name the fixed frame with -frame")
    if given.output.suffix.lower() in _OTHER_FORMATS:
        parser.error("the output is a ROS 2 bag in MCAP; name a folder, or a file that ends in "
                     ".mcap. -map writes a mesh or a page")
    try:
        if importlib.util.find_spec("rosbags") is None:
            raise RuntimeError("rosbags is missing; install the package with its extra [bag]")
        from .job import run

        run(given, {name: getattr(given, name) for name in _SEGMENT_OPTIONS
                    if getattr(given, name) is not None})
        return 0
    except (ImportError, OSError, ValueError, RuntimeError) as error:
        print(f"pcl_vsa_bag: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\npcl_vsa_bag: interrupted; nothing was written", file=sys.stderr)
        return 130
