// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/outline/outlines.h>
#include <vsa_pcl/meshing/solid/walls.h>

namespace vsa_pcl::solid {
namespace {

/// In spacings.
constexpr double shortest_wall = 1;
constexpr double tallest_wall = 20;
/// A plane serves for a wall if it is this near to parallel, and near both its ends.
constexpr double wall_cosine = 0.9;

/// The side of an outline on which a wall stands.
struct Foot {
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

/// The longest come first.
std::vector<Foot>
findFeet(const Scene& scene, const Contacts& contacts, double simplicity)
{
  const auto outlines = traceOutlines(scene, contacts, simplicity, Seams::apart);
  std::vector<Foot> feet;
  for (std::size_t r = 0; r < outlines.size(); ++r) {
    const PlaneBasis& frame = scene.primitives[r].frame;
    for (const Outline& outline : outlines[r])
      for (std::size_t s = 0; s < outline.size(); ++s) {
        const Eigen::Vector3d from = frame.lift(outline[s].start);
        const Eigen::Vector3d to = frame.lift(endOf(outline, s));
        if (outline[s].neighbour == no_index &&
            (to - from).norm() > shortest_wall * scene.spacing)
          feet.push_back({from, to, (to - from).cross(frame.normal).normalized()});
      }
  }
  std::stable_sort(feet.begin(), feet.end(), [](const Foot& a, const Foot& b) {
    return a.length() > b.length();
  });
  return feet;
}

/// Each stray goes to the nearest wall that it is straight above or below a foot of.
void
addStrays(SupportPlanes& planes, const std::vector<Foot>& feet, const Scene& scene)
{
  std::vector<Index> choices(scene.strays.size(), no_index);
  forEachIndex(choices.size(), [&](std::size_t s) {
    const Eigen::Vector3d stray = scene.strays[s].cast<double>();
    double least = std::numeric_limits<double>::infinity();
    for (const Foot& foot : feet)
      if (std::abs(foot.outward.dot(stray - foot.from)) < scene.tolerance) {
        const Eigen::Vector3d along = foot.to - foot.from;
        const double share = along.dot(stray - foot.from) / along.squaredNorm();
        const double distance = (stray - foot.from - share * along).norm();
        if (share >= 0 && share <= 1 &&
            distance < std::min(least, tallest_wall * scene.spacing)) {
          least = distance;
          choices[s] = foot.plane;
        }
      }
  });
  for (std::size_t s = 0; s < choices.size(); ++s)
    if (choices[s] != no_index) {
      SupportPlane& plane = planes[choices[s]];
      plane.votes.push_back({plane.frame.project(scene.strays[s].cast<double>()),
                             static_cast<float>(scene.stray_area),
                             static_cast<float>(scene.spacing),
                             no_index});
    }
}

} // namespace

void
addWalls(SupportPlanes& planes,
         const Scene& scene,
         const Contacts& contacts,
         double simplicity)
{
  const double near = std::max(scene.spacing, scene.tolerance);
  std::vector<Foot> feet = findFeet(scene, contacts, simplicity);
  for (Foot& foot : feet) {
    const auto serves = [&](const SupportPlane& plane) {
      return std::abs(plane.frame.normal.dot(foot.outward)) > wall_cosine &&
             std::max(std::abs(plane.frame.height(foot.from)),
                      std::abs(plane.frame.height(foot.to))) < near;
    };
    foot.plane = std::find_if(planes.begin(), planes.end(), serves) - planes.begin();
    if (foot.plane == planes.size())
      planes.push_back({SupportPlane::made, {foot.from, foot.outward}});
    SupportPlane& plane = planes[foot.plane];
    const int steps = static_cast<int>(std::ceil(foot.length() / near));
    for (int step = 0; step <= steps; ++step)
      plane.votes.push_back(
          {plane.frame.project(foot.from + (foot.to - foot.from) * step / steps),
           0,
           static_cast<float>(near),
           no_index});
  }
  addStrays(planes, feet, scene);
}

} // namespace vsa_pcl::solid
