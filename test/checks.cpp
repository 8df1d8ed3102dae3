// SPDX-License-Identifier: BSD-3-Clause
#include <test/checks.h>

#include <map>
#include <set>
#include <utility>

namespace vsa_pcl::test {

using ::testing::AssertionFailure;
using ::testing::AssertionResult;
using ::testing::AssertionSuccess;

Scan
scanOf(const ScanView& view)
{
  Context context;
  return prepare(view, context);
}

Regions
segmentWith(const Cloud& cloud, const Settings& settings, unsigned threads)
{
  Context context{threads};
  return segment(prepare({cloud.points, cloud.normals}, context), settings, context);
}

Graph
graphOf(const Points& points)
{
  return buildGraph(BoxTree(points), {}, {});
}

AssertionResult
findsTheFaces(const Sampling& scan, const Labels& labels, double min_iou)
{
  std::map<Label, double> face_sizes;
  std::map<Label, double> region_sizes;
  std::map<std::pair<Label, Label>, double> shared;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    ++face_sizes[scan.faces[i]];
    ++region_sizes[labels[i]];
    ++shared[{scan.faces[i], labels[i]}];
  }
  face_sizes.erase(unassigned);
  region_sizes.erase(unassigned);
  if (face_sizes.size() != region_sizes.size())
    return AssertionFailure() << region_sizes.size() << " regions for "
                              << face_sizes.size() << " faces";
  for (const auto& [face, face_size] : face_sizes) {
    double best = 0;
    for (const auto& [region, region_size] : region_sizes) {
      const double intersection = shared[{face, region}];
      best = std::max(best, intersection / (face_size + region_size - intersection));
    }
    if (best < min_iou)
      return AssertionFailure() << "face " << face << " of " << face_size
                                << " points overlaps by " << best;
  }
  return AssertionSuccess();
}

AssertionResult
areConnected(const Points& points, const Labels& labels, unsigned neighbours)
{
  // Sorting by x only makes the search faster.
  Indices order = allIndices(points.size());
  std::sort(order.begin(), order.end(), [&](Index a, Index b) {
    return points[a].x() < points[b].x();
  });
  const Graph graph =
      symmetric(searchNeighbours(BoxTree(gather(points, order)), {}, {neighbours}));

  Labels unvisited = gather(labels, order);
  std::set<Label> seen;
  for (Index start = 0; start < unvisited.size(); ++start) {
    const Label label = std::exchange(unvisited[start], unassigned);
    if (label == unassigned)
      continue;
    if (!seen.insert(label).second)
      return AssertionFailure() << "region " << label << " is disconnected";
    for (Indices stack{start}; !stack.empty();) {
      const Index i = stack.back();
      stack.pop_back();
      for (const Index j : graph[i])
        if (unvisited[j] == label) {
          unvisited[j] = unassigned;
          stack.push_back(j);
        }
    }
  }
  return AssertionSuccess();
}

AssertionResult
isConsistent(const Points& points, const Regions& result)
{
  if (result.labels.size() != points.size())
    return AssertionFailure() << "not one label for each point";
  std::vector<std::vector<double>> distances(result.list.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    if (const Label label = result.labels[i]; label != unassigned)
      distances.at(label).push_back(std::abs(
          result.list.at(label).plane.signedDistance(points[i].cast<double>())));

  for (Index label = 0; label < distances.size(); ++label) {
    const Region& region = result.list[label];
    const Eigen::Map<const Eigen::ArrayXd> own(distances[label].data(),
                                               distances[label].size());
    if (own.size() != region.size || region.size < result.min_size ||
        (label > 0 && region.size > result.list[label - 1].size))
      return AssertionFailure()
             << "region " << label << " has a wrong size, " << region.size;
    if (!(std::abs(region.plane.normal.norm() - 1) < 1e-9) ||
        !(std::abs(own.square().mean() - region.mean_squared_error) <=
          1e-9 * region.mean_squared_error) ||
        !(std::abs(own.maxCoeff() - region.max_distance) <= 1e-9 * region.max_distance))
      return AssertionFailure() << "region " << label << " has a wrong plane or errors";
    if (result.limit > 0 && region.max_distance > result.limit)
      return AssertionFailure() << "region " << label << " reaches "
                                << region.max_distance / result.limit << " tolerances";
    for (const Index other : region.neighbours)
      if (const Indices& back = result.list.at(other).neighbours;
          other == label || std::count(back.begin(), back.end(), label) != 1)
        return AssertionFailure() << "region " << label << " has a wrong neighbour";
  }
  return AssertionSuccess();
}

std::vector<double>
l21Errors(const Normals& normals,
          const Labels& labels,
          const std::vector<double>& weights)
{
  const std::size_t count = *std::max_element(labels.begin(), labels.end()) + 1;
  const auto weight = [&](std::size_t i) { return weights.empty() ? 1 : weights[i]; };
  const auto normal = [&](std::size_t i) {
    return normals[i].cast<double>().normalized();
  };
  std::vector<Eigen::Vector3d> sums(count, Eigen::Vector3d::Zero());
  for (std::size_t i = 0; i < labels.size(); ++i)
    if (labels[i] != unassigned)
      sums[labels[i]] += weight(i) * normal(i);
  std::vector<double> errors(count);
  for (std::size_t i = 0; i < labels.size(); ++i)
    if (labels[i] != unassigned)
      errors[labels[i]] +=
          weight(i) * (normal(i) - sums[labels[i]].normalized()).squaredNorm();
  return errors;
}

double
unassignedShare(const Labels& labels)
{
  return static_cast<double>(std::count(labels.begin(), labels.end(), unassigned)) /
         labels.size();
}

} // namespace vsa_pcl::test
