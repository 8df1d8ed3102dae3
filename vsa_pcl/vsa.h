// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/meshing/result.h>
#include <vsa_pcl/segmentation/choices.h>
#include <vsa_pcl/segmentation/given_labels.h>
#include <vsa_pcl/segmentation/settings.h>

// The engine's one entry. Each stage is a function from plain values to a plain value.
// Whatever is decided about a cloud is decided behind these functions, so the PCL
// classes, the tools and Python only convert their arguments and results.
//
// All throw std::invalid_argument, with a sentence for the user, if their input is bad;
// Cancelled if the context asks for that; and std::bad_alloc if memory runs out.

namespace vsa_pcl {

/// Copies, sorts and measures a cloud. It scales z to the unit of x and y, and leaves
/// out the points that are not finite or whose class is not wanted.
Scan
prepare(const ScanView& view, Context& context);

/// Cuts a scan into regions, largest first. They are planar, unless the settings name
/// other primitives. choicesOf() tells what it chose.
Regions
segment(const Scan& scan, const Settings& settings, Context& context);

/// Fits planes to the regions of any other segmenter. Each row has a label, which it
/// keeps: `unassigned`, or a region's number from 0. numberRegions() makes such labels
/// from any numbers.
Regions
fitLabels(const Scan& scan, const Labels& labels, Context& context);

/// Makes the planes that are parallel, orthogonal or coplanar within their own noise
/// exactly so, unless that was done before. Likewise it aligns axes and equalises
/// radii. mesh() keeps these relations. A point that is then beyond its region's
/// tolerance loses its label.
Regions
regularize(const Scan& scan, Regions regions, Context& context);

/// Builds a polygon mesh on the regions' planes. Its vertices don't depend on how the
/// regions are numbered. It also throws std::invalid_argument if the regions give no
/// face, and Failure if rounding defeats the mesher.
Meshing
mesh(const Scan& scan,
     const Regions& regions,
     const MeshSettings& settings,
     Context& context);

} // namespace vsa_pcl
