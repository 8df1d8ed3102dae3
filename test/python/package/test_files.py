# SPDX-License-Identifier: BSD-3-Clause
import os
import pickle
import struct
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import generated_survey as survey
import vsa_pcl
from vsa_pcl import _laz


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


def test_a_pickled_cloud_keeps_its_units_to_the_last_digit(box):
    np.savetxt("box.xyz", box)
    cloud = vsa_pcl.read("box.xyz", units=("m", "0.304800609601219m"))
    mesh = vsa_pcl.mesh(pickle.loads(pickle.dumps(cloud)), vsa_pcl.segment(cloud))
    assert mesh.volume == pytest.approx(24 * 0.3048, rel=0.01)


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


def unusual_las(kind):
    """Returns a sound file of 60,000 points, which are two chunks of LAZ."""
    minor, point_format, size = (0, 1, 28) if kind == "1.0" else (4, 6, 30 + 8)
    records = np.random.default_rng(1).integers(0, 4, (60_000, size), np.uint8).tobytes()
    vlrs = [struct.pack("<2x16sHH32s", b"other", 1, 2, b"Gel\xe4nde") + b"ab"]
    if kind == "described":  # The name is also that of a standard field, and it has a minimum
        descriptor = struct.pack("<2xBB32s28xq", 7, 6, b"intensity", 5).ljust(192, b"\1")
        vlrs.append(struct.pack("<2x16sHH32x", b"LASF_Spec", 4, 192) + descriptor)
    before = b"".join(vlrs) + (b"" if minor else b"\xdd\xcc")
    evlr = struct.pack("<2x16sHQ32x", b"other", 2, 4) + b"kept" if minor else b""
    start = (375 if minor else 227) + len(before)
    header = struct.pack("<4s20xBB32s32s4xHIIBHI20x6d48x", b"LASF", 1, minor, b"H\xf6he",
                         "測量".encode(), start - len(before), start, len(vlrs), point_format, size,
                         0 if minor else 60_000, *[0.001] * 3, *survey.CORNER)
    if minor:
        header += struct.pack("<QQIQ120x", 0, start + len(records), 1, 60_000)
    return header + before + records + evlr


@pytest.mark.filterwarnings("ignore:.*several fields")
@pytest.mark.parametrize("kind", ["1.0", "described", "undescribed"])
def test_laz_keeps_an_unusual_header(kind):
    pytest.importorskip("lazrs")
    Path("a.las").write_bytes(unusual_las(kind))
    _laz.compress(Path("a.las"), Path("a.laz"), Path("a.laz"))
    labels = np.arange(60_000)
    vsa_pcl.write("b.las", vsa_pcl.read("a.las"), labels)
    vsa_pcl.write("b.laz", vsa_pcl.read("a.laz"), labels)
    for name in "ab":
        _laz.decompress(Path(f"{name}.laz"), Path("c.las"))
        assert Path("c.las").read_bytes() == Path(f"{name}.las").read_bytes()


@pytest.mark.parametrize("kind, count_at", [("1.0", 107), ("undescribed", 247)])
def test_damaged_laz_is_refused_by_its_name(kind, count_at):
    pytest.importorskip("lazrs")
    Path("a.las").write_bytes(unusual_las(kind))
    _laz.compress(Path("a.las"), Path("a.laz"), Path("a.laz"))
    whole = Path("a.laz").read_bytes()
    recounted = [whole[:count_at] + struct.pack("<I", count) + whole[count_at + 4:]
                 for count in (40_000, 70_000, 2**30)]
    for content in whole[:len(whole) // 2], whole[:300], *recounted:
        Path("bad.laz").write_bytes(content)
        with pytest.raises(vsa_pcl.FileError, match="^bad.laz: "):
            vsa_pcl.read("bad.laz")


def test_laspy_finds_the_label_after_undescribed_bytes():
    laspy = pytest.importorskip("laspy")
    Path("a.las").write_bytes(unusual_las("undescribed"))
    vsa_pcl.write("b.las", vsa_pcl.read("a.las"), np.arange(60_000))
    assert_array_equal(laspy.read("b.las")["label"], np.arange(60_000))


def test_every_column_is_a_field_with_its_name():
    Path("a.csv").write_bytes("x;y;z;Höhe;Höhe\n1;2;3;4;5\n".encode("cp1252"))
    with pytest.warns(UserWarning) as told:
        fields = vsa_pcl.read("a.csv").fields
    assert (fields["Höhe"][0], fields["Höhe_2"][0]) == (4, 5)
    assert "Windows-1252" in str(told[0].message) and "Höhe_2" in str(told[1].message)
    assert told[0].filename == __file__


def test_crs_names_the_system(town):
    for crs in 28992, "EPSG:28992+5709":
        mesh = vsa_pcl.mesh(vsa_pcl.read("town.las", crs=crs), method="building")
        vsa_pcl.write("a.city.json", mesh)
        assert "EPSG/0/28992" in Path("a.city.json").read_text()
    with pytest.warns(UserWarning, match="EPSG:25832 .* crs="):
        vsa_pcl.read("town.las", units="ft")
    with pytest.raises(ValueError, match="crs takes"):
        vsa_pcl.read("town.las", crs="RD")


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
