// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <functional>

namespace vsa_pcl {

/// Calls `own()`, while up to `count` other threads each call `help()`. Neither may
/// throw. Each calling thread keeps its own helpers.
///
/// A helper that has not begun when `own()` ends is not waited for, so `own()` must be
/// able to do all the work. OpenMP waits for each thread after each loop, which on busy
/// cores takes longer than the loop.
void
runOnThreadPool(unsigned count,
                const std::function<void()>& own,
                const std::function<void()>& help);

} // namespace vsa_pcl
