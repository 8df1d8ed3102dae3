// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/meshing/result.h>
#include <vsa_pcl/segmentation/given_labels.h>
#include <vsa_pcl/segmentation/settings.h>

// The engine's one entry. Each stage is a function from plain values to a plain value.
//
// All throw std::invalid_argument, with a sentence for the user, if their input is bad;
// Cancelled if the context asks for that; and std::bad_alloc if memory runs out.

namespace vsa_pcl {

/// Copies, sorts and measures a cloud. Points that are not finite are left out.
Scan
prepare(const ScanView& view, Context& context);

/// Cuts a scan into planar regions, largest first.
Regions
segment(const Scan& scan, const Settings& settings, Context& context);

/// The regions of any other segmenter, from a label for each row: `unassigned`, or a
/// region's number from 0, which it keeps. numberRegions() makes such labels.
Regions
fitLabels(const Scan& scan, const Labels& labels, Context& context);

/// Makes the planes that are parallel, square or coplanar within their own noise
/// exactly so, unless they have been. mesh() keeps them so. A point that is then beyond
/// its region's limit loses its label.
Regions
regularize(const Scan& scan, Regions regions);

/// A polygon mesh on the regions' planes. Also throws std::invalid_argument if they
/// give no face, and Failure if rounding defeats the mesher.
Meshing
mesh(const Scan& scan,
     const Regions& regions,
     const MeshSettings& settings,
     Context& context);

} // namespace vsa_pcl
