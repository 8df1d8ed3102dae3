// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>

namespace vsa_pcl::surface {

/// Where a face pokes through another, draws its corners back within their planes, by
/// no more than `reach`, until they are `gap` clear of it. The model stays sound.
void
uncross(Model& model, double reach, double gap);

} // namespace vsa_pcl::surface
