// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/outline/contacts.h>

namespace vsa_pcl {

struct Match {
  double recall = 0;    ///< The fraction of the patches' area that is near the model
  double precision = 0; ///< The fraction of the model's area that is near the scan
};

/// Estimates how well a model and a scan match, from samples of both.
Match
findMatch(const Model& model, const Scene& scene, const Contacts& contacts);

} // namespace vsa_pcl
