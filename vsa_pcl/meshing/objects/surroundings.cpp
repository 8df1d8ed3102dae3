// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/geometry/hull.h>
#include <vsa_pcl/meshing/objects/surroundings.h>

#include <map>

namespace vsa_pcl::objects {
namespace {

/// The cosine of 20 degrees: a guessed up direction errs, and ground slopes.
constexpr double horizontal_cosine = 0.94;
/// The cosine of 8 degrees. Ground goes on across a flatter crease, and a heap begins
/// at a steeper one.
constexpr double ground_cosine = 0.99;
/// A plane with less than this share of the points of the largest base is too small to
/// be the floor, a wall or a ceiling.
constexpr double structural_share = 0.03;

class Surveyor {
public:
  Surveyor(const Pieces& pieces, const Eigen::Vector3d& up)
  : pieces_(pieces)
  , sums_(pieces.regions.list.size())
  {
    for (const Piece& piece : pieces.list)
      if (piece.group != unassigned)
        sums_[piece.group] += piece.region->sums;
    result_.plan = {Eigen::Vector3d::Zero(), up};
    result_.roles.assign(pieces.list.size(), Role::loose);
    result_.planes.resize(sums_.size());
    for (std::size_t group = 0; group < sums_.size(); ++group)
      if (sums_[group].weight > 0) {
        Plane& plane = result_.planes[group] = sums_[group].plane();
        plane.centre += pieces.scan.origin;
        plane.normal *= std::copysign(1.0, plane.normal.dot(up));
      }
  }

  Surroundings
  run()
  {
    if (const Indices groups = horizontalGroups(); !groups.empty()) {
      result_.plan = result_.planes[groups[0]];
      orient(groups);
      addBases();
    }
    if (!result_.bases.empty())
      markEnclosure();
    return std::move(result_);
  }

private:
  /// Largest first.
  Indices
  horizontalGroups() const
  {
    Indices groups;
    for (Index group = 0; group < sums_.size(); ++group)
      if (sums_[group].weight > 0 &&
          result_.planes[group].normal.dot(result_.plan.normal) > horizontal_cosine)
        groups.push_back(group);
    std::stable_sort(groups.begin(), groups.end(), [&](Index a, Index b) {
      return sums_[a].weight > sums_[b].weight;
    });
    return groups;
  }

  /// The cosine between the up direction and the outer side of a planar region.
  double
  rise(Index piece) const
  {
    return result_.outward *
           pieces_.list[piece].region->plane.normal.dot(result_.plan.normal);
  }

  /// The lowest large plane was seen from above, unless a depth frame contradicts a
  /// guess.
  void
  orient(const Indices& groups)
  {
    Index lowest = groups[0];
    const auto heightOf = [&](Index group) {
      return result_.plan.signedDistance(result_.planes[group].centre);
    };
    for (const Index group : groups)
      if (sums_[group].weight > structural_share * sums_[groups[0]].weight &&
          heightOf(group) < heightOf(lowest))
        lowest = group;
    if ((pieces_.scan.has_up || !pieces_.scan.viewpoint.sees_all) && rise(lowest) < 0)
      result_.outward = -1;
  }

  /// Marks the regions that face up as tops, and joins those that are coplanar or run
  /// into each other. The widest surface is first.
  std::vector<Base>
  findHorizontalSurfaces()
  {
    std::vector<Role>& roles = result_.roles;
    DisjointSets sets(roles.size());
    Indices tops;
    for (Index p = 0; p < roles.size(); ++p)
      if (const Label group = pieces_.list[p].group;
          group != unassigned && rise(group) > horizontal_cosine) {
        roles[p] = Role::top;
        sets.unite(p, group);
        tops.push_back(p);
      }
    for (const Contact& contact : pieces_.contacts)
      if (roles[contact.first] == Role::top && roles[contact.second] == Role::top &&
          pieces_.isSmooth(contact, ground_cosine))
        sets.unite(contact.first, contact.second);

    std::stable_sort(tops.begin(), tops.end(), [&](Index a, Index b) {
      return pieces_.list[a].region->size > pieces_.list[b].region->size;
    });
    std::map<Index, std::size_t> positions;
    std::vector<Base> surfaces;
    for (const Index p : tops) {
      const std::size_t position =
          positions.emplace(sets.find(p), surfaces.size()).first->second;
      surfaces.resize(positions.size());
      surfaces[position].pieces.push_back(p);
      surfaces[position].size += pieces_.list[p].sites.size();
    }
    for (Base& surface : surfaces)
      surface.hull = findHull(pieces_, sitesOf(pieces_, surface.pieces), result_.plan);
    std::stable_sort(
        surfaces.begin(), surfaces.end(), [](const Base& a, const Base& b) {
          return areaOf(a.hull) > areaOf(b.hull);
        });
    return surfaces;
  }

  /// Whether a surface may be the top of an object on a base. It is above the base's
  /// hull, which it may hide by as much as its own width, or wholly within that if it
  /// has more points. A large one with the base seen beneath it is a table.
  bool
  isTopOver(const Base& surface, const Base& base) const
  {
    constexpr double deviations_per_width = 3.5;
    constexpr double table_share = 0.1;
    const Piece& piece = pieces_.list[surface.pieces[0]];
    const Piece& below = pieces_.list[base.pieces[0]];
    const Eigen::Vector3d& centre = piece.region->centroid;
    const double width = deviations_per_width *
                         std::sqrt(piece.region->sums.principalAxes().variances[1]);
    return result_.planes[below.group].signedDistance(centre) > below.tolerance &&
           depthInHull(base.hull, result_.plan.flatten(centre)) > -width &&
           (surface.size < base.size || std::all_of(surface.hull.begin(),
                                                    surface.hull.end(),
                                                    [&](const auto& vertex) {
                                                      return depthInHull(base.hull,
                                                                         vertex) > 0;
                                                    })) &&
           (piece.sites.size() <= table_share * base.size ||
            !isSeenBeneath(pieces_,
                           result_,
                           sampleSites(pieces_, piece.sites),
                           below.group,
                           below.tolerance));
  }

  /// An object is smaller than what it stands on, so the wider surfaces come first.
  void
  addBases()
  {
    for (Base& surface : findHorizontalSurfaces()) {
      checkCancelled();
      if (std::any_of(result_.bases.begin(),
                      result_.bases.end(),
                      [&](const Base& base) { return isTopOver(surface, base); }))
        continue;
      for (const Index p : surface.pieces)
        result_.roles[p] = Role::base;
      result_.bases.push_back(std::move(surface));
    }
  }

  /// A base goes on behind an object's side, but not behind a wall or a ceiling. Walls
  /// between rooms are told by the ceiling that they meet.
  void
  markEnclosure()
  {
    constexpr std::size_t sample_size = 4096;
    constexpr double behind_tolerances = 3;
    constexpr double seen_through_doors = 0.05; // Of the wall's own points
    std::vector<Role>& roles = result_.roles;
    Indices sites;
    for (const Base& base : result_.bases) {
      const Indices own = sitesOf(pieces_, base.pieces);
      sites.insert(sites.end(), own.begin(), own.end());
    }
    const std::size_t step = 1 + sites.size() / sample_size;
    std::vector<bool> encloses(sums_.size());
    for (Index group = 0; group < sums_.size(); ++group) {
      const double size = sums_[group].weight;
      if (roles[group] != Role::loose ||
          size < structural_share * result_.bases[0].size)
        continue;
      const Piece& piece = pieces_.list[group];
      std::size_t behind = 0;
      for (std::size_t n = 0; n < sites.size(); n += step)
        if (result_.outward * piece.region->signedDistance(pieces_.at(sites[n])) <
            -behind_tolerances * piece.tolerance)
          behind += step;
      encloses[group] = behind < seen_through_doors * size;
    }
    const auto groupOf = [&](Index piece) { return pieces_.list[piece].group; };
    for (const Contact& contact : pieces_.contacts)
      for (const auto& [a, b] : {std::pair(contact.first, contact.second),
                                 std::pair(contact.second, contact.first)})
        if (groupOf(a) != unassigned && groupOf(b) != unassigned &&
            encloses[groupOf(a)] && rise(a) < -horizontal_cosine &&
            rise(b) > -horizontal_cosine && roles[b] == Role::loose)
          roles[b] = Role::enclosure;
    for (Index p = 0; p < roles.size(); ++p)
      if (groupOf(p) != unassigned && encloses[groupOf(p)])
        roles[p] = Role::enclosure;
  }

  const Pieces& pieces_;
  std::vector<Moments> sums_; ///< By the label of each plane group
  Surroundings result_;
};

} // namespace

Surroundings
findSurroundings(const Pieces& pieces, const Eigen::Vector3d& up)
{
  return Surveyor(pieces, up).run();
}

Points2
findHull(const Pieces& pieces, const Indices& sites, const PlaneBasis& plane)
{
  Points2 points(sites.size());
  std::transform(sites.begin(), sites.end(), points.begin(), [&](Index site) {
    return plane.flatten(pieces.at(site));
  });
  return findConvexHull(points);
}

Vertices
sampleSites(const Pieces& pieces, const Indices& sites)
{
  constexpr std::size_t sample_size = 200;
  Vertices sample;
  for (std::size_t n = 0; n < sites.size(); n += 1 + sites.size() / sample_size)
    sample.push_back(pieces.at(sites[n]));
  return sample;
}

bool
isSeenBeneath(const Pieces& pieces,
              const Surroundings& surroundings,
              const Vertices& sample,
              Label group,
              double tolerance)
{
  constexpr double min_share = 0.2;
  const PlaneBasis plane(surroundings.planes[group]);
  Points2 places;
  for (const Eigen::Vector3d& point : sample)
    places.push_back(plane.flatten(point));
  const Points2 hull = findConvexHull(places);
  const auto depthOf = [&](const Eigen::Vector2d& place) {
    return depthInHull(hull, place);
  };
  const double radius = std::max(quantile(places, 1, depthOf) / 10, tolerance);
  int inner = 0;
  int seen = 0;
  for (const Eigen::Vector2d& place : places)
    if (depthOf(place) > 2 * radius) {
      ++inner;
      const Piece* piece = pieces.findNear(plane.lift(place), radius);
      seen += piece != nullptr && piece->group == group;
    }
  return seen > min_share * inner;
}

Indices
sitesOf(const Pieces& pieces, const Indices& some)
{
  Indices sites;
  for (const Index piece : some)
    sites.insert(
        sites.end(), pieces.list[piece].sites.begin(), pieces.list[piece].sites.end());
  return sites;
}

} // namespace vsa_pcl::objects
