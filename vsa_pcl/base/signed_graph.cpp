// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/signed_graph.h>
#include <vsa_pcl/base/supervision.h>

#include <cassert>
#include <cmath>

namespace vsa_pcl {

void
SignedGraph::link(Index a, Index b, double agreement)
{
  assert(a != b && std::isfinite(agreement));
  links_[b][a] = links_[a][b] += agreement;
  queue_.emplace(std::abs(links_[a][b]), std::min(a, b), std::max(a, b));
}

std::vector<bool>
SignedGraph::findOpposites(Index reference) &&
{
  struct Step {
    Index removed;
    Index kept;
    bool is_opposite;
  };
  std::vector<Step> steps;
  while (!queue_.empty()) {
    auto [strength, kept, removed] = queue_.top();
    queue_.pop();
    const auto found = links_[kept].find(removed);
    if (found == links_[kept].end() || std::abs(found->second) != strength)
      continue;
    checkCancelled();
    const bool is_opposite = found->second < 0;
    if (links_[kept].size() < links_[removed].size())
      std::swap(kept, removed);
    steps.push_back({removed, kept, is_opposite});
    for (const auto& [other, agreement] : std::exchange(links_[removed], {})) {
      links_[other].erase(removed);
      if (other != kept)
        link(kept, other, is_opposite ? -agreement : agreement);
    }
  }
  std::vector<bool> opposites(links_.size());
  for (auto step = steps.rbegin(); step != steps.rend(); ++step)
    opposites[step->removed] = opposites[step->kept] != step->is_opposite;
  if (opposites[reference])
    opposites.flip();
  return opposites;
}

} // namespace vsa_pcl
