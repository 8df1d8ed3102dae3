// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/marks.h>
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/search/graph.h>

#include <array>

namespace vsa_pcl::primitives {

/// What a node is to a surface.
enum class Role {
  member,
  passage, ///< It lies on the surface, but belongs to another
  wall
};

/// Finds connected members. A face that is one or two points wide has gaps in the
/// graph, so a path may also take a few passages in a row.
class Flooder {
public:
  explicit Flooder(const Graph& graph) : graph_(graph), seen_(graph.size()) {}

  /// Forgets which nodes have been visited.
  void
  reset()
  {
    seen_.clear();
  }

  /// Returns the members that are connected to those among the seeds. It asks for each
  /// node's role once, and stops at about `most` members.
  template <typename Seeds, typename RoleOf>
  Indices
  run(const Seeds& seeds, const RoleOf& role_of, std::size_t most = no_index)
  {
    constexpr std::size_t most_passages = 4;
    // The nodes by the number of passages that led to them. The first list is the
    // result.
    std::array<Indices, most_passages + 1> lists;
    std::array<std::size_t, most_passages + 1> done{};
    const auto offer = [&](Index node, std::size_t passages) {
      if (!seen_.insert(node))
        return;
      if (const Role role = role_of(node); role == Role::member)
        lists[0].push_back(node);
      else if (role == Role::passage && passages < most_passages)
        lists[passages + 1].push_back(node);
    };
    for (const Index node : seeds)
      offer(node, 0);
    for (std::size_t level = 0; level <= most_passages && lists[0].size() < most;)
      if (done[level] == lists[level].size())
        ++level;
      else {
        checkCancelled(done[0]);
        for (const Index near : graph_[lists[level][done[level]++]])
          offer(near, level);
        level = done[0] < lists[0].size() ? 0 : level;
      }
    for (std::size_t level = 1; level <= most_passages; ++level)
      for (const Index node : lists[level])
        seen_.erase(node);
    return std::move(lists[0]);
  }

  /// Returns the connected components of the members among the nodes, largest first.
  template <typename RoleOf>
  std::vector<Indices>
  separate(const Indices& nodes, const RoleOf& role_of)
  {
    reset();
    std::vector<Indices> components;
    for (const Index node : nodes)
      if (!seen_.contains(node) && role_of(node) == Role::member)
        components.push_back(run(std::array{node}, role_of));
    std::stable_sort(
        components.begin(), components.end(), [](const Indices& a, const Indices& b) {
          return a.size() > b.size();
        });
    return components;
  }

private:
  const Graph& graph_;
  Marks seen_;
};

} // namespace vsa_pcl::primitives
