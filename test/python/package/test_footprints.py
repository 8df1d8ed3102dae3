# SPDX-License-Identifier: BSD-3-Clause
"""Buildings from a cadastre, and the files that name them."""
import csv
import datetime
import json
import pickle
from pathlib import Path

import numpy as np
import pytest
from shapely.geometry import MultiPolygon, shape

import generated_survey as survey
import vsa_pcl

ODD_ID = '=0503 "a",\n#é'


@pytest.fixture
def cloud():
    points, faces = survey.scan_square(0, 0, 50, 1)
    survey.write_las(Path("town.las"), points, np.where(faces > 0, 6, 2))
    return vsa_pcl.read("town.las")


@pytest.fixture
def cadastre():
    """Of four houses. The first has an odd id, and the last two are one building."""
    features = survey.footprints_in(0, 0, 50)
    features[0] |= {"id": ODD_ID, "properties": {"volume": "large", "year": 1931}}
    features[2]["geometry"] = MultiPolygon(
        [shape(own["geometry"]) for own in features[2:]]).__geo_interface__
    return {"type": "FeatureCollection", "features": features[:3]}


def table(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_tool_and_python_write_the_same(cloud, cadastre, tool, encoding):
    Path("f.geojson").write_text(json.dumps(cadastre, ensure_ascii=False), encoding)
    tool("pcl_vsa_mesh town.las t.city.json -method building -footprints f.geojson -csv t.csv "
         "-report r.json")
    town = pickle.loads(pickle.dumps(vsa_pcl.mesh(cloud, method="building", footprints=cadastre)))
    for name in "own.city.json", "own.csv":
        vsa_pcl.write(name, town)
    assert Path("own.city.json").read_bytes() == Path("t.city.json").read_bytes()
    assert [(row["building"], row["area"], row["points"]) for row in table("own.csv")] == [
        (row["building"], row["area"], row["points"]) for row in table("t.csv")]
    reported = json.loads(Path("r.json").read_text("utf-8"))["buildings"]
    assert [(own["id"], own["attributes"], own["model"], own["coverage"]) for own in reported] == [
        (own.id, own.attributes, "full", own.coverage) for own in town.buildings]


def test_ids_attributes_and_parts_reach_every_output(cloud, cadastre):
    town = vsa_pcl.mesh(cloud, method="building", footprints=cadastre)
    for name in "a.city.json", "a.city.jsonl", "a.csv", "a.obj", "a.glb":
        vsa_pcl.write(name, town)
    objects = json.loads(Path("a.city.json").read_text("utf-8"))["CityObjects"]
    attributes = objects[ODD_ID]["attributes"]
    assert (attributes["input_volume"], attributes["year"]) == ("large", 1931)
    assert attributes["volume"] == town.buildings[0].volume
    parent = cadastre["features"][2]["id"]
    assert [objects[part]["parents"] for part in objects[parent]["children"]] == [[parent]] * 2

    head, *features = map(json.loads, Path("a.city.jsonl").read_text("utf-8").splitlines())
    assert head["CityObjects"] == {} and head["vertices"] == []
    assert [own["id"] for own in features] == [own["id"] for own in cadastre["features"]]
    corners = np.array(features[0]["vertices"]) * head["transform"]["scale"]
    assert (corners + head["transform"]["translate"]).mean(axis=0) == pytest.approx(
        town.vertices[:len(corners)].mean(axis=0), abs=0.001)

    roofs = [row for row in table("a.csv") if row["building"] == parent]
    assert {row["face_kind"] for row in roofs} == {"roof"}
    assert sum(float(row["area"]) for row in roofs) == pytest.approx(4 * survey.ROOF_AREA, rel=0.01)
    assert table("a.csv")[0]["building"] == "'" + ODD_ID  # No spreadsheet takes it for a formula
    assert 'o =0503_"a",__é\n' in Path("a.obj").read_text("utf-8")
    glb = Path("a.glb").read_bytes()
    scene = json.loads(glb[20:20 + int.from_bytes(glb[12:16], "little")])
    assert scene["nodes"][0]["name"] == ODD_ID


def test_anything_with_a_geo_interface_serves(cloud, cadastre):
    class Frame:
        __geo_interface__ = cadastre

    cadastre["features"][1]["properties"] = {
        "pand": np.int64(7), "built": datetime.date(1931, 5, 1), "storeys": float("nan")}
    cadastre["features"][0]["properties"]["pand"] = "first"
    town = vsa_pcl.mesh(cloud, method="building", footprints=Frame(), id_field="pand")
    assert [own.id for own in town.buildings] == ["first", "7", "building_3", "building_3"]
    assert town.buildings[1].attributes == {"pand": 7, "built": "1931-05-01", "storeys": None}

    shapes = [shape(own["geometry"]) for own in cadastre["features"]]
    shapes[0] = shapes[0].buffer(0.1).centroid.buffer(0.01)
    with pytest.warns(UserWarning, match="no building for footprint 'building_1'"):
        town = vsa_pcl.mesh(cloud, method="building", footprints=shapes)
    assert [own["id"] for own in town.failed_buildings] == ["building_1"]
    with pytest.raises(ValueError, match="footprints belongs to"):
        vsa_pcl.mesh(cloud, footprints=shapes)
