// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/outline/contacts.h>

#include <optional>
#include <string>

// Whether the best solid is good enough to hand out.

namespace vsa_pcl {

/// With lids on the scan's openings. Throws what acceptSolid() does.
Model
requireSolid(const Scene& scene,
             const Contacts& contacts,
             double simplicity,
             const Progress& progress);

/// Judges what buildSolid() gave. Throws std::invalid_argument if the primitives
/// enclose nothing, and Failure if there is no solid at all.
Model
acceptSolid(std::optional<Model> solid,
            const Scene& scene,
            const Contacts& contacts,
            const FreeBorder& border);

struct SolidDecision {
  std::optional<Model> solid;
  std::string reason; ///< For the user
};

/// The solid, if the scan shows all its sides.
SolidDecision
findClosedObject(const Scene& scene,
                 const Contacts& contacts,
                 double simplicity,
                 const Progress& progress);

} // namespace vsa_pcl
