// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/geometry/points.h>

#include <cmath>

namespace vsa_pcl {

/// Which points count as a point's neighbours.
struct Neighbourhood {
  unsigned count = 8; ///< The nearest so many, as in the paper
  double radius = 0;  ///< If positive, all within this distance instead
};

inline void
validate(const Neighbourhood& neighbourhood)
{
  require(static_cast<int>(neighbourhood.count) > 0,
          "The number of neighbours is not positive.");
  require(neighbourhood.radius >= 0 && std::isfinite(neighbourhood.radius),
          "The search radius is negative or not finite.");
}

/// Finds neighbours. The PCL face implements this with a pcl::search::Search.
class Search {
public:
  virtual ~Search() = default;

  /// Sets the finite, distinct points to search among. `rows` tells where each stands
  /// in the caller's input. Both must live until the next call.
  virtual void
  setPoints(const Points& points, const Indices& rows) = 0;

  /// For each query, which is one of the points: its neighbours, nearest first, without
  /// itself.
  virtual Lists
  find(const Indices& queries, const Neighbourhood& neighbourhood) const = 0;
};

} // namespace vsa_pcl
