// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>

#include <optional>

namespace vsa_pcl {

enum class Guarantee {
  surface, ///< An oriented manifold of planar, simple polygons that don't cross
  solid    ///< That, and closed and facing outward
};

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
  Indices vertices; ///< Where the mesh has it
};

/// Each edge may be run through once in each direction, and the polygons at a vertex
/// must form one fan.
std::optional<Defect>
findTopologyDefect(const Mesh& mesh, Guarantee guarantee);

/// The first way in which a mesh breaks the promise, if there is one.
std::optional<Defect>
findDefect(const Mesh& mesh, Guarantee guarantee);

} // namespace vsa_pcl
