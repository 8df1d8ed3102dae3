// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/index.h>
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/meshing/outline/thinning.h>

#include <algorithm>

namespace vsa_pcl {
namespace {

constexpr double most_cells = 1 << 15; ///< On each axis

/// The bits of a 16-bit number, with a zero after each.
std::uint32_t
spread(std::uint32_t bits)
{
  bits = (bits | bits << 8U) & 0x00FF00FFU;
  bits = (bits | bits << 4U) & 0x0F0F0F0FU;
  bits = (bits | bits << 2U) & 0x33333333U;
  return (bits | bits << 1U) & 0x55555555U;
}

std::uint32_t
codeOf(const Eigen::Vector2d& place)
{
  return spread(static_cast<std::uint32_t>(place.x())) |
         spread(static_cast<std::uint32_t>(place.y())) << 1U;
}

} // namespace

Points2
thinOut(const Points2& points, double cell)
{
  Eigen::AlignedBox2d box;
  Moments moments;
  for (const Eigen::Vector2d& point : points) {
    box.extend(point);
    moments.add({point.x(), point.y(), 0});
  }
  // A strip is about 3.5 standard deviations wide.
  cell = std::min(cell, std::sqrt(moments.principalAxes().variances[1]));
  cell = std::max(cell, box.sizes().maxCoeff() / most_cells);
  const auto place = [&](Index i) -> Eigen::Vector2d {
    return (points[i] - box.min()).array() / cell + 1.5;
  };

  std::vector<std::uint64_t> keys(points.size());
  for (Index i = 0; i < points.size(); ++i)
    keys[i] = std::uint64_t{codeOf(place(i))} << 32U | i;
  std::sort(keys.begin(), keys.end());
  std::vector<std::uint32_t> cells;
  Indices starts;
  for (Index k = 0; k < keys.size(); ++k)
    if (cells.empty() || cells.back() != keys[k] >> 32U) {
      cells.push_back(keys[k] >> 32U);
      starts.push_back(k);
    }
  starts.push_back(keys.size());

  Points2 thinned;
  for (std::size_t c = 0; c < cells.size(); ++c) {
    auto best = static_cast<Index>(keys[starts[c]]);
    Eigen::Vector2d target = place(best).array().floor() + 0.5;
    const Eigen::Vector2d middle = target;
    if (starts[c + 1] - starts[c] > 1)
      for (const Eigen::Vector2d& step :
           {Eigen::Vector2d(1, 0), {-1, 0}, {0, 1}, {0, -1}})
        if (!std::binary_search(cells.begin(), cells.end(), codeOf(middle + step)))
          target += 2 * step;
    for (Index k = starts[c] + 1; k < starts[c + 1]; ++k)
      if (const auto i = static_cast<Index>(keys[k]);
          (place(i) - target).squaredNorm() < (place(best) - target).squaredNorm())
        best = i;
    thinned.push_back(points[best]);
  }
  return thinned;
}

} // namespace vsa_pcl
