// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/input.h>
#include <vsa_pcl/io/table/table.h>

namespace vsa_pcl::io {

/// For text that names no columns, whose coordinates were taken from the first numbers.
/// Refuses it if the first of those rather numbers the rows. Otherwise names the
/// normals, colours and intensity among the fields without a name, going by their
/// values and the file's extension.
void
guessColumns(const Input& input, Table& table);

} // namespace vsa_pcl::io
