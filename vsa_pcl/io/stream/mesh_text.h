// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/input.h>

#include <array>

// The lines that OBJ, OFF and ASCII STL are made of.
namespace vsa_pcl::io {

/// Returns the line up to its comment, without blanks at either end.
std::string_view
withoutComment(std::string_view line);

/// Reads the words of the next line that is neither blank nor a comment, or returns
/// false at the end.
bool
readStatement(Input& input, Words& words);

/// Parses a word of the line last read as a number, or refuses the file.
double
numberOf(const Input& input, std::string_view word);

/// Parses three numbers from `words[first]` on. Refuses a line that has more or fewer.
std::array<double, 3>
vectorOf(const Input& input, const Words& words, std::size_t first);

} // namespace vsa_pcl::io
