// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/table.h>

namespace vsa_pcl::io {

/// Converts the coordinates to floats relative to this origin, and records the origin
/// in the table. A viewpoint from the file is shifted too.
void
moveOrigin(Table& table, const Eigen::Vector3d& origin);

/// Gives each row a colour, as 0xRRGGBB, in a field `rgb`. The names of the fields that
/// held colours get the prefix `input_`.
void
paint(Table& table, const std::vector<std::uint32_t>& colours);

} // namespace vsa_pcl::io
