# SPDX-License-Identifier: BSD-3-Clause
import json
from pathlib import Path

import numpy as np
import pytest
import shapely.wkt
from numpy.testing import assert_array_equal

import generated_survey as survey
import vsa_pcl


def column(table, *names):
    return np.array([[float(row[name]) for name in names] for row in table])


def test_each_face_is_one_region_with_one_outline(town, reference):
    _, labels, table = town.result(folder=reference)
    assert len(table) == labels.max() == 33
    for face in np.unique(town.faces):
        label = np.bincount(labels[town.faces == face]).argmax()
        both = (labels == label) & (town.faces == face)
        assert both.sum() > 0.9 * ((labels == label) | (town.faces == face)).sum()
        outline = shapely.wkt.loads(table[label - 1]["WKT"])
        assert outline.is_valid and len(outline.geoms) == 1
        assert len(outline.geoms[0].interiors) == (0 if face else 16)
        assert float(table[label - 1]["area"]) == pytest.approx(
            survey.ROOF_AREA if face else 100**2 - 16 * 14 * 9, rel=0.12 if face else 0.02)


def test_points_are_within_the_tolerance_of_the_table_s_planes(town, reference):
    points, labels, table = town.result(folder=reference)
    report = json.loads((reference / "report.json").read_text())
    assert report["tiles"] > 4
    assert_array_equal(column(table, "points")[:, 0], np.bincount(labels)[1:])
    rows = labels[labels > 0] - 1
    offsets = points[labels > 0] - column(table, "centroid_x", "centroid_y", "centroid_z")[rows]
    heights = (offsets * column(table, "normal_x", "normal_y", "normal_z")[rows]).sum(axis=1)
    assert np.abs(heights).max() < report["settings"]["tolerance"] + 1e-6 < 10 * survey.NOISE


def test_a_file_is_written_as_the_other_tools_write_it(town, reference):
    written = reference / town.files[0].name
    vsa_pcl.write("same.las", vsa_pcl.read(town.files[0]), vsa_pcl.read(written).fields["label"])
    assert Path("same.las").read_bytes() == written.read_bytes()


def test_workers_and_the_order_of_files_change_nothing(town, reference, run):
    assert run(files=town.files[::-1]) == 0
    assert sorted(path.name for path in Path("out").iterdir()) == [
        "0.las", "1.las", "2.las", "3.las", "planes.csv"]
    for path in Path("out").iterdir():
        assert path.read_bytes() == (reference / path.name).read_bytes()


def test_files_may_overlap(town, run):
    files = [*town.files, Path("over.las")]
    survey.write_las(files[-1], survey.scan_square(25, 25, 50, 2)[0])
    assert run("-tolerance", 0.15, "-min_size", 30, files=files) == 0
    assert len(town.result(files)[2]) == 33


def test_the_facets_of_rolling_ground_cover_it_once(town, run):
    points = survey.scan_square(0, 0, 80, 4)[0]
    x, y, _ = (points - survey.CORNER).T
    points[:, 2] = 2 * np.sin(x / 12) * np.cos(y / 15) + np.random.default_rng(1).normal(
        survey.CORNER[2], survey.NOISE, len(x))
    files = [Path("hills.las"), Path("empty.las")]
    survey.write_las(files[0], points)
    files[1].write_bytes(files[0].read_bytes()[:107].ljust(131, b"\0")
                         + files[0].read_bytes()[131:227])
    assert run("-tolerance", 0.15, "-min_size", 30, files=files) == 0
    area, up, size = column(town.result(files[:1])[2], "area", "normal_z", "points").T
    assert (area * up).sum() == pytest.approx(80**2, rel=0.025)
    assert (area * up < 1.5 * size / survey.DENSITY + 3).all()


def test_classes_sizes_and_units_are_heeded(town, run):
    points, faces = survey.scan_square(0, 0, 50, 3)
    points[:, 2] /= 0.3048
    file = Path("feet.las")
    survey.write_las(file, points, np.where(faces == 1, 7, 2))
    assert run("-units", "m,ft", "-max_size", 5000, "-neighbours", 10, "-threads", 1,
               "-viewpoint", "-1,0,1e9", files=[file]) == 0
    _, labels, table = town.result([file])
    assert len(table) == 7 and not labels[faces <= 1].any()
    assert column(table, "slope") == pytest.approx(np.degrees(np.arctan(survey.GRADIENT)), abs=1)


def test_a_reader_s_warning_is_printed_once(run, capsys):
    files = [Path("a.las"), Path("b.las")]
    for number, file in enumerate(files):
        points, _ = survey.scan_square(10 * number, 0, 10, 1)
        survey.write_las(file, points, 2, [(3072, 26995), (3076, 9003)])
    assert run(files=files) == 0
    assert capsys.readouterr().err.count("a.las and 1 more: EPSG:26995 has x and y in m") == 1


def test_laz_gives_laz_with_the_same_labels(town, reference, run):
    laspy = pytest.importorskip("laspy")
    files = [Path(file.stem + ".laz") for file in town.files]
    for plain, file in zip(town.files, files):
        laspy.read(plain).write(file)
    assert run(files=files) == 0
    assert laspy.read("out/0.laz").header.are_points_compressed
    assert_array_equal(town.result(files)[1], town.result(folder=reference)[1])


def test_the_report_keeps_the_keys_of_release_1_1(reference):
    stored = json.loads((Path(__file__).parents[2] / "stored/1.1/tiles.json").read_text())
    today = json.loads((reference / "report.json").read_text())
    assert stored.keys() <= today.keys() and stored["settings"].keys() <= today["settings"].keys()


def test_tolerances_and_margins_follow_a_survey_that_changes(town, run):
    fine = survey.scan_square(0, 0, 50, 1)[0]
    coarse = survey.scan_square(5000, 0, 150, 2)[0][::8]
    coarse[:, 2] += np.random.default_rng(3).normal(0, 0.12, len(coarse))
    files = [Path("coarse.las"), Path("fine.las")]
    for file, points in zip(files, (coarse, fine)):
        survey.write_las(file, points)
    assert run("-tile_points", 6000, files=files) == 0
    _, labels, table = town.result(files)
    assert len(table) == pytest.approx(2 * (36 + 4) + 2, abs=2)
    assert (labels > 0).mean() > 0.98
    assert column(table, "rms_distance")[np.unique(labels[len(coarse):])[-1] - 1] < 0.04
