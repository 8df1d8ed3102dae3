// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <stdexcept>
#include <string>

namespace vsa_pcl {

/// Thrown when the input was valid but the computation failed. The message is for
/// the user.
class Failure : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// Thrown when the caller's progress callback asks to stop.
class Cancelled : public std::runtime_error {
public:
  Cancelled() : std::runtime_error("The work was cancelled.") {}
};

/// Checks a condition on the input, and throws std::invalid_argument if it is false.
/// `cause` is a sentence for the user.
inline void
require(bool holds, const std::string& cause)
{
  if (!holds)
    throw std::invalid_argument(cause);
}

} // namespace vsa_pcl
