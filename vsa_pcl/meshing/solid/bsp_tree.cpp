// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/geometry/mesh.h>
#include <vsa_pcl/meshing/solid/bsp_tree.h>

namespace vsa_pcl::solid {
namespace {

constexpr double box_radius = 1.25;
/// The planes of a convex part each cut off one empty cell, so the tree degenerates to
/// a chain, which takes quadratic time. A cell is therefore bisected if it still has
/// this many planes after this many consecutive unbalanced splits.
constexpr std::size_t many_planes = 256;
constexpr std::size_t longest_chain = 32;

/// The samples of one plane in one cell. Samples that only extend into the cell have
/// no area.
struct SampleGroup {
  SampleGroup(Index its_plane, Vertices its_polygon)
  : plane(its_plane)
  , polygon(std::move(its_polygon))
  {}

  void
  add(const SupportSample& sample)
  {
    samples.push_back(sample);
    area += sample.area;
    extension = std::max(extension, sample.extension);
    box.extend(sample.at);
  }

  Index plane;
  /// It contains the plane's part of the cell. Without it, n planes whose samples
  /// extend over one point, as at the tip of a cone, would make 2^n cells, nearly all
  /// empty.
  Vertices polygon;
  std::vector<SupportSample> samples;
  double area = 0;
  float extension = 0;
  Eigen::AlignedBox3d box;
};

using SampleGroups = std::vector<SampleGroup>;

/// The part of a convex polygon that lies in front of a plane (`side` is 1) or behind
/// it.
Vertices
clip(const Vertices& polygon, const Plane& plane, double side)
{
  Vertices part;
  for (std::size_t n = 0; n < polygon.size(); ++n) {
    const Eigen::Vector3d& to = polygon[(n + 1) % polygon.size()];
    const double here = side * plane.signedDistance(polygon[n]);
    const double there = side * plane.signedDistance(to);
    if (here > 0)
      part.push_back(polygon[n]);
    if ((here > 0) != (there > 0))
      part.emplace_back(polygon[n] + here / (here - there) * (to - polygon[n]));
  }
  return part;
}

Vertices
squareAroundBox(const PlaneBasis& basis)
{
  constexpr double r = 4 * box_radius;
  return {basis.lift({-r, -r}),
          basis.lift({r, -r}),
          basis.lift({r, r}),
          basis.lift({-r, r})};
}

/// Divides the groups into those behind the plane `cut` and those in front of it. A
/// sample whose extension crosses the plane goes to both sides.
std::array<SampleGroups, 2>
divide(SampleGroups groups, const PlaneBasis& cut, const ExactPlanes& planes)
{
  constexpr double perturbation_error = 1e-5; // Samples are this near their exact plane
  std::array<SampleGroups, 2> sides;
  // In a convex part most groups stay behind the plane, so those are kept in place.
  std::size_t kept = 0;
  const auto keep = [&](SampleGroup& group, std::size_t side) {
    if (side == 1)
      sides[1].push_back(std::move(group));
    else if (&groups[kept++] != &group)
      groups[kept - 1] = std::move(group);
  };
  for (SampleGroup& group : groups) {
    // The group's samples lie in its bounding box, and on a disc in its plane. Both
    // bound their distances from the cut.
    const PlaneBasis& own = planes[group.plane];
    const double sine = own.normal.cross(cut.normal).norm();
    const double middle = cut.signedDistance(group.box.center());
    const double spread = std::min(
        cut.normal.cwiseAbs().dot(group.box.sizes()) / 2,
        sine * group.box.sizes().norm() / 2 +
            std::abs(own.signedDistance(group.box.center())) + perturbation_error);
    if (std::abs(middle) > spread + sine * group.extension) {
      keep(group, middle > 0 ? 1 : 0);
      continue;
    }
    std::array<SampleGroup, 2> halves{
        SampleGroup(group.plane, clip(group.polygon, cut, -1)),
        SampleGroup(group.plane, clip(group.polygon, cut, 1))};
    for (SupportSample sample : group.samples) {
      const double height = cut.signedDistance(sample.at);
      halves[height > 0 ? 1 : 0].add(sample);
      sample.area = 0;
      if (std::abs(height) < sine * sample.extension)
        halves[height > 0 ? 0 : 1].add(sample);
    }
    for (std::size_t side = 0; side < 2; ++side)
      if (!halves[side].samples.empty() && !halves[side].polygon.empty())
        keep(halves[side], side);
  }
  groups.erase(groups.begin() + kept, groups.end());
  sides[0] = std::move(groups);
  return sides;
}

/// Returns a plane with about half of the groups on either side.
PlaneBasis
bisectingPlane(const SampleGroups& groups)
{
  Moments centres;
  for (const SampleGroup& group : groups)
    centres.add(group.box.center());
  // The plane is oblique, or it would lie along the faces of a man-made object and cut
  // slivers off them.
  const Eigen::Vector3d normal =
      (centres.principalAxes().directions * Eigen::Vector3d(0.2, 0.3, 1)).normalized();
  return {centres.centroid(), normal};
}

} // namespace

BspTree::BspTree(const SupportPlanes& planes, unsigned seed) : exact_(seed)
{
  const Index box = addBox();
  SampleGroups all;
  Indices caps;
  for (const SupportPlane& plane : planes) {
    const Index number = add(plane);
    if (plane.kind == SupportPlane::cap)
      caps.push_back(number);
    if (!plane.samples.empty())
      all.emplace_back(number, squareAroundBox(exact_[number]));
    for (const SupportSample& sample : plane.samples)
      all.back().add(sample);
  }

  struct Task {
    Index cell;
    std::size_t depth;
    SampleGroups groups;
    std::size_t chain = 0;
  };
  std::vector<Task> tasks;
  tasks.push_back({box, 0, std::move(all)});
  while (!tasks.empty()) {
    auto [cell, depth, groups, chain] = std::move(tasks.back());
    tasks.pop_back();
    if (groups.empty())
      continue;
    // A cap must split cells that hold none of its samples, so it splits all cells.
    const std::size_t count = groups.size();
    const Index plane =
        depth < caps.size() ? caps[depth]
        : count > many_planes && chain >= longest_chain
            ? add({SupportPlane::box, bisectingPlane(groups)})
            : std::max_element(groups.begin(),
                               groups.end(),
                               [](const SampleGroup& a, const SampleGroup& b) {
                                 return a.area < b.area;
                               })
                  ->plane;
    const auto own =
        std::find_if(groups.begin(), groups.end(), [&](const SampleGroup& p) {
          return p.plane == plane;
        });
    if (own != groups.end()) {
      std::copy_if(own->samples.begin(),
                   own->samples.end(),
                   std::back_inserter(nodes_[cell].samples),
                   [](const SupportSample& sample) { return sample.area > 0; });
      groups.erase(own);
    }
    checkCancelled();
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

/// Adds the box's six planes, and returns the cell inside them.
Index
BspTree::addBox()
{
  nodes_.resize(2);
  for (Index side = 0; side < box_planes; ++side) {
    const Eigen::Vector3d normal =
        (side % 2 == 0 ? 1 : -1) * Eigen::Vector3d::Unit(side / 2);
    const auto node = static_cast<Index>(nodes_.size() - 1);
    nodes_[node].plane = add({SupportPlane::box, {box_radius * normal, normal}});
    nodes_[node].children = {node + 1, exterior};
    nodes_.emplace_back().parent = node;
  }
  return static_cast<Index>(nodes_.size() - 1);
}

Index
BspTree::add(const SupportPlane& plane)
{
  planes_.push_back({plane.kind, plane.basis, plane.patches});
  return exact_.add(plane.basis);
}

void
BspTree::split(Index cell, Index plane)
{
  nodes_[cell].plane = plane;
  for (std::size_t side = 0; side < 2; ++side) {
    nodes_[cell].children[side] = static_cast<Index>(nodes_.size());
    nodes_.emplace_back().parent = cell;
  }
}

} // namespace vsa_pcl::solid
