// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/benchmark/clouds.h>

#include <filesystem>

namespace vsa_pcl::benchmark {

/// A temporary folder in which programs are run. The constructor and peakMemory() throw
/// std::runtime_error on failure.
class Scratch {
public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch&
  operator=(const Scratch&) = delete;
  ~Scratch();

  std::filesystem::path
  operator/(const std::string& name) const
  {
    return folder_ / name;
  }

  /// Saves the cloud as a binary PCD file.
  void
  save(const std::string& name, const PclCloud& cloud) const;

  /// Runs one of the built programs, and returns its peak memory in bytes.
  double
  peakMemory(const std::string& program, const std::string& arguments) const;

private:
  std::filesystem::path folder_;
};

} // namespace vsa_pcl::benchmark
