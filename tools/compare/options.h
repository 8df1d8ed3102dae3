// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/cli/arguments.h>
#include <tools/compare/region_growing.h>

namespace vsa_pcl::compare {

std::vector<cli::OptionGroup>
options();

/// Throws UsageError for any that is wrong whatever the input.
void
checkOptions(const cli::Arguments& arguments);

/// The user's settings for RegionGrowing, if any is given.
std::optional<GrowingSettings>
growingSettings(const cli::Arguments& arguments);

/// Which way is up in the picture, and the direction from the cloud to the eye.
std::pair<Eigen::Vector3d, Eigen::Vector3d>
chooseView(const cli::Arguments& arguments, bool is_depth_frame);

} // namespace vsa_pcl::compare
