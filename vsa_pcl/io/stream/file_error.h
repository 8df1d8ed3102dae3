// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <stdexcept>

namespace vsa_pcl::io {

/// A file that cannot be read or written. The message is for the user: it names the
/// file, the line or byte if there is one, and the cause.
class FileError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

} // namespace vsa_pcl::io
