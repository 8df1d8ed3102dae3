// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>

#include <vector>

namespace vsa_pcl {

/// An undirected edge of a flow network.
struct FlowEdge {
  Index a;
  Index b;
  double capacity;
};

/// Returns, for each of `size` nodes, whether it is on the source side of a minimum s-t
/// cut. It uses the Boykov-Kolmogorov maximum flow algorithm. Two nodes may have at
/// most one edge between them.
std::vector<bool>
minimumCut(const std::vector<FlowEdge>& flow_edges,
           Index size,
           Index source,
           Index sink);

} // namespace vsa_pcl
