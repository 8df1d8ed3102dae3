// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/cli/arguments.h>
#include <vsa_pcl/io/source.h>

namespace vsa_pcl::cli {

/// The options of every tool that reads a cloud.
OptionGroup
sourceOptions();

/// Throws UsageError, also for an option that doesn't fit the input's format.
io::SourceOptions
parseSourceOptions(const Arguments& arguments, const std::filesystem::path& input);

} // namespace vsa_pcl::cli
