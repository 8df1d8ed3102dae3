// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/outline/crease_runs.h>
#include <vsa_pcl/meshing/outline/facet_creases.h>

#include <map>

namespace vsa_pcl {
namespace {

/// The sides of a trapezoid. One that has no length, at a pole, is parallel to the
/// opposite one.
std::array<Line, 4>
listSides(const FacetLayout& facet)
{
  const auto stepOf = [&](std::size_t side) -> Eigen::Vector2d {
    return facet.corners[(side + 1) % 4] - facet.corners[side % 4];
  };
  std::array<Line, 4> sides;
  for (std::size_t side = 0; side < sides.size(); ++side) {
    const Eigen::Vector2d own = stepOf(side);
    const Eigen::Vector2d opposite = -stepOf(side + 2);
    sides[side] = {facet.corners[side],
                   (own.norm() < 1e-6 * opposite.norm() ? opposite : own).normalized()};
  }
  return sides;
}

/// Adds each range of surfels that runs forward within a side's rim.
void
followSide(Contour& contour, Run run, const Line& opposite, double rim)
{
  const auto isInRim = [&](Index i) {
    const double depth = -run.line.offset(contour.surfels[i].at);
    return depth < rim * (depth - opposite.offset(contour.surfels[i].at));
  };
  const auto count = static_cast<Index>(contour.surfels.size());
  for (run.first = 0; run.first + 1 < count; run.first = run.last + 1) {
    run.last = run.first;
    while (run.last + 1 < count && isInRim(run.last) && isInRim(run.last + 1) &&
           run.line.along.dot(contour.surfels[run.last + 1].at -
                              contour.surfels[run.last].at) > 0)
      ++run.last;
    if (run.last > run.first)
      contour.creases.push_back(run);
  }
}

} // namespace

void
addFacetCreases(std::vector<std::vector<Contour>>& contours, const Scene& scene)
{
  constexpr double slack_spacings = 1; // The points seldom reach a pole
  std::map<std::pair<Label, Index>, Index> patches;
  for (Index p = 0; p < scene.patches.size(); ++p)
    if (const PlanarPatch& patch = scene.patches[p]; patch.facet)
      patches[{patch.region, patch.facet->cell}] = p;
  for (const auto& [key, p] : patches) {
    checkCancelled();
    const FacetLayout& facet = *scene.patches[p].facet;
    const std::array<Line, 4> sides = listSides(facet);
    for (std::size_t side = 0; side < sides.size(); ++side) {
      const auto neighbour = patches.find({key.first, facet.neighbours[side]});
      if (neighbour == patches.end())
        continue;
      Line line = sides[side];
      line.through -= clearance * scene.tolerance * line.outward();
      for (Contour& contour : contours[p])
        followSide(
            contour,
            {0,
             0,
             line,
             neighbour->second,
             slack_spacings * contour.surfels[0].spacing / contour.error_bounds[0],
             no_index,
             true},
            sides[(side + 2) % 4],
            facet.rims[side % 2]);
    }
  }
}

bool
isAtFacet(const PlanarPatch& patch,
          const FacetLayout& facet,
          const Eigen::Vector3d& point)
{
  const Eigen::Vector2d place = patch.basis.flatten(point);
  for (std::size_t side = 0; side < facet.corners.size(); ++side)
    if (facet.neighbours[side] != no_index &&
        cross(facet.corners[(side + 1) % 4] - facet.corners[side],
              place - facet.corners[side]) < 0)
      return false;
  return true;
}

} // namespace vsa_pcl
