// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/solid/owners.h>

namespace vsa_pcl::solid {
namespace {

/// So many surfels stand for a primitive.
constexpr std::size_t sample_size = 32;

bool
covers(const Model& model, const Face& face, const Eigen::Vector3d& point)
{
  const Eigen::Vector3d& normal = model.boundaries[face.boundary].frame.normal;
  return std::any_of(
      face.triangles.begin(), face.triangles.end(), [&](const Indices& t) {
        for (std::size_t k = 0; k < 3; ++k)
          if ((model.vertices[t[k]] - point)
                  .cross(model.vertices[t[(k + 1) % 3]] - point)
                  .dot(normal) < 0)
            return false;
        return true;
      });
}

/// The primitive's area on the face or, if it has none there, minus its distance.
double
claimOf(const Primitive& primitive, const Model& model, const Face& face)
{
  const std::vector<Surfel>& surfels = primitive.footprint.surfels;
  const std::size_t step = 1 + surfels.size() / sample_size;
  double area = 0;
  double distance = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < surfels.size(); i += step) {
    const Eigen::Vector3d at = primitive.frame.lift(surfels[i].at);
    area += covers(model, face, at) ? step * surfels[i].area : 0;
    distance = std::min(distance, (at - model.vertices[face.rings[0][0]]).norm());
  }
  return area > 0 ? area : -distance;
}

} // namespace

void
findOwners(Model& model, const SupportPlanes& planes, const Scene& scene)
{
  const Indices all = allIndices(scene.primitives.size());
  for (Face& face : model.faces) {
    const SupportPlane& plane = planes[model.boundaries[face.boundary].plane];
    double best = -std::numeric_limits<double>::infinity();
    for (const Index primitive :
         plane.kind == SupportPlane::made ? all : plane.primitives)
      if (const double claim = claimOf(scene.primitives[primitive], model, face);
          claim > best) {
        best = claim;
        face.region = scene.primitives[primitive].region;
      }
  }
}

} // namespace vsa_pcl::solid
