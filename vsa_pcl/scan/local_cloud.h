// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/view.h>

namespace vsa_pcl {

/// The caller's cloud as floats about a local origin, with z in the unit of x and y.
class LocalCloud {
public:
  /// Copies the points and normals only if it must. Otherwise the caller's must outlive
  /// it. Doubles that floats can hold exactly give the same result as those floats.
  explicit LocalCloud(const ScanView& input);

  LocalCloud(const LocalCloud&) = delete;
  LocalCloud&
  operator=(const LocalCloud&) = delete;

  /// What was subtracted from the points, after z was scaled.
  const Eigen::Vector3d&
  origin() const
  {
    return origin_;
  }

  /// The input in the local coordinates. It is valid for as long as this lives.
  const ScanView&
  view() const
  {
    return view_;
  }

  const VectorView&
  points() const
  {
    return std::get<VectorView>(view_.points);
  }

  /// Replaces the points of these rows by NaN, and returns how many were valid.
  std::size_t
  exclude(const std::vector<bool>& rows);

private:
  void
  convertPoints(const ScanView& input);

  ScanView view_;
  Eigen::Vector3d origin_ = Eigen::Vector3d::Zero();
  Points points_;
  Normals normals_;
};

} // namespace vsa_pcl
