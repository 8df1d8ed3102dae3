# SPDX-License-Identifier: BSD-3-Clause
"""The same clouds give the same labels and vertices in C++, the tools and Python."""
import csv
import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import generated_survey as survey
import vsa_pcl

FOOT = 0.3048


@pytest.fixture
def part(box):
    """A box at map coordinates, with another segmenter's labels: not in the order of size, and
    with a gap."""
    labels = np.repeat([3, 1, 7, 2, 6, 4], 1000)
    labels[[*range(1000, 1300), *range(3000, 3100)]] = 0
    vsa_pcl.write("part.ply", box + survey.CORNER, labels)
    return "part.ply"


@pytest.fixture
def tile():
    """Houses of class 6 on their ground, with noise of class 7, and with z in feet."""
    points, faces = survey.scan_square(0, 0, 75, 1)
    classes = np.where(faces > 0, 6, 2)
    classes[::500] = 7
    points[::500, 2] -= 30
    points[:, 2] /= FOOT
    survey.write_las(Path("tile.las"), points, classes, [(3072, 25832), (4099, 9002)])
    return "tile.las"


@pytest.fixture
def stations():
    """A PTX file of two scans, which see a wall each from opposite sides."""
    random = np.random.default_rng(3)
    with open("stations.ptx", "w") as file:
        for x, reach in (100, 3), (110, -3):
            y, z = np.meshgrid(np.linspace(-2, 2, 50), np.linspace(-1, 1, 40), indexing="ij")
            rows = np.column_stack([random.normal(reach, 0.002, y.size), y.ravel(), z.ravel(),
                                    np.full(y.size, 0.5)])
            file.write(f"50\n40\n{x} 0 0\n1 0 0\n0 1 0\n0 0 1\n"
                       f"1 0 0 0\n0 1 0 0\n0 0 1 0\n{x} 0 0 1\n")
            np.savetxt(file, rows, "%.5f")
    return "stations.ptx"


@pytest.fixture
def frame(depth):
    rows, columns = np.mgrid[0:480:2, 0:640:2]
    z = np.where(depth[::2, ::2] > 0, depth[::2, ::2] / 1000, np.nan)
    points = np.dstack([(columns - 320) * z / 525, (rows - 240) * z / 525, z]).astype(np.float32)
    vsa_pcl.write("frame.pcd", points, np.zeros(z.shape, int))
    return "frame.pcd"


def read_obj(name):
    """The vertices, and each polygon with its label in a fixed order."""
    vertices, polygons, group = [], [], None
    for kind, *words in map(str.split, Path(name).read_text().splitlines()):
        if kind == "v":
            vertices.append([float(word) for word in words])
        elif kind == "g":
            group = words[0]
        elif kind == "f":
            polygons.append((group, words))
    return np.array(vertices), sorted(polygons)


def assert_same_meshes():
    vertices, polygons = read_obj("tool.obj")
    for name in "cpp.obj", "python.obj":
        assert read_obj(name)[1] == polygons, name
        # C++ adds the origin at the end, which rounds differently.
        assert_allclose(read_obj(name)[0], vertices, rtol=0, atol=1e-6, err_msg=name)


@pytest.mark.parametrize("cloud, method, regularize", [
    *(("part", method, False)
      for method in ("auto", "solid", "surface", "intersection", "optimization", "building")),
    ("part", "solid", True), ("tile", "building", False), ("tile", "building", True),
    ("tile", "surface", False), ("stations", "surface", False), ("frame", "surface", False)])
def test_labels_and_vertices_agree(request, tool, cloud, method, regularize):
    name = request.getfixturevalue(cloud)
    option = "-regularize" * regularize
    tool(f"pcl_vsa_mesh {name} tool.obj -method {method} -save_labels tool.pcd {option}")
    tool(f"vsa_front_end {name} cpp.obj cpp.txt {method} {option}")
    mesh = vsa_pcl.mesh(vsa_pcl.read(name), method=method, regularize=regularize)
    vsa_pcl.write("python.obj", mesh)

    labels = vsa_pcl.read("tool.pcd").fields["label"].ravel()
    assert labels.max() >= 2
    assert_array_equal(np.loadtxt("cpp.txt"), labels)
    assert_array_equal(mesh.regions.labels.ravel(), labels)
    assert_same_meshes()


@pytest.mark.parametrize("method, regularize", [
    *((method, False)
      for method in ("auto", "solid", "surface", "intersection", "optimization", "building")),
    ("solid", True)])
def test_given_labels_give_the_same_vertices(part, tool, method, regularize):
    option = "-regularize" * regularize
    tool(f"pcl_vsa_mesh {part} tool.obj -method {method} -use_labels {option}")
    tool(f"vsa_front_end {part} cpp.obj cpp.txt {method} -use_labels {option}")
    cloud = vsa_pcl.read(part)
    vsa_pcl.write("python.obj",
                  vsa_pcl.mesh(cloud, cloud.fields["label"], method=method, regularize=regularize))
    assert_same_meshes()


def test_a_tile_gives_the_same_city(tile, tool):
    tool(f"pcl_vsa_mesh {tile} tool.city.json -method building")
    tool(f"vsa_front_end {tile} cpp.city.json cpp.txt building")
    ours, theirs = (json.loads(Path(f"{name}.city.json").read_text()) for name in ("cpp", "tool"))
    assert ours["metadata"]["referenceSystem"].endswith("25832")
    assert ours["transform"] == theirs["transform"] and ours["vertices"] == theirs["vertices"]
    assert len(ours["CityObjects"]) == 9
    for name, building in ours["CityObjects"].items():
        assert building["geometry"] == theirs["CityObjects"][name]["geometry"]
        assert building["attributes"] == pytest.approx(theirs["CityObjects"][name]["attributes"])


def test_regions_of_all_classes_give_buildings_of_their_own_class(tile):
    cloud = vsa_pcl.read(tile)
    mesh = vsa_pcl.mesh(cloud, vsa_pcl.segment(cloud), method="building")
    assert not mesh.regions.labels[cloud.fields["classification"] != 6].any()
    assert [mesh.kinds.count(kind) for kind in ("roof", "wall", "ground")] == [18, 36, 9]
    assert not any(building.ground_guessed for building in mesh.buildings)
    again = vsa_pcl.mesh(cloud, mesh.regions, method="building")
    assert_allclose(again.volume, mesh.volume, rtol=0.01)


def test_choices_agree_and_can_be_used_again(tool):
    points = survey.scan_square(0, 0, 25, 1)[0]
    vsa_pcl.write("house.ply", points, np.zeros(len(points), int))
    tool("pcl_vsa_segment house.ply labels.pcd -report tool.json")
    regions = vsa_pcl.segment(points)
    assert regions.choices == json.loads(Path("tool.json").read_text())["choices"]
    again = vsa_pcl.segment(points, **regions.choices)
    assert (again.choices, len(again)) == (regions.choices, len(regions))


def test_overrides_agree_in_the_tool_and_python(tool):
    points, faces = survey.scan_square(0, 0, 25, 1)
    points = points[faces > 0][:, [1, 2, 0]]  # With y up
    vsa_pcl.write("house.ply", points, np.zeros(len(points), int))
    tool("pcl_vsa_mesh house.ply tool.obj -method building -sensor airborne -up y "
         "-max_tolerance 0.1 -csv tool.csv -report tool.json")
    settings = json.loads(Path("tool.json").read_text())["settings"]
    assert [settings[key] for key in ("sensor", "up", "max_tolerance", "tolerance")] == [
        "airborne", [0, 1, 0], 0.1, 0.1]
    regions = vsa_pcl.segment(points, for_buildings=True, sensor="airborne", up=(0, 5, 0),
                              max_tolerance=0.1)
    mesh = vsa_pcl.mesh(points, regions, method="building")
    assert [mesh.kinds.count(kind) for kind in ("roof", "wall", "ground")] == [2, 4, 1]
    assert_allclose(mesh.vertices, read_obj("tool.obj")[0], rtol=0, atol=1e-6)
    vsa_pcl.write("python.csv", mesh)
    tables = (Path(name).read_text().splitlines() for name in ("python.csv", "tool.csv"))
    ours, theirs = ([float(row["slope"]) for row in csv.DictReader(table)] for table in tables)
    assert_allclose(ours, theirs, atol=1e-6)
    with pytest.raises(ValueError, match="CityJSON has z up"):
        vsa_pcl.write("house.city.json", mesh)
    assert not Path("house.city.json").exists()
