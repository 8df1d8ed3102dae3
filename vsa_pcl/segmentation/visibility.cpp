// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/segmentation/visibility.h>

namespace vsa_pcl {
namespace {

/// The scan gets so many lines of sight, which tell a hidden share of one percent, and
/// each region at least so many.
constexpr double lines_in_all = 256;
constexpr double least_lines = 3;

/// Below this cosine a plane is edge-on, and which side shows is less and less sure.
constexpr double edge_on = 0.1;
/// An airborne sensor looks aside by up to about this tangent, and so sees walls.
constexpr double sky_tilt = 0.5;
/// Behind one surface lies the far side of a body, and behind two the near side of the
/// next. That is a guess, as some surfaces have no far side in the scan.
constexpr double hidden_weight = 0.25;
/// From the sky, a level face under another is a lower roof or the ground, unless its
/// creases say that it is an underside.
constexpr double level_cosine = 0.9;
constexpr double hidden_level_weight = 0.02;

/// Sites at even steps through each region that has no front yet.
std::vector<Indices>
pickSites(const Scan& scan,
          const Labels& labels,
          const std::vector<UnorientedRegion>& regions)
{
  std::vector<double> steps;
  std::vector<double> waits;
  for (const UnorientedRegion& region : regions) {
    steps.push_back(
        std::min(region.sums.weight / least_lines, scan.entryCount() / lines_in_all));
    waits.push_back(region.votes.areClear() ? std::numeric_limits<double>::infinity()
                                            : steps.back() / 2);
  }
  std::vector<Indices> picked(regions.size());
  for (Index entry = 0; entry < labels.size(); ++entry) {
    const Label label = labels[entry];
    if (label == unassigned || std::isinf(waits[label]))
      continue;
    if (--waits[label] <= 0) {
      waits[label] += steps[label];
      picked[label].push_back(scan.siteOf(entry));
    }
  }
  return picked;
}

class Viewer {
public:
  Viewer(const Scan& scan,
         const Labels& labels,
         const std::vector<UnorientedRegion>& regions)
  : scan_(scan)
  , labels_(labels)
  , regions_(regions)
  {}

  Sight
  look(Label label, Index site)
  {
    const Plane& plane = regions_[label].plane;
    const Eigen::Vector3d start = plane.project(scan_.pointOf(site));
    Sight sight{0, 1};
    const double behind_one =
        scan_.viewpoint.is_sky && std::abs(plane.normal.z()) > level_cosine
            ? hidden_level_weight
            : -hidden_weight;
    const auto follow = [&](const Eigen::Vector3d& way) {
      const double side =
          std::clamp(plane.normal.dot(way.normalized()) / edge_on, -1.0, 1.0);
      const int count = countCrossings(label, start, way);
      sight.facing += side * (count == 0       ? 1
                              : count % 2 == 0 ? hidden_weight
                                               : behind_one);
      sight.hidden = count == 0 ? 0 : sight.hidden;
    };
    if (!scan_.viewpoint.is_sky) {
      follow(scan_.viewpoint.positionFor(scan_.rows[site]) - start);
      return sight;
    }
    const double beyond = 2 * scan_.tree.nodes()[0].box.diagonal().norm();
    for (const double side : {1, -1})
      if (const Eigen::Vector3d way =
              Eigen::Vector3d::UnitZ() + side * sky_tilt * plane.normal;
          side * way.dot(plane.normal) > 0)
        follow(beyond * way);
    sight.facing = std::clamp(sight.facing, -1.0, 1.0);
    return sight;
  }

private:
  /// The number of other regions that the line passes through.
  int
  countCrossings(Label own, const Eigen::Vector3d& start, const Eigen::Vector3d& way)
  {
    constexpr float growth = 0.15F; // Closes the gaps between the leaves of a surface
    int count = 0;
    tried_.assign(1, own);
    scan_.tree.visitAlong(
        start.cast<float>(), way.cast<float>(), growth, [&](const BoxTree::Node& leaf) {
          const Label label = labels_[(leaf.first + leaf.last) / 2];
          if (label == unassigned ||
              std::count(tried_.begin(), tried_.end(), label) > 0)
            return;
          const Plane& plane = regions_[label].plane;
          const double share = -plane.height(start) / plane.normal.dot(way);
          const Eigen::Vector3d place = start + share * way;
          if (!(share > 0 && share < 1 &&
                leaf.box.exteriorDistance(place.cast<float>()) <
                    leaf.box.sizes().maxCoeff()))
            return;
          tried_.push_back(label);
          count += isAmid(label, place, leaf.box.sizes().squaredNorm());
        });
    return count;
  }

  /// Whether the nearest sites are the region's, and lie all around the place.
  bool
  isAmid(Label label, const Eigen::Vector3d& place, float squared_reach)
  {
    constexpr std::size_t nearest = 8;
    // Their mean offset over their mean distance is 0.64 on a straight border.
    constexpr double lopsided = 0.55;
    scan_.tree.search(place.cast<float>(), nearest, squared_reach, hits_);
    Eigen::Vector3d offsets = Eigen::Vector3d::Zero();
    double distances = 0;
    std::size_t own = 0;
    for (const auto& [squared_distance, site] : hits_)
      if (labels_[site] == label) {
        const Eigen::Vector3d offset =
            regions_[label].plane.project(scan_.pointOf(site)) - place;
        offsets += offset;
        distances += offset.norm();
        ++own;
      }
    return 2 * own > nearest && offsets.norm() < lopsided * distances;
  }

  const Scan& scan_;
  const Labels& labels_;
  const std::vector<UnorientedRegion>& regions_;
  Labels tried_;
  std::vector<BoxTree::Hit> hits_;
};

} // namespace

std::vector<Sight>
lookAtRegions(const Scan& scan,
              const Labels& labels,
              const std::vector<UnorientedRegion>& regions)
{
  constexpr std::size_t regions_per_job = 8;
  const std::vector<Indices> picked = pickSites(scan, labels, regions);
  scan.tree.nodes(); // Within the loop, one thread would have to make them
  std::vector<Sight> sights(regions.size());
  forEachIndex(regions.size(), regions_per_job, [&](Label label) {
    Viewer viewer(scan, labels, regions);
    for (const Index site : picked[label]) {
      const Sight sight = viewer.look(label, site);
      sights[label].facing += sight.facing / picked[label].size();
      sights[label].hidden += sight.hidden / picked[label].size();
    }
  });
  return sights;
}

} // namespace vsa_pcl
