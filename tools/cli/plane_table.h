// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/cli/job.h>
#include <tools/io/output_file.h>

namespace vsa_pcl::cli {

/// Writes a CSV row for each region, as docs/tools.md describes it, and closes the file
/// without committing it.
void
writePlaneTable(io::OutputFile& file,
                const Job& job,
                const std::vector<RegionShape>& shapes);

} // namespace vsa_pcl::cli
