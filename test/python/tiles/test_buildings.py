# SPDX-License-Identifier: BSD-3-Clause
import csv
import json
from pathlib import Path

import numpy as np
import pytest

import generated_survey as survey
import vsa_pcl


def write_survey(has_classes, cuts=(38, 61)):
    """Sixteen houses, in four files whose borders run through some."""
    points, faces = survey.scan_square(0, 0, 100, 1)
    quarters = ((points - survey.CORNER)[:, :2] > cuts) @ (2, 1)
    files = [Path(f"{cuts[0]}_{quarter}.las") for quarter in np.unique(quarters)]
    for quarter, file in zip(np.unique(quarters), files):
        rows = quarters == quarter
        survey.write_las(file, points[rows], np.where(faces[rows] > 0, 6, 2) * has_classes)
    return files


def read_city(folder="out"):
    """Each building's attributes and vertices, by its id."""
    head, *lines = map(json.loads, Path(folder, "buildings.city.jsonl").read_text().splitlines())
    scale, origin = head["transform"]["scale"], head["transform"]["translate"]
    return {own["id"]: (own["CityObjects"][own["id"]]["attributes"],
                        (np.array(own["vertices"]) * scale + origin).tolist()) for own in lines}


@pytest.mark.parametrize("has_footprints", [False, True])
def test_a_building_that_crosses_files_is_the_same_as_from_one(run, has_footprints, capsys):
    features = survey.footprints_in(0, 0, 100)
    Path("f.geojson").write_text(json.dumps(
        {"type": "FeatureCollection", "features": features + survey.footprints_in(500, 0, 25)}))
    options = ["-method", "building", *["-footprints", "f.geojson"] * has_footprints]
    assert run(*options, "-tile_points", 3000, "-report", "r.json", files=write_survey(True)) == 0
    assert ("no point lies within it" in capsys.readouterr().err) == has_footprints
    whole = write_survey(True, (200, 200))
    assert run(*options, "-tile_points", 10**6, files=whole, folder="one") == 0
    city = read_city()
    assert city == read_city("one")
    assert len(city) == json.loads(Path("r.json").read_text())["buildings"] == 16
    if has_footprints:
        assert city.keys() == {own["id"] for own in features}

    alone = vsa_pcl.mesh(vsa_pcl.read(whole[0]), method="building",
                         footprints=features if has_footprints else None)
    assert sorted(own["volume"] for own, _ in city.values()) == pytest.approx(
        sorted(own.volume for own in alone.buildings), rel=0.03)
    with open("out/planes.csv", newline="") as file:
        roofs = [row for row in csv.DictReader(file) if row["face_kind"] == "roof"]
    assert {row["building"] for row in roofs} == city.keys()
    area = sum(float(row["area"]) for row in roofs)
    assert area == pytest.approx(32 * survey.ROOF_AREA, rel=0.03)


def test_the_ground_is_found_in_files_without_classes(run, capsys):
    assert run("-method", "building", files=write_survey(False)) == 0
    assert "found from their shape" in capsys.readouterr().err
    heights = [own["measuredHeight"] for own, _ in read_city().values()]
    assert len(heights) == 16 and 7.9 < min(heights) and max(heights) < 11.3


@pytest.mark.parametrize("classes", [(0, 0), (1, 2)])
def test_a_roof_that_is_wider_than_a_tile_is_no_ground(run, classes):
    random = np.random.default_rng(1)
    places = random.uniform(0, (150, 110), (40000, 2))
    is_hall = ((places > (50, 10)) & (places < (140, 100))).all(axis=1)
    is_house = ((places % (50, 35) > 12) & (places % (50, 35) < 24)).all(axis=1)
    is_house &= places[:, 0] < 50
    z = 9 * is_hall + 7 * is_house + random.normal(0, 0.02, len(places))
    survey.write_las(Path("hall.las"), survey.CORNER + np.c_[places, z],
                     np.where(is_hall | is_house, *classes))
    assert run("-method", "building", "-tile_points", 3000, files=[Path("hall.las")]) == 0
    assert sorted(own["volume"] for own, _ in read_city().values()) == pytest.approx(
        [12 * 12 * 7] * 3 + [90 * 90 * 9], rel=0.1)


def test_a_file_without_classes_among_others_keeps_its_buildings(run, capsys):
    bare = write_survey(False)[0].rename("bare.las")
    assert run("-method", "building", files=[bare, *write_survey(True)[1:]]) == 0
    assert "the classes of bare.las leave open" in capsys.readouterr().err
    assert len(read_city()) == 16


def test_overlapping_and_dark_buildings_are_poor(run):
    points, faces = survey.scan_square(0, 0, 50, 1)
    is_dark = (faces > 0) & ((points - survey.CORNER)[:, :2] < 25).all(axis=1)
    is_kept = ~is_dark | (np.arange(len(points)) % 40 == 0)
    survey.write_las(Path("s.las"), points[is_kept], np.where(faces[is_kept] > 0, 6, 2))
    features = survey.footprints_in(0, 0, 50)
    Path("f.geojson").write_text(json.dumps(
        {"type": "FeatureCollection", "features": [*features, features[3] | {"id": "twin"}]}))
    assert run("-method", "building", "-footprints", "f.geojson", "-report", "r.json",
               files=[Path("s.las")]) == 0
    poor = json.loads(Path("r.json").read_text())["poor_buildings"]
    assert {own["id"] for own in poor} == {features[0]["id"], features[3]["id"], "twin"}


def test_footprints_in_another_system_are_refused(run, capsys):
    Path("f.geojson").write_text(json.dumps(survey.footprints_in(9000, 0, 25)[0]))
    assert run("-method", "building", "-footprints", "f.geojson", files=write_survey(True)) == 1
    assert "another coordinate system" in capsys.readouterr().err
