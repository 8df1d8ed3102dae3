// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/table.h>

#include <optional>

// Finds what fields mean from their names, ignoring letter case and units in brackets.
namespace vsa_pcl::io {

/// The name of padding bytes, as in PCD, and of a column to omit.
constexpr const char* padding_name = "_";

/// The positions of three fields in a list of fields.
using Triple = std::array<std::size_t, 3>;

std::optional<Triple>
findCoordinates(const std::vector<Field>& fields);

std::optional<Triple>
findNormals(const std::vector<Field>& fields);

/// Finds the red, green and blue fields.
std::optional<Triple>
findColours(const std::vector<Field>& fields);

/// Finds all fields that hold a colour, packed as in PCL or channel by channel.
std::vector<std::size_t>
findColourFields(const std::vector<Field>& fields);

/// Returns the plain name: the ASCII letters and digits before any bracket, in
/// lower case.
std::string
plainName(std::string_view name);

/// Returns the error message for fields in which findCoordinates finds nothing.
std::string
whyNoCoordinates(const std::vector<Field>& fields);

} // namespace vsa_pcl::io
