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
    assert "the ground was found from the points" in capsys.readouterr().err
    heights = [own["measuredHeight"] for own, _ in read_city().values()]
    assert len(heights) == 16 and 7.9 < min(heights) and max(heights) < 11.3


def test_footprints_in_another_system_are_refused(run, capsys):
    Path("f.geojson").write_text(json.dumps(survey.footprints_in(9000, 0, 25)[0]))
    assert run("-method", "building", "-footprints", "f.geojson", files=write_survey(True)) == 1
    assert "another coordinate system" in capsys.readouterr().err
