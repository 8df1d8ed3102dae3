// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/input.h>
#include <vsa_pcl/io/table/table.h>

namespace vsa_pcl::io {

enum class PcdEncoding { Ascii, Binary, Compressed };

/// Reads up to the DATA line, and gives the table its fields, grid and viewpoint.
PcdEncoding
readPcdHeader(Input& input, Table& table);

/// Returns the header of a binary file with the table's fields, grid and viewpoint.
std::string
pcdHeader(const Table& table);

} // namespace vsa_pcl::io
