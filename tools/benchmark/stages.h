// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <cstddef>

// Each prints its table, for generated clouds of `count` points and the median of so
// many rounds.

namespace vsa_pcl::benchmark {

void
timeMeshing(std::size_t count, int rounds);

void
timeReading(std::size_t count, int rounds);

/// Towns have their own sizes.
void
timeTowns(int rounds);

/// These clouds have the sizes that their sensors give.
void
timeSensors(int rounds);

} // namespace vsa_pcl::benchmark
