// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/geometry/smallest_eigenvalue.h>
#include <vsa_pcl/scan/leaves.h>
#include <vsa_pcl/search/morton_order.h>

#include <bitset>
#include <cstring>

namespace vsa_pcl {
namespace {

/// Enough to show a plane, and few enough to fit between the creases of a sparse roof.
/// A larger leaf must be flat.
constexpr Index small_leaf = 10;

/// Returns where the octree splits a run of two or more points.
Index
findSplit(const Points& points, Index first, Index end)
{
  const int rank = mortonSplit(points[first], points[end - 1]);
  return std::partition_point(&points[first + 1],
                              &points[end - 1],
                              [&](const Eigen::Vector3f& point) {
                                return mortonSplit(points[first], point) < rank;
                              }) -
         points.data();
}

/// The geometric mean of the steps around a point, which the curve's jumps hardly
/// move. The bits of a float are nearly its logarithm.
float
typicalStep(const Points& points, Index middle)
{
  constexpr Index reach = 12;
  const Index first = std::max(middle, reach + 1) - reach;
  const Index end = std::min<std::size_t>(middle + reach, points.size());
  std::uint64_t sum = 0;
  std::uint32_t bits = 0;
  float squared = 0;
  for (Index i = first; i < end; ++i) {
    squared = (points[i] - points[i - 1]).squaredNorm();
    std::memcpy(&bits, &squared, sizeof bits);
    sum += bits;
  }
  bits = sum / std::max<Index>(end - first, 1);
  std::memcpy(&squared, &bits, sizeof bits);
  return std::sqrt(squared);
}

Leaf
makeLeaf(const Points& points, Index first, Index end, float step)
{
  SmallSums sums(points[first]);
  for (Index i = first; i < end; ++i)
    sums.add(points[i]);
  return {first, end - first, step, sums.centroid(), sums.covariance()};
}

/// Whether the squares that are set in a bitmap of 8 by 8 are connected.
bool
isConnected(std::uint64_t squares)
{
  constexpr std::uint64_t left_column = 0x0101010101010101;
  std::uint64_t reached = squares & (~squares + 1);
  for (std::uint64_t before = 0; reached != before;) {
    before = reached;
    reached |= (reached << 1U & ~left_column) | (reached & ~left_column) >> 1U;
    reached = (reached | reached << 8U | reached >> 8U) & squares;
  }
  return reached == squares;
}

/// Whether the points cover one piece of a plane, and hold nothing of interest: their
/// residuals are all negligible, or are white noise.
bool
isFlat(const Points& points, const Leaf& leaf, float negligible)
{
  constexpr double most_thickness = 0.08; // A share of the variance
  constexpr float square_side = 1.1F;     // In steps. Few squares are empty by chance
  // For the test of white noise. A plane takes up three squares' freedom.
  constexpr double least_freedom = 12;
  constexpr double least_squares = 4;
  const Eigen::Matrix3d covariance = leaf.covariance.cast<double>();
  const double variance = smallestEigenvalue<3>(covariance);
  const float harmless = std::max(negligible, Leaf::least_noise * leaf.step);
  const bool is_thick = variance > most_thickness * covariance.trace();
  if ((is_thick && variance > negligible * negligible) || leaf.isLine() ||
      (variance > harmless * harmless && leaf.count <= least_freedom + least_squares))
    return false;
  const Eigen::Vector3f normal = eigenvector(covariance, variance).cast<float>();
  const Eigen::Vector3f across = normal.unitOrthogonal() / (square_side * leaf.step);
  const Eigen::Vector3f along = normal.cross(across);
  float largest = 0;
  Index central = 0; // The points within half a deviation of the plane
  std::uint64_t squares = 0;
  using Squares = Eigen::Array<float, 64, 1>;
  Squares sums = Squares::Zero(); // Of the heights in each
  Squares counts = Squares::Zero();
  for (Index i = leaf.first; i < leaf.end(); ++i) {
    const Eigen::Vector3f offset = points[i] - leaf.centroid;
    const float column = offset.dot(across) + 4;
    const float row = offset.dot(along) + 4;
    if (!(std::min(column, row) >= 0 && std::max(column, row) < 8))
      return false;
    const int square = 8 * static_cast<int>(row) + static_cast<int>(column);
    squares |= std::uint64_t{1} << square;
    const float height = offset.dot(normal);
    sums[square] += height;
    ++counts[square];
    central += 4 * height * height < variance ? 1 : 0;
    largest = std::max(largest, std::abs(height));
  }
  if (!isConnected(squares))
    return false;
  // Points that are denser than their noise fill a leaf's depth, and a thin wall's
  // don't.
  if (is_thick)
    return largest < negligible && 6 * central >= leaf.count;
  if (largest < harmless)
    return true;
  // An analysis of variance. In white noise, a square explains one point's worth.
  constexpr double most_f_statistic = 1.5;
  const Squares terms = sums.square() / counts.max(1);
  const double explained =
      std::accumulate(terms.data(), terms.data() + terms.size(), 0.0F);
  const double used = std::bitset<Squares::SizeAtCompileTime>(squares).count();
  const double freedom = leaf.count - used;
  constexpr double outlier_variances = 10;
  return freedom > least_freedom && largest * largest < outlier_variances * variance &&
         explained * freedom <
             most_f_statistic * (used - 3) * (leaf.count * variance - explained);
}

void
addSmallLeaves(const Points& points, Index first, Index end, Leaves& leaves)
{
  const float step = typicalStep(points, (first + end) / 2);
  constexpr float longest_step = 3; // A longer one may cross a gap
  const float gap = longest_step * step;
  for (Index i = first + 1; i <= end; ++i)
    if (i == end || (points[i] - points[i - 1]).squaredNorm() > gap * gap)
      leaves.push_back(makeLeaf(points, std::exchange(first, i), i, step));
}

void
addLeaves(
    const Points& points, Index first, Index end, float negligible, Leaves& leaves)
{
  if (end - first <= small_leaf)
    return addSmallLeaves(points, first, end, leaves);
  if (end - first <= Leaf::most_points)
    if (const Leaf leaf =
            makeLeaf(points, first, end, typicalStep(points, (first + end) / 2));
        isFlat(points, leaf, negligible))
      return leaves.push_back(leaf);
  const Index split = findSplit(points, first, end);
  addLeaves(points, first, split, negligible, leaves);
  addLeaves(points, split, end, negligible, leaves);
}

void
addJobs(const Points& points, Index first, Index end, Edges& jobs)
{
  if (end - first <= min_parallel_items) {
    jobs.emplace_back(first, end);
    return;
  }
  const Index split = findSplit(points, first, end);
  addJobs(points, first, split, jobs);
  addJobs(points, split, end, jobs);
}

} // namespace

Leaves
findLeaves(const Points& points, double negligible)
{
  Edges jobs;
  if (!points.empty())
    addJobs(points, 0, points.size(), jobs);
  return collect<Leaf>(jobs.size(), 1, [&](Index job, Leaves& leaves) {
    addLeaves(points, jobs[job].first, jobs[job].second, negligible, leaves);
  });
}

} // namespace vsa_pcl
