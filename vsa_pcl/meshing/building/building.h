// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/meshing/building/roofscape.h>
#include <vsa_pcl/meshing/faces/model.h>

namespace vsa_pcl::building {

/// The solid under a lot's roofs, in the town's coordinates. It keeps Promise::solid,
/// and may be in several pieces. Throws Failure, with what follows "since", if there is
/// none.
Model
raiseBuilding(const Town& town,
              const Roofscape& scape,
              double simplicity,
              const Progress& poll);

} // namespace vsa_pcl::building
