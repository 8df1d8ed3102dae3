# SPDX-License-Identifier: BSD-3-Clause
"""Curved regions, in Python and in the tools."""
import csv
import json
import pickle
import subprocess
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import vsa_pcl

CENTRE = np.array([492818.0, 5527515.0, 312.0])


@pytest.fixture(scope="module")
def sleeve():
    """A tube at map coordinates, 3 long, with radii of 2 and 1."""
    random = np.random.default_rng(1)
    radii = np.r_[np.full(4000, 2), np.full(2000, 1), np.sqrt(random.uniform(1, 4, 2000))]
    heights = np.r_[random.uniform(-1.5, 1.5, 6000), np.repeat([-1.5, 1.5], 1000)]
    angles = random.uniform(0, 2 * np.pi, 8000)
    points = np.column_stack([radii * np.cos(angles), radii * np.sin(angles), heights])
    return CENTRE + points + random.normal(0, 0.004, points.shape)


def test_regions_have_their_kinds_and_dimensions(sleeve):
    regions = vsa_pcl.segment(sleeve, primitives="all")
    outside, bore, end, _ = regions.primitives
    assert (outside.kind, bore.kind, end.kind) == ("cylinder", "cylinder", "plane")
    assert (outside.concave, bore.concave, end.concave) == (False, True, None)
    assert bore.radius == pytest.approx(1, abs=4 * bore.radius_error)
    assert_allclose(outside.centre, CENTRE, rtol=0, atol=0.01)
    assert_allclose(outside.axis, (0, 0, 1), atol=0.001)
    assert (outside.axial_length, outside.arc) == (pytest.approx(3, abs=0.03), 360)
    assert outside.half_angle is None and "convex cylinder of radius" in repr(outside)
    assert_array_equal(np.isnan(regions.planes).all(axis=1), [True, True, False, False])
    assert {own.kind for own in vsa_pcl.segment(sleeve).primitives} == {"plane"}


def test_a_pickle_gives_the_same_round_mesh(sleeve):
    regions = vsa_pcl.segment(sleeve, primitives=["cylinder"], regularize=True)
    mesh = vsa_pcl.mesh(sleeve, regions)
    assert mesh.volume == pytest.approx(9 * np.pi, rel=0.002)
    assert_array_equal(vsa_pcl.mesh(sleeve, pickle.loads(pickle.dumps(regions))).vertices,
                       mesh.vertices)


def test_the_report_and_the_table_agree_with_python(sleeve, tool):
    np.savetxt("sleeve.xyz", sleeve)
    tool("pcl_vsa_mesh sleeve.xyz tool.ply -primitives cylinder,cone -csv tool.csv -report r.json")
    mesh = vsa_pcl.mesh(vsa_pcl.read("sleeve.xyz"), primitives="cylinder,cone")
    vsa_pcl.write("python.csv", mesh)
    report = json.loads(Path("r.json").read_text())
    assert report["settings"]["primitives"] == ["cylinder", "cone"]
    tables = [list(csv.DictReader(Path(name).read_text().splitlines()))
              for name in ("tool.csv", "python.csv")]
    for own, region, *rows in zip(mesh.primitives, report["regions"], *tables):
        assert (region["kind"], region.get("radius")) == (own.kind, own.radius)
        assert region.get("concave") == own.concave
        assert (region["plane"] is None) == (region["slope"] is None) == (own.kind != "plane")
        for row in rows:
            assert row["kind"] == own.kind and row["half_angle"] == ""
            assert float(row["area"]) == pytest.approx(region["area"])
            if own.kind == "cylinder":
                assert float(row["centre_y"]) == pytest.approx(own.centre[1], abs=1e-6)
                assert (row["concave"], row["normal_x"]) == (str(int(own.concave)), "")


def test_the_summary_tells_a_bore_as_the_solid_has_it(sleeve, tool, capfd):
    np.savetxt("sleeve.xyz", sleeve - CENTRE)
    tool("pcl_vsa_mesh sleeve.xyz tool.ply -primitives all -viewpoint 1.5,0,0")
    summary = capfd.readouterr().out
    assert "region 1: convex cylinder" in summary and "region 2: concave cylinder" in summary


def test_what_does_not_go_with_them_is_refused(sleeve, tool):
    for options in {"primitives": "cube"}, {"primitives": "all", "regions": 4}:
        with pytest.raises(ValueError, match="primitive"):
            vsa_pcl.segment(sleeve, **options)
    with pytest.raises(TypeError, match="primitives"):
        vsa_pcl.segment(sleeve, primitives=True)
    with pytest.raises(ValueError, match="segment"):
        vsa_pcl.mesh(sleeve, np.ones(len(sleeve), int), primitives="all")
    for options in "cube", "all -eta 5", "all -use_labels", "all -method intersection":
        with pytest.raises(subprocess.CalledProcessError) as refusal:
            tool(f"pcl_vsa_mesh sleeve.xyz m.ply -primitives {options}")
        assert refusal.value.returncode == 2
