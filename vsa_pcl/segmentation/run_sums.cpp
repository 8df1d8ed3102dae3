// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/instruction_set.h>
#include <vsa_pcl/segmentation/run_sums.h>

#include <array>

namespace vsa_pcl {
namespace {

constexpr std::size_t width = 4; ///< The number of SIMD lanes
using Lanes = std::array<double, width>;

double
total(const Lanes& lanes)
{
  return (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
}

RunSums
sumInLanes(const Eigen::Vector3f* points, std::size_t count, const Plane& plane)
{
  enum Sum : std::uint8_t {
    x,
    y,
    z,
    xx,
    yy,
    zz,
    xy,
    yz,
    zx,
    distances,
    squares,
    max_distance
  };
  std::array<Lanes, max_distance + 1> sums{};
  const Eigen::Vector3d centre = plane.centre;
  const Eigen::Vector3d normal = plane.normal;
  const auto add = [&](const Eigen::Vector3f* some, std::size_t size) {
    std::array<Lanes, 3> at{};
    Lanes present{};
    for (std::size_t n = 0; n < size; ++n) {
      present[n] = 1;
      for (int axis = 0; axis < 3; ++axis)
        at[axis][n] = some[n][axis];
    }
#pragma omp simd
    for (std::size_t n = 0; n < width; ++n) {
      const double distance =
          present[n] * std::abs(normal.x() * (at[0][n] - centre.x()) +
                                normal.y() * (at[1][n] - centre.y()) +
                                normal.z() * (at[2][n] - centre.z()));
      for (int axis = 0; axis < 3; ++axis) {
        sums[x + axis][n] += at[axis][n];
        sums[xx + axis][n] += at[axis][n] * at[axis][n];
        sums[xy + axis][n] += at[axis][n] * at[(axis + 1) % 3][n];
      }
      sums[distances][n] += distance;
      sums[squares][n] += distance * distance;
      sums[max_distance][n] = std::max(sums[max_distance][n], distance);
    }
  };
  for (std::size_t first = 0; first + width <= count; first += width)
    add(points + first, width);
  add(points + count - count % width, count % width);

  RunSums run{{static_cast<double>(count)},
              total(sums[distances]),
              total(sums[squares]),
              *std::max_element(sums[max_distance].begin(), sums[max_distance].end())};
  for (int axis = 0; axis < 3; ++axis) {
    const int next = (axis + 1) % 3;
    run.moments.first[axis] = total(sums[x + axis]);
    run.moments.second(axis, axis) = total(sums[xx + axis]);
    run.moments.second(axis, next) = run.moments.second(next, axis) =
        total(sums[xy + axis]);
  }
  return run;
}

} // namespace

RunSums
sumRun(const Eigen::Vector3f* points, std::size_t count, const Plane& plane)
{
  RunSums run;
  withWideVectors([&] { run = sumInLanes(points, count, plane); });
  return run;
}

} // namespace vsa_pcl
