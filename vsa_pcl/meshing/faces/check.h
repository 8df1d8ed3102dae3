// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>

#include <optional>

namespace vsa_pcl {

/// What a mesher guarantees of its result.
enum class Guarantee {
  /// An oriented manifold of planar, simple polygons without self-intersections.
  surface,
  solid ///< The same, and also closed and facing outward
};

/// A way in which a mesh violates a guarantee.
struct Defect {
  enum Kind {
    not_simple,
    not_planar,
    open,
    non_manifold_edge,
    non_manifold_vertex,
    self_intersection,
    inward
  };

  Kind kind;
  Indices vertices; ///< Vertices at or near the defect
};

/// Checks that the mesh is an oriented manifold: each edge is used at most once in
/// each direction, and the polygons at each vertex form one fan. A solid must also
/// be closed.
std::optional<Defect>
findTopologyDefect(const Mesh& mesh, Guarantee guarantee);

/// Returns the first kind of defect that violates the guarantee, if there is one.
std::optional<Defect>
findDefect(const Mesh& mesh, Guarantee guarantee);

} // namespace vsa_pcl
