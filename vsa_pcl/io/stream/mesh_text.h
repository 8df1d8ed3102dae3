// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/stream/input.h>

#include <array>

// The lines that OBJ, OFF and ASCII STL are made of.
namespace vsa_pcl::io {

/// The line up to its comment, without blanks at either end.
std::string_view
withoutComment(std::string_view line);

/// The words of the next line that has more than a comment, or false at the end.
bool
readStatement(Input& input, Words& words);

/// The number that a word of the line last read spells. Refuses any other word.
double
numberOf(const Input& input, std::string_view word);

/// The three numbers from `words[first]` on. Refuses a line that has more or fewer.
std::array<double, 3>
vectorOf(const Input& input, const Words& words, std::size_t first);

} // namespace vsa_pcl::io
