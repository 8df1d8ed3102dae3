// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/outline/contacts.h>

namespace vsa_pcl {

struct Match {
  double recall = 0;    ///< The share of the primitives' area that is near the model
  double precision = 0; ///< The share of the model's area that is near the scan
};

/// Estimated from samples of both.
Match
findMatch(const Model& model, const Scene& scene, const Contacts& contacts);

} // namespace vsa_pcl
