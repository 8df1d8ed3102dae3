// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/benchmark/methods.h>

namespace vsa_pcl::benchmark {

/// Runs pcl_vsa_segment on the cloud, through files in the temporary folder, and
/// returns its peak memory in bytes. Throws std::runtime_error if it fails.
double
peakMemoryOfTool(const PclCloud& cloud, const Limits& limits);

} // namespace vsa_pcl::benchmark
