// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/signed_graph.h>

#include <cassert>
#include <cmath>

namespace vsa_pcl {

void
SignedGraph::link(Index a, Index b, double likeness)
{
  assert(a != b && std::isfinite(likeness));
  links_[b][a] = links_[a][b] += likeness;
  queue_.emplace(std::abs(links_[a][b]), std::min(a, b), std::max(a, b));
}

std::vector<bool>
SignedGraph::findOpposites(Index reference) &&
{
  struct Step {
    Index gone;
    Index kept;
    bool is_opposite;
  };
  std::vector<Step> steps;
  while (!queue_.empty()) {
    auto [strength, kept, gone] = queue_.top();
    queue_.pop();
    const auto found = links_[kept].find(gone);
    if (found == links_[kept].end() || std::abs(found->second) != strength)
      continue;
    const bool is_opposite = found->second < 0;
    if (links_[kept].size() < links_[gone].size())
      std::swap(kept, gone);
    steps.push_back({gone, kept, is_opposite});
    for (const auto& [other, likeness] : std::exchange(links_[gone], {})) {
      links_[other].erase(gone);
      if (other != kept)
        link(kept, other, is_opposite ? -likeness : likeness);
    }
  }
  std::vector<bool> opposites(links_.size());
  for (auto step = steps.rbegin(); step != steps.rend(); ++step)
    opposites[step->gone] = opposites[step->kept] != step->is_opposite;
  if (opposites[reference])
    opposites.flip();
  return opposites;
}

} // namespace vsa_pcl
