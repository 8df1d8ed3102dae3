// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/search/nearest_points.h>
#include <vsa_pcl/segmentation/warm_start.h>

namespace vsa_pcl {

WarmStart::WarmStart(const Scan& scan, const Regions& regions)
: motion_(Eigen::Translation3d(-scan.origin))
{
  constexpr Index max_samples = 30000;
  constexpr double reach_spacings = 10;
  const Index stride = 1 + scan.rows.size() / max_samples;
  const Indices sites = everyNth(scan.rows.size(), stride);
  const auto earlier = std::make_shared<Earlier>();
  earlier->tree = BoxTree(gather(scan.sites(), sites));
  earlier->labels = gather(regions.labels, gather(scan.rows, sites));
  for (const Region& region : regions.list) {
    earlier->planes.push_back({region.plane.centre - scan.origin, region.plane.normal});
    earlier->tolerances.push_back(region.curved ? 0 : region.tolerance);
  }
  earlier->reach = reach_spacings * scan.scale.spacing * std::sqrt(stride);
  earlier_ = earlier;
}

WarmStart
WarmStart::seenFrom(const Eigen::Isometry3d& motion) const
{
  WarmStart moved = *this;
  moved.motion_ = motion_ * motion;
  return moved;
}

Labels
WarmStart::label(const Points& points, const Eigen::Vector3d& origin) const
{
  constexpr double min_share = 0.7;
  const Earlier& earlier = *earlier_;
  Labels labels(points.size(), unassigned);
  std::vector<std::uint8_t> fits(points.size());
  Points moved(points.size());
  forEachIndex(points.size(), [&](Index i) {
    moved[i] = (motion_ * (origin + points[i].cast<double>())).cast<float>();
  });
  const Indices nearest =
      findNearestPoints(earlier.tree, moved, static_cast<float>(earlier.reach));
  forEachIndex(points.size(), [&](Index i) {
    if (nearest[i] != no_index)
      labels[i] = earlier.labels[nearest[i]];
    fits[i] =
        labels[i] != unassigned &&
        std::abs(earlier.planes[labels[i]].signedDistance(moved[i].cast<double>())) <
            earlier.tolerances[labels[i]];
  });
  std::vector<double> surpluses(earlier.planes.size());
  for (std::size_t i = 0; i < labels.size(); ++i)
    if (labels[i] != unassigned)
      surpluses[labels[i]] += fits[i] - min_share;
  for (std::size_t i = 0; i < labels.size(); ++i)
    if (fits[i] == 0 || surpluses[labels[i]] < 0)
      labels[i] = unassigned;
  return labels;
}

std::vector<Plane>
WarmStart::planes(const Eigen::Vector3d& origin) const
{
  const Eigen::Isometry3d back = motion_.inverse();
  std::vector<Plane> moved;
  moved.reserve(earlier_->planes.size());
  for (const Plane& plane : earlier_->planes)
    moved.push_back({back * plane.centre - origin, back.linear() * plane.normal});
  return moved;
}

} // namespace vsa_pcl
