// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/stopwatch.h>
#include <tools/benchmark/methods.h>

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Shape_detection/Efficient_RANSAC.h>
#include <CGAL/Shape_detection/Region_growing/Region_growing.h>
#include <CGAL/Shape_detection/Region_growing/Region_growing_on_point_set.h>

namespace vsa_pcl::benchmark {
namespace {

namespace detection = CGAL::Shape_detection;
using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;

/// A point, its normal and its row. The row is needed since RANSAC reorders its input.
using Item = std::tuple<Kernel::Point_3, Kernel::Vector_3, Index>;
using Items = std::vector<Item>;
using Positions = CGAL::Nth_of_tuple_property_map<0, Item>;
using Directions = CGAL::Nth_of_tuple_property_map<1, Item>;

constexpr std::size_t neighbours = 12;
constexpr double degrees = 25;

Items
itemsOf(const PclCloud& cloud)
{
  Items items;
  for (const pcl::PointNormal& p : cloud)
    items.push_back({{p.x, p.y, p.z},
                     {p.normal_x, p.normal_y, p.normal_z},
                     static_cast<Index>(items.size())});
  return items;
}

} // namespace

Run
runCgalRegionGrowing(const PclCloud& cloud, const Limits& limits)
{
  using Near = detection::Point_set::K_neighbor_query<Kernel, Items, Positions>;
  using Fit = detection::Point_set::
      Least_squares_plane_fit_region<Kernel, Items, Positions, Directions>;
  using Seeds = detection::Point_set::
      Least_squares_plane_fit_sorting<Kernel, Items, Near, Positions>;
  const Items items = itemsOf(cloud);

  cli::Stopwatch watch;
  Near near(items, neighbours);
  Fit fit(items, limits.tolerance, degrees, limits.min_size);
  Seeds seeds(items, near);
  seeds.sort();
  std::vector<std::vector<std::size_t>> regions;
  detection::Region_growing<Items, Near, Fit, Seeds::Seed_map>(
      items, near, fit, seeds.seed_map())
      .detect(std::back_inserter(regions));
  Run run{watch.lap(), Labels(items.size(), unassigned), {}};

  for (std::size_t region = 0; region < regions.size(); ++region)
    for (const std::size_t row : regions[region])
      run.labels[row] = static_cast<Label>(region);
  return run;
}

Run
runCgalRansac(const PclCloud& cloud, const Limits& limits)
{
  using Traits =
      detection::Efficient_RANSAC_traits<Kernel, Items, Positions, Directions>;
  Items items = itemsOf(cloud);
  detection::Efficient_RANSAC<Traits>::Parameters settings;
  settings.min_points = limits.min_size;
  settings.epsilon = limits.tolerance;
  settings.normal_threshold = std::cos(degrees / 180 * EIGEN_PI);

  cli::Stopwatch watch;
  detection::Efficient_RANSAC<Traits> detector;
  detector.add_shape_factory<detection::Plane<Traits>>();
  detector.set_input(items);
  detector.detect(settings);
  Run run{watch.lap(), Labels(items.size(), unassigned), {}};

  Label count = 0;
  for (const auto& plane : detector.shapes()) {
    for (const std::size_t item : plane->indices_of_assigned_points())
      run.labels[std::get<Index>(items[item])] = count;
    ++count;
  }
  return run;
}

} // namespace vsa_pcl::benchmark
