// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/input.h>
#include <vsa_pcl/io/table/table.h>

namespace vsa_pcl::io {

/// Names the normals, colours and intensity of a text file without a header, by their
/// values and the file's extension. The first three numeric columns must already be
/// named x, y and z. Refuses the file if the first of them seems to be a point number.
void
guessColumns(const Input& input, Table& table);

} // namespace vsa_pcl::io
