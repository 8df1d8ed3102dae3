// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/synthetic/shapes.h>

namespace vsa_pcl::synthetic {

enum class HouseKind { flat, gabled, hipped, stepped, l_shaped, courtyard, dormer };
constexpr int house_kinds = 7;

/// A house that stands on z = 0, within 13 m of the z axis, and has no floor.
struct House {
  Shape shape; ///< Its parts may overlap
  double volume = 0;
  std::size_t faces = 0; ///< The number of faces, including the floor
};

/// Returns a house with a random size, in metres, and a random rotation about z.
House
randomHouse(HouseKind kind, std::mt19937& random);

/// Scans a house in two orthogonal flights. `spacing` is that of their combined points.
Sampling
flyOver(const Shape& house, double spacing, std::mt19937& random);

} // namespace vsa_pcl::synthetic
