// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <stdexcept>
#include <string>

namespace vsa_pcl {

/// Refuses bad input. The cause is a sentence for the user.
inline void
require(bool holds, const std::string& cause)
{
  if (!holds)
    throw std::invalid_argument(cause);
}

} // namespace vsa_pcl
