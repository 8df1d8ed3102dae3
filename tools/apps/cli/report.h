// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/cli/meshing.h>
#include <vsa_pcl/io/stream/output_file.h>

#include <nlohmann/json.hpp>

namespace vsa_pcl::cli {

using Json = nlohmann::ordered_json;

constexpr int report_version = 1;

/// The report on a segmented job, as docs/tools.md describes it.
Json
makeReport(const Job& job, const Viewing& viewing);

/// Adds what the mesher has made of the job.
void
addMesh(Json& report,
        const Job& job,
        const MeshSettings& asked,
        const Meshing& meshing);

/// Writes the report and closes the file, without committing it.
void
writeReport(io::OutputFile& file, const Json& report);

} // namespace vsa_pcl::cli
