// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/gather.h>
#include <vsa_pcl/geometry/triangle_tree.h>
#include <vsa_pcl/meshing/measures.h>
#include <vsa_pcl/meshing/objects/free_space.h>
#include <vsa_pcl/search/morton_order.h>

namespace vsa_pcl::objects {

FreeSpace::FreeSpace(const Scan& scan)
: scan_(scan)
, eye_(scan.viewpoint.position + scan.origin)
{
  Points directions;
  directions.reserve(scan.rows.size());
  for (Index site = 0; site < scan.rows.size(); ++site)
    directions.emplace_back(
        (scan.pointOf(site) - scan.viewpoint.position).normalized().cast<float>());
  sites_ = mortonOrder(directions);
  directions_ = BoxTree(gather(directions, sites_));
}

Vertices
FreeSpace::findRayEnds(const Eigen::Vector3d& place, double distance) const
{
  constexpr std::size_t most_rays = 24;
  const Eigen::Vector3d ray = place - eye_;
  std::vector<BoxTree::Hit> hits;
  directions_.search(ray.normalized().cast<float>(),
                     most_rays,
                     static_cast<float>(distance * distance / ray.squaredNorm()),
                     hits);
  Vertices ends;
  for (const BoxTree::Hit& hit : hits)
    ends.emplace_back(scan_.pointOf(sites_[hit.second]) + scan_.origin);
  return ends;
}

bool
FreeSpace::isOneView(const Vertices& points, double tolerance) const
{
  // Along a silhouette, and on a face that is seen edge-on, one view has such steps
  // too.
  constexpr double step_tolerances = 5;
  constexpr double max_share = 0.4;
  const auto isLayered = [&](const Eigen::Vector3d& point) {
    const Vertices ends = findRayEnds(point, tolerance);
    return std::any_of(ends.begin(), ends.end(), [&](const Eigen::Vector3d& end) {
      return (end - point).norm() > step_tolerances * tolerance;
    });
  };
  return std::count_if(points.begin(), points.end(), isLayered) <
         max_share * points.size();
}

bool
FreeSpace::isHidden(const Eigen::Vector3d& place, double tolerance) const
{
  constexpr double clear_tolerances = 4;
  const Vertices ends = findRayEnds(place, 2 * tolerance);
  return !ends.empty() &&
         (ends[0] - eye_).norm() < (place - eye_).norm() - clear_tolerances * tolerance;
}

double
FreeSpace::shareSeenThrough(const Mesh& triangles, double tolerance) const
{
  constexpr std::size_t sample_size = 600;
  constexpr double clear_tolerances = 2;
  const double clearance = clear_tolerances * tolerance;
  // Real edges are round, and a depth camera erodes them, so the solid is shrunk.
  constexpr double scale = 0.87;
  const Vertices& vertices = triangles.vertices;
  const Vertices places = sampleTriangles(vertices, triangles.polygons, sample_size);
  Eigen::Vector3d middle = Eigen::Vector3d::Zero();
  for (const Eigen::Vector3d& place : places)
    middle += place / places.size();
  Vertices beyond;
  for (const Eigen::Vector3d& outer : places) {
    const Eigen::Vector3d place = middle + scale * (outer - middle);
    const Vertices ends = findRayEnds(place, tolerance);
    if (!ends.empty() &&
        std::all_of(ends.begin(), ends.end(), [&](const Eigen::Vector3d& end) {
          return (end - eye_).norm() > (place - eye_).norm() + clearance;
        }))
      beyond.push_back(ends[0]);
  }
  const std::vector<double> distances =
      findDistances(vertices, triangles.polygons, beyond);
  return static_cast<double>(
             std::count_if(distances.begin(),
                           distances.end(),
                           [&](double distance) { return distance > tolerance; })) /
         sample_size;
}

} // namespace vsa_pcl::objects
