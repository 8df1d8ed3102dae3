// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/solid/owners.h>

namespace vsa_pcl::solid {
namespace {

/// So many spots stand for a region.
constexpr std::size_t sample_size = 32;

bool
covers(const Model& model, const Face& face, const Eigen::Vector3d& point)
{
  const Eigen::Vector3d& normal = model.sheets[face.sheet].frame.normal;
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

/// The region's area on the face or, if it has none there, minus its distance.
double
claimOf(const Region& region, const Model& model, const Face& face)
{
  const std::vector<Spot>& spots = region.footprint.spots;
  const std::size_t step = 1 + spots.size() / sample_size;
  double area = 0;
  double distance = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < spots.size(); i += step) {
    const Eigen::Vector3d at = region.frame.lift(spots[i].at);
    area += covers(model, face, at) ? step * spots[i].area : 0;
    distance = std::min(distance, (at - model.vertices[face.rings[0][0]]).norm());
  }
  return area > 0 ? area : -distance;
}

} // namespace

void
findOwners(Model& model, const Planes& planes, const Survey& survey)
{
  const Indices all = allIndices(survey.regions.size());
  for (Face& face : model.faces) {
    const Plane& plane = planes[model.sheets[face.sheet].plane];
    double best = -std::numeric_limits<double>::infinity();
    for (const Index region : plane.kind == Plane::made ? all : plane.regions)
      if (const double claim = claimOf(survey.regions[region], model, face);
          claim > best) {
        best = claim;
        face.region = survey.regions[region].segment;
      }
  }
}

} // namespace vsa_pcl::solid
