# SPDX-License-Identifier: BSD-3-Clause
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def tool():
    """Runs one of the tools that need PCL."""
    if "VSA_PCL_TOOLS" not in os.environ:
        pytest.skip("VSA_PCL_TOOLS names no folder with the tools")

    def run(command):
        name, *words = command.split()
        subprocess.run([Path(os.environ["VSA_PCL_TOOLS"], name), *words], check=True)
    return run


@pytest.fixture
def box():
    """Of 4 by 3 by 2, with 1,000 points on each face in turn."""
    random = np.random.default_rng(1)
    points = random.random((6, 1000, 3))
    for face in range(6):
        points[face, :, face // 2] = face % 2
    return points.reshape(-1, 3) * (4, 3, 2) + random.normal(0, 0.002, (6000, 3))


@pytest.fixture
def depth():
    """A wall at 3 m, a board before it, and a corner with no return, in millimetres."""
    image = np.random.default_rng(2).normal(3000, 4, (480, 640))
    image[100:300, 200:400] -= 1000
    image[:50, :50] = 0
    return image.round().astype(np.uint16)
