# SPDX-License-Identifier: BSD-3-Clause
import runpy
import sys
from pathlib import Path

import numpy as np
import pytest

import generated_survey as survey
import vsa_pcl

ROOT = Path(__file__).parents[3]


@pytest.fixture
def example(monkeypatch):
    def run(name, *words):
        monkeypatch.setattr(sys, "argv", [name, *words])
        runpy.run_path(str(ROOT / "docs/examples" / name))
    return run


def test_the_readme(box):
    vsa_pcl.write("scan.ply", box, np.zeros(len(box), int))
    exec((ROOT / "README.md").read_text().split("```python")[1].split("```")[0], {})
    with pytest.warns(UserWarning, match="sample=100000"):
        assert len(vsa_pcl.read("mesh.ply")) == 8


def test_open3d(box, example):
    open3d = pytest.importorskip("open3d")
    vsa_pcl.write("box.ply", box, np.zeros(len(box), int))
    example("with_open3d.py", "box.ply", "mesh.ply")
    assert open3d.io.read_triangle_mesh("mesh.ply").get_volume() == pytest.approx(24, abs=0.02)


def test_laspy(example):
    pytest.importorskip("laspy")
    survey.write_las(Path("town.las"), survey.scan_square(0, 0, 50, 1)[0])
    example("with_laspy.py", "town.las", "labels.las")
    assert vsa_pcl.read("labels.las").fields["label"].max() == 9


def test_depth(depth, example):
    np.save("depth.npy", depth)
    example("from_depth.py", "depth.npy", "labels.npy")
    expected = np.select([depth == 0, depth < 2500], [0, 2], 1)
    assert (np.load("labels.npy") == expected).mean() > 0.98


def test_cartons(depth, example, capsys):
    np.save("depth.npy", depth)
    example("measure_cartons.py", "depth.npy")
    assert capsys.readouterr().out == "box: 76 x 76 x 100 cm \n"
