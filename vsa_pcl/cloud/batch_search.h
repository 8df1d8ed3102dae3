// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/cloud/box_tree.h>
#include <vsa_pcl/cloud/lists.h>
#include <vsa_pcl/instruction_set.h>

namespace vsa_pcl {

/// For each query, which is one of the tree's points, its `count` nearest others,
/// nearest first. Sixteen queries walk the tree together, one in each vector lane, so
/// they should be in spatial order. The result is the same for every instruction set
/// and number of threads.
Lists
findNearest(const BoxTree& tree,
            const Indices& queries,
            std::size_t count,
            InstructionSet instructions = availableInstructionSets().back());

} // namespace vsa_pcl
