// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <chrono>

namespace vsa_pcl::cli {

class Stopwatch {
public:
  /// The seconds since the last call, or since it was made.
  double
  lap()
  {
    const auto last = start_;
    start_ = std::chrono::steady_clock::now();
    return std::chrono::duration<double>(start_ - last).count();
  }

private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

} // namespace vsa_pcl::cli
