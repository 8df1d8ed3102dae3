# SPDX-License-Identifier: BSD-3-Clause
"""A job from its files to its outputs. This process holds the tiles, but no points."""
from __future__ import annotations

import json
import shutil
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Sequence

from .. import _core
from .._files import whole_file
from .._footprints import Footprint
from .._results import counted
from . import buildings, planes
from .cluster import Runner, connect
from .sorting import Sorted
from .store import Store, claimed
from .survey import File, Options, name_job, open_survey

_WORK_PREFIX = ".vsa_pcl_tiles-"


def _read_footprints(options: Options, system: _core.System) -> list[Footprint] | None:
    if options.footprints is None:
        return None
    footprints, warnings = _core.read_footprints(options.footprints, options.id_field or "", system)
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    return footprints


def _print_survey(files: Sequence[File], tiles: int, system: _core.System) -> None:
    print(f"Read:     {counted(sum(file.points for file in files), 'point')} from "
          f"{counted(len(files), 'file')}, in {counted(tiles, 'tile')}")
    horizontal, vertical = system.state[:2]
    if system.z_scale != 1:
        print(f"Units:    x and y in {horizontal}, z in {vertical}; coordinates keep their units, "
              f"and all measurements are in {horizontal}")


def run(inputs: Sequence[Path], folder: Path, options: Options, workers: int | None = None,
        scheduler: str | None = None, report: Path | None = None) -> None:
    files, system = open_survey(inputs, folder, options, report)
    store = Store(folder.resolve() / (_WORK_PREFIX + name_job(files, options)))
    footprints = _read_footprints(options, system)
    with claimed(folder):
        store.folder.mkdir(exist_ok=True)
        with connect(workers, scheduler, str(store.folder)) as client:
            runner = Runner(client, store)
            used = runner.share_cores(options)
            survey = Sorted(files, used, runner)
            _print_survey(files, len(survey.runs), system)
            outputs, own = (buildings.run(survey, system, used, runner, footprints)
                            if options.method == "building"
                            else planes.run(survey, system, used, runner))
        for file in files:
            file.check_unchanged()
        # An earlier result is not touched before this. A file that is missing from the store was
        # moved by an interrupted run.
        for name, path in outputs.items():
            if path.exists():
                path.replace(folder / name)
        if report is not None:
            horizontal, vertical = system.state[:2]
            summary = {"version": 1, "inputs": [file.path.name for file in files],
                       "points": sum(file.points for file in files), "tiles": len(survey.runs),
                       "units": {"xy": horizontal, "z": vertical}, "seconds": runner.seconds,
                       **own, "settings": asdict(options) | own.get("settings", {})}
            with whole_file(report) as temporary:
                temporary.write_text(json.dumps(summary, indent=2) + "\n")
        shutil.rmtree(store.folder, ignore_errors=True)
    for other in folder.glob(_WORK_PREFIX + "*"):
        print(f"Warning: {other} belongs to an unfinished job with other files or options; delete "
              "it unless you will resume that job", file=sys.stderr)
    *others, last = outputs
    first = others[0] if options.method == "building" else counted(len(others), "file")
    print(f"Wrote:    {first} and {last} in {folder}")
