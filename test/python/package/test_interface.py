# SPDX-License-Identifier: BSD-3-Clause
"""The names of each release. Add to them when the package grows, and never take one away."""
import inspect
import operator

import pytest

import vsa_pcl
from vsa_pcl.bag import cli as bag


@pytest.mark.parametrize("name, leading, keywords", [
    ("segment", "points",
     "tolerance regions noise min_size max_size regularize normals viewpoint neighbours radius "
     "threads eta eta_for seeds seed_points random_seed weights iteration no_split no_merge "
     "max_iterations"),
    ("mesh", "points regions",
     "method tolerance simplicity triangles regularize ground normal_weight normals viewpoint "
     "neighbours threads"),
    ("read", "path", "columns classes units sample intrinsics depth_scale"),
    ("write", "path data labels", "")])
def test_functions_keep_their_arguments(name, leading, keywords):
    parameters = list(inspect.signature(getattr(vsa_pcl, name)).parameters)
    assert parameters[:len(leading.split())] == leading.split()
    assert set(keywords.split()) <= set(parameters)


@pytest.mark.parametrize("name, attributes", [
    ("Cloud", "shape points normals fields viewpoint units"),
    ("Regions", "labels planes sizes centroids mean_squared_errors max_distances noises tolerances "
                "l21_errors neighbours energies tolerance min_size"),
    ("Mesh", "vertices polygons labels triangles triangle_labels closed area volume mean_distance "
             "max_distance method reason tolerance regions planes shapes omissions buildings "
             "kinds"),
    ("Shape", "outlines area normal slope azimuth rectangle"),
    ("Building", "first_polygon polygon_count ground ground_guessed height volume points "
                 "rms_distance")])
def test_results_keep_their_attributes(name, attributes):
    kind = getattr(vsa_pcl, name)
    assert set(attributes.split()) <= {*dir(kind), *getattr(kind, "__annotations__", ())}


@pytest.mark.parametrize("name, leading, keywords", [
    ("segment", "points", "for_buildings max_tolerance sensor up primitives distances"),
    ("mesh", "points regions", "sensor up max_tolerance primitives distances footprints id_field"),
    ("read", "path", "crs"),
    ("show", "data labels", ""),
    ("Tracker.update", "self points pose", ""),
    ("ros.from_point_cloud2", "message", ""),
    ("ros.from_depth_image", "image camera_info depth_scale", ""),
    ("ros.from_transform", "transform", ""),
    ("ros.to_point_cloud2", "points regions header", "typestore"),
    ("ros.Markers", "namespace", "typestore"),
    ("ros.Markers.update", "self points regions header", "")])
def test_functions_of_release_1_2_keep_their_arguments(name, leading, keywords):
    parameters = list(inspect.signature(operator.attrgetter(name)(vsa_pcl)).parameters)
    assert parameters[:len(leading.split())] == leading.split()
    assert set(keywords.split()) <= set(parameters)


@pytest.mark.parametrize("name, attributes", [
    ("Regions", "sensor choices primitives distances plane_groups slopes dip_directions ids"),
    ("Primitive", "kind centre axis radius half_angle minor_radius axial_length arc concave "
                  "centre_error axis_error radius_error half_angle_error minor_radius_error"),
    ("Mesh", "primitives unsupported edges objects supports object_labels up failed_buildings"),
    ("Building", "id attributes model coverage doubt"),
    ("Object", "points support shape box volume unsupported inferred doubt first_polygon "
               "polygon_count"),
    ("Box", "centre axes size"),
    ("Support", "plane_group regions floor plane hull"),
    ("Edge", "regions ends angle convex"),
    ("Tracker", "update map reset"),
    ("Map", "ids planes scans outlines mesh")])
def test_results_of_release_1_2_keep_their_attributes(name, attributes):
    test_results_keep_their_attributes(name, attributes)


def test_pcl_vsa_bag_keeps_its_options(capsys):
    with pytest.raises(SystemExit):
        bag.main(["-help"])
    assert {f"--{name}" for name in ("topic camera_info depth_scale frame map tolerance min_size "
                                     "max_tolerance primitives sensor threads").split()} <= set(
        capsys.readouterr().out.split())
