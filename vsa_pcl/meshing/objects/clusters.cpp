// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/geometry/hull.h>
#include <vsa_pcl/meshing/objects/clusters.h>
#include <vsa_pcl/meshing/objects/parts.h>

#include <map>

namespace vsa_pcl::objects {
namespace {

/// The cosine of 40 degrees. The facets of a bowl or of a heap's hollows meet at
/// flatter concave angles, and objects that touch at steeper ones.
constexpr double smooth_cosine = 0.766;

/// Whether two regions are adjacent faces of one body.
bool
belongTogether(const Pieces& pieces, const Contact& contact, double outward)
{
  const Region* a = pieces.list[contact.first].region;
  const Region* b = pieces.list[contact.second].region;
  // A shorter contact is at a corner, or where the edges of two bodies cross.
  if (a == nullptr || b == nullptr ||
      contact.size < std::sqrt(std::min(a->size, b->size)))
    return false;
  const auto isBehind = [&](const Region& one, const Region& other) {
    return outward * normalAt(other, contact.place).dot(one.centroid - contact.place) <
           0;
  };
  return pieces.isSmooth(contact, smooth_cosine) ||
         (isBehind(*a, *b) && isBehind(*b, *a));
}

class Clusterer {
public:
  Clusterer(const Pieces& pieces, const Surroundings& surroundings)
  : pieces_(pieces)
  , surroundings_(surroundings)
  , sets_(pieces.list.size())
  {
    for (const Contact& contact : pieces.contacts)
      if (isMovable(contact.first) && isMovable(contact.second) &&
          belongTogether(pieces, contact, surroundings.outward))
        sets_.unite(contact.first, contact.second);
  }

  Clustering
  run()
  {
    do
      describe();
    while (merge());
    Clustering result;
    for (Part& part : parts_)
      if (part.isObject())
        result.clusters.push_back(std::move(static_cast<Cluster&>(part)));
      else if (part.support != unassigned && !part.is_furniture &&
               part.sites.size() >= Part::min_sites)
        result.left_out.insert(
            result.left_out.end(), part.sites.begin(), part.sites.end());
    return result;
  }

private:
  bool
  isMovable(Index piece) const
  {
    const Role role = surroundings_.roles[piece];
    return (role == Role::loose || role == Role::top) &&
           !pieces_.list[piece].sites.empty();
  }

  void
  describe()
  {
    std::map<Index, Indices> sets;
    for (Index piece = 0; piece < pieces_.list.size(); ++piece)
      if (isMovable(piece))
        sets[sets_.find(piece)].push_back(piece);
    std::vector<Indices> lists;
    lists.reserve(sets.size());
    for (auto& [root, own] : sets)
      lists.push_back(std::move(own));
    parts_ = describeParts(pieces_, surroundings_, std::move(lists));
  }

  /// Returns the larger part into whose space a part reaches furthest, if that is far
  /// enough. One that can stand alone must lie there with most of its points.
  Index
  findHost(Index guest) const
  {
    constexpr double fragment_tolerances =
        3; // A depth camera drops the points at a rim
    const Part& part = parts_[guest];
    std::size_t most = part.standsAlone() ? part.sample.size() / 2 : 0;
    Index host = no_index;
    for (Index p = 0; p < guest; ++p) {
      const Part& other = parts_[p];
      const double margin =
          (part.standsAlone() ? 1 : fragment_tolerances) * other.tolerance;
      if (other.support == unassigned || (part.carrier == p && part.standsAlone()) ||
          other.carrier == guest || other.extent.exteriorDistance(part.extent) > margin)
        continue;
      const Plane& plane = surroundings_.planes[other.support];
      const auto inside = static_cast<std::size_t>(std::count_if(
          part.sample.begin(), part.sample.end(), [&](const Eigen::Vector3d& point) {
            const double height = plane.signedDistance(point);
            return height > (other.overhangs ? other.low : 0) - margin &&
                   height < other.high + margin &&
                   depthInHull(other.hull, surroundings_.plan.flatten(point)) > -margin;
          }));
      if (inside > most) {
        most = inside;
        host = p;
      }
    }
    return host;
  }

  bool
  merge()
  {
    constexpr double max_growth = 2; // A haze of outliers is no part of what it touches
    Indices hosts(parts_.size());
    forEachIndex(parts_.size(), 16, [&](Index p) { hosts[p] = findHost(p); });
    bool has_merged = false;
    for (Index p = 0; p < parts_.size(); ++p) {
      if (const Index other = parts_[p].neighbour;
          hosts[p] == no_index && other != no_index && !parts_[p].standsAlone() &&
          (!parts_[other].standsAlone() ||
           (other < p &&
            parts_[p].extent.volume() < max_growth * parts_[other].extent.volume())))
        hosts[p] = other;
      if (hosts[p] != no_index) {
        sets_.unite(parts_[p].pieces[0], parts_[hosts[p]].pieces[0]);
        has_merged = true;
      }
    }
    return has_merged;
  }

  const Pieces& pieces_;
  const Surroundings& surroundings_;
  DisjointSets sets_;
  std::vector<Part> parts_;
};

} // namespace

Clustering
findClusters(const Pieces& pieces, const Surroundings& surroundings)
{
  return Clusterer(pieces, surroundings).run();
}

} // namespace vsa_pcl::objects
