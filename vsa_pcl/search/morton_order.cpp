// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/radix_sort.h>
#include <vsa_pcl/search/morton_order.h>

#include <Eigen/Geometry>

#include <algorithm>
#include <tuple>

namespace vsa_pcl {
namespace {

constexpr int bits_per_axis = 11;
constexpr unsigned cells_per_axis = 1U << bits_per_axis;
/// A run of at most this many points is compact in any order, and needs no grid.
constexpr std::size_t short_run = 8;

/// A grid cell's Morton code in the high bits, and a row in the low bits.
using Key = std::uint64_t;
constexpr int row_bits = 64 - 3 * bits_per_axis;

Key
spreadBits(Key bits)
{
  bits = (bits | bits << 16) & 0x070000FFU;
  bits = (bits | bits << 8) & 0x0700F00FU;
  bits = (bits | bits << 4) & 0x430C30C3U;
  return (bits | bits << 2) & 0x49249249U;
}

class Grid {
public:
  explicit Grid(const Eigen::AlignedBox3f& box)
  : origin_(box.min())
  , scale_((cells_per_axis - 0.5) / box.sizes().maxCoeff())
  {}

  Key
  keyOf(const Eigen::Vector3f& point, Index row) const
  {
    const auto cell = [&](int axis) {
      return spreadBits(
          static_cast<std::uint32_t>((point[axis] - origin_[axis]) * scale_));
    };
    return (cell(0) | cell(1) << 1 | cell(2) << 2) << row_bits | row;
  }

private:
  Eigen::Vector3f origin_;
  double scale_;
};

/// Sorts rows, given in ascending order, on a grid over their bounding box, and then
/// recursively within each grid cell. One distant outlier thus costs a level of
/// recursion but no resolution.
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
  const std::size_t parts = count < min_parallel_items ? 1 : partCount(count);
  std::vector<Eigen::AlignedBox3f> boxes(parts);
  forEachPart(count, parts, [&](std::size_t part, std::size_t first, std::size_t last) {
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
  Buffer<Key> keys = uninitialized<Key>(count);
  forEachPart(
      count, parts, [&](std::size_t /*part*/, std::size_t first, std::size_t last) {
        for (std::size_t i = first; i < last; ++i)
          keys[i] = grid.keyOf(points[rows[i]], rows[i]);
      });
  radixSort(keys, row_bits, 3 * bits_per_axis);
  forEachPart(
      count, parts, [&](std::size_t /*part*/, std::size_t first, std::size_t last) {
        for (std::size_t i = first; i < last; ++i)
          rows[i] = keys[i] % (Key{1} << row_bits);
      });

  // A grid cell is sorted by the part in which it starts.
  const auto startsCell = [&](std::size_t i) {
    return i == 0 || i == count || (keys[i] ^ keys[i - 1]) >> row_bits != 0;
  };
  forEachPart(
      count, parts, [&](std::size_t /*part*/, std::size_t first, std::size_t last) {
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
  constexpr std::size_t rows_per_job = 16384;
  Indices rows =
      collect<Index>(points.size(), rows_per_job, [&](Index row, Indices& some) {
        if (isValid(points[row]))
          some.push_back(row);
      });
  sortRows(points, rows.data(), rows.size());
  return rows;
}

} // namespace vsa_pcl
