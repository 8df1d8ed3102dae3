// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <cstddef>

// Each function prints one table, with the median time of `rounds` runs on generated
// clouds of `count` points.

namespace vsa_pcl::benchmark {

void
timeMeshing(std::size_t count, int rounds);

void
timeReading(std::size_t count, int rounds);

/// Each stage at a tenth of the points, and with a tenth of the regions.
void
timeGrowth(std::size_t count, int rounds);

/// The towns have fixed sizes.
void
timeTowns(int rounds);

/// These clouds have the sizes that are typical of their sensors.
void
timeSensors(int rounds);

} // namespace vsa_pcl::benchmark
