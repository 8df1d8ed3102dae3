// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/outline/outlines.h>
#include <vsa_pcl/meshing/solid/side_planes.h>

namespace vsa_pcl::solid {
namespace {

/// In spacings.
constexpr double min_free_edge = 1;
constexpr double max_side_height = 20;
/// An existing plane is reused if the cosine of its angle with the side plane exceeds
/// this, and it is near both ends of the edge.
constexpr double side_cosine = 0.9;

/// An edge of an outline that is no crease, and so gets a side plane.
struct FreeEdge {
  Eigen::Vector3d from;
  Eigen::Vector3d to;
  Eigen::Vector3d outward;
  Index plane = no_index;

  double
  length() const
  {
    return (to - from).norm();
  }
};

/// Returns the free edges, longest first.
std::vector<FreeEdge>
findFreeEdges(const Scene& scene, const Contacts& contacts, double simplicity)
{
  const auto outlines = traceOutlines(scene, contacts, simplicity, Seams::apart);
  std::vector<FreeEdge> edges;
  for (std::size_t r = 0; r < outlines.size(); ++r) {
    const PlaneBasis& basis = scene.patches[r].basis;
    if (scene.patches[r].facet) // Its edges lie on the next facets
      continue;
    for (const Outline& outline : outlines[r])
      for (std::size_t s = 0; s < outline.size(); ++s) {
        const Eigen::Vector3d from = basis.lift(outline[s].start);
        const Eigen::Vector3d to = basis.lift(endOf(outline, s));
        if (outline[s].neighbour == no_index &&
            (to - from).norm() > min_free_edge * scene.spacing)
          edges.push_back({from, to, (to - from).cross(basis.normal).normalized()});
      }
  }
  std::stable_sort(
      edges.begin(), edges.end(), [](const FreeEdge& a, const FreeEdge& b) {
        return a.length() > b.length();
      });
  return edges;
}

/// Adds each outlier as a sample to the side plane of the nearest edge that it lies
/// straight above or below.
void
addOutliers(SupportPlanes& planes,
            const std::vector<FreeEdge>& edges,
            const Scene& scene)
{
  std::vector<Index> choices(scene.outliers.size(), no_index);
  forEachIndex(choices.size(), [&](std::size_t s) {
    const Eigen::Vector3d outlier = scene.outliers[s].cast<double>();
    double minimum = std::numeric_limits<double>::infinity();
    for (const FreeEdge& edge : edges)
      if (std::abs(edge.outward.dot(outlier - edge.from)) < scene.tolerance) {
        const Eigen::Vector3d along = edge.to - edge.from;
        const double fraction = along.dot(outlier - edge.from) / along.squaredNorm();
        const double distance = (outlier - edge.from - fraction * along).norm();
        if (fraction >= 0 && fraction <= 1 &&
            distance < std::min(minimum, max_side_height * scene.spacing)) {
          minimum = distance;
          choices[s] = edge.plane;
        }
      }
  });
  for (std::size_t s = 0; s < choices.size(); ++s)
    if (choices[s] != no_index) {
      SupportPlane& plane = planes[choices[s]];
      plane.samples.push_back({plane.basis.project(scene.outliers[s].cast<double>()),
                               static_cast<float>(scene.outlier_area),
                               static_cast<float>(scene.spacing),
                               no_index});
    }
}

} // namespace

void
addSidePlanes(SupportPlanes& planes,
              const Scene& scene,
              const Contacts& contacts,
              double simplicity)
{
  const double near = std::max(scene.spacing, scene.tolerance);
  std::vector<FreeEdge> edges = findFreeEdges(scene, contacts, simplicity);
  for (FreeEdge& edge : edges) {
    const auto is_reusable = [&](const SupportPlane& plane) {
      return std::abs(plane.basis.normal.dot(edge.outward)) > side_cosine &&
             std::max(std::abs(plane.basis.signedDistance(edge.from)),
                      std::abs(plane.basis.signedDistance(edge.to))) < near;
    };
    edge.plane =
        std::find_if(planes.begin(), planes.end(), is_reusable) - planes.begin();
    if (edge.plane == planes.size())
      planes.push_back({SupportPlane::auxiliary, {edge.from, edge.outward}});
    SupportPlane& plane = planes[edge.plane];
    const int steps = static_cast<int>(std::ceil(edge.length() / near));
    for (int step = 0; step <= steps; ++step)
      plane.samples.push_back(
          {plane.basis.project(edge.from + (edge.to - edge.from) * step / steps),
           0,
           static_cast<float>(near),
           no_index});
  }
  addOutliers(planes, edges, scene);
}

} // namespace vsa_pcl::solid
