// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/segmentation/visibility.h>

namespace vsa_pcl {
namespace {

/// The number of lines of sight for the whole scan, which is enough to detect one
/// percent of occlusion, and the minimum number for each region.
constexpr double total_rays = 256;
constexpr double min_rays = 3;

/// Below this cosine a plane is seen edge-on, and the evidence for its visible side
/// fades to zero.
constexpr double edge_on_cosine = 0.1;
/// Below this one no sensor gets a return, so the plane counts as occluded. That is how
/// a floor appears from an origin that lies on it.
constexpr double grazing_cosine = 0.01;
/// The tangent of the largest usual scan angle of an airborne sensor, which lets it
/// see walls.
constexpr double sky_tilt = 0.5;
/// The weight of an occluded line of sight. Behind one surface lies the far side of an
/// object, and behind two lies the near side of the next object. This parity rule is
/// only a guess, as some surfaces have no far side in the scan.
constexpr double occluded_weight = 0.25;
/// Behind more surfaces than this, their parity tells nothing.
constexpr int most_occluders = 4;
/// Seen from the sky, a horizontal face below another is taken for a lower roof or the
/// ground, unless its creases show that it is an underside.
constexpr double horizontal_cosine = 0.9;
constexpr double occluded_horizontal_weight = 0.02;

/// Returns evenly spaced sample sites for each region that its normals do not orient.
std::vector<Indices>
pickSites(const Scan& scan,
          const Labels& labels,
          const std::vector<UnorientedRegion>& regions)
{
  std::vector<double> steps;
  std::vector<double> countdowns;
  for (const UnorientedRegion& region : regions) {
    steps.push_back(
        std::min(region.sums.weight / min_rays, scan.entryCount() / total_rays));
    countdowns.push_back(region.votes.areDecisive()
                             ? std::numeric_limits<double>::infinity()
                             : steps.back() / 2);
  }
  std::vector<Indices> picked(regions.size());
  for (Index entry = 0; entry < labels.size(); ++entry) {
    const Label label = labels[entry];
    if (label == unassigned || std::isinf(countdowns[label]))
      continue;
    if (--countdowns[label] <= 0) {
      countdowns[label] += steps[label];
      picked[label].push_back(scan.siteOf(entry));
    }
  }
  return picked;
}

class RayCaster {
public:
  RayCaster(const Scan& scan,
            const Labels& labels,
            const std::vector<UnorientedRegion>& regions)
  : scan_(scan)
  , labels_(labels)
  , regions_(regions)
  {}

  RegionVisibility
  visibilityAt(Label label, Index site)
  {
    const Plane plane = regions_[label].planeAt(scan_.pointOf(site));
    const Eigen::Vector3d start = plane.project(scan_.pointOf(site));
    RegionVisibility visibility{0, 1};
    const double behind_one =
        scan_.viewpoint.is_sky &&
                std::abs(plane.normal.dot(scan_.up)) > horizontal_cosine
            ? occluded_horizontal_weight
            : -occluded_weight;
    const auto castRay = [&](const Eigen::Vector3d& direction) {
      const double cosine = plane.normal.dot(direction.normalized());
      const double side = std::clamp(cosine / edge_on_cosine, -1.0, 1.0);
      const int count = countOccluders(label, start, direction);
      visibility.facing += side * (count == 0               ? 1
                                   : count > most_occluders ? 0
                                   : count % 2 == 0         ? occluded_weight
                                                            : behind_one);
      if (count == 0 && std::abs(cosine) > grazing_cosine)
        visibility.occluded = 0;
    };
    if (!scan_.viewpoint.is_sky) {
      castRay(scan_.viewpoint.positionFor(scan_.rows[site]) - start);
      return visibility;
    }
    const double beyond = 2 * scan_.tree.nodes()[0].box.diagonal().norm();
    for (const double side : {1, -1})
      if (const Eigen::Vector3d direction = scan_.up + side * sky_tilt * plane.normal;
          side * direction.dot(plane.normal) > 0)
        castRay(beyond * direction);
    visibility.facing = std::clamp(visibility.facing, -1.0, 1.0);
    return visibility;
  }

private:
  /// Returns the number of other regions that the segment from `start` to
  /// `start + direction` intersects. It stops counting beyond `most_occluders`.
  int
  countOccluders(Label own,
                 const Eigen::Vector3d& start,
                 const Eigen::Vector3d& direction)
  {
    constexpr float growth = 0.15F; // Closes the gaps between a surface's leaf boxes
    int count = 0;
    tried_.assign(1, {own, start});
    scan_.tree.visitAlong(
        start.cast<float>(),
        direction.cast<float>(),
        growth,
        [&] { return count > most_occluders; },
        [&](const BoxTree::Node& leaf) {
          const Index middle = (leaf.first + leaf.last) / 2;
          const Label label = labels_[middle];
          // A line meets a plane once, but may meet a curved surface again further on.
          const auto is_tried = [&](const std::pair<Label, Eigen::Vector3d>& hit) {
            return hit.first == label &&
                   (regions_[label].curved == nullptr ||
                    leaf.box.exteriorDistance(hit.second.cast<float>()) <
                        2 * leaf.box.sizes().maxCoeff());
          };
          if (label == unassigned ||
              std::any_of(tried_.begin(), tried_.end(), is_tried))
            return;
          const Plane plane = regions_[label].planeAt(scan_.pointOf(middle));
          const double t = -plane.signedDistance(start) / plane.normal.dot(direction);
          const Eigen::Vector3d position = start + t * direction;
          if (!(t > 0 && t < 1 &&
                leaf.box.exteriorDistance(position.cast<float>()) <
                    leaf.box.sizes().maxCoeff()))
            return;
          tried_.emplace_back(label, position);
          count += isInterior(label, position, leaf.box.sizes().squaredNorm());
        });
    return count;
  }

  /// Returns whether a position is in the interior of a region: most of its nearest
  /// sites belong to the region, and they surround it.
  bool
  isInterior(Label label, const Eigen::Vector3d& position, float squared_reach)
  {
    constexpr std::size_t nearest = 8;
    // On a straight boundary, the length of the sites' mean offset is 0.64 of their
    // mean distance.
    constexpr double max_offset_ratio = 0.55;
    scan_.tree.search(position.cast<float>(), nearest, squared_reach, hits_);
    Eigen::Vector3d offsets = Eigen::Vector3d::Zero();
    double distances = 0;
    std::size_t own = 0;
    for (const auto& [squared_distance, site] : hits_)
      if (labels_[site] == label) {
        const Eigen::Vector3d offset =
            regions_[label].planeAt(position).project(scan_.pointOf(site)) - position;
        offsets += offset;
        distances += offset.norm();
        ++own;
      }
    return 2 * own > nearest && offsets.norm() < max_offset_ratio * distances;
  }

  const Scan& scan_;
  const Labels& labels_;
  const std::vector<UnorientedRegion>& regions_;
  std::vector<std::pair<Label, Eigen::Vector3d>> tried_; ///< The hits so far
  std::vector<BoxTree::Hit> hits_;
};

} // namespace

std::vector<RegionVisibility>
estimateVisibility(const Scan& scan,
                   const Labels& labels,
                   const std::vector<UnorientedRegion>& regions)
{
  constexpr std::size_t regions_per_job = 8;
  const std::vector<Indices> picked = pickSites(scan, labels, regions);
  // Build them now; inside the parallel loop, one thread would do it alone.
  scan.tree.nodes();
  std::vector<RegionVisibility> visibilities(regions.size());
  forEachIndex(regions.size(), regions_per_job, [&](Label label) {
    RayCaster caster(scan, labels, regions);
    for (const Index site : picked[label]) {
      const RegionVisibility visibility = caster.visibilityAt(label, site);
      visibilities[label].facing += visibility.facing / picked[label].size();
      visibilities[label].occluded += visibility.occluded / picked[label].size();
    }
  });
  return visibilities;
}

} // namespace vsa_pcl
