# SPDX-License-Identifier: BSD-3-Clause
import shutil
import sys
from collections import defaultdict
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import vsa_pcl
from vsa_pcl import ros
from vsa_pcl.bag.cli import main

highlevel, rosbag1, rosbag2, typesys = (pytest.importorskip(f"rosbags.{name}") for name in (
    "highlevel", "rosbag1", "rosbag2", "typesys"))

ROS1, ROS2 = map(typesys.get_typestore, (typesys.Stores.ROS1_NOETIC, typesys.Stores.ROS2_HUMBLE))
ROS1.register(typesys.get_types_from_msg("geometry_msgs/TransformStamped[] transforms",
                                         "tf2_msgs/msg/TFMessage"))
START, STEP = 1_700_000_000 * 10**9, 10**8


def make(store, kind, **fields):
    return ros._make(store, kind.replace("/", "/msg/"), **fields)


def header(store, time, frame="camera"):
    stamp = make(store, "builtin_interfaces/Time", sec=time // 10**9, nanosec=time % 10**9)
    return make(store, "std_msgs/Header", stamp=stamp, frame_id=frame)


def cloud(store, time, points):
    """Big-endian doubles, in the order z, x, y behind another field."""
    fields = [make(store, "sensor_msgs/PointField", name=name, offset=8 * n, datatype=8, count=1)
              for n, name in enumerate("izxy")]
    data = np.ascontiguousarray(points[..., [0, 2, 0, 1]], ">f8").view(np.uint8).ravel()
    return make(store, "sensor_msgs/PointCloud2", header=header(store, time), height=120, width=160,
                fields=fields, is_bigendian=True, point_step=32, row_step=32 * 160, data=data)


def image(store, time, points):
    data = np.rint(1000 * points[..., 2]).astype("<u2").view(np.uint8).ravel()
    return make(store, "sensor_msgs/Image", header=header(store, time), height=120, width=160,
                encoding="16UC1", step=320, data=data)


def camera_info(store):
    arrays = {"k": np.array([130, 0, 79.5, 0, 130, 59.5, 0, 0, 1]), "r": np.zeros(9),
              "p": np.zeros(12)}
    return make(store, "sensor_msgs/CameraInfo", height=120, width=160,
                **{name.upper() if store is ROS1 else name: own for name, own in arrays.items()})


def transform(store, time, parent, child, x=0.0, turn=(0.0, 1.0)):
    own = make(store, "geometry_msgs/Transform",
               translation=make(store, "geometry_msgs/Vector3", x=x),
               rotation=make(store, "geometry_msgs/Quaternion", y=turn[0], w=turn[1]))
    return make(store, "tf2_msgs/TFMessage", transforms=[make(
        store, "geometry_msgs/TransformStamped", header=header(store, time, parent),
        child_frame_id=child, transform=own)])


def record(kind, walk, topics=("/points",)):
    """Poses come late and between the scans. The world's x is the camera's z."""
    store = ROS1 if kind in ("ros1", "lz4") else ROS2
    path = Path("in.bag" if store is ROS1 else "in")
    messages = [("/tf_static", START, transform(store, 0, "world", "odom", turn=(0.7071, 0.7071))),
                ("/colour/camera_info", START, make_wrong_info(store)),
                ("/depth/camera_info", START + 1, camera_info(store))]
    for step, (points, _) in enumerate(walk):
        time = START + step * STEP
        messages += [(topic, time, (cloud if topic == "/points" else image)(store, time, points))
                     for topic in topics]
        messages += [("/tf", time + 2 * STEP, transform(store, time + side * STEP // 4, "odom",
                                                        "camera", 0.05 * (step + side / 4)))
                     for side in (-1, 1)]
    if store is ROS1:
        writer, serialize = rosbag1.Writer(path), store.serialize_ros1
        if kind == "lz4":
            writer.set_compression(writer.CompressionFormat.LZ4)
    else:
        writer = rosbag2.Writer(path, version=8, storage_plugin=rosbag2.StoragePlugin[kind.upper()])
        serialize = store.serialize_cdr
    connections = {}
    with writer:
        for topic, time, message in sorted(messages, key=lambda own: own[1]):
            name = message.__msgtype__
            if topic not in connections:
                connections[topic] = writer.add_connection(topic, name, typestore=store)
            writer.write(connections[topic], time, serialize(message, name))
    return path


def make_wrong_info(store):
    info = camera_info(store)
    info.width = 640
    return info


def read(path):
    topics = defaultdict(list)
    with highlevel.AnyReader([Path(path)]) as reader:
        for connection, time, data in reader.messages():
            topics[connection.topic].append((time, reader.deserialize(data, connection.msgtype)))
    return topics


@pytest.mark.parametrize("kind, topic, output", [("ros1", "/depth/image", "out"),
                                                 ("sqlite3", "/points", "out.mcap"),
                                                 ("mcap", "/depth/image", "out")])
def test_a_recording_gives_labelled_clouds_markers_and_a_map(walk, kind, topic, output):
    path = record(kind, walk, [topic])
    assert main([str(path), output, "-frame", "world", "-map", "map.obj"]) == 0
    written = read(output)
    assert len(written["/tf"]) == 20 and len(written["/tf_static"]) == 1
    assert len(written["/vsa_pcl/points"]) == 10
    for step, ((time, own), (points, _)) in enumerate(zip(written["/vsa_pcl/points"], walk)):
        assert time == START + step * STEP
        assert (own.header.frame_id, own.header.stamp.nanosec) == ("camera", step * STEP)
        assert np.abs(ros.from_point_cloud2(own) - points).max() < 1e-3
        ids = own.data.view("<u4").reshape(120, 160, 6)[..., 5]
        assert (ids == np.where(points[..., 2] < 2.5, 2, 1)).mean() > 0.98
    actions = [[(marker.id, marker.action) for marker in own.markers]
               for _, own in written["/vsa_pcl/planes"]]
    assert actions == [[(1, 0), (2, 0)]] * 6 + [[(2, 2), (1, 0)]] + [[(1, 0)]] * 3
    with pytest.warns(UserWarning, match="sample="):
        vertices = vsa_pcl.read("map.obj").points
    board = vertices[np.abs(vertices[:, 0] - 2) < 0.005]
    assert np.ptp(board, axis=0)[1:] == pytest.approx((0.6, 0.8), abs=0.06)
    assert sorted(own.name for own in Path().iterdir()) == sorted([path.name, "map.obj", output])


@pytest.mark.parametrize("kind", ["ros1", "lz4", "sqlite3", "mcap"])
def test_a_bag_that_is_cut_short_gives_what_it_holds(walk, kind, capsys):
    path = record(kind, walk)
    file = path if path.is_file() else next(path.glob("in.*"))
    file.write_bytes(file.read_bytes()[:file.stat().st_size * 3 // 4])
    if kind == "mcap":
        (path / "metadata.yaml").unlink()
    assert main([str(path), "out"]) == 0
    assert "cut short" in capsys.readouterr().err
    assert 5 <= len(read("out")["/vsa_pcl/points"]) <= 8


def test_the_parts_of_a_crashed_recording_are_joined(walk, capsys):
    Path("parts").mkdir()
    for number in range(2):
        whole = next(record("mcap", walk[:3 + number]).glob("*.mcap"))
        data = pytest.importorskip("zstandard").compress(whole.read_bytes())
        Path(f"parts/{number}.mcap.zstd").write_bytes(data)
        shutil.rmtree("in")
    Path("parts/2.mcap").touch()
    assert main(["parts", "out"]) == 0
    assert "2.mcap is left out" in capsys.readouterr().err
    assert len(read("out")["/vsa_pcl/points"]) == 7


def test_a_scan_that_shows_nothing_deletes_the_markers(walk):
    walk[1] = np.nan * walk[1][0], None
    assert main([str(record("mcap", walk[:2])), "out"]) == 0
    assert [own.action for own in read("out")["/vsa_pcl/planes"][1][1].markers] == [2, 2]
    empty = make(ROS2, "sensor_msgs/PointCloud2")
    assert len(vsa_pcl.Tracker().update(ros.from_point_cloud2(empty))) == 0


def test_faults_are_named_and_leave_nothing_behind(walk, capsys):
    record("mcap", walk, ["/points", "/depth/image"])
    Path("text.bag").write_text("no bag")
    for words, cause in [("in out", "-topic:\n  /points  (10 messages)\n  /depth/image"),
                         ("in out -topic points -frame map", "no pose from 'camera' to 'map'"),
                         ("in out -topic points -tolerance -1", "tolerance must be above 0"),
                         ("in out -topic points -frame odom -map m.xyz2", "m.xyz2"),
                         ("in out -topic depth/image -camera_info colour/camera_info", "640 x 120"),
                         ("text.bag out", "no ROS 1 bag"), ("missing out", "missing"),
                         ("in in", "exists already")]:
        assert main(words.split()) == 1
        assert cause in capsys.readouterr().err
    for output in "out.bag", "out.db3", "out.HTML", "out.ply":
        with pytest.raises(SystemExit, match="2"):
            main(["in", output, "-topic", "points"])
        assert "in MCAP" in capsys.readouterr().err
    assert sorted(own.name for own in Path().iterdir()) == ["in", "text.bag"]


def test_without_a_typestore_messages_come_from_the_packages_of_ros(walk, monkeypatch):
    for package, names in [("sensor_msgs", "PointField PointCloud2"), ("std_msgs", "ColorRGBA"),
                           ("geometry_msgs", "Point Pose Quaternion Vector3"),
                           ("visualization_msgs", "Marker MarkerArray")]:
        monkeypatch.setitem(sys.modules, f"{package}.msg",
                            SimpleNamespace(**dict.fromkeys(names.split(), SimpleNamespace)))
    points = walk[0][0].reshape(-1, 3).astype(np.float32)
    regions = vsa_pcl.segment(points)
    message = ros.to_point_cloud2(points, regions, "header")
    assert isinstance(message.data, bytes) and (ros.from_point_cloud2(message) == points).all()
    assert [own.id for own in ros.Markers().update(points, regions, "header").markers] == [1, 2]
    message.data = message.data[:-100]
    with pytest.raises(ValueError, match="too few"):
        ros.from_point_cloud2(message)
