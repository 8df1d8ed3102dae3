// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/check.h>

#include <gtest/gtest.h>

namespace vsa_pcl::test {

/// Checks by brute force that the mesh's polygons satisfy the guarantee. It calls
/// nothing of the engine, whose own validation decides what the meshers return.
::testing::AssertionResult
satisfies(const Mesh& mesh, Guarantee guarantee);

/// Whether polygons meet only in the vertices and edges that they share.
::testing::AssertionResult
hasNoSelfIntersection(const Mesh& mesh);

} // namespace vsa_pcl::test
