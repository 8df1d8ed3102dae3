// SPDX-License-Identifier: BSD-3-Clause
#pragma once

namespace vsa_pcl {

/// Sets how many threads the parallel loops started from this thread use, for as long
/// as it lives. Zero leaves OpenMP's choice. Throws std::invalid_argument for an absurd
/// count.
class ThreadCount {
public:
  explicit ThreadCount(unsigned count);
  ~ThreadCount();
  ThreadCount(const ThreadCount&) = delete;
  ThreadCount&
  operator=(const ThreadCount&) = delete;

  /// More than any machine needs. OpenMP ends the program if it can't start its
  /// threads.
  static constexpr unsigned most = 1024;

private:
  int previous_;
};

} // namespace vsa_pcl
