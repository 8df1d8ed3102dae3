// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/outline/contacts.h>

#include <optional>
#include <string>

// Decides whether the best solid matches the scan well enough to be returned.

namespace vsa_pcl {

/// Builds a solid with caps on the scan's openings. Throws what acceptSolid() does.
Model
requireSolid(const Scene& scene,
             const Contacts& contacts,
             double simplicity,
             const Progress& progress);

/// Returns the result of buildSolid() if it is acceptable. Throws std::invalid_argument
/// if the patches enclose nothing, and Failure if there is no solid at all.
Model
acceptSolid(std::optional<Model> solid,
            const Scene& scene,
            const Contacts& contacts,
            const FreeBorder& border);

struct SolidDecision {
  std::optional<Model> solid;
  std::string reason; ///< A message for the user
};

/// Returns the solid if the scan shows all its sides, and in any case the reason for
/// the decision.
SolidDecision
findClosedObject(const Scene& scene,
                 const Contacts& contacts,
                 double simplicity,
                 const Progress& progress);

} // namespace vsa_pcl
