# SPDX-License-Identifier: BSD-3-Clause
import pickle

import numpy as np
import pytest

import vsa_pcl


@pytest.mark.parametrize("has_poses", [False, True])
def test_a_hidden_board_gets_its_id_back(walk, has_poses):
    tracker = vsa_pcl.Tracker(min_size=100)
    ids = [tracker.update(points, pose if has_poses else None).ids.tolist()
           for points, pose in walk + walk[::-1]]
    assert ids == [[1, 2]] * 6 + [[1]] * 8 + [[1, 2]] * 6


def test_the_map_has_each_plane_with_all_that_was_seen_of_it(walk):
    tracker = vsa_pcl.Tracker()
    assert len(tracker.map) == 0 and tracker.map.outlines == []
    for points, pose in walk:
        regions = tracker.update(points, pose=pose)
    assert vsa_pcl.mesh(points, pickle.loads(pickle.dumps(regions))).regions.ids.tolist() == [1]
    found = tracker.map
    assert (found.ids.tolist(), found.scans.tolist()) == ([1, 2], [10, 6])
    assert found.planes == pytest.approx(np.array([[0, 0, -1, 3], [0, 0, -1, 2]]), abs=1e-3)
    wall, board = (np.ptp(faces[0][0], axis=0)[:2] for faces in found.outlines)
    assert wall == pytest.approx((3 * 160 / 130 + 0.45, 3 * 120 / 130), abs=0.2)
    assert board == pytest.approx((0.8, 0.6), abs=0.06)
    vsa_pcl.write("map.ply", found.mesh)
    tracker.reset()
    assert tracker.update(*walk[0]).ids.tolist() == [3, 4]
    assert found.ids.tolist() == [1, 2]


def test_bad_input_names_its_cause_and_leaves_the_tracks(walk):
    with pytest.raises(TypeError, match="tolerence"):
        vsa_pcl.Tracker(tolerence=1)
    tracker, (points, pose) = vsa_pcl.Tracker(), walk[1]
    for bad, cause in (pose[:3], "shape"), (pose.T, "transposed"), (pose * (2, 2, 2, 1), "rigid"):
        with pytest.raises(ValueError, match=cause):
            tracker.update(points, bad)
    assert tracker.update(points).ids.tolist() == [1, 2]
    with pytest.raises(ValueError, match="earlier ones had none"):
        tracker.update(points, pose)
    with pytest.raises(ValueError, match="needs a pose"):
        tracker.map
    assert len(tracker.update(points * np.nan).ids) == 0
    assert tracker.update(np.empty((0, 3))).labels.shape == (0,)
    assert tracker.update(points).ids.tolist() == [1, 2]
