# SPDX-License-Identifier: BSD-3-Clause
"""The files that release 1.2 wrote. See test/stored/README.md."""
import json
import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest

import vsa_pcl

STORED = Path(__file__).parents[2] / "stored"


def assert_same_shape(stored, today):
    """Every key is still there. A value that was null may be anything."""
    if isinstance(stored, dict):
        for key, value in stored.items():
            assert_same_shape(value, today[key])
    elif isinstance(stored, list) and stored:
        assert_same_shape(stored[0], today[0])
    elif stored is not None:
        assert isinstance(today, str) == isinstance(stored, str) and today is not None


def test_the_tools_read_their_labels_and_keep_their_keys_and_columns(tool):
    for name in "1.2/things.ply", "1.2/labels.pcd", "1.2/house.geojson", "1.1/house.las":
        shutil.copy(STORED / name, ".")
    tool("pcl_vsa_mesh things.ply things.obj -method objects -primitives all -distances "
         "-save_labels today.pcd -report things.json -csv planes.csv")
    tool("pcl_vsa_mesh house.las house.city.jsonl -method building -footprints house.geojson "
         "-report house.json")
    tool("pcl_vsa_tiles house.las out -method building -footprints house.geojson "
         "-report tiles.json")
    stored, today = ({name: (folder / name).read_text() for name in (
        "things.json", "house.json", "tiles.json", "house.city.jsonl", "planes.csv")}
        for folder in (STORED / "1.2", Path()))
    for name in "things.json", "house.json", "tiles.json":
        assert_same_shape(json.loads(stored[name]), json.loads(today[name]))
    for lines in zip(stored["house.city.jsonl"].splitlines(),
                     today["house.city.jsonl"].splitlines()):
        assert_same_shape(*map(json.loads, lines))
    assert today["planes.csv"].startswith(stored["planes.csv"].splitlines()[0])

    tool("pcl_vsa_mesh labels.pcd again.obj -use_labels -method objects -report again.json")
    assert json.loads(Path("again.json").read_text())["mesh"]["volume"] == pytest.approx(
        json.loads(stored["things.json"])["mesh"]["volume"], rel=0.05)


def test_the_labels_and_the_pickles_open_whole():
    fields = vsa_pcl.read(STORED / "1.2/labels.pcd").fields
    things, house, found = pickle.loads((STORED / "1.2/results.pickle").read_bytes())
    assert (fields["object"] == things.object_labels).all()
    assert np.nanmax(np.abs(fields["distance"] - things.regions.distances)) < 1e-6
    assert [own.shape for own in things.objects] == ["box", "round"]
    assert "cylinder" in [own.kind for own in things.regions.primitives]
    assert found.ids[0] == things.regions.ids[0] == 1 and len(found.outlines[0]) == 1
    vsa_pcl.write("things.glb", things)
    vsa_pcl.write("house.city.json", house)
    assert list(json.loads(Path("house.city.json").read_text())["CityObjects"]) == ["0042"]
