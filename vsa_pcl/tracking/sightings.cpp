// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/tracking/sightings.h>

namespace vsa_pcl::tracking {
namespace {

std::vector<Vertices>
sampleRegions(const Scan& scan, const Regions& regions, std::size_t number)
{
  constexpr std::size_t least_samples = 3000;
  constexpr std::size_t per_region = 16;
  constexpr double golden_share = 0.6180339887498949;
  const std::size_t count = std::min(
      scan.rows.size(), std::max(least_samples, per_region * regions.list.size()));
  const double stride = static_cast<double>(scan.rows.size()) / count;
  const double start = std::fmod(number * golden_share, 1.0);
  std::vector<Vertices> samples(regions.list.size());
  for (std::size_t n = 0; n < count; ++n) {
    const auto site = static_cast<Index>((n + start) * stride);
    if (const Label label = regions.labels[scan.rows[site]]; label != unassigned)
      samples[label].push_back(scan.origin + scan.pointOf(site));
  }
  return samples;
}

/// The plane that minimises the errors of the ranges, for sums about the sensor.
Plane
fitAlongRays(const Moments& sums)
{
  const Eigen::Matrix3d c = sums.covariance();
  Eigen::Matrix3d adjugate; // Unlike the inverse, it exists for points without noise
  adjugate << c.col(1).cross(c.col(2)), c.col(2).cross(c.col(0)),
      c.col(0).cross(c.col(1));
  return {sums.centroid(), -(adjugate * sums.centroid()).normalized()};
}

/// A region's plane without two biases that are small in one scan, but would not
/// average out in a map. The noise runs along the rays, which tilts a least-squares
/// plane toward them. And along a crease, a region holds points of its neighbour. The
/// samples there tell how far those pull the sums.
Plane
refitForMap(const Region& region,
            const Vertices& samples,
            const Regions& regions,
            const Eigen::Vector3d& eye)
{
  // At a grazing angle, roughness would tilt it more than noise does.
  constexpr double min_cosine = 0.995;
  constexpr double crease_tolerances = 0.5;
  constexpr int rounds = 3;
  Moments sums;
  sums.add(region.centroid - eye, region.size, region.sums.covariance());
  Plane plane = fitAlongRays(sums);
  const double weight = static_cast<double>(region.size) / samples.size();
  const auto footOf = [&](const Eigen::Vector3d& ray) -> Eigen::Vector3d {
    return -plane.offset() / plane.normal.dot(ray) * ray;
  };
  Vertices at_creases;
  for (const Eigen::Vector3d& sample : samples) {
    const Eigen::Vector3d foot = eye + footOf(sample - eye);
    if (std::any_of(region.neighbours.begin(), region.neighbours.end(), [&](Index n) {
          const Plane& other = regions.list[n].plane;
          return std::min(std::abs(other.signedDistance(sample)),
                          std::abs(other.signedDistance(foot))) <
                 crease_tolerances * region.tolerance;
        })) {
      at_creases.emplace_back(sample - eye);
      sums.add(at_creases.back(), -weight);
    }
  }
  for (int round = 0; round < rounds; ++round) {
    Moments mended = sums;
    for (const Eigen::Vector3d& ray : at_creases)
      mended.add(footOf(ray), weight);
    plane = fitAlongRays(mended);
  }
  return plane.normal.dot(region.plane.normal) > min_cosine
             ? Plane{eye + plane.centre, plane.normal}
             : region.plane;
}

} // namespace

std::vector<Sighting>
listSightings(const Scan& scan,
              const Regions& regions,
              const Eigen::Isometry3d& pose,
              std::size_t number)
{
  std::vector<Vertices> samples = sampleRegions(scan, regions, number);
  const Eigen::Vector3d eye = scan.origin + scan.viewpoint.position;
  const bool has_rays =
      scan.sensor == Sensor::camera || scan.sensor == Sensor::spinning;
  // Points that are exactly on their plane still have the precision of floats.
  const double least_tolerance = std::max(1e-6 * scan.scale.extent, 1e-30);
  std::vector<Sighting> sightings;
  sightings.reserve(samples.size());
  for (const Region& region : regions.list) {
    Vertices& own = samples[sightings.size()];
    if (own.empty())
      own.push_back(region.centroid);
    Primitive surface =
        region.curved ? region.curved->surface
                      : Primitive(has_rays ? refitForMap(region, own, regions, eye)
                                           : region.plane);
    surface.anchor = pose * surface.anchor;
    surface.axes = pose.linear() * surface.axes;
    for (Eigen::Vector3d& point : own)
      point = pose * point;
    sightings.push_back({Extent(surface,
                                pose * region.centroid,
                                region.sums.rotated(pose.linear()).covariance(),
                                region.size,
                                std::max(region.tolerance, least_tolerance),
                                own),
                         std::min((region.centroid - eye).norm(), scan.scale.extent)});
  }
  return sightings;
}

} // namespace vsa_pcl::tracking
