// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/search/box_tree.h>
#include <vsa_pcl/search/search.h>

#include <optional>

namespace vsa_pcl {

/// The engine's own search, which runs unless the user sets one.
class TreeSearch : public Search {
public:
  void
  setPoints(const Points& points, const Indices& rows) override;

  Lists
  find(const Indices& queries, const Neighbourhood& neighbourhood) const override;

private:
  std::optional<BoxTree> tree_;
};

} // namespace vsa_pcl
