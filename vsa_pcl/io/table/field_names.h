// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/table.h>

#include <optional>

// What fields mean, going by their names in any letter case and with any unit in
// brackets.
namespace vsa_pcl::io {

/// The name of bytes or of a column to leave out, as in PCD.
constexpr const char* padding_name = "_";

/// The positions of three fields in a list of fields.
using Triple = std::array<std::size_t, 3>;

std::optional<Triple>
findCoordinates(const std::vector<Field>& fields);

std::optional<Triple>
findNormals(const std::vector<Field>& fields);

/// Red, green and blue.
std::optional<Triple>
findColours(const std::vector<Field>& fields);

/// All that hold a colour, packed as PCL does or channel by channel.
std::vector<std::size_t>
findColourFields(const std::vector<Field>& fields);

/// The name without its unit, its punctuation and its capitals.
std::string
plainName(std::string_view name);

/// The cause to give when findCoordinates finds none.
std::string
whyNoCoordinates(const std::vector<Field>& fields);

} // namespace vsa_pcl::io
