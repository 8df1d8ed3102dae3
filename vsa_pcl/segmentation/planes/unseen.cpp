// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/partition/flood.h>
#include <vsa_pcl/segmentation/planes/unseen.h>

namespace vsa_pcl {
namespace {

/// For each region, its points on a line with no neighbouring line, less the others.
std::vector<double>
countSingleLines(const Partition<PlaneEnergy>& partition,
                 const Hierarchy& hierarchy,
                 const Indices& nodes)
{
  constexpr float most_width = 0.2F; // A row of wider leaves is a narrow face
  const Leaves& leaves = hierarchy.leaves;
  const auto labelOf = [&](Index leaf) {
    return partition.labels()[nodes[leaves[leaf].first + leaves[leaf].count / 2]];
  };
  std::vector<bool> is_paired(leaves.size());
  for (Index leaf = 0; leaf < leaves.size(); ++leaf)
    for (const Index other : hierarchy.links.sides[leaf])
      if (other != no_index && labelOf(other) == labelOf(leaf))
        is_paired[leaf] = is_paired[other] = true;
  std::vector<double> counts(partition.labelCount());
  for (Index leaf = 0; leaf < leaves.size(); ++leaf) {
    // Where links don't span the stripes, a line may have no other within their reach.
    const bool is_single =
        hierarchy.links.patterns[leaf] == Pattern::line &&
        widthShare(leaves[leaf].covariance) < most_width && !is_paired[leaf] &&
        (hierarchy.spans_stripes || hierarchy.links.sides[leaf][0] != no_index);
    if (const Label label = labelOf(leaf); label != unassigned)
      counts[label] += (is_single ? 1.0 : -1.0) * leaves[leaf].count;
  }
  return counts;
}

/// Whether the rays to most of its points lie in its plane, to within their noise.
bool
isEdgeOn(Partition<PlaneEnergy>& partition, Label label, const Eigen::Vector3f& eye)
{
  constexpr float least_sine = 0.015F;
  constexpr float noise_in_tolerances = 0.25F;
  const float height = std::abs(partition.region(label).proxy.signedDistance(eye));
  const Indices& members = partition.members(label);
  const auto isGrazed = [&](Index node) {
    return height <
           noise_in_tolerances * partition.energy().toleranceAt(node) +
               least_sine * (partition.energy().cloud().points[node] - eye).norm();
  };
  const std::size_t grazed = std::count_if(members.begin(), members.end(), isGrazed);
  return 2 * grazed > members.size();
}

} // namespace

void
dropUnseenRegions(Partition<PlaneEnergy>& partition,
                  const Hierarchy& hierarchy,
                  const Indices& nodes,
                  const Viewpoint& viewpoint)
{
  const std::vector<double> single = countSingleLines(partition, hierarchy, nodes);
  Indices freed;
  for (Label label = 0; label < partition.labelCount(); ++label)
    if (single[label] > 0 ||
        (viewpoint.sees_rings &&
         isEdgeOn(partition, label, viewpoint.position.cast<float>())))
      for (const Index node : Indices(partition.members(label))) {
        partition.assign(node, unassigned);
        freed.push_back(node);
      }
  flood(partition, freed);
  partition.updateProxies();
}

} // namespace vsa_pcl
