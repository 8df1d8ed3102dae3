// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/scan.h>

namespace vsa_pcl::compare {

/// A cloud made ready for both methods: its distinct valid points, each with a unit
/// normal and a curvature. pcl::RegionGrowing crashes or goes wrong on anything else.
class Subject {
public:
  /// Missing normals, and all curvatures, come from the plane through a point's
  /// nearest, as from pcl::NormalEstimation. Throws std::invalid_argument if no point
  /// is valid.
  explicit Subject(const ScanView& input);

  static constexpr unsigned normal_neighbours = 30;

  const Points&
  points() const
  {
    return scan_.sites();
  }

  const Normals&
  normals() const
  {
    return normals_;
  }

  const std::vector<float>&
  curvatures() const
  {
    return curvatures_;
  }

  /// Gives each row of the input the value of its point, and `fill` if it has none.
  template <typename T>
  Buffer<T>
  toRows(const Buffer<T>& values, const T& fill) const
  {
    Buffer<T> rows = scatter(values, scan_.rows, scan_.row_count, fill);
    for (const auto& [site, row] : scan_.repeats)
      rows[row] = values[site];
    return rows;
  }

  /// For each region of these labels of the rows, those that it borders on.
  std::vector<Indices>
  findAdjacency(const Labels& labels) const;

private:
  Scan scan_;
  Normals normals_;
  std::vector<float> curvatures_;
};

} // namespace vsa_pcl::compare
