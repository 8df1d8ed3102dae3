// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/meshing/outline/rays.h>
#include <vsa_pcl/search/morton_order.h>

namespace vsa_pcl {

std::optional<Rays>
Rays::find(const Scan& scan, const Scene& scene, const Labels& labels)
{
  if (!scan.scale.in_lines || scan.viewpoint.is_sky)
    return std::nullopt;
  Rays rays(scan, scene, labels);
  return rays.measureGaps() ? std::optional(std::move(rays)) : std::nullopt;
}

Rays::Rays(const Scan& scan, const Scene& scene, const Labels& labels)
: scan_(scan)
, scene_(scene)
, labels_(labels)
, eye_(scene.fromCloud(scan.viewpoint.position + scan.origin))
{
  Points directions(labels.size());
  forEachIndex(labels.size(),
               [&](Index site) { directions[site] = toward(at(site)).cast<float>(); });
  sites_ = mortonOrder(directions);
  tree_ = BoxTree(gather(directions, sites_));
}

bool
Rays::measureGaps()
{
  constexpr std::size_t sample_size = 512;
  constexpr std::size_t window = 16;
  constexpr double upper_share = 0.8;
  constexpr float least_angle = 1e-3F; // A ray may have several returns
  constexpr float widest_gap = 0.17F;
  constexpr double least_level = 0.75; // The share of the rays whose nearest is beside
  const Points& directions = tree_.points();
  std::vector<std::pair<double, double>> sample;
  double level = 0;
  for (std::size_t n = 0; n < sample_size; ++n) {
    const Eigen::Vector3f& own = directions[n * directions.size() / sample_size];
    std::array<float, 2> nearest{widest_gap * widest_gap, widest_gap * widest_gap};
    tree_.visitNear(own, nearest[1], [&](const BoxTree::Hit& hit) {
      const float rise = directions[hit.second].z() - own.z();
      float& least = nearest[2 * rise * rise > hit.first * (1 - own.z() * own.z())];
      least =
          hit.first > least_angle * least_angle ? std::min(least, hit.first) : least;
      return nearest[1];
    });
    level += nearest[0] < nearest[1];
    sample.emplace_back(own.z(), std::sqrt(nearest[1]));
  }
  std::sort(sample.begin(), sample.end());
  for (auto first = sample.begin(); first != sample.end(); first += window)
    gaps_.emplace_back(first[window / 2].first,
                       quantile(decltype(sample)(first, first + window),
                                upper_share,
                                [](const auto& entry) { return entry.second; }));
  return level > least_level * sample_size;
}

double
Rays::gapAt(const Eigen::Vector3d& direction) const
{
  const auto above = std::lower_bound(
      gaps_.begin() + 1, gaps_.end() - 1, std::pair(direction.z(), 0.0));
  return std::max(above[-1].second, above->second);
}

std::optional<Sightings>
Rays::sight(const Primitive& primitive) const
{
  if (std::abs(primitive.frame.height(eye_)) < 2 * primitive.tolerance)
    return std::nullopt;
  const auto spacing_at = [this, &frame = primitive.frame](const Eigen::Vector2d& at) {
    const Eigen::Vector3d ray = frame.lift(at) - eye_;
    const Eigen::Vector3d up =
        ray.cross(Eigen::Vector3d::UnitZ()).cross(ray).normalized();
    return gapAt(ray.normalized()) * ray.norm() *
           (up - ray * (frame.normal.dot(up) / frame.normal.dot(ray))).norm();
  };
  const auto shows = [this, &primitive](const Eigen::Vector2d& from,
                                        const Eigen::Vector2d& to) {
    return showAlong(primitive, primitive.frame.lift(from), primitive.frame.lift(to));
  };
  return Sightings{spacing_at, shows};
}

Evidence
Rays::showAlong(const Primitive& primitive,
                const Eigen::Vector3d& from,
                const Eigen::Vector3d& to) const
{
  constexpr double most_steps = 32;
  const double gaps = (toward(to) - toward(from)).norm() / gapAt(toward(from));
  const int steps = 2 + static_cast<int>(std::min(most_steps, gaps));
  Evidence evidence = Evidence::surface;
  for (int step = 1; step < steps && evidence != Evidence::opening; ++step)
    evidence = std::max(evidence, show(primitive, from + (to - from) * step / steps));
  return evidence;
}

Evidence
Rays::show(const Primitive& primitive, const Eigen::Vector3d& place) const
{
  constexpr double reach = 0.8; // No place is more than halfway to the next ring
  const double angle = reach * gapAt(toward(place));
  BoxTree::Hit nearest{static_cast<float>(angle * angle), no_index};
  tree_.visitNear(toward(place).cast<float>(), nearest.first, [&](const auto& hit) {
    return (nearest = std::min(nearest, hit)).first;
  });
  if (nearest.second == no_index)
    return Evidence::none;
  const auto depth_behind = [&](const Plane& plane, const Eigen::Vector3d& point) {
    return plane.height(eye_) > 0 ? -plane.height(point) : plane.height(point);
  };
  const Index site = sites_[nearest.second];
  const double depth = depth_behind(primitive.frame, at(site));
  const Label label = labels_[site];
  bool is_open = depth > primitive.tolerance;
  if (depth < -primitive.tolerance) {
    // The floor before a wall hides none of it, though the ray ended far earlier.
    const Primitive* other = label == unassigned ? nullptr : &scene_.primitives[label];
    is_open = other != nullptr && other->region != unassigned
                  ? depth_behind(other->frame, place) > other->tolerance
                  : (at(site) - eye_).norm() < (place - eye_).norm();
  }
  return is_open ? Evidence::opening : Evidence::surface;
}

} // namespace vsa_pcl
