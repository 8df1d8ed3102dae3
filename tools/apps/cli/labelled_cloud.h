// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/cli/job.h>

namespace vsa_pcl::cli {

OptionGroup
labelledCloudOptions();

/// Writes a source with any labels, from 1. `colours` has one for each label from 0.
void
writeLabels(io::OutputFile& file,
            const io::Source& source,
            const std::vector<std::uint32_t>& labels,
            const Colours& colours,
            const Viewing& viewing);

/// Writes the input with its labels, with the objects of a mesh if there is one, and
/// with the distances on request. Returns a line for the summary that explains their
/// colours, if it painted them.
std::string
writeLabelledCloud(io::OutputFile& file,
                   const Job& job,
                   const Meshing* meshing,
                   const Viewing& viewing,
                   bool with_distances);

} // namespace vsa_pcl::cli
