// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/io/sensor/scanner_grid.h>

#include <Eigen/Geometry>

#include <cmath>

namespace vsa_pcl::io {
namespace {

/// Samples triples of points that are the given numbers of columns and rows apart.
std::vector<GridView>
sampleTriples(const ScannerGrid& grid,
              const Eigen::Vector3d& position,
              std::size_t column_step,
              std::size_t row_step)
{
  constexpr std::size_t samples_per_axis = 50;
  const std::size_t step = column_step * grid.rows + row_step;
  const auto angle_to_next = [&](std::size_t index) {
    const Eigen::Vector3d from = grid.point(index) - position;
    const Eigen::Vector3d to = grid.point(index + step) - position;
    return std::atan2(from.cross(to).norm(), from.dot(to));
  };
  std::vector<GridView> triples;
  for (std::size_t column = 0; column + 2 * column_step < grid.columns;
       column += 1 + grid.columns / samples_per_axis)
    for (std::size_t row = 0; row + 2 * row_step < grid.rows;
         row += 1 + grid.rows / samples_per_axis) {
      const double a = angle_to_next(column * grid.rows + row);
      const double b = angle_to_next(column * grid.rows + row + step);
      if (a + b > 0) // False for NaN
        triples.push_back({std::abs(a - b) / (a + b), a + b});
    }
  return triples;
}

} // namespace

std::optional<GridView>
viewGridFrom(const ScannerGrid& grid, const Eigen::Vector3d& position)
{
  // Long steps drown the scanner's jitter, yet a triple must fit below the skyline.
  constexpr std::size_t steps_per_axis = 6;
  constexpr std::size_t min_triples = 20;
  std::optional<GridView> view;
  for (const std::vector<GridView>& triples :
       {sampleTriples(grid, position, 1 + grid.columns / steps_per_axis, 0),
        sampleTriples(grid, position, 0, 1 + grid.rows / steps_per_axis)}) {
    if (triples.size() < min_triples)
      continue;
    const GridView other = view.value_or(GridView());
    const auto asymmetry = [](const GridView& triple) { return triple.asymmetry; };
    const auto angle = [](const GridView& triple) { return triple.angle; };
    view = {std::max(other.asymmetry, quantile(triples, 0.5, asymmetry)),
            std::max(other.angle, quantile(triples, 0.5, angle))};
  }
  return view;
}

} // namespace vsa_pcl::io
