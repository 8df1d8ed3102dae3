// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/table.h>

// The fields of OBJ, OFF and STL, whose files give neither names nor types.
namespace vsa_pcl::io {

/// Returns an empty table with the fields x, y and z. A table of doubles is `untyped`.
Table
vertexTable(Scalar type);

void
addNormalFields(Table& table);

/// Adds red, green and blue if a colour has three `values`, and alpha if it has more.
void
addColourFields(std::size_t values, Table& table);

/// Turns colours that are all from 0 to 1 into whole numbers up to 255, the only form
/// that PCL shows. The table must be `untyped`.
void
scaleColoursToBytes(Table& table);

} // namespace vsa_pcl::io
