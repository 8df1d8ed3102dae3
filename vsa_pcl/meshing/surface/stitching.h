// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/surface/joins.h>

namespace vsa_pcl::surface {

struct Stitching {
  /// With a boundary for each primitive, and no face yet. Its first vertices are the
  /// table's corners.
  Model model;
  /// For each join's start and end, the vertex of either side. On a crease they are
  /// the same.
  std::vector<std::array<Edge, 2>> ends;
  std::vector<double> moves; ///< How far each vertex is from the corners that it took
};

/// Gives each crease one edge in both its boundaries. Corners that are near an end of
/// the edge become one vertex; a side that goes on beyond it gets a new one. The sides
/// of a seam keep their own edges.
Stitching
stitch(const CornerTable& table, const std::vector<Join>& joins, const Scene& scene);

/// Adds a strip on no boundary for each seam: a quad, or two triangles if that is bent.
/// Returns the join of each
/// new face.
Indices
addStrips(Stitching& stitching);

} // namespace vsa_pcl::surface
