// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/cli/arguments.h>
#include <tools/cli/source.h>

#include <pcl/segmentation/variational_shape_segmentation.h>

namespace vsa_pcl::cli {

using Segmenter = pcl::VariationalShapeSegmentation<pcl::PointNormal>;

/// The options of every tool that segments.
std::vector<OptionGroup>
segmentOptions();

/// Applies the options that can be checked before the file is read. Throws UsageError.
void
configure(Segmenter& segmenter, const Arguments& arguments);

bool
usesPapersMethod(const Segmenter& segmenter);

/// Hands over the cloud, with the options that refer to its rows, fields or
/// coordinates. Throws UsageError.
void
setInput(Segmenter& segmenter, Source& source, const Arguments& arguments);

} // namespace vsa_pcl::cli
