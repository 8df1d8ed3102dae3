// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/cli/job.h>

namespace vsa_pcl::cli {

/// The options of every tool that meshes.
OptionGroup
meshOptions();

/// From them, and those that the mesher shares with the segmenter. Throws UsageError.
MeshSettings
parseMeshOptions(const Arguments& arguments, const Settings& shared);

/// As -method spells it.
std::string
nameOf(MeshMethod method);

} // namespace vsa_pcl::cli
