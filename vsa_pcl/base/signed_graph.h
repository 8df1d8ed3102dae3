// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>

#include <queue>
#include <tuple>
#include <unordered_map>

namespace vsa_pcl {

/// A signed graph: each edge weight is evidence that two nodes have the same sign or
/// opposite signs. The evidence may be contradictory.
class SignedGraph {
public:
  explicit SignedGraph(std::size_t size) : links_(size) {}

  /// Adds `agreement` to the weight of an edge. A positive value favours equal signs,
  /// and a negative value opposite signs.
  void
  link(Index a, Index b, double agreement);

  /// Returns, for each node, whether its sign is opposite to that of `reference`. The
  /// signs are found by greedy edge contraction, largest absolute weight first. A
  /// contraction adds up the weights of the edges that become parallel.
  std::vector<bool>
  findOpposites(Index reference) &&;

private:
  std::vector<std::unordered_map<Index, double>> links_;
  std::priority_queue<std::tuple<double, Index, Index>> queue_;
};

} // namespace vsa_pcl
