// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/quantization.h>
#include <vsa_pcl/search/graph.h>

#include <array>

namespace vsa_pcl {

/// How the points around a leaf lie. Unless it is evenly, a point's nearest neighbours
/// may miss the surface next to it.
enum class Pattern : std::uint8_t {
  even,
  stripes, ///< In close scan lines, or in levels of quantized depth
  line     ///< In one scan line, with a gap on both sides
};

/// Which leaves are next to each other on a surface.
struct LeafGraph {
  Graph graph;
  /// For each leaf on a scan line, the nearest leaf of the next line on either side, as
  /// far as there is one. Otherwise no_index.
  Buffer<std::array<Index, 2>> sides;
  Buffer<Pattern> patterns; ///< For each leaf
};

/// Connects each leaf to its nearest, but not across a gap. If it `spans_stripes`, the
/// space between two scan lines or levels is no gap. If not, it reaches no further than
/// the 28 nearest neighbours of a point.
LeafGraph
linkLeaves(const Points& points,
           const Leaves& leaves,
           const Quantization& quantization,
           bool spans_stripes);

} // namespace vsa_pcl
