// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace vsa_pcl::io {

class Input;

/// A mesh's polygons, whose vertex indices are rows of its table.
struct Faces {
  std::vector<std::uint32_t> indices; ///< One polygon after another
  std::vector<std::size_t> ends;      ///< Where each polygon ends in `indices`
  std::size_t faults = 0;             ///< The number of malformed faces in the file
  std::string first_fault;            ///< The start of a warning about the first

  /// Appends a zero-based vertex index. Returns false if it names no vertex.
  bool
  addIndex(double index, std::size_t vertices);

  /// Ends the current polygon.
  void
  endPolygon()
  {
    ends.push_back(indices.size());
  }

  /// Ends the polygon of a face that declared `count` vertices and had `values` values.
  /// A face with too few is dropped, and extra values are only recorded as a fault. Too
  /// few values on a last line without a line break mean that the file is truncated,
  /// and it is refused.
  void
  endPolygon(const Input& input, std::size_t count, std::size_t values);

  /// Discards the current polygon, and records the cause.
  void
  dropPolygon(const Input& input, const std::string& cause);

  /// Calls `visit(first, last)` with each polygon's range of vertex indices.
  template <typename Visit>
  void
  forEachPolygon(const Visit& visit) const
  {
    std::size_t first = 0;
    for (const std::size_t end : ends) {
      visit(indices.data() + first, indices.data() + end);
      first = end;
    }
  }
};

/// Returns the reason why addIndex refused the index.
std::string
whyInvalidIndex(double index, std::size_t vertices);

} // namespace vsa_pcl::io
