// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>

#include <optional>

namespace vsa_pcl {

enum class Promise {
  surface, ///< An oriented manifold of planar, simple polygons
  solid    ///< That, and closed, free of crossings and facing outward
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

/// The first way in which a mesh breaks the promise, if there is one.
std::optional<Fault>
findFault(const Mesh& mesh, Promise promise);

} // namespace vsa_pcl
