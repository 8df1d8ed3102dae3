# SPDX-License-Identifier: BSD-3-Clause
"""The names of release 1.1. Add to them when the package grows, and never take one away."""
import inspect

import pytest

import vsa_pcl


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
