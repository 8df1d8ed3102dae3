// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/meshing/paper/corners.h>
#include <vsa_pcl/meshing/paper/intersection.h>
#include <vsa_pcl/meshing/paper/junctions.h>
#include <vsa_pcl/partition/borders.h>

#include <Eigen/LU>

#include <algorithm>
#include <map>
#include <set>

namespace vsa_pcl {
namespace {

/// Segmenters leave an unassigned gap along a crease that is about this many graph
/// edges wide.
constexpr int gap_edges = 3;
// Distances, in spacings:
constexpr double same_place = 1.5;  ///< The samples can't tell nearer places apart
constexpr double same_vertex = 0.5; ///< They can't resolve a shorter edge
constexpr double near_place = 8;    ///< How far a tip's nearest samples may be from it

void
closeGaps(const Graph& graph, Labels& labels)
{
  for (int step = 0; step < gap_edges; ++step) {
    const Labels before = labels;
    for (Index i = 0; i < graph.size(); ++i)
      for (std::size_t n = 0; labels[i] == unassigned && n < graph[i].size(); ++n)
        labels[i] = before[graph[i][n]];
  }
}

/// Whether the three planes intersect in one point near the junction.
bool
planesMeetAt(const Junction& junction, const std::vector<Plane>& proxies)
{
  Eigen::Matrix3d normals;
  Eigen::Vector3d heights;
  for (int i = 0; i < 3; ++i) {
    const Plane& proxy = proxies[junction.regions[i]];
    normals.row(i) = proxy.normal;
    heights[i] = proxy.normal.dot(proxy.centre - junction.place);
  }
  return (normals.inverse() * heights).norm() < near_place / 2 * junction.spacing;
}

/// Drops false junctions, such as that of a narrow strip with the regions on both its
/// sides, which are not adjacent. Where four faces meet, opposite ones may not be
/// adjacent either, but there the planes intersect nearby.
void
keepTrueJunctions(std::vector<Junction>& junctions,
                  const std::vector<Border>& borders,
                  const std::vector<Plane>& proxies)
{
  std::set<std::pair<Label, Label>> touching;
  for (const Border& border : borders)
    touching.emplace(border.low, border.high);
  const auto isFalse = [&](const Junction& junction) {
    const auto [a, b, c] = junction.regions;
    return touching.count({a, b}) + touching.count({b, c}) + touching.count({a, c}) <
               3 &&
           !planesMeetAt(junction, proxies);
  };
  junctions.erase(std::remove_if(junctions.begin(), junctions.end(), isFalse),
                  junctions.end());
}

/// Returns one corner for each set of junctions, at the index of the set's
/// representative. The other corners have no regions.
std::vector<Corner>
cornersOf(const std::vector<Junction>& junctions,
          DisjointSets& sets,
          const std::vector<Plane>& proxies)
{
  const Eigen::Vector3d zero = Eigen::Vector3d::Zero();
  std::vector<Corner> corners(junctions.size(), {{}, zero, zero});
  for (Index j = 0; j < junctions.size(); ++j) {
    Corner& corner = corners[sets.find(j)];
    corner.regions.insert(
        corner.regions.end(), junctions[j].regions.begin(), junctions[j].regions.end());
    corner.place += junctions[j].place;
  }
  for (Corner& corner : corners) {
    Labels& regions = corner.regions;
    if (regions.empty())
      continue;
    corner.place *= 3.0 / regions.size();
    std::sort(regions.begin(), regions.end());
    regions.erase(std::unique(regions.begin(), regions.end()), regions.end());
    corner.vertex = intersectPlanes(proxies, regions, corner.place);
  }
  return corners;
}

/// Whether two corners on one crease should be one. That is so if the edge between them
/// is too short to be real, or if its direction in the planes is opposite to that in
/// the cloud, which would fold two faces.
bool
isOneCorner(const Corner& a, const Corner& b, double spacing)
{
  const Eigen::Vector3d in_cloud = b.place - a.place;
  const Eigen::Vector3d in_planes = b.vertex - a.vertex;
  return in_cloud.norm() < same_place * spacing ||
         (in_cloud.norm() < near_place * spacing &&
          in_planes.dot(in_cloud.normalized()) < same_vertex * spacing);
}

/// Unites each corner with at most one other. Returns false if there is none to unite.
bool
uniteShortEdges(const std::vector<Corner>& corners,
                const std::vector<Junction>& junctions,
                DisjointSets& sets)
{
  std::map<std::pair<Label, Label>, Indices> on_crease;
  for (Index c = 0; c < corners.size(); ++c)
    for (const Label low : corners[c].regions)
      for (const Label high : corners[c].regions)
        if (low < high)
          on_crease[{low, high}].push_back(c);

  std::vector<std::tuple<double, Index, Index>> edges;
  for (const auto& [crease, ends] : on_crease)
    for (const Index a : ends)
      for (const Index b : ends)
        if (a < b && isOneCorner(corners[a],
                                 corners[b],
                                 (junctions[a].spacing + junctions[b].spacing) / 2))
          edges.emplace_back((corners[a].place - corners[b].place).norm(), a, b);
  std::sort(edges.begin(), edges.end());
  std::vector<bool> united(corners.size());
  for (const auto& [length, a, b] : edges)
    if (!united[a] && !united[b]) {
      sets.unite(a, b);
      united[a] = united[b] = true;
    }
  return !edges.empty();
}

} // namespace

std::vector<Corner>
findCorners(const Points& points,
            const Graph& graph,
            Labels labels,
            const std::vector<Plane>& proxies)
{
  closeGaps(graph, labels);
  std::vector<Junction> junctions = findJunctions(points, graph, labels);
  keepTrueJunctions(junctions,
                    findBorders(graph, labels, static_cast<Label>(proxies.size())),
                    proxies);

  DisjointSets sets(junctions.size());
  std::vector<Corner> corners = cornersOf(junctions, sets, proxies);
  while (uniteShortEdges(corners, junctions, sets))
    corners = cornersOf(junctions, sets, proxies);
  corners.erase(
      std::remove_if(corners.begin(),
                     corners.end(),
                     [](const Corner& corner) { return corner.regions.empty(); }),
      corners.end());
  return corners;
}

} // namespace vsa_pcl
