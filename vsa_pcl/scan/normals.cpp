// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/geometry/smallest_eigenvalue.h>
#include <vsa_pcl/scan/normals.h>

#include <array>

namespace vsa_pcl {
namespace {

SmallSums
sumsAround(const Points& points, const Graph& graph, Index centre)
{
  SmallSums sums(points[centre]);
  sums.add(points[centre]);
  for (const Index near : graph[centre])
    sums.add(points[near]);
  return sums;
}

/// Adds up the neighbours' sums. A point counts once for each path to it, so the
/// nearest weigh most.
Eigen::Vector3f
fitNormal(const Graph& graph, const Buffer<SmallSums>& local_sums, Index centre)
{
  // More steps only matter where the points show no plane.
  constexpr int steps = 3;
  SmallSums sums = local_sums[centre];
  for (const Index near : graph[centre])
    sums.add(local_sums[near]);
  const Eigen::Matrix3d covariance = sums.covariance().cast<double>();
  return eigenvector(covariance, smallestEigenvalue<steps>(covariance)).cast<float>();
}

/// Hands signs on across the flattest edges first, as Hoppe et al. do, since the sign
/// across a crease is a guess.
class SignSpreader {
public:
  SignSpreader(Normals& normals, const Graph& graph, const Indices& unsigned_points)
  : normals_(normals)
  , graph_(graph)
  , offered_(normals.size(), settled)
  {
    for (const Index i : unsigned_points)
      offered_[i] = levels;
  }

  bool
  isSettled(Index i) const
  {
    return offered_[i] == settled;
  }

  /// Keeps the sign of this point, and offers it to its neighbours.
  void
  settle(Index i)
  {
    offered_[i] = settled;
    for (const Index j : graph_[i]) {
      const float agreement = normals_[i].dot(normals_[j]);
      const int level =
          static_cast<int>((1 - std::min(1.0F, std::abs(agreement))) * (levels - 1));
      if (level < offered_[j]) {
        offered_[j] = level;
        if (agreement < 0)
          normals_[j] = -normals_[j];
        waiting_[level].push_back(j);
        lowest_ = std::min(lowest_, level);
      }
    }
  }

  /// Settles every point that can be reached, and returns them.
  Indices
  spread()
  {
    Indices reached;
    while (lowest_ < levels) {
      if (waiting_[lowest_].empty()) {
        ++lowest_;
        continue;
      }
      const Index i = waiting_[lowest_].back();
      waiting_[lowest_].pop_back();
      if (!isSettled(i)) {
        settle(i);
        reached.push_back(i);
      }
    }
    return reached;
  }

private:
  static constexpr int levels = 64;
  static constexpr int settled = -1;

  Normals& normals_;
  const Graph& graph_;
  std::vector<int> offered_;
  std::array<Indices, levels> waiting_;
  int lowest_ = levels;
};

} // namespace

Indices
estimateMissingNormals(Cloud& cloud, const Graph& graph)
{
  Indices missing;
  for (Index i = 0; i < cloud.normals.size(); ++i)
    if (isMissing(cloud.normals[i]))
      missing.push_back(i);
  if (missing.empty())
    return missing;
  auto local_sums = uninitialized<SmallSums>(graph.size());
  forEachIndex(graph.size(),
               [&](Index i) { local_sums[i] = sumsAround(cloud.points, graph, i); });
  forEachIndex(missing.size(), [&](Index m) {
    cloud.normals[missing[m]] = fitNormal(graph, local_sums, missing[m]);
  });
  return missing;
}

void
orientNormals(Cloud& cloud,
              const Graph& graph,
              const Indices& estimated,
              const Eigen::Vector3f& viewpoint)
{
  if (estimated.empty())
    return;
  SignSpreader spreader(cloud.normals, graph, estimated);
  for (Index i = 0; i < graph.size(); ++i)
    if (spreader.isSettled(i))
      spreader.settle(i);
  spreader.spread();

  for (const Index start : estimated) {
    if (spreader.isSettled(start))
      continue;
    spreader.settle(start);
    Indices piece = spreader.spread();
    piece.push_back(start);
    double facing = 0;
    for (const Index i : piece)
      facing += cloud.normals[i].dot((viewpoint - cloud.points[i]).normalized());
    if (facing < 0)
      for (const Index i : piece)
        cloud.normals[i] = -cloud.normals[i];
  }
}

} // namespace vsa_pcl
