// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/signed_graph.h>
#include <vsa_pcl/segmentation/orientation.h>
#include <vsa_pcl/segmentation/visibility.h>

#include <map>

// The regions are oriented on a SignedGraph. Creases link regions to each other, and
// visibility links each region to a reference node. Every edge weight is a length: that
// of a crease, or the width of a visible region.

namespace vsa_pcl {
namespace {

/// The weight of visibility, in widths of a region. If nothing is occluded it is the
/// maximum, which outweighs a region's whole boundary. It falls once more than
/// `min_occluded` of the unoriented points are occluded, down to a minimum that any
/// crease of moderate length outweighs.
constexpr double max_visibility_weight = 4;
constexpr double min_visibility_weight = 0.1;
constexpr double min_occluded = 0.01;

/// A relative weight that is only large enough to break ties.
constexpr double tie_breaker = 1e-6;

/// Returns the length of the uniform distribution that has this variance.
double
lengthOf(double variance)
{
  return std::sqrt(12 * variance);
}

/// The evidence from the graph edges between two regions.
struct Crease {
  Moments midpoints; ///< The moments of the edges' midpoints
  double agreement = 0;
};

/// Returns a positive value if two planes are consistently oriented across `step`,
/// which leads from a point on one to a point on the other. They are consistent if
/// reflecting one normal in the step's bisector plane gives the other (Xie, McDonnell
/// and Qin, 2003).
double
agreementAcross(const Plane& a, const Plane& b, const Eigen::Vector3d& step)
{
  constexpr double parallel = 0.95;
  const Eigen::Vector3d direction = step.normalized();
  const double cosine = a.normal.dot(b.normal);
  const double agreement =
      cosine - 2 * a.normal.dot(direction) * b.normal.dot(direction);
  // Two stacked parallel planes are ambiguous: they may be the two sides of a wall, or
  // two floors.
  return std::abs(cosine) > parallel && agreement * cosine < 0 ? 0 : agreement;
}

void
linkCreases(SignedGraph& graph,
            const Scan& scan,
            const Labels& labels,
            const Edges& border_edges,
            const std::vector<UnorientedRegion>& regions)
{
  constexpr double few_edges = 4; // Damps creases whose few edges may agree by chance
  std::map<std::pair<Label, Label>, Crease> creases;
  for (const auto& [i, j] : border_edges) {
    const Label a = labels[i];
    const Label b = labels[j];
    if (a == unassigned || b == unassigned || a == b ||
        (regions[a].votes.areDecisive() && regions[b].votes.areDecisive()))
      continue;
    const Plane first = regions[a].planeAt(scan.pointOf(i));
    const Plane second = regions[b].planeAt(scan.pointOf(j));
    const Eigen::Vector3d from = first.project(scan.pointOf(i));
    const Eigen::Vector3d to = second.project(scan.pointOf(j));
    Crease& crease = creases[std::minmax(a, b)];
    crease.midpoints.add((from + to) / 2);
    crease.agreement += agreementAcross(first, second, to - from);
  }
  // Where one region passes through the other, the edges cancel and the agreement is
  // near zero.
  for (const auto& [pair, crease] : creases) {
    const double agreement = crease.agreement / (crease.midpoints.weight + few_edges);
    graph.link(pair.first,
               pair.second,
               agreement * std::abs(agreement) *
                   lengthOf(crease.midpoints.principalAxes().variances[2]));
  }
}

double
widthOf(const Moments& sums)
{
  const Eigen::Vector3d variances = sums.principalAxes().variances;
  return lengthOf(std::sqrt(variances[1] * variances[2]));
}

double
visibilityWeight(const std::vector<RegionVisibility>& visibilities,
                 const std::vector<UnorientedRegion>& regions)
{
  double all = 0;
  double occluded = 0;
  for (std::size_t label = 0; label < regions.size(); ++label) {
    all += regions[label].votes.areDecisive() ? 0 : regions[label].sums.weight;
    occluded += regions[label].sums.weight * visibilities[label].occluded;
  }
  return std::max(min_visibility_weight,
                  max_visibility_weight * min_occluded /
                      std::max(occluded / all, min_occluded));
}

} // namespace

std::vector<bool>
findPlanesToFlip(const Scan& scan,
                 const Labels& labels,
                 const Edges& border_edges,
                 const std::vector<UnorientedRegion>& regions)
{
  std::vector<bool> flipped;
  bool is_any_undecided = false;
  for (const UnorientedRegion& region : regions) {
    const bool is_undecided = region.sums.weight > 0 && !region.votes.areDecisive();
    flipped.push_back(is_undecided
                          ? region.plane.signedDistance(scan.viewpoint.position) < 0
                          : region.votes.back > region.votes.front);
    is_any_undecided = is_any_undecided || is_undecided;
  }
  if (!is_any_undecided || scan.viewpoint.sees_all || scan.viewpoint.sees_rings)
    return flipped;

  const auto reference = static_cast<Index>(regions.size());
  SignedGraph graph(regions.size() + 1);
  linkCreases(graph, scan, labels, border_edges, regions);
  const std::vector<RegionVisibility> visibilities =
      estimateVisibility(scan, labels, regions);
  const double visibility_weight = visibilityWeight(visibilities, regions);
  const double size =
      std::max<double>(scan.tree.nodes()[0].box.diagonal().norm(), tie_breaker);
  for (Index label = 0; label < regions.size(); ++label) {
    const UnorientedRegion& region = regions[label];
    if (region.sums.weight == 0)
      continue;
    if (region.votes.areDecisive())
      graph.link(label, reference, (flipped[label] ? -size : size) / tie_breaker);
    else
      graph.link(
          label,
          reference,
          visibility_weight * widthOf(region.sums) * visibilities[label].facing +
              std::copysign(tie_breaker * size,
                            region.plane.signedDistance(scan.viewpoint.position)));
  }
  flipped = std::move(graph).findOpposites(reference);
  flipped.pop_back();
  return flipped;
}

} // namespace vsa_pcl
