// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/search/morton_order.h>

#include <Eigen/Geometry>

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

namespace vsa_pcl {
namespace {

constexpr int bits_per_axis = 10;
constexpr unsigned cells_per_axis = 1U << bits_per_axis;
/// So few points are near each other in any order.
constexpr std::size_t short_run = 8;

/// A cell's code above a row.
using Key = std::uint64_t;
constexpr int row_bits = 32;

std::uint32_t
spreadBits(std::uint32_t bits)
{
  bits = (bits | bits << 16) & 0x030000FFU;
  bits = (bits | bits << 8) & 0x0300F00FU;
  bits = (bits | bits << 4) & 0x030C30C3U;
  return (bits | bits << 2) & 0x09249249U;
}

class Grid {
public:
  explicit Grid(const Eigen::AlignedBox3f& box)
  : corner_(box.min())
  , scale_((cells_per_axis - 0.5) / box.sizes().maxCoeff())
  {}

  Key
  keyOf(const Eigen::Vector3f& point, Index row) const
  {
    const auto cell = [&](int axis) {
      return spreadBits(
          static_cast<std::uint32_t>((point[axis] - corner_[axis]) * scale_));
    };
    return Key{cell(0) | cell(1) << 1 | cell(2) << 2} << row_bits | row;
  }

private:
  Eigen::Vector3f corner_;
  double scale_;
};

/// A stable radix sort by the code.
void
sortByCode(std::vector<Key>& keys)
{
  std::vector<Key> sorted(keys.size());
  for (int shift = row_bits; shift < row_bits + 3 * bits_per_axis;
       shift += bits_per_axis) {
    std::vector<std::array<Index, cells_per_axis>> next(part_count);
    forEachPart(keys.size(),
                [&](std::size_t part, std::size_t first, std::size_t last) {
                  for (std::size_t i = first; i < last; ++i)
                    ++next[part][(keys[i] >> shift) % cells_per_axis];
                });
    Index total = 0;
    for (unsigned digit = 0; digit < cells_per_axis; ++digit)
      for (auto& counts : next)
        counts[digit] = std::exchange(total, total + counts[digit]);
    forEachPart(keys.size(),
                [&](std::size_t part, std::size_t first, std::size_t last) {
                  for (std::size_t i = first; i < last; ++i)
                    sorted[next[part][(keys[i] >> shift) % cells_per_axis]++] = keys[i];
                });
    keys.swap(sorted);
  }
}

/// Sorts ascending rows on a grid over their own box, and then within each cell, so
/// that one far point costs a level of recursion and no resolution.
void
sortRows(const VectorView& points, Index* rows, std::size_t count)
{
  if (count <= short_run) {
    std::sort(rows, rows + count, [&](Index a, Index b) {
      const Eigen::Vector3f p = points[a];
      const Eigen::Vector3f q = points[b];
      return std::tie(p.x(), p.y(), p.z(), a) < std::tie(q.x(), q.y(), q.z(), b);
    });
    return;
  }
  std::array<Eigen::AlignedBox3f, part_count> boxes;
  forEachPart(count, [&](std::size_t part, std::size_t first, std::size_t last) {
    Eigen::AlignedBox3f box;
    for (std::size_t i = first; i < last; ++i)
      box.extend(points[rows[i]]);
    boxes[part] = box;
  });
  for (const Eigen::AlignedBox3f& box : boxes)
    boxes[0].extend(box);
  if (boxes[0].sizes().maxCoeff() == 0)
    return;

  const Grid grid(boxes[0]);
  std::vector<Key> keys(count);
  forEachPart(count, [&](std::size_t /*part*/, std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i)
      keys[i] = grid.keyOf(points[rows[i]], rows[i]);
  });
  if (count < least_parallel_items)
    std::sort(keys.begin(), keys.end());
  else
    sortByCode(keys);
  std::copy(keys.begin(), keys.end(), rows); // Keeps the low half of each

  // A cell belongs to the part in which it starts.
  const auto startsCell = [&](std::size_t i) {
    return i == 0 || i == count || (keys[i] ^ keys[i - 1]) >> row_bits != 0;
  };
  forEachPart(count, [&](std::size_t /*part*/, std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i)
      if (startsCell(i) && !startsCell(i + 1)) {
        std::size_t end = i + 2;
        while (!startsCell(end))
          ++end;
        sortRows(points, rows + i, end - i);
      }
  });
}

} // namespace

Indices
mortonOrder(const VectorView& points)
{
  Indices rows(points.size());
  std::size_t count = 0;
  for (Index row = 0; row < points.size(); ++row) {
    rows[count] = row;
    count += isValid(points[row]);
  }
  rows.resize(count);
  sortRows(points, rows.data(), count);
  return rows;
}

} // namespace vsa_pcl
