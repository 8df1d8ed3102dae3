// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/synthetic/shapes.h>

namespace vsa_pcl::synthetic {

enum class HouseKind { flat, gabled, hipped, stepped, l_shaped, courtyard, dormer };
constexpr int house_kinds = 7;

/// It stands on z = 0, within 13 of the z axis, and has no floor.
struct House {
  Shape shape; ///< Its parts may reach into each other
  double volume = 0;
  std::size_t faces = 0; ///< With the floor
};

/// In metres, of a random size and turned at random.
House
randomHouse(HouseKind kind, std::mt19937& random);

/// Two flights across each other, with so much between the points of both.
Sampling
flyOver(const Shape& house, double spacing, std::mt19937& random);

} // namespace vsa_pcl::synthetic
