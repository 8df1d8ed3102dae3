// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/partition/flood.h>
#include <vsa_pcl/segmentation/planes/unseen.h>

namespace vsa_pcl {
namespace {

/// Whether two pieces of line run side by side.
bool
runsBeside(const Leaf& line, const Leaf& other)
{
  constexpr float half = 0.45F; // As a squared cosine
  const Eigen::Matrix3f along = line.covariance / line.covariance.trace();
  const Eigen::Vector3f offset = other.centroid - line.centroid;
  return offset.dot(along * offset) < half * offset.squaredNorm() &&
         along.cwiseProduct(other.covariance).sum() >= half * other.covariance.trace();
}

/// For each region, its points on a line with no neighbouring line, less the others.
std::vector<double>
countSingleLines(const Partition<PlaneEnergy>& partition,
                 const Hierarchy& hierarchy,
                 const Indices& nodes)
{
  // Any two parallel lines span a plane, so those that are further apart need a third.
  constexpr float close_in_steps = 40;
  const Leaves& leaves = hierarchy.leaves;
  const LeafGraph& links = hierarchy.links;
  const auto labelOf = [&](Index leaf) {
    return partition.labels()[nodes[leaves[leaf].first + leaves[leaf].count / 2]];
  };
  // Where links don't span the stripes, a line may have no other within their reach.
  const auto isLine = [&](Index leaf) {
    constexpr float ribbon = 0.2F; // A row of wider leaves is a narrow face
    return (links.patterns[leaf] == Pattern::line
                ? widthShare(leaves[leaf].covariance) < ribbon
                : links.patterns[leaf] == Pattern::stripes && leaves[leaf].isLine()) &&
           (hierarchy.spans_stripes || links.sides[leaf][0] != no_index);
  };
  std::vector<bool> is_paired(leaves.size());
  for (Index leaf = 0; leaf < leaves.size(); ++leaf) {
    if (!isLine(leaf))
      continue;
    const Leaf& own = leaves[leaf];
    const auto isNext = [&](Index other) {
      return other != no_index && labelOf(other) == labelOf(leaf) &&
             runsBeside(own, leaves[other]);
    };
    const bool is_between =
        isNext(links.sides[leaf][0]) && isNext(links.sides[leaf][1]);
    // A noisy line is a ribbon, whose own leaves lie side by side.
    for (const Index other :
         links.patterns[leaf] == Pattern::line
             ? IndexRange{links.sides[leaf].data(), links.sides[leaf].data() + 2}
             : links.graph[leaf])
      if (isNext(other) &&
          (is_between ||
           (leaves[other].centroid - own.centroid).norm() < close_in_steps * own.step))
        is_paired[leaf] = is_paired[other] = true;
  }
  std::vector<double> counts(partition.labelCount());
  for (Index leaf = 0; leaf < leaves.size(); ++leaf)
    if (const Label label = labelOf(leaf);
        label != unassigned && leaves[leaf].count >= Leaf::least_for_shape)
      counts[label] +=
          (isLine(leaf) && !is_paired[leaf] ? 1.0 : -1.0) * leaves[leaf].count;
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
