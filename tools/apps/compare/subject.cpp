// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/compare/subject.h>
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/search/batch_search.h>

#include <set>

namespace vsa_pcl::compare {
namespace {

/// Calls `visit(point, neighbours)` for each point. The search runs in batches, to
/// bound the memory of the long lists.
template <typename Visit>
void
forEachNeighbourhood(const BoxTree& tree, std::size_t count, const Visit& visit)
{
  constexpr std::size_t batch = 1U << 16U;
  const Points& points = tree.points();
  for (Index first = 0; first < points.size(); first += batch) {
    Indices queries(std::min(batch, points.size() - first));
    std::iota(queries.begin(), queries.end(), first);
    const Lists nearest =
        findNearest(tree, queries, std::min(count, points.size() - 1));
    for (Index q = 0; q < queries.size(); ++q)
      visit(queries[q], nearest[q]);
  }
}

} // namespace

Subject::Subject(const ScanView& input) : scan_(makeScan(input))
{
  require(!points().empty(), "it holds no finite point");
  const Eigen::Vector3f eye = scan_.viewpoint.position.cast<float>();
  forEachNeighbourhood(
      scan_.tree, normal_neighbours - 1, [&](Index i, IndexRange nearest) {
        Moments moments;
        moments.add(Eigen::Vector3d::Zero());
        for (const Index other : nearest)
          moments.add((points()[other] - points()[i]).cast<double>());
        const PrincipalAxes axes = moments.principalAxes();
        const double total_variance = axes.variances.sum();
        curvatures_.push_back(
            total_variance > 0 ? static_cast<float>(axes.variances[0] / total_variance)
                               : 0);

        Eigen::Vector3f normal = scan_.normalOf(i);
        if (isMissing(normal)) {
          normal = axes.directions.col(0).cast<float>();
          normal *= normal.dot(eye - points()[i]) < 0 ? -1 : 1;
        }
        normals_.push_back(normal);
      });
}

std::vector<Indices>
Subject::findAdjacency(const Labels& labels) const
{
  const Labels own = gather(labels, scan_.rows);
  std::set<std::pair<Label, Label>> pairs;
  forEachNeighbourhood(
      scan_.tree, Neighbourhood::usual_count, [&](Index i, IndexRange nearest) {
        for (const Index other : nearest)
          if (own[i] != own[other] && std::min(own[i], own[other]) != unassigned)
            pairs.insert(std::minmax(own[i], own[other]));
      });
  std::vector<Indices> adjacency(*std::max_element(own.begin(), own.end()) + 1);
  for (const auto& [a, b] : pairs) {
    adjacency[a].push_back(b);
    adjacency[b].push_back(a);
  }
  return adjacency;
}

} // namespace vsa_pcl::compare
