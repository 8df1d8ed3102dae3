// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/scan.h>

namespace vsa_pcl::compare {

/// The common input of both methods: a cloud's distinct valid points, each with a unit
/// normal and a curvature. pcl::RegionGrowing crashes or gives wrong results on
/// anything else.
class Subject {
public:
  /// Estimates missing normals, and all curvatures, by PCA of each point's nearest
  /// neighbours, as pcl::NormalEstimation does. Throws std::invalid_argument if no
  /// point is valid.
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

  /// Expands one value for each point into one for each row of the input. Invalid rows
  /// get `fill`.
  template <typename T>
  Buffer<T>
  toRows(const Buffer<T>& values, const T& fill) const
  {
    Buffer<T> rows = scatter(values, scan_.rows, scan_.row_count, fill);
    for (const auto& [site, row] : scan_.repeats)
      rows[row] = values[site];
    return rows;
  }

  /// Returns the adjacent regions of each region, given a label for each row.
  std::vector<Indices>
  findAdjacency(const Labels& labels) const;

private:
  Scan scan_;
  Normals normals_;
  std::vector<float> curvatures_;
};

} // namespace vsa_pcl::compare
