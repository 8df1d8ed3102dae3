// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/table.h>

#include <optional>

namespace vsa_pcl::io {

enum class CloudFormat { Pcd, Ply };

/// Values that go from a row of the input to a row of the output.
struct Transfer {
  Scalar from_type;
  Scalar to_type; ///< Can hold every value of the source
  std::size_t from_offset;
  std::size_t to_offset;
  std::size_t count;
};

/// How a table's fields are named, typed and placed in a labelled cloud.
struct OutputFields {
  Table table; ///< Without data. Its last field is `label`, which no transfer fills
  std::vector<Transfer> transfers;
  std::optional<std::string> old_label; ///< The new name of the input's `label`
};

/// Keeps every value of the input, in the fields where PCL looks for it in that format.
/// Names come out distinct, and hold only letters, digits and `_.-`.
OutputFields
planOutputFields(const Table& input, CloudFormat format);

} // namespace vsa_pcl::io
