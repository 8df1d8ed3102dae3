# SPDX-License-Identifier: BSD-3-Clause
"""Times pcl_vsa_tiles on a generated survey. Dask kills any worker that exceeds 4 GiB."""
from __future__ import annotations

import argparse
import json
import math
import os
import tempfile
import time
from pathlib import Path

from distributed import Client

import generated_survey as survey
from vsa_pcl.tiles import cli
from vsa_pcl.tiles.cluster import start_cluster

FILE_POINTS = 4_000_000


def peak_megabytes() -> int:
    status = Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) // 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-points", type=int, default=100_000_000)
    parser.add_argument("-workers", type=int, default=os.cpu_count())
    parser.add_argument("-method", choices=("planes", "building", "footprints"), default="planes")
    given = parser.parse_args()
    across = math.ceil(math.sqrt(given.points / FILE_POINTS))
    side = math.sqrt(given.points / survey.DENSITY) / across

    with tempfile.TemporaryDirectory() as name, start_cluster(
            given.workers, name, "4GiB") as cluster, Client(cluster) as client:
        folder = Path(name)
        files = [folder / f"{number}.las" for number in range(across**2)]
        for number, file in enumerate(files):
            column, row = divmod(number, across)
            points, faces = survey.scan_square(column * side, row * side, side, number)
            survey.write_las(file, points, 2 + 4 * (faces > 0))
        options = [] if given.method == "planes" else ["-method", "building"]
        if given.method == "footprints":
            options += ["-footprints", str(folder / "footprints.geojson")]
            features = survey.footprints_in(0, 0, across * side)
            Path(options[-1]).write_text(
                json.dumps({"type": "FeatureCollection", "features": features}))
        start = time.monotonic()
        if cli.main([*map(str, files), str(folder / "out"), "-report", str(folder / "report.json"),
                     "-scheduler", cluster.scheduler_address, *options]) != 0:
            raise SystemExit(1)
        seconds = time.monotonic() - start
        report = json.loads((folder / "report.json").read_text())
        plots = (across * side / survey.PLOT) ** 2
        print(f"{report['points']:,} points in {seconds:.0f} s: "
              f"{report['points'] / seconds / given.workers:,.0f} a second for each worker\n"
              f"{report.get('regions') or report['buildings']:,} "
              f"{'buildings' if options else 'regions'}, for about {plots:,.0f} houses\n"
              f"Peak megabytes: {max(client.run(peak_megabytes).values())} in a worker, "
              f"{peak_megabytes()} here, with the generator and the scheduler")


if __name__ == "__main__":
    main()
