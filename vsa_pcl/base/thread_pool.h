// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <functional>

namespace vsa_pcl {

/// Calls `own()` on this thread, while up to `count` worker threads each call `help()`.
/// Then it calls `wait()` over and over until they are done. No function may throw.
/// Each calling thread has its own pool of workers.
///
/// A worker that has not started when `own()` returns is not waited for, so `own()`
/// must be able to do all the work. OpenMP instead has a barrier after each loop, which
/// on busy cores takes longer than the loop itself.
void
runOnThreadPool(unsigned count,
                const std::function<void()>& own,
                const std::function<void()>& help,
                const std::function<void()>& wait);

} // namespace vsa_pcl
