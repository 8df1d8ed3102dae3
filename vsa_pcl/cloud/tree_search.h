// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/cloud/box_tree.h>
#include <vsa_pcl/cloud/search.h>
#include <vsa_pcl/instruction_set.h>

#include <optional>

namespace vsa_pcl {

/// The engine's own search, which runs unless the user sets one.
class TreeSearch : public Search {
public:
  explicit TreeSearch(InstructionSet instructions = availableInstructionSets().back())
  : instructions_(instructions)
  {}

  void
  setPoints(const Points& points, const Indices& rows) override;

  Lists
  find(const Indices& queries, const Neighbourhood& neighbourhood) const override;

private:
  InstructionSet instructions_;
  std::optional<BoxTree> tree_;
};

} // namespace vsa_pcl
