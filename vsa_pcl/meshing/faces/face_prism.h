// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>

namespace vsa_pcl {

/// The infinite prism over a face. It contains the points whose orthogonal projection
/// lies in the face.
class FacePrism {
public:
  /// Both must outlive this.
  FacePrism(const Model& model, const Face& face);

  bool
  contains(const Eigen::Vector3d& point) const;

private:
  Eigen::Vector2i
  squareOf(const Eigen::Vector2d& place) const;

  const Model& model_;
  const Face& face_;
  const PlaneBasis& basis_;
  Eigen::AlignedBox2d box_;
  int side_;                     ///< Of a grid over the box
  std::vector<Indices> squares_; ///< The triangles whose boxes reach into each
};

} // namespace vsa_pcl
