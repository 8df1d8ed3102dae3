// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/geometry/upright.h>
#include <vsa_pcl/meshing/outline/sweep_rays.h>
#include <vsa_pcl/search/morton_order.h>

namespace vsa_pcl {

std::optional<SweepRays>
SweepRays::find(const Scan& scan, const Scene& scene, const Labels& labels)
{
  if (scan.sensor != Sensor::spinning || scan.viewpoint.is_sky)
    return std::nullopt;
  SweepRays rays(scan, scene, labels);
  return rays.measureGaps() ? std::optional(std::move(rays)) : std::nullopt;
}

SweepRays::SweepRays(const Scan& scan, const Scene& scene, const Labels& labels)
: scan_(scan)
, scene_(scene)
, labels_(labels)
, viewpoint_(scene.fromCloud(scan.viewpoint.position + scan.origin))
, upright_(turnUpright(scan.viewpoint.axis))
{
  Points directions(labels.size());
  forEachIndex(labels.size(),
               [&](Index site) { directions[site] = toward(at(site)).cast<float>(); });
  sites_ = mortonOrder(directions);
  tree_ = BoxTree(gather(directions, sites_));
}

bool
SweepRays::measureGaps()
{
  constexpr std::size_t sample_size = 512;
  constexpr std::size_t window = 16;
  constexpr double upper_fraction = 0.8;
  constexpr float min_angle = 1e-3F; // Nearer directions are returns of the same ray
  constexpr float max_gap = 0.17F;
  // The fraction of the rays whose nearest neighbour must be at the same elevation.
  constexpr double min_horizontal = 0.75;
  const Points& directions = tree_.points();
  std::vector<std::pair<double, double>> sample;
  double horizontal = 0;
  for (std::size_t n = 0; n < sample_size; ++n) {
    const Eigen::Vector3f& own = directions[n * directions.size() / sample_size];
    std::array<float, 2> nearest{max_gap * max_gap, max_gap * max_gap};
    tree_.visitNear(own, nearest[1], [&](const BoxTree::Hit& hit) {
      const float rise = directions[hit.second].z() - own.z();
      float& minimum = nearest[2 * rise * rise > hit.first * (1 - own.z() * own.z())];
      minimum =
          hit.first > min_angle * min_angle ? std::min(minimum, hit.first) : minimum;
      return nearest[1];
    });
    horizontal += nearest[0] < nearest[1];
    sample.emplace_back(own.z(), std::sqrt(nearest[1]));
  }
  std::sort(sample.begin(), sample.end());
  for (auto first = sample.begin(); first != sample.end(); first += window)
    gaps_.emplace_back(first[window / 2].first,
                       quantile(decltype(sample)(first, first + window),
                                upper_fraction,
                                [](const auto& item) { return item.second; }));
  return horizontal > min_horizontal * sample_size;
}

double
SweepRays::gapAt(const Eigen::Vector3d& direction) const
{
  const auto above = std::lower_bound(
      gaps_.begin() + 1, gaps_.end() - 1, std::pair(direction.z(), 0.0));
  return std::max(above[-1].second, above->second);
}

std::optional<Visibility>
SweepRays::visibilityOf(const PlanarPatch& patch) const
{
  if (std::abs(patch.basis.signedDistance(viewpoint_)) < 2 * patch.tolerance)
    return std::nullopt;
  const auto spacing_at = [this, &basis = patch.basis](const Eigen::Vector2d& at) {
    const Eigen::Vector3d ray = basis.lift(at) - viewpoint_;
    const Eigen::Vector3d up = ray.cross(scan_.viewpoint.axis).cross(ray).normalized();
    return gapAt(upright_ * ray.normalized()) * ray.norm() *
           (up - ray * (basis.normal.dot(up) / basis.normal.dot(ray))).norm();
  };
  const auto evidence_along = [this, &patch](const Eigen::Vector2d& from,
                                             const Eigen::Vector2d& to) {
    return evidenceAlong(patch, patch.basis.lift(from), patch.basis.lift(to));
  };
  return Visibility{spacing_at, evidence_along};
}

Evidence
SweepRays::evidenceAlong(const PlanarPatch& patch,
                         const Eigen::Vector3d& from,
                         const Eigen::Vector3d& to) const
{
  constexpr double max_steps = 32;
  const double gaps = (toward(to) - toward(from)).norm() / gapAt(toward(from));
  const int steps = 2 + static_cast<int>(std::min(max_steps, gaps));
  Evidence evidence = Evidence::surface;
  for (int step = 1; step < steps && evidence != Evidence::opening; ++step)
    evidence = std::max(evidence, evidenceAt(patch, from + (to - from) * step / steps));
  return evidence;
}

Evidence
SweepRays::evidenceAt(const PlanarPatch& patch, const Eigen::Vector3d& place) const
{
  constexpr double max_gaps = 0.8; // No direction is more than half a gap from a ring
  const double angle = max_gaps * gapAt(toward(place));
  BoxTree::Hit nearest{static_cast<float>(angle * angle), no_index};
  tree_.visitNear(toward(place).cast<float>(), nearest.first, [&](const auto& hit) {
    return (nearest = std::min(nearest, hit)).first;
  });
  if (nearest.second == no_index)
    return Evidence::none;
  const auto depth_behind = [&](const Plane& plane, const Eigen::Vector3d& point) {
    return plane.signedDistance(viewpoint_) > 0 ? -plane.signedDistance(point)
                                                : plane.signedDistance(point);
  };
  const Index site = sites_[nearest.second];
  const double depth = depth_behind(patch.basis, at(site));
  const Label label = labels_[site];
  bool is_open = depth > patch.tolerance;
  if (depth < -patch.tolerance) {
    // The ray ended in front of the plane. That need not be an occlusion: the floor
    // before a wall hides none of it, though the ray ended far earlier.
    const PlanarPatch* other = label == unassigned ? nullptr : &scene_.patches[label];
    is_open = other != nullptr && other->region != unassigned
                  ? depth_behind(other->basis, place) > other->tolerance
                  : (at(site) - viewpoint_).norm() < (place - viewpoint_).norm();
  }
  return is_open ? Evidence::opening : Evidence::surface;
}

} // namespace vsa_pcl
