// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>

#include <utility>

namespace vsa_pcl {

/// One pass of the paper's switch (Section 4.2), which here moves many points. With the
/// proxies fixed, each active point moves to an adjacent region, or becomes unassigned,
/// if that lowers the cost. The neighbours of a moved point are examined too. The
/// proxies are updated at the end.
///
/// No region loses its last point or has its error raised above `max_error`. On return,
/// `active` holds the points that may move in the next pass. Returns the number
/// of moves.
template <typename Energy>
std::size_t
switchPoints(Partition<Energy>& partition, Indices& active);

/// Runs passes of switchPoints() until no point moves, but at most `max_passes`.
template <typename Energy>
void
relax(Partition<Energy>& partition, Indices active, int max_passes)
{
  for (int pass = 0; pass < max_passes; ++pass)
    if (switchPoints(partition, active) == 0)
      break;
}

/// Runs passes of switchPoints() within a trial, until the trial's cost is below `goal`
/// or falls too slowly to reach it. The remaining moves are left to the next pass over
/// all borders.
template <typename Energy>
void
relaxTrial(Partition<Energy>& partition, Indices active, double goal)
{
  // Each pass gains about two thirds as much as the previous one, so all further passes
  // together gain twice as much as the last.
  constexpr double remaining_gain = 2;
  for (double cost = partition.trialChange().cost; cost >= goal;) {
    switchPoints(partition, active);
    const double before = std::exchange(cost, partition.trialChange().cost);
    if (!(remaining_gain * (before - cost) > cost - goal))
      return;
  }
}

/// Like the relax() above, with all points active.
template <typename Energy>
void
relax(Partition<Energy>& partition, int max_passes)
{
  relax(partition, allIndices(partition.graph().size()), max_passes);
}

} // namespace vsa_pcl
