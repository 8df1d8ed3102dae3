// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/radix_sort.h>
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/meshing/outline/thinning.h>

#include <algorithm>

namespace vsa_pcl {
namespace {

constexpr double max_cells = 1 << 15; ///< Along each axis

/// Returns the bits of a 16-bit number with a zero bit between each two.
std::uint32_t
interleaveZeros(std::uint32_t bits)
{
  bits = (bits | bits << 8U) & 0x00FF00FFU;
  bits = (bits | bits << 4U) & 0x0F0F0F0FU;
  bits = (bits | bits << 2U) & 0x33333333U;
  return (bits | bits << 1U) & 0x55555555U;
}

std::uint32_t
codeOf(const Eigen::Vector2d& place)
{
  return interleaveZeros(static_cast<std::uint32_t>(place.x())) |
         interleaveZeros(static_cast<std::uint32_t>(place.y())) << 1U;
}

/// The number of points in each cell of a square grid, which is padded with
/// empty cells.
class CountGrid {
public:
  CountGrid(const Points2& points, const Eigen::AlignedBox2d& box, double side)
  : corner_(box.min().array() - side)
  , scale_(1 / side)
  , width_(static_cast<std::size_t>(box.sizes().x() * scale_) + 4)
  , counts_(width_ * (static_cast<std::size_t>(box.sizes().y() * scale_) + 4))
  {
    for (const Eigen::Vector2d& point : points)
      ++counts_[cellOf(point)];
  }

  std::size_t
  size() const
  {
    return counts_.size();
  }

  Index
  operator[](std::size_t cell) const
  {
    return counts_[cell];
  }

  std::size_t
  cellOf(const Eigen::Vector2d& point) const
  {
    const Eigen::Array2i place = placeOf(point).cast<int>();
    return place.y() * width_ + place.x();
  }

  double
  squaredOffCentre(const Eigen::Vector2d& point) const
  {
    return (placeOf(point) - placeOf(point).cast<int>().cast<double>() - 0.5)
        .square()
        .sum();
  }

  std::size_t
  occupiedCount() const
  {
    return counts_.size() - std::count(counts_.begin(), counts_.end(), 0);
  }

  bool
  isSurrounded(std::size_t cell) const
  {
    for (const std::size_t centre : {cell - width_, cell, cell + width_})
      if (std::min({counts_[centre - 1], counts_[centre], counts_[centre + 1]}) == 0)
        return false;
    return true;
  }

private:
  Eigen::Array2d
  placeOf(const Eigen::Vector2d& point) const
  {
    return ((point.array() - corner_) * scale_).max(1);
  }

  Eigen::Array2d corner_;
  double scale_;
  std::size_t width_;
  Indices counts_;
};

} // namespace

Points2
thinOut(const Points2& points, double cell)
{
  Eigen::AlignedBox2d box;
  RunningSums sums;
  for (const Eigen::Vector2d& point : points) {
    box.extend(point);
    sums.add(point.x(), point.y(), 0);
  }
  // A strip is about 3.5 standard deviations wide.
  cell = std::min(cell, std::sqrt(sums.moments().principalAxes().variances[1]));
  cell = std::max(cell, box.sizes().maxCoeff() / max_cells);
  const auto place = [&, scale = 1 / cell](Index i) -> Eigen::Vector2d {
    return (points[i] - box.min()).array() * scale + 1.5;
  };

  Buffer<std::uint64_t> keys = uninitialized<std::uint64_t>(points.size());
  forEachIndex(points.size(),
               [&](Index i) { keys[i] = std::uint64_t{codeOf(place(i))} << 32U | i; });
  radixSort(keys, 32, 2 * (1 + std::ilogb(box.sizes().maxCoeff() / cell + 2)));
  std::vector<std::uint32_t> cells;
  Indices starts;
  for (Index k = 0; k < keys.size(); ++k)
    if (cells.empty() || cells.back() != keys[k] >> 32U) {
      cells.push_back(keys[k] >> 32U);
      starts.push_back(k);
    }
  starts.push_back(keys.size());

  // A cell's neighbours are mostly near it in the list, so a galloping search starts
  // from there.
  const auto isOccupied = [&](std::uint32_t code, std::size_t c) {
    std::size_t reach = 4;
    while (reach < cells.size() &&
           (code < cells[c - std::min(c, reach)] ||
            code > cells[std::min(c + reach, cells.size() - 1)]))
      reach *= 8;
    const std::uint32_t* first = &cells[c - std::min(c, reach)];
    for (std::size_t size =
             std::min(c + reach + 1, cells.size()) - (first - cells.data());
         size > 1;
         size -= size / 2)
      first += first[size / 2] <= code ? size / 2 : 0;
    return *first == code;
  };
  Points2 thinned(cells.size());
  forEachIndex(cells.size(), [&](std::size_t c) {
    auto best = static_cast<Index>(keys[starts[c]]);
    const Eigen::Vector2d centre = place(best).cast<int>().cast<double>().array() + 0.5;
    Eigen::Vector2d target = centre;
    if (starts[c + 1] - starts[c] > 1)
      for (const Eigen::Vector2d& step :
           {Eigen::Vector2d(1, 0), {-1, 0}, {0, 1}, {0, -1}})
        if (!isOccupied(codeOf(centre + step), c))
          target += 2 * step;
    double minimum = (place(best) - target).squaredNorm();
    for (Index k = starts[c] + 1; k < starts[c + 1]; ++k) {
      const auto i = static_cast<Index>(keys[k]);
      const double squared = (place(i) - target).squaredNorm();
      best = squared < minimum ? i : best;
      minimum = std::min(minimum, squared);
    }
    thinned[c] = points[best];
  });
  return thinned;
}

std::vector<float>
thinInterior(Points2& points)
{
  constexpr std::size_t min_points = 20000;
  // A cell with this many points on average is hardly ever empty by chance, and an
  // opening that counts as a hole contains a whole cell. Where points are far denser, a
  // hole might not, so those cells keep all their points.
  constexpr double per_cell = 7;
  constexpr Index max_per_cell = 20;
  if (points.size() < min_points)
    return std::vector<float>(points.size(), 1);
  Eigen::AlignedBox2d box;
  for (const Eigen::Vector2d& point : points)
    box.extend(point);
  const double fraction = per_cell / points.size();
  const double coarse =
      std::max(std::sqrt(fraction * box.volume()), fraction * box.sizes().maxCoeff());
  const double filled = fraction * CountGrid(points, box, coarse).occupiedCount();
  constexpr double min_filled = 0.02; // This bounds the grid's size
  const CountGrid counts(points, box, coarse * std::sqrt(std::max(filled, min_filled)));

  Indices representatives(counts.size(), no_index);
  for (Index i = 0; i < points.size(); ++i)
    if (const std::size_t cell = counts.cellOf(points[i]);
        representatives[cell] == no_index
            ? counts[cell] <= max_per_cell && counts.isSurrounded(cell)
            : counts.squaredOffCentre(points[i]) <
                  counts.squaredOffCentre(points[representatives[cell]]))
      representatives[cell] = i;
  std::vector<float> weights;
  for (Index i = 0; i < points.size(); ++i)
    if (const std::size_t cell = counts.cellOf(points[i]);
        representatives[cell] == no_index || representatives[cell] == i) {
      points[weights.size()] = points[i];
      weights.push_back(representatives[cell] == i ? counts[cell] : 1);
    }
  points.resize(weights.size());
  return weights;
}

} // namespace vsa_pcl
