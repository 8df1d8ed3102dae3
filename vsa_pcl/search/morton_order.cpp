// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/radix_sort.h>
#include <vsa_pcl/search/morton_order.h>

#include <Eigen/Geometry>

#include <algorithm>
#include <cstring>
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

/// The octree is the same for every cloud. Its cubes of side 2^level are offset by a
/// third or two thirds of their side, in turn, so that they nest and that no face of
/// one lies at a round coordinate, where a floor might. Returns that offset for cubes
/// that are an even number of levels higher, and `side` times as wide.
double
offsetAt(int level, double side)
{
  return (1 + (level & 1)) * side / 3;
}

/// A level of the octree, around a box.
class Grid {
public:
  explicit Grid(const Eigen::AlignedBox3f& box) : origin_(box.min().cast<double>())
  {
    constexpr double half = cells_per_axis / 2.0;
    const Eigen::Array3d sizes = box.max().cast<double>().array() - origin_;
    for (int level = std::ilogb(sizes.maxCoeff() / half);; ++level) {
      scale_ = std::ldexp(1.0, -level);
      const Eigen::Array3d halves = (origin_ * scale_ + offsetAt(level, half)) / half;
      first_ = half * (halves - halves.floor());
      if ((first_ + sizes * scale_ < cells_per_axis).all())
        return;
    }
  }

  Key
  keyOf(const Eigen::Vector3f& point, Index row) const
  {
    const auto cell = [&](int axis) {
      return spreadBits(static_cast<std::uint32_t>(
          first_[axis] + (point[axis] - origin_[axis]) * scale_));
    };
    return (cell(0) | cell(1) << 1 | cell(2) << 2) << row_bits | row;
  }

private:
  Eigen::Array3d origin_;
  Eigen::Array3d first_; ///< The origin's place, in cells
  double scale_ = 1;
};

/// The binary exponent of a positive number.
int
exponentOf(double number)
{
  std::uint64_t bits = 0;
  std::memcpy(&bits, &number, sizeof bits);
  return static_cast<int>(bits >> 52U) - 1023;
}

double
powerOfTwo(int exponent)
{
  const std::uint64_t bits = static_cast<std::uint64_t>(exponent + 1023) << 52U;
  double number = 0;
  std::memcpy(&number, &bits, sizeof bits);
  return number;
}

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

int
mortonSplit(const Eigen::Vector3f& a, const Eigen::Vector3f& b)
{
  constexpr double side = std::uint64_t{1} << 36U; // Beyond a float's digits
  const int level = exponentOf((a - b).cwiseAbs().maxCoeff());
  const double scale = powerOfTwo(-level);
  const double offset = offsetAt(level, side);
  int highest = 0;
  for (int axis = 0; axis < 3; ++axis)
    if (a[axis] != b[axis]) {
      const std::int64_t bits = static_cast<std::int64_t>(a[axis] * scale + offset) ^
                                static_cast<std::int64_t>(b[axis] * scale + offset);
      highest = std::max(highest, 3 * exponentOf(bits) + axis);
    }
  return 3 * level + highest;
}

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
