// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/cli/arguments.h>
#include <tools/apps/compare/region_growing.h>
#include <tools/apps/compare/view.h>

namespace vsa_pcl::compare {

std::vector<cli::OptionGroup>
options();

/// Throws UsageError for an option that is invalid regardless of the input.
void
checkOptions(const cli::Arguments& arguments);

/// Returns the user's settings for RegionGrowing, if any -rg_* option is given.
std::optional<GrowingSettings>
growingSettings(const cli::Arguments& arguments);

/// Parses -up and -look. Throws UsageError if either is invalid.
ViewOptions
viewOptions(const cli::Arguments& arguments);

} // namespace vsa_pcl::compare
