// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace vsa_pcl::io {

class Input;

/// A mesh's polygons, as rows of its table of vertices.
struct Faces {
  std::vector<std::uint32_t> corners; ///< One polygon after another
  std::vector<std::size_t> ends;      ///< Where in `corners` each ends
  std::size_t faults = 0;  ///< The file's faces that were not as they should be
  std::string first_fault; ///< As a warning starts

  /// Adds a file's index from 0 as a corner. False if it is none of the vertices.
  bool
  addCorner(double index, std::size_t vertices);

  /// Makes a polygon of the corners since the last one.
  void
  endPolygon()
  {
    ends.push_back(corners.size());
  }

  /// The same for the face that was read last, which had `values` for its `count`
  /// corners. Too few leave it out, and too many are only noted. But too few in a last
  /// line with no end are refused, since the file is then cut short.
  void
  endPolygon(const Input& input, std::size_t count, std::size_t values);

  /// Forgets the corners since the last polygon, and notes why.
  void
  dropPolygon(const Input& input, const std::string& cause);

  /// Calls `visit(first, last)` with each polygon's range of corners.
  template <typename Visit>
  void
  forEachPolygon(const Visit& visit) const
  {
    std::size_t first = 0;
    for (const std::size_t end : ends) {
      visit(corners.data() + first, corners.data() + end);
      first = end;
    }
  }
};

/// Why addCorner refused the index.
std::string
whyNoCorner(double index, std::size_t vertices);

} // namespace vsa_pcl::io
