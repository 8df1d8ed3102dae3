// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/primitive.h>

#include <string>
#include <vector>

namespace vsa_pcl {

/// A set of the kinds of primitives. It always holds the plane.
class Kinds {
public:
  static Kinds
  all();

  /// Each name is that of a kind, or "all". Throws std::invalid_argument otherwise.
  static Kinds
  named(const std::vector<std::string>& names);

  /// Throws std::invalid_argument for a value that names no kind.
  void
  add(Kind kind);

  bool
  has(Kind kind) const
  {
    return (bits_ >> static_cast<unsigned>(kind) & 1U) != 0;
  }

  bool
  hasCurved() const
  {
    return bits_ > 1;
  }

  /// The curved kinds among them.
  std::vector<Kind>
  curved() const;

private:
  unsigned bits_ = 1;
};

} // namespace vsa_pcl
