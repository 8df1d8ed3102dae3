// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/tracking/sightings.h>

namespace vsa_pcl::tracking {
namespace {

/// Calls `visit(label, point)` for the labelled ones among `count` evenly spread sites.
template <typename Visit>
void
visitSample(const Scan& scan,
            const Regions& regions,
            std::size_t count,
            std::size_t number,
            const Visit& visit)
{
  constexpr double golden_share = 0.6180339887498949;
  count = std::min(count, scan.rows.size());
  const double stride = static_cast<double>(scan.rows.size()) / count;
  const double start = std::fmod(number * golden_share, 1.0);
  for (std::size_t n = 0; n < count; ++n) {
    const auto site = static_cast<Index>((n + start) * stride);
    if (const Label label = regions.labels[scan.rows[site]]; label != unassigned)
      visit(label, scan.origin + scan.pointOf(site));
  }
}

// Two errors of a region's plane are small in one scan, but would not average out in a
// map: along a crease, it holds points of its neighbour, and the noise runs along the
// sensor's rays, which tilts a least-squares plane toward them.

/// For each region, the sums about the sensor over a sample that keeps clear of
/// creases.
std::vector<RunningSums>
sumInteriors(const Scan& scan,
             const Regions& regions,
             const Eigen::Vector3d& eye,
             std::size_t number)
{
  constexpr std::size_t sample_size = 25000;
  // In tolerances. The first is measured where the ray meets the region's plane, and is
  // the wider, so that a point's own noise does not decide.
  constexpr double crease_width = 0.8;
  constexpr double foreign_distance = 0.4;
  std::vector<RunningSums> sums(regions.list.size());
  const auto add = [&](Label label, const Eigen::Vector3d& point) {
    const Region& region = regions.list[label];
    const Eigen::Vector3d ray = point - eye;
    const Eigen::Vector3d foot =
        point - region.plane.signedDistance(point) / region.plane.normal.dot(ray) * ray;
    for (const Index neighbour : region.neighbours)
      if (const Plane& other = regions.list[neighbour].plane;
          regions.list[neighbour].size > region.size / 4 &&
          (std::abs(other.signedDistance(foot)) < crease_width * region.tolerance ||
           std::abs(other.signedDistance(point)) < foreign_distance * region.tolerance))
        return;
    sums[label].add(ray.x(), ray.y(), ray.z());
  };
  visitSample(scan, regions, sample_size, number, add);
  return sums;
}

/// The plane that minimises the errors of the ranges, for sums about the sensor.
Plane
fitAlongRays(const Moments& sums, const Eigen::Vector3d& eye)
{
  const Eigen::Matrix3d c = sums.covariance();
  Eigen::Matrix3d adjugate; // Unlike the inverse, it exists for points without noise
  adjugate << c.col(1).cross(c.col(2)), c.col(2).cross(c.col(0)),
      c.col(0).cross(c.col(1));
  return {eye + sums.centroid(), -(adjugate * sums.centroid()).normalized()};
}

} // namespace

std::vector<Sighting>
listSightings(const Scan& scan,
              const Regions& regions,
              const std::optional<Eigen::Isometry3d>& pose,
              std::size_t number)
{
  constexpr std::size_t least_samples = 3000;
  constexpr std::size_t samples_per_region = 16;
  constexpr double least_interior = 30;
  constexpr double min_cosine = 0.995; // Roughness tilts a fit along grazing rays
  const Eigen::Isometry3d motion = pose.value_or(Eigen::Isometry3d::Identity());
  std::vector<Vertices> samples(regions.list.size());
  visitSample(scan,
              regions,
              std::max(least_samples, samples_per_region * samples.size()),
              number,
              [&](Label label, const Eigen::Vector3d& point) {
                samples[label].push_back(motion * point);
              });
  const Eigen::Vector3d eye = scan.origin + scan.viewpoint.position;
  const std::vector<RunningSums> interiors =
      pose && (scan.sensor == Sensor::camera || scan.sensor == Sensor::spinning)
          ? sumInteriors(scan, regions, eye, number)
          : std::vector<RunningSums>();
  // Points that are exactly on their plane still have the precision of floats.
  const double least_tolerance = std::max(1e-6 * scan.scale.extent, 1e-30);

  std::vector<Sighting> sightings;
  sightings.reserve(samples.size());
  for (std::size_t r = 0; r < samples.size(); ++r) {
    const Region& region = regions.list[r];
    Primitive surface =
        region.curved ? region.curved->surface : Primitive(region.plane);
    Eigen::Vector3d centroid = region.centroid;
    Moments sums = region.sums;
    double weight = region.size;
    if (!interiors.empty() && !region.curved) {
      const Moments interior = interiors[r].moments();
      weight = 1; // Unless it has an interior
      if (const Plane plane = fitAlongRays(interior, eye);
          interior.weight >= least_interior &&
          plane.normal.dot(region.plane.normal) > min_cosine) {
        surface = Primitive(plane);
        centroid = plane.centre;
        sums = interior;
        weight = interior.weight;
      }
    }
    surface.anchor = motion * surface.anchor;
    surface.axes = motion.linear() * surface.axes;
    if (samples[r].empty())
      samples[r].push_back(motion * centroid);
    sightings.push_back({Extent(surface,
                                motion * centroid,
                                sums.rotated(motion.linear()).covariance(),
                                weight,
                                std::max(region.tolerance, least_tolerance),
                                samples[r]),
                         std::min((centroid - eye).norm(), scan.scale.extent)});
  }
  return sightings;
}

} // namespace vsa_pcl::tracking
