// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/check.h>

#include <gtest/gtest.h>

namespace vsa_pcl::test {

/// Whether the mesh keeps the promise, by brute force on its polygons as they stand. It
/// calls nothing of the engine, whose own check gates what the meshers return.
::testing::AssertionResult
satisfies(const Mesh& mesh, Guarantee guarantee);

/// Whether polygons meet only in the vertices and edges that they share.
::testing::AssertionResult
hasNoSelfIntersection(const Mesh& mesh);

} // namespace vsa_pcl::test
