// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>

#include <vector>

namespace vsa_pcl {

/// It carries as much one way as the other.
struct Pipe {
  Index a;
  Index b;
  double capacity;
};

/// The nodes that stay with the source, once the pipes of least capacity are cut that
/// part it from the sink. Two nodes may have one pipe only.
std::vector<bool>
separate(const std::vector<Pipe>& pipes, Index size, Index source, Index sink);

} // namespace vsa_pcl
