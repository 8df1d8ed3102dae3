// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>

#include <utility>

namespace vsa_pcl {

/// The paper's switch (Section 4.2), many to a pass. With the proxies held, moves each
/// active point to the neighbouring region, or out of all regions, wherever that lowers
/// the cost; the neighbours of a moved point follow. Then updates the proxies.
///
/// No region loses its last point or is taken above `max_error`. Afterwards `active`
/// holds the points that may move in the next sweep. Returns the number of moves.
template <typename Energy>
std::size_t
switchPoints(Partition<Energy>& partition, Indices& active);

/// Sweeps until no point moves, or `most_sweeps` times.
template <typename Energy>
void
relax(Partition<Energy>& partition, Indices active, int most_sweeps)
{
  for (int sweep = 0; sweep < most_sweeps; ++sweep)
    if (switchPoints(partition, active) == 0)
      break;
}

/// Relaxes within a trial until its cost is below the goal, or falls too slowly to get
/// there. The rest is left to the next sweep over all borders.
template <typename Energy>
void
relaxTrial(Partition<Energy>& partition, Indices active, double goal)
{
  // Each sweep gains about two thirds of what the last did, so what is still to come is
  // twice the last.
  constexpr double gain_to_come = 2;
  for (double cost = partition.trialChange().cost; cost >= goal;) {
    switchPoints(partition, active);
    const double before = std::exchange(cost, partition.trialChange().cost);
    if (!(gain_to_come * (before - cost) > cost - goal))
      return;
  }
}

/// Relaxes all points.
template <typename Energy>
void
relax(Partition<Energy>& partition, int most_sweeps)
{
  relax(partition, allIndices(partition.graph().size()), most_sweeps);
}

} // namespace vsa_pcl
