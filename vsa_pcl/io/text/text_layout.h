// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/input.h>
#include <vsa_pcl/io/table/table.h>
#include <vsa_pcl/io/text/text_dialect.h>

namespace vsa_pcl::io {

/// The layout of a text file, as inferred from its first lines.
struct TextLayout {
  Dialect dialect;
  std::size_t first_line = 0; ///< The number of the first line of data
  std::size_t columns = 0;
  std::size_t first_number = 0;     ///< The first column that holds numbers
  std::string header;               ///< The line that names the columns, if one does
  std::vector<Field> names;         ///< With any units given separately
  std::optional<std::size_t> count; ///< The number of points, if a line gives it
  std::vector<std::string> warnings;
};

/// Reads the first lines, and refuses a file in which they hold no point or can be read
/// in two ways. `user_named` says that the user has named the columns.
TextLayout
findTextLayout(Input& input, bool user_named);

} // namespace vsa_pcl::io
