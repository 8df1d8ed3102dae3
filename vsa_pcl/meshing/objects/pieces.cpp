// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/meshing/objects/pieces.h>
#include <vsa_pcl/search/graph.h>
#include <vsa_pcl/segmentation/plane_groups.h>

#include <map>

namespace vsa_pcl::objects {
namespace {

/// Blank pixels, and outliers: sites whose neighbours are much further away than is
/// usual in their region or, if they have none, in any.
std::vector<bool>
findStrays(const Pieces& pieces, const Lists& nearest)
{
  constexpr double stray_factor = 3;
  const Scan& scan = pieces.scan;
  const auto reachOf = [&](Index site) {
    const IndexRange others = nearest[site];
    return others.empty()
               ? 0.0
               : (scan.pointOf(others[others.size() - 1]) - scan.pointOf(site)).norm();
  };
  const std::vector<Indices> members = listMembers(pieces.labels, pieces.list.size());
  std::vector<double> limits(members.size());
  double weight = 0;
  for (std::size_t label = 0; label < pieces.list.size(); ++label)
    if (!members[label].empty()) {
      limits[label] = stray_factor * quantile(members[label], 0.9, reachOf);
      weight += members[label].size();
      limits.back() += (limits[label] - limits.back()) * members[label].size() / weight;
    }
  std::vector<bool> is_stray(pieces.labels.size());
  for (std::size_t label = 0; label < members.size(); ++label)
    for (const Index site : members[label])
      is_stray[site] = scan.isMiss(site) || reachOf(site) > limits[label];
  return is_stray;
}

/// Gives each unassigned site near a border the adjacent region that it is closest to.
/// Such sites lie on rounded edges, or are a depth camera's mixed pixels, and would
/// otherwise form strips that run from one object to the next.
void
widenRegions(Pieces& pieces, const Graph& graph, const std::vector<bool>& is_stray)
{
  constexpr int border_steps = 4;
  constexpr double border_tolerances = 2;
  Labels& labels = pieces.labels;
  for (int step = 0; step < border_steps; ++step) {
    const Labels before = labels;
    for (Index site = 0; site < labels.size(); ++site) {
      checkCancelled(site);
      if (before[site] != unassigned || is_stray[site])
        continue;
      double least = border_tolerances;
      for (const Index other : graph[site])
        if (const Label label = before[other]; label != unassigned) {
          const Piece& piece = pieces.list[label];
          const double distance =
              std::abs(piece.region->signedDistance(pieces.at(site))) / piece.tolerance;
          if (distance < least) {
            least = distance;
            labels[site] = label;
          }
        }
    }
  }
}

void
addUnassignedPieces(Pieces& pieces,
                    const Graph& graph,
                    const std::vector<bool>& is_stray,
                    double tolerance)
{
  Labels& labels = pieces.labels;
  const auto isFree = [&](Index site) {
    return labels[site] == unassigned && !is_stray[site];
  };
  DisjointSets sets(labels.size());
  for (Index site = 0; site < labels.size(); ++site)
    if (isFree(site))
      for (const Index other : graph[site])
        if (isFree(other))
          sets.unite(site, other);
  for (Index site = 0; site < labels.size(); ++site)
    if (const Index root = sets.find(site); root != site)
      labels[site] = labels[root];
    else if (isFree(site)) {
      labels[site] = static_cast<Label>(pieces.list.size());
      pieces.list.emplace_back().tolerance = tolerance;
    }
}

std::vector<Contact>
findContacts(const Pieces& pieces, const Graph& graph)
{
  std::map<Edge, Moments> sums;
  for (Index site = 0; site < graph.size(); ++site) {
    checkCancelled(site);
    for (const Index other : graph[site])
      if (const Label a = pieces.labels[site], b = pieces.labels[other];
          a != unassigned && a < b)
        sums[{a, b}].add((pieces.scan.pointOf(site) + pieces.scan.pointOf(other)) / 2);
  }
  std::vector<Contact> contacts;
  contacts.reserve(sums.size());
  for (const auto& [pair, sum] : sums)
    contacts.push_back({pair.first,
                        pair.second,
                        static_cast<Index>(sum.weight),
                        sum.centroid() + pieces.scan.origin});
  return contacts;
}

} // namespace

const Piece*
Pieces::findNear(const Eigen::Vector3d& point, double radius) const
{
  std::vector<BoxTree::Hit> hits;
  scan.tree.search((point - scan.origin).cast<float>(),
                   1,
                   static_cast<float>(radius * radius),
                   hits);
  const Label label = hits.empty() ? unassigned : labels[hits[0].second];
  return label == unassigned ? nullptr : &list[label];
}

bool
Pieces::isSmooth(const Contact& contact, double min_cosine) const
{
  const Piece& a = list[contact.first];
  const Piece& b = list[contact.second];
  const Eigen::Vector3d& place = contact.place;
  return a.region != nullptr && b.region != nullptr &&
         normalAt(*a.region, place).dot(normalAt(*b.region, place)) > min_cosine &&
         std::abs(a.region->signedDistance(place) - b.region->signedDistance(place)) <
             std::max(a.tolerance, b.tolerance);
}

Pieces
findPieces(const Scan& scan, const Regions& regions, double tolerance)
{
  // Exact points still have sizes that are known only to a part of their spacing.
  const auto resolve = [&](double own) {
    return tolerance > 0 ? tolerance : std::max(own, scan.scale.spacing / 2);
  };
  Pieces pieces{scan, regions, {}, labelSites(scan, regions.labels), {}};
  const Labels groups = findPlaneGroups(regions.list);
  for (std::size_t label = 0; label < groups.size(); ++label) {
    const Region& region = regions.list[label];
    pieces.list.push_back({{}, &region, groups[label], resolve(region.tolerance)});
  }
  const Lists nearest = searchNeighbours(scan.tree, scan.rows, {});
  const std::vector<bool> is_stray = findStrays(pieces, nearest);
  for (Index site = 0; site < is_stray.size(); ++site)
    if (is_stray[site])
      pieces.labels[site] = unassigned;
  const Graph graph = symmetric(nearest);
  widenRegions(pieces, graph, is_stray);
  addUnassignedPieces(pieces, graph, is_stray, resolve(usualTolerance(regions)));
  for (Index site = 0; site < pieces.labels.size(); ++site)
    if (pieces.labels[site] != unassigned)
      pieces.list[pieces.labels[site]].sites.push_back(site);
  pieces.contacts = findContacts(pieces, graph);
  return pieces;
}

} // namespace vsa_pcl::objects
