// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/read_cloud.h>

namespace vsa_pcl::io {

/// Decides the table's units and EPSG codes. The user's units come first, then the
/// user's CRS, the file's declaration, and the names of the coordinate fields. A code
/// that contradicts the resulting units is dropped. Warnings start with `name`.
void
settleCoordinateSystem(const std::string& name,
                       const ReadOptions& options,
                       Table& table);

} // namespace vsa_pcl::io
