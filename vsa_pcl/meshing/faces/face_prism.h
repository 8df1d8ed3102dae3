// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>

namespace vsa_pcl {

/// The infinite prism over a face. It contains the points whose orthogonal projection
/// lies in the face.
class FacePrism {
public:
  FacePrism(const Model& model, const Face& face)
  : model_(model)
  , face_(face)
  , basis_(model.boundaries[face.boundary].basis)
  {
    for (const Index vertex : face.rings[0])
      box_.extend(basis_.flatten(model.vertices[vertex]));
  }

  bool
  contains(const Eigen::Vector3d& point) const
  {
    const auto is_inside = [&](const Indices& t) {
      for (std::size_t k = 0; k < 3; ++k)
        if ((model_.vertices[t[k]] - point)
                .cross(model_.vertices[t[(k + 1) % 3]] - point)
                .dot(basis_.normal) < 0)
          return false;
      return true;
    };
    return box_.contains(basis_.flatten(point)) &&
           std::any_of(face_.triangles.begin(), face_.triangles.end(), is_inside);
  }

private:
  const Model& model_;
  const Face& face_;
  const PlaneBasis& basis_;
  Eigen::AlignedBox2d box_;
};

} // namespace vsa_pcl
