# SPDX-License-Identifier: BSD-3-Clause
import os
import pickle
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import generated_survey as survey
import vsa_pcl


@pytest.fixture
def town():
    """Four houses of class 6, on ground of class 2."""
    points, faces = survey.scan_square(0, 0, 50, 1)
    survey.write_las(Path("town.las"), points, np.where(faces > 0, 6, 2), [(3072, 25832)])
    return points, faces


@pytest.mark.parametrize("name", ["labels.pcd", "labels.ply"])
def test_points_and_labels_come_back(box, name):
    points = (box + survey.CORNER).reshape(60, 100, 3)
    labels = np.arange(6000).reshape(60, 100)
    vsa_pcl.write(name, points, labels)
    cloud = pickle.loads(pickle.dumps(vsa_pcl.read(name)))
    assert_array_equal(cloud.points.ravel(), points.ravel())
    assert_array_equal(cloud.fields["label"].ravel(), labels.ravel())


def test_a_survey_gives_the_tool_s_files(town, tool):
    tool("pcl_vsa_mesh town.las a.city.json -method building -save_labels a.las -csv a.csv")
    cloud = vsa_pcl.read("town.las")
    mesh = vsa_pcl.mesh(cloud, method="building")
    vsa_pcl.write("b.city.json", mesh)
    vsa_pcl.write("b.las", cloud, mesh.regions)
    vsa_pcl.write("b.csv", mesh)
    assert Path("a.las").read_bytes() == Path("b.las").read_bytes()
    assert Path("a.city.json").read_text() == Path("b.city.json").read_text()
    ours, theirs = (np.loadtxt(name, delimiter=",", skiprows=1, usecols=range(14))
                    for name in ("b.csv", "a.csv"))
    assert_allclose(ours, theirs, atol=1e-5)


def test_buildings_stand_on_the_ground_s_class(town):
    mesh = vsa_pcl.mesh(vsa_pcl.read("town.las"), method="building")
    assert_allclose(sorted(building.height for building in mesh.buildings), [8, 8, 9, 11], atol=0.3)
    assert [mesh.kinds.count(kind) for kind in ("roof", "wall", "ground")] == [8, 16, 4]


def test_classes_leave_points_out(town):
    cloud = vsa_pcl.read("town.las", classes=6)
    assert_allclose(cloud.points, town[0], rtol=0, atol=0.001)
    regions = vsa_pcl.segment(cloud)
    assert len(regions) == 8 and not regions.labels[town[1] == 0].any()


def test_laz_comes_back_as_laz(town):
    laspy = pytest.importorskip("laspy")
    laspy.read("town.las").write("town.laz")
    cloud = vsa_pcl.read("town.laz")
    regions = vsa_pcl.segment(cloud)
    vsa_pcl.write("labels.laz", cloud, regions)
    written = laspy.read("labels.laz")
    assert written.header.are_points_compressed
    assert_array_equal(written["label"], regions.labels)


def test_bad_files_are_named_and_leave_nothing(box):
    with pytest.raises(FileNotFoundError):
        vsa_pcl.read("none.ply")
    Path("bad.ply").write_bytes(b"ply\nformat \xff")
    with pytest.raises(ValueError, match="bad.ply"):
        vsa_pcl.read("bad.ply")
    for name in "labels.las", "labels.jpg", "none/labels.ply":
        with pytest.raises(vsa_pcl.FileError, match=name):
            vsa_pcl.write(name, box, np.ones(6000, int))
    with pytest.raises(vsa_pcl.FileError, match="none/planes.csv"):
        vsa_pcl.write("none/planes.csv", vsa_pcl.mesh(box))
    assert os.listdir() == ["bad.ply"]
