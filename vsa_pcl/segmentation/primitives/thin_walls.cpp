// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/segmentation/given_labels.h>
#include <vsa_pcl/segmentation/primitives/fitting.h>
#include <vsa_pcl/segmentation/primitives/thin_walls.h>

namespace vsa_pcl::primitives {
namespace {

/// Two parallel planes.
struct Wall {
  std::size_t
  sideOf(const Eigen::Vector3d& point) const
  {
    return middle.signedDistance(point) > 0 ? 1 : 0;
  }

  Plane middle;
  double thickness = 0;
  double noise = 0;
};

/// Clusters the points' heights over a plane in two, and refits the plane to the
/// layers.
std::optional<Wall>
findWall(const std::vector<Eigen::Vector3d>& points, const Plane& plane)
{
  constexpr int rounds = 5;
  constexpr double least_share = 0.25; // Of the points, in each layer
  constexpr double median_in_deviations = 0.6745;
  // In deviations. Halves of Gaussian noise are 2.3 apart, and of uniform noise 2.7.
  constexpr double least_thickness = 4;
  // Layers that have next to no noise are the levels of rounded coordinates.
  constexpr double most_thickness = 30;
  Wall wall{plane};
  for (int round = 0; round < rounds; ++round) {
    std::array<std::vector<double>, 2> heights;
    for (const Eigen::Vector3d& point : points)
      heights[wall.sideOf(point)].push_back(wall.middle.signedDistance(point));
    if (std::min(heights[0].size(), heights[1].size()) < least_share * points.size())
      return std::nullopt;
    const std::array<double, 2> levels{quantile(heights[0], 0.5),
                                       quantile(heights[1], 0.5)};
    const auto residual = [&](const Eigen::Vector3d& point) {
      return std::abs(wall.middle.signedDistance(point) - levels[wall.sideOf(point)]);
    };
    wall.thickness = levels[1] - levels[0];
    wall.noise = quantile(points, 0.5, residual) / median_in_deviations;
    Moments sums;
    for (const Eigen::Vector3d& point : points)
      if (residual(point) <= 3 * wall.noise)
        sums.add(point -
                 (wall.sideOf(point) - 0.5) * wall.thickness * wall.middle.normal);
    wall.middle = sums.plane();
  }
  // On a step, or on the terraces of quantised depth, close points are on one side.
  constexpr double least_mixing = 0.3;
  constexpr std::size_t lag = 3;
  double changes = 0;
  for (std::size_t n = lag; n < points.size(); ++n)
    changes += wall.sideOf(points[n]) != wall.sideOf(points[n - lag]) ? 1 : 0;
  const bool is_clear = wall.thickness > least_thickness * wall.noise &&
                        wall.thickness < most_thickness * wall.noise;
  return is_clear && changes > least_mixing * points.size() ? std::optional(wall)
                                                            : std::nullopt;
}

/// Some runs of consecutive sites, from all over a region.
std::vector<Eigen::Vector3d>
sampleRuns(const Scan& scan, const Indices& sites)
{
  constexpr std::size_t runs = 32;
  constexpr std::size_t run_size = 32;
  std::vector<Eigen::Vector3d> points;
  for (std::size_t run = 0; run < runs; ++run) {
    const std::size_t first = run * sites.size() / runs;
    for (std::size_t n = first;
         n < std::min(first + run_size, (run + 1) * sites.size() / runs);
         ++n)
      points.push_back(scan.pointOf(sites[n]));
  }
  return points;
}

} // namespace

std::optional<Regions>
splitThinWalls(const Scan& scan, const Regions& regions)
{
  constexpr std::size_t least_size = 100;
  // From one place, only one side is seen.
  if (scan.viewpoint.sees_all || scan.viewpoint.sees_rings)
    return std::nullopt;
  const std::size_t count = regions.list.size();
  const std::vector<Indices> members =
      listMembers(labelSites(scan, regions.labels), count);
  std::vector<std::optional<Wall>> walls(count);
  const auto planeOf = [&](std::size_t label) {
    return Plane{regions.list[label].plane.centre - scan.origin,
                 regions.list[label].plane.normal};
  };
  forEachIndex(count, 4, [&](std::size_t label) {
    if (members[label].size() >= least_size)
      walls[label] = findWall(sampleRuns(scan, members[label]), planeOf(label));
  });
  if (std::count(walls.begin(), walls.end(), std::nullopt) ==
      static_cast<std::ptrdiff_t>(count))
    return std::nullopt;

  // A wall's two sides have the labels `count + 2 label` and the next.
  Labels labels = regions.labels;
  for (Index entry = 0; entry < scan.entryCount(); ++entry)
    if (Label& label = labels[scan.rowOf(entry)]; label != unassigned && walls[label])
      label = static_cast<Label>(count + std::size_t{2} * label +
                                 walls[label]->sideOf(scan.pointOf(entry)));
  Labelling labelling = takeLabels(scan, labels);
  labelling.planes.resize(3 * count);
  labelling.tolerances.resize(3 * count);
  for (std::size_t label = 0; label < count; ++label) {
    const double tolerance = regions.list[label].tolerance;
    labelling.planes[label] = planeOf(label);
    labelling.tolerances[label] = tolerance;
    for (std::size_t side = 0; side < 2 && walls[label]; ++side) {
      const auto& [middle, thickness, noise] = *walls[label];
      labelling.planes[count + 2 * label + side] = {
          middle.centre + (side - 0.5) * thickness * middle.normal, middle.normal};
      labelling.tolerances[count + 2 * label + side] =
          std::min(tolerance, Fit::in_deviations * noise);
    }
  }
  labelling.limit = regions.limit;
  labelling.min_size = regions.min_size;
  labelling.energies = regions.energies;
  return summarise(scan, std::move(labelling));
}

} // namespace vsa_pcl::primitives
