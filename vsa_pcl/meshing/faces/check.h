// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>

#include <optional>

namespace vsa_pcl {

enum class Promise {
  surface, ///< An oriented manifold of planar, simple polygons that don't cross
  solid    ///< That, and closed and facing outward
};

struct Fault {
  enum Kind {
    not_simple,
    not_planar,
    open,
    crowded_edge,
    crowded_vertex,
    crossing,
    inward
  };

  Kind kind;
  Indices vertices; ///< Where the mesh has it
};

/// Each edge may be run through once in each direction, and the polygons at a vertex
/// must form one fan.
std::optional<Fault>
findTopologyFault(const Mesh& mesh, Promise promise);

/// The first way in which a mesh breaks the promise, if there is one.
std::optional<Fault>
findFault(const Mesh& mesh, Promise promise);

} // namespace vsa_pcl
