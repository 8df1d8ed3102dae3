// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <stdexcept>
#include <string>

namespace vsa_pcl {

/// The input was sound, but the work on it failed. The message is for the user.
class Failure : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// The caller's progress function asked to stop.
class Cancelled : public std::runtime_error {
public:
  Cancelled() : std::runtime_error("The work was cancelled.") {}
};

/// Refuses bad input. The cause is a sentence for the user.
inline void
require(bool holds, const std::string& cause)
{
  if (!holds)
    throw std::invalid_argument(cause);
}

} // namespace vsa_pcl
