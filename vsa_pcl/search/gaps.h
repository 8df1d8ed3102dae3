// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/search/batch_search.h>
#include <vsa_pcl/search/graph.h>

namespace vsa_pcl {

/// In a sample of a cloud, neighbours lie far enough apart to reach across gaps that
/// the whole cloud shows clearly. This finds such edges by looking for the cloud's
/// points along them.
class GapFinder {
public:
  /// The sample is every `stride`-th point of the tree, and the graph is the sample's.
  /// The tree and the samples must outlive this.
  GapFinder(const BoxTree& tree,
            const Points& samples,
            Index stride,
            double noise,
            const Graph& graph);

  /// Drops the edges between samples that cross a gap.
  void
  filter(Edges& edges) const;

  /// The same for the graph, except where most edges do: there the points lie in rows,
  /// and the space between two rows is no gap.
  void
  filter(Graph& graph) const;

private:
  std::vector<std::uint8_t>
  crossGaps(const Edges& edges) const;

  /// Among the points about a sample in the tree's order. That spares most searches.
  bool
  holdsPointBeside(const Ball& ball, Index s) const;

  /// The number of places along the edge at which to look.
  int
  probeCount(Index a, Index b) const;

  const Eigen::Vector3f&
  sample(Index s) const
  {
    return samples_[s];
  }

  const BoxTree* tree_;
  Index stride_;
  float noise_;
  const Eigen::Vector3f* samples_;
  Buffer<float> spacings_; ///< Of the whole cloud, at each sample
};

} // namespace vsa_pcl
