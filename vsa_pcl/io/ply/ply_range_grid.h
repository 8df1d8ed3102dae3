// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/ply/ply_record.h>
#include <vsa_pcl/io/table/table.h>

// The element `range_grid` of PCL and of Stanford's scans: for each cell of the grid, a
// list that is empty or names its vertex.
namespace vsa_pcl::io {

/// Returns the first vertex of each cell, or -1 for an empty cell. The result is empty
/// if the element is not a single list.
std::vector<double>
readRangeGrid(PlyRecord& record, const PlyElement& element);

/// Gives the table a row for each cell, as PCL does. An empty cell has NaN in its
/// floating-point fields, and zero in the others. A grid that can't be right is passed
/// over, with a warning that starts with the file's name.
void
spreadOverGrid(const std::vector<double>& cells, const std::string& name, Table& table);

} // namespace vsa_pcl::io
