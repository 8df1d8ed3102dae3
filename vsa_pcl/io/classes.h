// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/table.h>

namespace vsa_pcl::io {

/// Parses numbers of classes and the words `withheld` and `all`. Returns nothing if a
/// word is none of these.
std::optional<ClassChoice>
parseClasses(const std::vector<std::string>& words);

/// Reads the fields that hold the points' classes and their withheld flags. Returns
/// null if there is no field of classes.
std::shared_ptr<const Classification>
readClassification(const Table& table);

/// For a message: "1, 2, 6".
std::string
listClasses(const Table& table);

} // namespace vsa_pcl::io
