// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/io/table.h>

#include <iosfwd>

namespace vsa_pcl::io {

/// Writes the LAS file that the table was read from, with one more extra dimension,
/// `label`. If it has one already, returns the name under which that was kept. Throws
/// FileError, with `name` in the message, if the format has no room for it.
std::optional<std::string>
writeLas(std::ostream& stream,
         const std::string& name,
         const Table& table,
         const std::vector<std::uint32_t>& labels);

} // namespace vsa_pcl::io
