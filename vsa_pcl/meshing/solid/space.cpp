// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/solid/space.h>

namespace vsa_pcl::solid {
namespace {

constexpr double box_radius = 1.25;
/// The planes of a convex part each cut off one empty cell, and make a chain of the
/// tree, which takes quadratic time. So a cell is halved if it still has so many planes
/// after so many cuts in a row that hardly parted them.
constexpr std::size_t many_planes = 256;
constexpr std::size_t longest_chain = 32;

/// The votes of one plane in one cell. Those that only reach into it have no area.
struct VoteGroup {
  explicit VoteGroup(Index its_plane) : plane(its_plane) {}

  void
  add(const Vote& vote)
  {
    votes.push_back(vote);
    area += vote.area;
    reach = std::max(reach, vote.reach);
    box.extend(vote.at);
  }

  Index plane;
  std::vector<Vote> votes;
  double area = 0;
  float reach = 0;
  Eigen::AlignedBox3d box;
};

using VoteGroups = std::vector<VoteGroup>;

/// The groups behind the plane, and in front of it.
std::array<VoteGroups, 2>
divide(VoteGroups groups, const PlaneBasis& cut, const ExactPlanes& planes)
{
  constexpr double shaking = 1e-5; // The votes are so near their exact plane
  std::array<VoteGroups, 2> sides;
  // Most stay behind the planes of a convex part, and are not moved.
  std::size_t kept = 0;
  const auto keep = [&](VoteGroup& group, std::size_t side) {
    if (side == 1)
      sides[1].push_back(std::move(group));
    else if (&groups[kept++] != &group)
      groups[kept - 1] = std::move(group);
  };
  for (VoteGroup& group : groups) {
    // Its votes lie in its box, and on a disc of its plane.
    const PlaneBasis& own = planes[group.plane];
    const double sine = own.normal.cross(cut.normal).norm();
    const double middle = cut.height(group.box.center());
    const double spread =
        std::min(cut.normal.cwiseAbs().dot(group.box.sizes()) / 2,
                 sine * group.box.sizes().norm() / 2 +
                     std::abs(own.height(group.box.center())) + shaking);
    if (std::abs(middle) > spread + sine * group.reach) {
      keep(group, middle > 0 ? 1 : 0);
      continue;
    }
    std::array<VoteGroup, 2> halves{VoteGroup(group.plane), VoteGroup(group.plane)};
    for (Vote vote : group.votes) {
      const double height = cut.height(vote.at);
      halves[height > 0 ? 1 : 0].add(vote);
      vote.area = 0;
      if (std::abs(height) < sine * vote.reach)
        halves[height > 0 ? 0 : 1].add(vote);
    }
    for (std::size_t side = 0; side < 2; ++side)
      if (!halves[side].votes.empty())
        keep(halves[side], side);
  }
  groups.erase(groups.begin() + kept, groups.end());
  sides[0] = std::move(groups);
  return sides;
}

/// A plane with about half of the groups on either side.
PlaneBasis
halve(const VoteGroups& groups)
{
  Moments middles;
  for (const VoteGroup& group : groups)
    middles.add(group.box.center());
  // Askew, or it would lie along the faces of a built thing, and cut slivers off them.
  const Eigen::Vector3d normal =
      (middles.principalAxes().directions * Eigen::Vector3d(0.2, 0.3, 1)).normalized();
  return {middles.centroid(), normal};
}

} // namespace

Space::Space(const SupportPlanes& planes, unsigned seed) : exact_(seed)
{
  const Index box = addBox();
  VoteGroups all;
  Indices lids;
  for (const SupportPlane& plane : planes) {
    const Index number = add(plane);
    if (plane.kind == SupportPlane::lid)
      lids.push_back(number);
    if (!plane.votes.empty())
      all.emplace_back(number);
    for (const Vote& vote : plane.votes)
      all.back().add(vote);
  }

  struct Task {
    Index cell;
    std::size_t depth;
    VoteGroups groups;
    std::size_t chain = 0;
  };
  std::vector<Task> tasks;
  tasks.push_back({box, 0, std::move(all)});
  while (!tasks.empty()) {
    auto [cell, depth, groups, chain] = std::move(tasks.back());
    tasks.pop_back();
    if (groups.empty())
      continue;
    // A lid must cut cells that none of its points are in, so it cuts all.
    const std::size_t count = groups.size();
    const Index plane =
        depth < lids.size() ? lids[depth]
        : count > many_planes && chain >= longest_chain
            ? add({SupportPlane::box, halve(groups)})
            : std::max_element(groups.begin(),
                               groups.end(),
                               [](const VoteGroup& a, const VoteGroup& b) {
                                 return a.area < b.area;
                               })
                  ->plane;
    const auto own = std::find_if(groups.begin(),
                                  groups.end(),
                                  [&](const VoteGroup& p) { return p.plane == plane; });
    if (own != groups.end()) {
      std::copy_if(own->votes.begin(),
                   own->votes.end(),
                   std::back_inserter(nodes_[cell].votes),
                   [](const Vote& vote) { return vote.area > 0; });
      groups.erase(own);
    }
    split(cell, plane);
    auto sides = divide(std::move(groups), exact_[plane], exact_);
    for (std::size_t side = 0; side < 2; ++side) {
      const bool keeps_most = 4 * sides[side].size() > 3 * count;
      tasks.push_back(
          {nodes_[cell].children[side],
           depth + 1,
           std::move(sides[side]),
           keeps_most && planes_[plane].kind != SupportPlane::box ? chain + 1 : 0});
    }
  }
}

/// Returns the cell inside it.
Index
Space::addBox()
{
  nodes_.resize(2);
  for (Index side = 0; side < box_planes; ++side) {
    const Eigen::Vector3d normal =
        (side % 2 == 0 ? 1 : -1) * Eigen::Vector3d::Unit(side / 2);
    const auto node = static_cast<Index>(nodes_.size() - 1);
    nodes_[node].plane = add({SupportPlane::box, {box_radius * normal, normal}});
    nodes_[node].children = {node + 1, beyond};
    nodes_.emplace_back().parent = node;
  }
  return static_cast<Index>(nodes_.size() - 1);
}

Index
Space::add(const SupportPlane& plane)
{
  planes_.push_back({plane.kind, plane.frame, plane.primitives});
  return exact_.add(plane.frame);
}

void
Space::split(Index cell, Index plane)
{
  nodes_[cell].plane = plane;
  for (std::size_t side = 0; side < 2; ++side) {
    nodes_[cell].children[side] = static_cast<Index>(nodes_.size());
    nodes_.emplace_back().parent = cell;
  }
}

} // namespace vsa_pcl::solid
