// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/geometry/smallest_eigenvalue.h>
#include <vsa_pcl/scan/quantization.h>

namespace vsa_pcl {
namespace {

/// The rounding of floats leaves a layer this thick, as a share of a leaf's width.
constexpr double exactly_flat = 2e-3;

constexpr double same_level = 0.03; ///< In steps

/// From one quantum to the next.
constexpr double most_change = 1.5;

/// The most common normal of the leaves that are exactly flat, or zero.
Eigen::Vector3d
findLayerNormal(const Leaves& leaves)
{
  constexpr Index least_points = 6;
  constexpr std::size_t candidates = 16;
  constexpr std::size_t judged_leaves = 2048;
  const std::size_t stride = 1 + leaves.size() / judged_leaves;
  const auto normals =
      collect<Eigen::Vector3d>(leaves.size() / stride, 512, [&](Index n, auto& some) {
        const Leaf& leaf = leaves[n * stride];
        const Eigen::Matrix3d covariance = leaf.covariance.cast<double>();
        const double variance = smallestEigenvalue<2>(covariance);
        if (leaf.count >= least_points &&
            variance < exactly_flat * exactly_flat * covariance.trace())
          some.push_back(eigenvector(covariance, variance));
      });
  Eigen::Vector3d best = Eigen::Vector3d::Zero();
  for (std::size_t n = 0; n < normals.size(); n += 1 + normals.size() / candidates) {
    Eigen::Vector3d sum = Eigen::Vector3d::Zero();
    for (const Eigen::Vector3d& normal : normals)
      if (normal.cross(normals[n]).squaredNorm() < exactly_flat * exactly_flat)
        sum += std::copysign(1, normal.dot(normals[n])) * normal;
    best = sum.norm() > best.norm() ? sum : best;
  }
  return best.normalized();
}

/// A depth that the points of a leaf share.
struct Level {
  double depth;
  double step; ///< The leaf's
  /// The distance to the next level, if next to nothing lies between
  double quantum = 0;
  bool is_mixed = false; ///< Whether many leaves have points of both
};

/// Ascending depths: of one point of each leaf, and of its centroid.
struct Depths {
  std::vector<double> points;
  std::vector<double> centroids;
};

double
sampleDepth(const Points& points,
            const Leaves& leaves,
            std::size_t n,
            const Eigen::Vector3d& direction)
{
  return direction.dot(points[leaves[n].first + n % leaves[n].count].cast<double>());
}

Depths
sortDepths(const Points& points, const Leaves& leaves, const Eigen::Vector3d& direction)
{
  Depths depths;
  forEachJob(2, [&](std::size_t job) {
    std::vector<double> own(leaves.size());
    for (std::size_t n = 0; n < leaves.size(); ++n)
      own[n] = job == 0 ? sampleDepth(points, leaves, n, direction)
                        : direction.dot(leaves[n].centroid.cast<double>());
    std::sort(own.begin(), own.end());
    (job == 0 ? depths.points : depths.centroids) = std::move(own);
  });
  return depths;
}

std::vector<Level>
findLevels(const Points& points,
           const Leaves& leaves,
           const Eigen::Vector3d& direction,
           bool takes_lines)
{
  std::vector<Level> levels;
  for (std::size_t n = 0; n < leaves.size(); ++n)
    if (const Leaf& leaf = leaves[n];
        leaf.count >= Leaf::least_for_shape &&
        direction.dot(leaf.covariance.cast<double>() * direction) <
            exactly_flat * exactly_flat * leaf.covariance.trace() &&
        (takes_lines || !leaf.isLine()))
      levels.push_back({sampleDepth(points, leaves, n, direction), leaf.step});
  std::stable_sort(levels.begin(), levels.end(), [](const Level& a, const Level& b) {
    return a.depth < b.depth;
  });
  levels.erase(std::unique(levels.begin(),
                           levels.end(),
                           [](const Level& a, const Level& b) {
                             return b.depth - a.depth < same_level * a.step;
                           }),
               levels.end());
  return levels;
}

std::vector<Level>
measureQuanta(std::vector<Level> levels, const Depths& depths)
{
  // Of the points from one level to the next. A voxel filter mixes levels that are
  // close.
  constexpr double between_far = 0.02;
  constexpr double between_close = 0.25;
  constexpr double mixed = 0.2; // Of the leaves. Few lie across a step
  for (std::size_t n = 0; n + 1 < levels.size(); ++n) {
    const double gap = levels[n + 1].depth - levels[n].depth;
    const auto shareBetween = [&](const std::vector<double>& all) {
      const auto count = [&](double margin) -> double {
        return std::lower_bound(all.begin(), all.end(), levels[n + 1].depth - margin) -
               std::lower_bound(all.begin(), all.end(), levels[n].depth + margin);
      };
      const double margin = same_level * levels[n].step;
      return count(margin) / std::max(count(-margin), 1.0);
    };
    if (shareBetween(depths.points) <
        (gap < most_change * levels[n].step ? between_close : between_far))
      levels[n].quantum = gap;
    levels[n].is_mixed = shareBetween(depths.centroids) > mixed;
  }
  return levels;
}

/// The levels whose quantum repeats. Two layers may be a clean step or thin wall,
/// unless they are close, and either overlap or have such levels elsewhere.
std::vector<Level>
keepEqualSteps(const std::vector<Level>& levels)
{
  constexpr std::size_t least_run = 3;
  std::vector<Level> kept;
  bool is_quantized = false;
  for (std::size_t first = 0, end = 1; first < levels.size(); first = end++) {
    const auto continues = [&](double before, double quantum) {
      return quantum < most_change * before && before < most_change * quantum;
    };
    while (end < levels.size() &&
           continues(levels[end - 1].quantum, levels[end].quantum))
      ++end;
    is_quantized = is_quantized || end - first >= least_run ||
                   (levels[first].quantum > 0 && levels[first].is_mixed);
    if (const double quantum = levels[first].quantum;
        end - first >= least_run ||
        (quantum > 0 && quantum < most_change * levels[first].step))
      kept.insert(kept.end(), levels.begin() + first, levels.begin() + end);
  }
  if (!is_quantized)
    return {};
  // Quanta change slowly with depth. Far wider steps beside narrow ones are stairs.
  constexpr double most_slope = 0.05;
  const auto bound = [&](Level& level, const Level& other) {
    level.quantum =
        std::min(level.quantum,
                 other.quantum + most_slope * std::abs(level.depth - other.depth));
  };
  for (std::size_t n = 1; n < kept.size(); ++n)
    bound(kept[n], kept[n - 1]);
  for (std::size_t n = kept.size(); n-- > 1;)
    bound(kept[n - 1], kept[n]);
  return kept;
}

} // namespace

Quantization
findQuantization(const Points& points, const Leaves& leaves)
{
  Quantization found{Eigen::Vector3f::UnitZ(), Buffer<float>(leaves.size())};
  const Eigen::Vector3d direction = findLayerNormal(leaves);
  if (direction.isZero(0))
    return found;
  // On a steep surface the layers are lines. But so are the rows of any exact grid.
  const std::vector<Level> wide = findLevels(points, leaves, direction, false);
  if (wide.size() < 2)
    return found;
  const Depths depths = sortDepths(points, leaves, direction);
  if (keepEqualSteps(measureQuanta(wide, depths)).empty())
    return found;
  const std::vector<Level> levels = keepEqualSteps(
      measureQuanta(findLevels(points, leaves, direction, true), depths));
  if (levels.empty())
    return found;
  found.direction = direction.cast<float>();
  forEachIndex(leaves.size(), [&](Index n) {
    // A level that few points reach is missed, so each holds a few quanta further.
    constexpr double reach = 12;
    const double depth = direction.dot(leaves[n].centroid.cast<double>());
    const auto level =
        std::partition_point(levels.begin(), levels.end() - 1, [&](const Level& own) {
          return own.depth + (&own + 1)->depth < 2 * depth;
        });
    if (std::abs(level->depth - depth) <= reach * level->quantum)
      found.quanta[n] = static_cast<float>(level->quantum);
  });
  return found;
}

} // namespace vsa_pcl
