// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <cstdint>
#include <set>
#include <vector>

// A survey gives each point a class, such as ground or building. These functions decide
// which classes get regions, and which points tell the height of the ground.

namespace vsa_pcl {

struct Classification {
  /// Stands for any value that is not a whole number from 0 to 255.
  static constexpr std::uint16_t other = 256;
  /// The codes of the ASPRS, as in LAS files.
  static constexpr int ground = 2;
  static constexpr int building = 6;

  std::vector<std::uint16_t> codes; ///< For each row, or empty
  std::vector<bool> withheld;       ///< For each row, or empty
  /// Whether the codes are known to be those of the ASPRS. If not, no class is left out
  /// unless the user asks for it, since 7 may then be anything, and need not be noise.
  bool is_asprs = false;
};

/// The classes that the user wants. The default is all points but those that are
/// withheld or noise.
struct ClassChoice {
  std::set<int> classes; ///< If it is not empty, only these are used
  bool withheld = false; ///< Whether the withheld points of those classes are used too
  bool all = false;      ///< Whether every point is used

  bool
  isGiven() const
  {
    return !classes.empty() || withheld || all;
  }
};

/// Whether the cloud's buildings have a class of their own, beside other classes, and
/// the user has left the choice open. Buildings are then made from that class alone.
bool
hasBuildingClass(const Classification& classification, const ClassChoice& choice);

/// For each row, whether the choice leaves it out. It is empty if none is left out.
std::vector<bool>
findExcludedRows(const Classification& classification, const ClassChoice& choice);

/// The excluded rows that tell the height of the ground: those of its class or, if
/// there are none, all but those that are withheld or noise.
std::vector<std::size_t>
findGroundRows(const Classification& classification, const std::vector<bool>& excluded);

} // namespace vsa_pcl
