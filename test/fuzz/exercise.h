// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <string>

namespace vsa_pcl::io::test {

/// Reads any bytes as a file of this name, writes them as each kind of labelled cloud,
/// and reads those. Returns what went wrong, or nothing. A refusal is no fault.
std::string
exerciseReader(const std::string& name, const std::string& bytes);

} // namespace vsa_pcl::io::test
