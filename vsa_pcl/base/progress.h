// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <functional>

namespace vsa_pcl {

enum class Stage { neighbours, normals, regions };

/// Told the current stage and the share of the whole work that is done, from 0 to 1. It
/// is called outside parallel loops, so it may throw to stop the work.
using Progress = std::function<void(Stage, double)>;

} // namespace vsa_pcl
