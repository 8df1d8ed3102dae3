// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/search/box_tree.h>
#include <vsa_pcl/segmentation/planes/polish.h>

namespace vsa_pcl {

/// Smooths the labels of the points in `band`, which is ascending, and hands specks
/// that are cut off from their region to a neighbouring one. All other labels and the
/// planes stay. Only the band's neighbours are searched for, which is what makes a
/// large cloud quick.
void
settleBand(PlanarRegions& regions,
           const BoxTree& tree,
           const Indices& band,
           const PlanePlan& plan);

/// Only floods the unassigned points of the band.
void
floodBand(PlanarRegions& regions,
          const BoxTree& tree,
          const Indices& band,
          const PlanePlan& plan);

} // namespace vsa_pcl
