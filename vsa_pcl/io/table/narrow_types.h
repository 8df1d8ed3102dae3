// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/table.h>

namespace vsa_pcl::io {

/// The type in which to write each field. PCL's point types and its viewer take floats
/// only, so a column of text becomes floats if they keep every digit of it, and colours
/// from 0 to 255 become bytes. A field that had a type in its file keeps it.
std::vector<Scalar>
narrowTypes(const Table& table);

} // namespace vsa_pcl::io
