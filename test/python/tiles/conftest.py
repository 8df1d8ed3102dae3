# SPDX-License-Identifier: BSD-3-Clause
import csv
from pathlib import Path

import numpy as np
import pytest

import generated_survey as survey
import vsa_pcl
from vsa_pcl.tiles import cli
from vsa_pcl.tiles.cluster import start_cluster


class Town:
    """Of 16 houses, in four files whose borders run through some."""

    def __init__(self, folder):
        points, faces = survey.scan_square(0, 0, 100, 1)
        quarters = ((points - survey.CORNER)[:, :2] > (38, 61)) @ (2, 1)
        self.files = [folder / f"{quarter}.las" for quarter in range(4)]
        for quarter, file in enumerate(self.files):
            survey.write_las(file, points[quarters == quarter])
        self.faces = faces[np.argsort(quarters, kind="stable")]

    def words(self, *options, files=None, folder="out"):
        return [str(word) for word in (*(files or self.files), folder, "-tile_points", 12_000,
                                       *options)]

    def result(self, files=None, folder="out"):
        """The points, their labels and the table's rows."""
        clouds = [vsa_pcl.read(Path(folder, file.name)) for file in files or self.files]
        with open(Path(folder, "planes.csv"), newline="") as table:
            return (np.concatenate([cloud.points for cloud in clouds]),
                    np.concatenate([cloud.fields["label"] for cloud in clouds]),
                    list(csv.DictReader(table)))


@pytest.fixture(scope="session")
def town(tmp_path_factory):
    return Town(tmp_path_factory.mktemp("town"))


@pytest.fixture(scope="session")
def reference(town, tmp_path_factory):
    """On the tool's own cluster, with one worker and no settings."""
    folder = tmp_path_factory.mktemp("reference")
    assert cli.main(town.words("-workers", 1, "-report", folder / "report.json",
                               folder=folder)) == 0
    return folder


@pytest.fixture(scope="session")
def cluster(tmp_path_factory):
    """A scheduler, and two workers in processes of their own."""
    with start_cluster(2, str(tmp_path_factory.mktemp("dask"))) as started:
        yield started


@pytest.fixture
def run(town, cluster):
    return lambda *options, **others: cli.main(
        town.words("-scheduler", cluster.scheduler_address, *options, **others))
