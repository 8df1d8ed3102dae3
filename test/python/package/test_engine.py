# SPDX-License-Identifier: BSD-3-Clause
import multiprocessing
import pickle
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import generated_survey as survey
import vsa_pcl


def heights(points, regions):
    planes = regions.planes[regions.labels[regions.labels > 0] - 1]
    return (points[regions.labels > 0] * planes[:, :3]).sum(axis=1) + planes[:, 3]


@pytest.mark.parametrize("place", [0, survey.CORNER])
def test_a_box_gives_its_faces_and_its_corners_to_the_millimetre(box, place):
    regions = vsa_pcl.segment(box + place, tolerance=0.01)
    assert regions.labels.dtype == np.uint32 and regions.planes.shape == (6, 4)
    assert all(np.bincount(face).max() > 980 for face in regions.labels.reshape(6, -1))
    assert np.abs(heights(box + place, regions)).max() <= 0.01
    mesh = vsa_pcl.mesh(box + place, regions)
    assert mesh.closed and mesh.volume == pytest.approx(24, abs=0.02)
    assert (len(mesh.polygons), mesh.triangles.shape) == (6, (12, 3))
    assert_allclose(np.abs(mesh.vertices - place - (2, 1.5, 1)), [(2, 1.5, 1)] * 8, atol=0.001)
    assert_allclose(sorted(shape.area for shape in mesh.shapes), [6, 6, 8, 8, 12, 12], atol=0.02)


@pytest.mark.parametrize("arrange", [
    np.asfortranarray, np.ndarray.tolist, np.ma.array,
    lambda points: points.astype(">f8"),
    lambda points: np.repeat(points, 2, axis=1)[:, ::2],
    lambda points: points[::-1].copy()[::-1]])
def test_the_layout_changes_nothing(box, arrange):
    assert_array_equal(vsa_pcl.segment(arrange(box)).labels, vsa_pcl.segment(box).labels)


def test_points_that_are_masked_or_not_finite_get_no_label(box):
    box[:2, 0] = np.nan, np.inf
    points = np.ma.array(box.astype(np.float32))
    points[2] = np.ma.masked
    labels = vsa_pcl.segment(points).labels
    assert not labels[:3].any() and labels.max() == 6
    assert len(vsa_pcl.segment(box * np.nan)) == 0


@pytest.mark.parametrize("words, options", [
    ("", {}),
    ("-tolerance 0.004 -min_size 20 -regularize",
     {"tolerance": 0.004, "min_size": 20, "regularize": True}),
    ("-regions 9 -neighbours 12 -viewpoint 2,1,1",
     {"regions": 9, "neighbours": 12, "viewpoint": (2, 1, 1)}),
    ("-eta 25 -seeds 8 -random_seed 3 -weights area -no_merge",
     {"eta": 25, "seeds": 8, "random_seed": 3, "weights": "area", "no_merge": True})])
def test_labels_are_those_of_the_tool(box, tool, words, options):
    np.savetxt("box.xyz", box)
    tool(f"pcl_vsa_segment box.xyz labels.pcd {words}")
    expected = vsa_pcl.read("labels.pcd").fields["label"]
    assert_array_equal(vsa_pcl.segment(box, **options).labels, expected)


def test_any_segmenter_s_labels_are_meshed(box):
    labels = np.repeat(np.arange(1, 7), 1000)
    labels[::50] = -1
    assert vsa_pcl.mesh(box, labels).volume == pytest.approx(24, abs=0.02)


def test_results_can_be_pickled_and_tell_what_they_are(box):
    mesh = vsa_pcl.mesh(box)
    copy = pickle.loads(pickle.dumps(mesh))
    assert repr(copy).startswith("<Mesh: solid, 6 polygons on 8 vertices")
    assert repr(copy.regions).startswith("<Regions: 6 regions")
    assert_array_equal(vsa_pcl.mesh(box, copy.regions).vertices, mesh.vertices)


def test_the_pickles_of_release_1_1_open_and_mesh():
    stored = Path(__file__).parents[2] / "stored/1.1-python/house.pickle"
    cloud, mesh = pickle.loads(stored.read_bytes())
    assert len(cloud) == mesh.regions.labels.size and len(mesh.buildings) == 1
    again = vsa_pcl.mesh(cloud, mesh.regions, method="building")
    assert again.volume == pytest.approx(mesh.volume, rel=0.01)
    assert_allclose(again.planes, mesh.planes, rtol=1e-12)


def test_normals_given_to_segment_count_in_mesh_also_after_pickling(box):
    normals = np.repeat(np.eye(3), 2000, axis=0) * np.tile(np.repeat([-1, 1], 1000), 3)[:, None]
    regions = vsa_pcl.segment(box, normals=normals)
    expected = vsa_pcl.mesh(box, normals=normals, method="optimization").vertices
    for kept in regions, pickle.loads(pickle.dumps(regions)):
        assert_array_equal(vsa_pcl.mesh(box, kept, method="optimization").vertices, expected)


def test_triangles_cover_the_polygons_on_the_same_vertices(box):
    mesh = vsa_pcl.mesh(box)
    for polygon, label in zip(mesh.polygons, mesh.labels):
        assert set(mesh.triangles[mesh.triangle_labels == label].ravel()) == set(polygon)


@pytest.mark.parametrize("call, error, cause", [
    (lambda box: vsa_pcl.segment(box[:, :2]), ValueError, "shape"),
    (lambda box: vsa_pcl.segment(box[:0]), ValueError, "empty"),
    (lambda box: vsa_pcl.segment(box * 1j), TypeError, "real numbers"),
    (lambda box: vsa_pcl.segment("box.ply"), TypeError, "str"),
    (lambda box: vsa_pcl.segment(box, tolerance=-1), ValueError, "tolerance"),
    (lambda box: vsa_pcl.segment(box, regions=2.5), TypeError, "regions"),
    (lambda box: vsa_pcl.segment(box, normals=box[1:]), ValueError, "normals"),
    (lambda box: vsa_pcl.segment(box, seed_points=[6000]), ValueError, "(?i)seed"),
    (lambda box: vsa_pcl.segment(box, eta=25, tolerance=1), ValueError, "paper"),
    (lambda box: vsa_pcl.segment(box, no_split=True), ValueError, "paper"),
    (lambda box: vsa_pcl.mesh(box, method="best"), ValueError, "method"),
    (lambda box: vsa_pcl.mesh(box, np.zeros(6000, int)), ValueError, "no face"),
    (lambda box: vsa_pcl.mesh(box, np.ma.array(np.ones(6000, int), mask=True)), ValueError, "no f"),
    (lambda box: vsa_pcl.mesh(box, 20), TypeError, "segment"),
    (lambda box: vsa_pcl.mesh(box, vsa_pcl.segment(box), viewpoint=box[0]), ValueError, "viewp"),
    (lambda box: vsa_pcl.mesh(box + 1, vsa_pcl.segment(box)), ValueError, "other points")])
def test_bad_input_is_named(box, call, error, cause):
    with pytest.raises(error, match=cause):
        call(box)


def test_another_thread_runs_during_a_call_and_interrupts_it():
    points = np.random.default_rng(1).random((1_000_000, 3))  # The call would take many seconds
    timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt) as caught:
        timer.start()
        vsa_pcl.segment(points, eta=25)
    signal.signal(signal.SIGINT, usual)
    assert "to_regions" not in [entry.name for entry in caught.traceback]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_process_can_segment_too():
    points = survey.scan_square(0, 0, 50, 1)[0]
    labels = vsa_pcl.segment(points).labels
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert_array_equal(pool.apply_async(vsa_pcl.segment, [points]).get(60).labels, labels)


@pytest.mark.parametrize("count", [300, 30_000, 300_000])
def test_python_ends_cleanly_while_daemon_threads_are_in_a_call(count):
    program = f"""
import threading, time, numpy, vsa_pcl
points = numpy.random.default_rng(1).random(({count}, 3)) * (1, 1, 0.001)
def work():
    while True:
        vsa_pcl.segment(points)
for _ in range(4):
    threading.Thread(target=work, daemon=True).start()
time.sleep(0.2)
"""
    ended = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60)
    assert (ended.returncode, ended.stderr) == (0, b"")


def test_the_sensor_is_named_and_can_be_overruled(box):
    assert vsa_pcl.segment(box).sensor == "none"
    assert vsa_pcl.mesh(box, sensor="airborne").regions.sensor == "airborne"
    with pytest.warns(UserWarning, match="not a camera's pixels"):
        assert vsa_pcl.segment(box, sensor="camera").sensor == "none"
    with pytest.raises(ValueError, match="sensor must be one of"):
        vsa_pcl.segment(box, sensor="kinect")
    with pytest.raises(ValueError, match="another sensor"):
        vsa_pcl.mesh(box, vsa_pcl.segment(box), sensor="spinning")


def test_the_up_direction_stays_with_pickled_regions(box):
    regions = pickle.loads(pickle.dumps(vsa_pcl.segment(box, up="x")))
    for shape in vsa_pcl.mesh(box, regions, up=(3, 1e-12, 0)).shapes:
        assert shape.slope == pytest.approx(0 if abs(shape.normal[0]) > 0.5 else 90, abs=0.1)
    with pytest.raises(ValueError, match="another up"):
        vsa_pcl.mesh(box, regions, up=(0, 0, 1))
    with pytest.raises(ValueError, match="up must be a direction"):
        vsa_pcl.segment(box, up=(0, 0, 0))


def test_mesh_bounds_the_tolerances_only_of_regions_that_it_finds(box):
    assert vsa_pcl.mesh(box, max_tolerance=0.008).regions.tolerance == 0.008
    with pytest.raises(ValueError, match="give it to segment"):
        vsa_pcl.mesh(box, vsa_pcl.segment(box), max_tolerance=0.008)
    with pytest.raises(ValueError, match="max_tolerance excludes"):
        vsa_pcl.segment(box, max_tolerance=0.008, tolerance=0.01)
