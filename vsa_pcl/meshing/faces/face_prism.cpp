// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/faces/face_prism.h>

namespace vsa_pcl {

FacePrism::FacePrism(const Model& model, const Face& face)
: model_(model)
, face_(face)
, basis_(model.boundaries[face.boundary].basis)
, side_(1 + static_cast<int>(std::sqrt(face.triangles.size()) / 2))
, squares_(static_cast<std::size_t>(side_) * side_)
{
  for (const Index vertex : face.rings[0])
    box_.extend(basis_.flatten(model.vertices[vertex]));
  for (Index t = 0; t < face.triangles.size(); ++t) {
    Eigen::AlignedBox2i own;
    for (const Index vertex : face.triangles[t])
      own.extend(squareOf(basis_.flatten(model.vertices[vertex])));
    for (int y = own.min().y(); y <= own.max().y(); ++y)
      for (int x = own.min().x(); x <= own.max().x(); ++x)
        squares_[y * side_ + x].push_back(t);
  }
}

Eigen::Vector2i
FacePrism::squareOf(const Eigen::Vector2d& place) const
{
  const Eigen::Array2d sizes =
      box_.sizes().array().max(std::numeric_limits<double>::min());
  return (side_ * (place - box_.min()).array() / sizes)
      .max(0)
      .min(side_ - 1)
      .cast<int>();
}

bool
FacePrism::contains(const Eigen::Vector3d& point) const
{
  const Eigen::Vector2d place = basis_.flatten(point);
  if (!box_.contains(place))
    return false;
  const auto is_inside = [&](Index triangle) {
    const Indices& t = face_.triangles[triangle];
    for (std::size_t k = 0; k < 3; ++k)
      if ((model_.vertices[t[k]] - point)
              .cross(model_.vertices[t[(k + 1) % 3]] - point)
              .dot(basis_.normal) < 0)
        return false;
    return true;
  };
  const Eigen::Vector2i square = squareOf(place);
  const Indices& near = squares_[square.y() * side_ + square.x()];
  return std::any_of(near.begin(), near.end(), is_inside);
}

} // namespace vsa_pcl
