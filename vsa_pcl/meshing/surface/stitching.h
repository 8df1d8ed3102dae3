// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/surface/joins.h>

namespace vsa_pcl::surface {

struct Stitching {
  /// It has a boundary for each patch, and no face yet. Its first vertices are the
  /// table's corners.
  using VertexPair = std::pair<Index, Index>;

  Model model;
  /// For each join's start and end, the vertices on its two edges. On a crease they are
  /// the same vertex.
  std::vector<std::array<VertexPair, 2>> ends;
  /// For each vertex, its largest distance from a corner that was welded into it.
  std::vector<double> displacements;
};

/// Gives each join on a crease one edge that both boundaries share. Corners near an end
/// of that edge are welded into one vertex, and an outline edge that continues beyond
/// the end gets a new vertex. The two patches of a seam keep their own edges. Only the
/// boundaries of the given `patches` get edges.
Stitching
stitch(const CornerTable& table,
       const std::vector<Join>& joins,
       const std::vector<bool>& patches,
       const Scene& scene);

/// Adds a strip for each seam: a quad, or two triangles if the quad is not planar and
/// convex. Strips belong to no boundary. Returns the join of each new face.
Indices
addStrips(Stitching& stitching);

} // namespace vsa_pcl::surface
