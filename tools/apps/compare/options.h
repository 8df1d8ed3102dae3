// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/cli/arguments.h>
#include <tools/apps/compare/region_growing.h>
#include <tools/apps/compare/view.h>

namespace vsa_pcl::compare {

std::vector<cli::OptionGroup>
options();

/// Throws UsageError for any that is wrong whatever the input.
void
checkOptions(const cli::Arguments& arguments);

/// The user's settings for RegionGrowing, if any is given.
std::optional<GrowingSettings>
growingSettings(const cli::Arguments& arguments);

/// Throws UsageError.
ViewWishes
viewWishes(const cli::Arguments& arguments);

} // namespace vsa_pcl::compare
