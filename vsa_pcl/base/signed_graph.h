// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>

#include <queue>
#include <tuple>
#include <unordered_map>

namespace vsa_pcl {

/// Evidence that pairs of nodes are alike or opposite, which may contradict itself.
class SignedGraph {
public:
  explicit SignedGraph(std::size_t size) : links_(size) {}

  /// Adds evidence: positive for alike, negative for opposite.
  void
  link(Index a, Index b, double likeness);

  /// For each node, whether it is opposite to this one. One pair after another is
  /// settled, the clearest first. Settled nodes act as one, so their evidence adds up.
  std::vector<bool>
  findOpposites(Index reference) &&;

private:
  std::vector<std::unordered_map<Index, double>> links_;
  std::priority_queue<std::tuple<double, Index, Index>> queue_;
};

} // namespace vsa_pcl
