// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/signed_graph.h>
#include <vsa_pcl/segmentation/orientation.h>
#include <vsa_pcl/segmentation/visibility.h>

#include <map>

// All evidence is a length: that of a crease, or the width of a region that is seen.

namespace vsa_pcl {
namespace {

/// The view counts so many widths if all is in sight, which outweighs a region's whole
/// border. It falls as more than `least_hidden` of what has no front yet is hidden,
/// until any crease of some length outweighs it.
constexpr double most_trust = 4;
constexpr double least_trust = 0.1;
constexpr double least_hidden = 0.01;

/// Only breaks ties.
constexpr double faint = 1e-6;

/// Of an even strip with that variance.
double
lengthOf(double variance)
{
  return std::sqrt(12 * variance);
}

/// Where two regions meet.
struct Crease {
  Moments middles; ///< Of its edges
  double likeness = 0;
};

/// Positive if the planes face alike across the step from one to the other. Mirrored
/// at the step's middle, the one normal is then the other (Xie, McDonnell and Qin,
/// 2003).
double
likenessAcross(const Plane& a, const Plane& b, const Eigen::Vector3d& step)
{
  constexpr double parallel = 0.95;
  const Eigen::Vector3d way = step.normalized();
  const double cosine = a.normal.dot(b.normal);
  const double likeness = cosine - 2 * a.normal.dot(way) * b.normal.dot(way);
  // One plane above the other may be the two sides of a wall, or two levels.
  return std::abs(cosine) > parallel && likeness * cosine < 0 ? 0 : likeness;
}

void
linkCreases(SignedGraph& graph,
            const Scan& scan,
            const Labels& labels,
            const Edges& border_edges,
            const std::vector<UnorientedRegion>& regions)
{
  constexpr double few_edges = 4; // So few may agree by chance
  std::map<std::pair<Label, Label>, Crease> creases;
  for (const auto& [i, j] : border_edges) {
    const Label a = labels[i];
    const Label b = labels[j];
    if (a == unassigned || b == unassigned || a == b ||
        (regions[a].votes.areClear() && regions[b].votes.areClear()))
      continue;
    const Eigen::Vector3d from = regions[a].plane.project(scan.pointOf(i));
    const Eigen::Vector3d to = regions[b].plane.project(scan.pointOf(j));
    Crease& crease = creases[std::minmax(a, b)];
    crease.middles.add((from + to) / 2);
    crease.likeness += likenessAcross(regions[a].plane, regions[b].plane, to - from);
  }
  // Where one region passes through the other, the edges cancel, and this is about
  // zero.
  for (const auto& [pair, crease] : creases) {
    const double likeness = crease.likeness / (crease.middles.weight + few_edges);
    graph.link(pair.first,
               pair.second,
               likeness * std::abs(likeness) *
                   lengthOf(crease.middles.principalAxes().variances[2]));
  }
}

double
widthOf(const Moments& sums)
{
  const Eigen::Vector3d variances = sums.principalAxes().variances;
  return lengthOf(std::sqrt(variances[1] * variances[2]));
}

double
trustIn(const std::vector<Sight>& sights, const std::vector<UnorientedRegion>& regions)
{
  double all = 0;
  double hidden = 0;
  for (std::size_t label = 0; label < regions.size(); ++label) {
    all += regions[label].votes.areClear() ? 0 : regions[label].sums.weight;
    hidden += regions[label].sums.weight * sights[label].hidden;
  }
  return std::max(least_trust,
                  most_trust * least_hidden / std::max(hidden / all, least_hidden));
}

} // namespace

std::vector<bool>
findPlanesToFlip(const Scan& scan,
                 const Labels& labels,
                 const Edges& border_edges,
                 const std::vector<UnorientedRegion>& regions)
{
  std::vector<bool> turned;
  bool is_any_open = false;
  for (const UnorientedRegion& region : regions) {
    const bool is_open = region.sums.weight > 0 && !region.votes.areClear();
    turned.push_back(is_open ? region.plane.height(scan.viewpoint.position) < 0
                             : region.votes.back > region.votes.front);
    is_any_open = is_any_open || is_open;
  }
  if (!is_any_open || scan.viewpoint.sees_all)
    return turned;

  const auto as_it_is = static_cast<Index>(regions.size());
  SignedGraph graph(regions.size() + 1);
  linkCreases(graph, scan, labels, border_edges, regions);
  const std::vector<Sight> sights = lookAtRegions(scan, labels, regions);
  const double trust = trustIn(sights, regions);
  const double size =
      std::max<double>(scan.tree.nodes()[0].box.diagonal().norm(), faint);
  for (Index label = 0; label < regions.size(); ++label) {
    const UnorientedRegion& region = regions[label];
    if (region.sums.weight == 0)
      continue;
    if (region.votes.areClear())
      graph.link(label, as_it_is, (turned[label] ? -size : size) / faint);
    else
      graph.link(label,
                 as_it_is,
                 trust * widthOf(region.sums) * sights[label].facing +
                     std::copysign(faint * size,
                                   region.plane.height(scan.viewpoint.position)));
  }
  turned = std::move(graph).findOpposites(as_it_is);
  turned.pop_back();
  return turned;
}

} // namespace vsa_pcl
