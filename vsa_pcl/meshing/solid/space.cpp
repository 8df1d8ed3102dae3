// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/solid/space.h>

namespace vsa_pcl::solid {
namespace {

constexpr double box_radius = 1.25;

/// The votes of one plane in one cell. Those that only reach into it have no area.
struct Patch {
  explicit Patch(Index its_plane) : plane(its_plane) {}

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

using Patches = std::vector<Patch>;

/// The patches behind the plane, and in front of it.
std::array<Patches, 2>
divide(Patches patches, const Frame& cut, const ExactPlanes& planes)
{
  std::array<Patches, 2> sides;
  for (Patch& patch : patches) {
    const double sine = planes[patch.plane].normal.cross(cut.normal).norm();
    const double middle = cut.height(patch.box.center());
    if (std::abs(middle) >
        cut.normal.cwiseAbs().dot(patch.box.sizes()) / 2 + sine * patch.reach) {
      sides[middle > 0 ? 1 : 0].push_back(std::move(patch));
      continue;
    }
    std::array<Patch, 2> halves{Patch(patch.plane), Patch(patch.plane)};
    for (Vote vote : patch.votes) {
      const double height = cut.height(vote.at);
      halves[height > 0 ? 1 : 0].add(vote);
      vote.area = 0;
      if (std::abs(height) < sine * vote.reach)
        halves[height > 0 ? 0 : 1].add(vote);
    }
    for (std::size_t side = 0; side < 2; ++side)
      if (!halves[side].votes.empty())
        sides[side].push_back(std::move(halves[side]));
  }
  return sides;
}

} // namespace

Space::Space(const Planes& planes, unsigned seed) : exact_(seed)
{
  const Index box = addBox();
  Patches all;
  Indices lids;
  for (const Plane& plane : planes) {
    const Index number = add(plane);
    if (plane.kind == Plane::lid)
      lids.push_back(number);
    if (!plane.votes.empty())
      all.emplace_back(number);
    for (const Vote& vote : plane.votes)
      all.back().add(vote);
  }

  struct Task {
    Index cell;
    std::size_t depth;
    Patches patches;
  };
  std::vector<Task> tasks;
  tasks.push_back({box, 0, std::move(all)});
  while (!tasks.empty()) {
    auto [cell, depth, patches] = std::move(tasks.back());
    tasks.pop_back();
    if (patches.empty())
      continue;
    // A lid must cut cells that none of its points are in, so it cuts all.
    const Index plane = depth < lids.size()
                            ? lids[depth]
                            : std::max_element(patches.begin(),
                                               patches.end(),
                                               [](const Patch& a, const Patch& b) {
                                                 return a.area < b.area;
                                               })
                                  ->plane;
    const auto own = std::find_if(patches.begin(), patches.end(), [&](const Patch& p) {
      return p.plane == plane;
    });
    if (own != patches.end()) {
      std::copy_if(own->votes.begin(),
                   own->votes.end(),
                   std::back_inserter(nodes_[cell].votes),
                   [](const Vote& vote) { return vote.area > 0; });
      patches.erase(own);
    }
    split(cell, plane);
    auto sides = divide(std::move(patches), exact_[plane], exact_);
    for (std::size_t side = 0; side < 2; ++side)
      tasks.push_back({nodes_[cell].children[side], depth + 1, std::move(sides[side])});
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
    nodes_[node].plane = add({Plane::box, {box_radius * normal, normal}});
    nodes_[node].children = {node + 1, beyond};
    nodes_.emplace_back().parent = node;
  }
  return static_cast<Index>(nodes_.size() - 1);
}

Index
Space::add(const Plane& plane)
{
  planes_.push_back({plane.kind, plane.frame, plane.regions});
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
