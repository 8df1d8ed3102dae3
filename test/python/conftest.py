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


@pytest.fixture
def walk():
    """Ten depth images of 160 x 120 in metres, with focal length 130, and their poses. The camera
    moves sideways before a wall at z = 3, and a board at z = 2 is gone in the last four."""
    random = np.random.default_rng(3)
    row, column = (np.indices((120, 160)) - np.array([59.5, 79.5])[:, None, None]) / 130
    frames = []
    for step in range(10):
        pose = np.eye(4)
        pose[0, 3] = 0.05 * step
        is_board = (abs(2 * column + pose[0, 3]) < 0.4) & (abs(2 * row) < 0.3) & (step < 6)
        z = np.where(is_board, 2, 3) + random.normal(0, 0.003, row.shape)
        frames.append((np.dstack([column * z, row * z, z]), pose))
    return frames
