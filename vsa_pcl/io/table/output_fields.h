// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/added_fields.h>
#include <vsa_pcl/io/table/table.h>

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
  Table table; ///< Without data. The added fields are last, and no transfer fills them
  std::vector<Transfer> transfers;
  RenamedFields renamed;
};

/// Keeps every value of the input, in the fields where PCL looks for it in that format.
/// Names come out distinct, and hold only letters, digits and `_.-`.
OutputFields
planOutputFields(const Table& input, CloudFormat format, const AddedFields& added);

} // namespace vsa_pcl::io
