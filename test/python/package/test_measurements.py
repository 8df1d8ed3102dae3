# SPDX-License-Identifier: BSD-3-Clause
"""Objects, edges and distances, and the files that hold them."""
import csv
import json
import pickle
from pathlib import Path

import numpy as np
import pytest

import generated_survey as survey
import vsa_pcl

MAP = np.array([500_000.0, 5_400_000.0, 300.0])


@pytest.fixture
def yard(box):
    """The box and one of half its size, without their undersides, on ground at map coordinates."""
    open_box = np.delete(box, np.s_[4000:5000], axis=0)
    ground = np.random.default_rng(3).normal(0, 0.002, (20_000, 3))
    ground[:, :2] = np.random.default_rng(4).uniform((-2, -2), (10, 5), (20_000, 2))
    for low, high in ((0, 0), (4, 3)), ((6, 0), (8, 1.5)):
        ground = ground[((ground[:, :2] < low) | (ground[:, :2] > high)).any(axis=1)]
    return np.vstack([open_box, open_box / 2 + (6, 0, 0), ground]) + MAP


@pytest.fixture
def things(yard):
    return vsa_pcl.mesh(yard, method="objects", distances=True)


def table(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def test_objects_have_their_points_boxes_and_support(things):
    large, small = pickle.loads(pickle.dumps(things)).objects
    assert large.box.size == pytest.approx((4, 3, 2), abs=0.01)
    assert large.box.centre - MAP == pytest.approx((2, 1.5, 1), abs=0.01)
    assert np.abs(large.box.axes) == pytest.approx(np.eye(3), abs=0.01)
    assert (large.volume, small.volume) == pytest.approx((24, 3), rel=0.01)
    assert large.support is small.support and large.support.floor
    assert np.ptp(large.support.hull, axis=0) == pytest.approx((12, 7, 0), abs=0.05)
    assert np.mean(things.object_labels == np.repeat([1, 2, 0], [5000, 5000, 10 ** 5])[
        :things.object_labels.size]) > 0.99
    assert [round(edge.angle) for edge in things.edges if edge.convex] == [90] * 16


def test_the_tool_agrees(yard, things, tool):
    vsa_pcl.write("yard.ply", yard, np.zeros(len(yard), int))
    tool("pcl_vsa_mesh yard.ply m.obj -method objects -distances -save_labels l.pcd -csv p.csv "
         "-report r.json")
    report = json.loads(Path("r.json").read_text())
    for own, theirs in zip(things.objects, report["objects"]):
        assert theirs["box"] == {key: value.tolist() for key, value in vars(own.box).items()}
        assert (theirs["volume"], theirs["points"], theirs["support"], theirs["inferred"]) == (
            own.volume, own.points, own.support.plane_group, own.inferred)
    assert [edge["ends"] for edge in report["edges"]] == [e.ends.tolist() for e in things.edges]
    assert report["mesh"]["unsupported"] == things.unsupported
    assert [own["plane_group"] for own in report["regions"]] == list(things.regions.plane_groups)
    assert report["supports"][0]["hull"] == things.supports[0].hull.tolist()
    fields = vsa_pcl.read("l.pcd").fields
    assert np.array_equal(fields["object"], things.object_labels)
    assert np.array_equal(fields["distance"], things.regions.distances, equal_nan=True)
    vsa_pcl.write("own.obj", things)
    assert Path("own.obj").read_text() == Path("m.obj").read_text()
    vsa_pcl.write("own.csv", things)
    assert table("own.csv")[0] == table("p.csv")[0]


def test_a_region_without_a_face_has_its_normal_and_slope_in_the_table(things):
    vsa_pcl.write("planes.csv", things)
    ground = table("planes.csv")[0]
    assert (ground["area"], ground["length"], ground["plane_group"]) == ("0", "", "1")
    assert float(ground["normal_z"]) == pytest.approx(1)
    assert float(ground["slope"]) == pytest.approx(things.regions.slopes[0]) and ground["slope"]
    assert float(ground["dip_direction"]) == pytest.approx(things.regions.dip_directions[0])


def test_distances_are_signed_and_fields_of_the_same_names_make_way(yard, things):
    regions = things.regions
    labelled = regions.labels > 0
    planes = regions.planes[regions.labels[labelled] - 1]
    expected = (planes[:, :3] * yard[labelled]).sum(axis=1) + planes[:, 3]
    assert regions.distances[labelled] == pytest.approx(expected, abs=1e-5)
    assert np.isnan(regions.distances[~labelled]).all()
    survey.write_las(Path("yard.las"), yard)
    for name in "l.ply", "l.las":
        vsa_pcl.write(name, vsa_pcl.read("yard.las"), things)
        with pytest.warns(UserWarning, match="is kept as 'input_(label|object|distance)'"):
            vsa_pcl.write("again" + name, vsa_pcl.read(name), things)
        fields = vsa_pcl.read("again" + name).fields
        for prefix in "", "input_":
            assert np.array_equal(fields[prefix + "object"], things.object_labels)
            assert np.array_equal(fields[prefix + "distance"], regions.distances, equal_nan=True)


def test_a_volume_on_invented_faces_draws_a_warning(box):
    with pytest.warns(UserWarning, match='volume can\'t be trusted.*method="objects"'):
        assert vsa_pcl.mesh(box[1000:], method="solid").unsupported > 0.05


@pytest.mark.parametrize("origin", [MAP, 0 * MAP])
@pytest.mark.parametrize("name", ["m.stl", "m.glb", "m.obj"])
def test_trimesh_reads_the_solids(yard, name, origin):
    trimesh = pytest.importorskip("trimesh")
    vsa_pcl.write(name, vsa_pcl.mesh(yard - MAP + origin, method="objects", up="z"))
    read = trimesh.load(name, force="mesh")
    if name == "m.glb":
        assert sorted(trimesh.load(name).geometry) == ["object_1", "object_2"]
        read.vertices = read.vertices[:, [0, 2, 1]] * (1, -1, 1)  # From y up
    read = trimesh.Trimesh(np.round(read.vertices - origin, 4), read.faces)
    assert read.is_watertight
    assert read.volume == pytest.approx(27, rel=0.01)
    assert read.bounds == pytest.approx(np.array([(0, 0, 0), (8, 3, 2)]), abs=0.01)


def test_trimesh_finds_a_colour_for_each_region(box):
    trimesh = pytest.importorskip("trimesh")
    vsa_pcl.write("m.glb", vsa_pcl.mesh(box))
    read, = trimesh.load("m.glb", process=False).geometry.values()
    assert len(np.unique(read.visual.vertex_attributes["color"], axis=0)) == 6


def test_ezdxf_reads_the_layers(things):
    ezdxf = pytest.importorskip("ezdxf")
    vsa_pcl.write("m.dxf", things)
    drawing = ezdxf.readfile("m.dxf")
    assert not drawing.audit().has_errors
    layers = drawing.modelspace().groupby("layer")
    assert {name: len(own) for name, own in layers.items()} == {
        "FACES": 24, "OUTLINES": 10, "EDGES": 16, "SUPPORTS": 1}
    assert list(layers["EDGES"][0].dxf.end) == things.edges[0].ends[1].tolist()
    hull, = layers["SUPPORTS"]
    assert hull.is_closed and hull.is_3d_polyline
    assert [list(point) for point in hull.points()] == things.supports[0].hull.tolist()
