// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/search/batch_search.h>
#include <vsa_pcl/search/graph.h>

namespace vsa_pcl {

/// Finds the edges of a subsample's neighbour graph that cross a gap in the full cloud.
/// Neighbours in a subsample are far enough apart to span gaps that the full cloud
/// shows clearly. An edge crosses a gap if one of the balls placed along it contains no
/// point of the full cloud.
class GapFinder {
public:
  /// `samples` holds every `stride`-th point of the tree, and `graph` is their
  /// neighbour graph. The tree and the samples must outlive the finder.
  GapFinder(const BoxTree& tree,
            const Points& samples,
            Index stride,
            double noise,
            const Graph& graph);

  /// Removes the edges between samples that cross a gap.
  void
  filter(Edges& edges) const;

  /// Removes such edges from the graph, except where most edges cross a gap. There the
  /// points lie on scan lines, and the space between two lines is not a gap.
  void
  filter(Graph& graph) const;

private:
  std::vector<std::uint8_t>
  crossGaps(const Edges& edges) const;

  /// Returns whether the ball contains one of the points next to sample `s` in the
  /// tree's order. This quick test avoids most searches.
  bool
  containsNearbyPoint(const Ball& ball, Index s) const;

  /// Returns the number of balls to test along the edge.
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
  Buffer<float> spacings_; ///< The spacing of the full cloud at each sample
};

} // namespace vsa_pcl
