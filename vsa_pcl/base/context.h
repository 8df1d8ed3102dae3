// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/errors.h>

#include <functional>

namespace vsa_pcl {

enum class Stage { neighbours, normals, regions, mesh };

/// How a stage is run. None of it changes the result.
struct Context {
  unsigned threads = 0; ///< 0 for OMP_NUM_THREADS, or else all cores
  /// Told the stage and the share of the work that is done, from 0 to 1, on the thread
  /// that started it. Preparing and segmenting count as one piece of work, and meshing
  /// as another. It returns false to cancel. A long step repeats its last report.
  std::function<bool(Stage, double)> on_progress = {};
};

/// A step's part of the work. It reports its own share, from 0 to 1, and knows nothing
/// of the steps around it.
class Progress {
public:
  /// Reports to no one.
  Progress() = default;

  /// The context must outlive this.
  Progress(const Context& context, Stage stage, double from = 0, double to = 1)
  : context_(&context)
  , stage_(stage)
  , from_(from)
  , to_(to)
  {}

  /// Throws Cancelled if the caller wants no more.
  void
  operator()(double share) const;

  /// For a step within this one.
  Progress
  part(double from, double to) const
  {
    return context_ == nullptr ? Progress()
                               : Progress(*context_, stage_, whole(from), whole(to));
  }

private:
  /// Exact at both ends, so that shares never fall from one step to the next.
  double
  whole(double share) const
  {
    return share < 1 ? from_ + share * (to_ - from_) : to_;
  }

  const Context* context_ = nullptr;
  Stage stage_ = Stage::neighbours;
  double from_ = 0;
  double to_ = 1;
};

} // namespace vsa_pcl
