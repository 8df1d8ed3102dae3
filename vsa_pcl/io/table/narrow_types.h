// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/table.h>

namespace vsa_pcl::io {

/// Returns the type in which to write each field. PCL's point types and its viewer
/// accept only floats, so a text column becomes floats if no digit is lost, and colours
/// from 0 to 255 become bytes. A field that had a type in its file keeps it.
std::vector<Scalar>
narrowTypes(const Table& table);

} // namespace vsa_pcl::io
