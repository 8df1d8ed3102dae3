// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/meshing/building/dark_roofs.h>
#include <vsa_pcl/meshing/building/levels.h>

#include <bitset>
#include <map>

namespace vsa_pcl::building {
namespace {

/// Points within so many spacings of a roof, as seen from above, are over or under it.
constexpr double roof_reach = 1.5;

class LotReader {
public:
  LotReader(const Town& town, const Indices& lot) : town_(town), lot_(lot)
  {
    Eigen::AlignedBox3d box;
    for (const Index i : lot)
      box.extend(town.points[i]);
    scape_.origin = box.center();
    scape_.unit = box.sizes().head<2>().norm() / 2 + town.spacing;
    scape_.spacing = town.spacing / scape_.unit;
    scape_.tolerance = town.scene.tolerance / scape_.unit;
    for (const Index i : lot) {
      if (const Label p = town.primitives[i]; p != unassigned)
        members_[p].push_back(scape_.points.size());
      scape_.points.push_back({scape_.fromTown(town.points[i])});
    }
    scape_.roofs.resize(Roofscape::first_roof);
  }

  Roofscape
  run(bool is_wanted)
  {
    const std::optional<double> known = findKnownGround(town_, lot_, scape_);
    double lowest = known ? *known : findLowest(scape_);
    std::vector<Roof> roofs =
        sortPrimitives(lowest, known || doWallsStandOn(town_, lot_, scape_, lowest));
    if (!known && !on_ground_.empty())
      lowest = scape_.heightOf(on_ground_, 0.5);
    addGroundPoints();
    plantTree();
    addNearStrays(roofs);
    markCrowns();
    std::stable_sort(roofs.begin(), roofs.end(), [](const Roof& a, const Roof& b) {
      return a.points.size() > b.points.size();
    });
    for (Roof& roof : roofs)
      addRoofInTheOpen(std::move(roof));
    measureSpacing();
    const double above =
        known ? *known + scape_.groundBand() : -std::numeric_limits<double>::infinity();
    addLevelGuesses(above);
    if (is_wanted && scape_.roofs.size() == Roofscape::first_roof)
      addLastGuess(above);
    if (scape_.roofs.size() == Roofscape::first_roof)
      throw Failure(scape_.heightOf(allIndices(lot_.size()), 1) < above
                        ? "they are not above the ground"
                        : "they show no roof");
    for (Roof& roof : guessDarkRoofs(scape_, lowest))
      addRoof(std::move(roof));
    if (scape_.points.size() > scape_.tree.size())
      plantTree();
    measureSpacing();
    weighPoints();
    setLevels(scape_, lowest, known.has_value());
    return std::move(scape_);
  }

private:
  void
  plantTree()
  {
    Vertices places;
    for (const Roofscape::Point& point : scape_.points)
      places.push_back(point.at);
    scape_.tree = PlanTree(places);
  }

  std::vector<Roof>
  sortPrimitives(double lowest, bool is_ground)
  {
    std::vector<Roof> roofs;
    for (const auto& [p, points] : members_) {
      const PlaneBasis& frame = town_.scene.primitives[p].frame;
      if (isUpright(town_.scene.primitives[p])) {
        scape_.walls.push_back({p, frame.normal.head<2>().normalized(), points});
        mark(points, Roofscape::on_wall);
      }
      else if (is_ground &&
               scape_.heightOf(points, 0.9) < lowest + scape_.groundBand()) {
        on_ground_.insert(on_ground_.end(), points.begin(), points.end());
        mark(points, Roofscape::on_ground);
      }
      else
        roofs.push_back({{scape_.fromTown(frame.centre),
                          std::copysign(1.0, frame.normal.z()) * frame.normal},
                         p,
                         points});
    }
    return roofs;
  }

  /// Gutters and parapets are in no region, but the roof reaches to them.
  void
  addNearStrays(std::vector<Roof>& roofs) const
  {
    Indices owners(scape_.points.size(), no_index);
    for (Index r = 0; r < roofs.size(); ++r)
      for (const Index i : roofs[r].points)
        owners[i] = r;
    for (Index i = 0; i < owners.size(); ++i) {
      const Eigen::Vector3d& at = scape_.points[i].at;
      std::pair<double, Index> nearest{scape_.spacing, no_index};
      if (owners[i] == no_index && scape_.points[i].kind == Roofscape::stray)
        scape_.tree.visitNear(
            at.head<2>(), roof_reach * scape_.spacing, [&](Index other) {
              if (const Index r = owners[other]; r != no_index)
                nearest = std::min(
                    nearest, {std::abs(roofs[r].heightAt(at.head<2>()) - at.z()), r});
            });
      if (nearest.second != no_index)
        roofs[nearest.second].points.push_back(i);
    }
  }

  void
  markCrowns()
  {
    constexpr double depth = 1.5; // In spacings, which is more than a steep roof rises
    for (Roofscape::Point& point : scape_.points) {
      std::array<bool, 2> has{};
      scape_.tree.visitNear(
          point.at.head<2>(), roof_reach * scape_.spacing, [&](Index other) {
            const double height = scape_.points[other].at.z() - point.at.z();
            if (other < lot_.size() && town_.primitives[lot_[other]] == unassigned &&
                std::abs(height) > depth * scape_.spacing)
              has[height > 0 ? 1 : 0] = true;
          });
      point.is_in_crown = has[0] && has[1];
    }
  }

  /// A region may run on through a tree, or lie in one.
  void
  addRoofInTheOpen(Roof roof)
  {
    constexpr double most_hidden = 0.4;
    const std::size_t all = roof.points.size();
    const auto is_in_crown = [&](Index i) { return scape_.points[i].is_in_crown; };
    const auto hidden =
        std::count_if(roof.points.begin(), roof.points.end(), is_in_crown);
    if (hidden < most_hidden * all)
      roof.points.erase(
          std::remove_if(roof.points.begin(), roof.points.end(), is_in_crown),
          roof.points.end());
    else if (scape_.roofs.size() > Roofscape::first_roof) // The largest stays
      return;
    addRoof(std::move(roof));
  }

  void
  mark(const Indices& points, Roofscape::Kind kind)
  {
    for (const Index i : points)
      scape_.points[i].kind = kind;
  }

  void
  addRoof(Roof roof)
  {
    Points2 plan;
    for (const Index i : roof.points)
      plan.emplace_back(scape_.points[i].at.head<2>());
    roof.footprint =
        findFootprint(plan, {scape_.spacing / 2, widest_roof_gap * scape_.spacing});
    if (roof.footprint.area == 0)
      return;
    for (const Index i : roof.points)
      scape_.points[i] = {scape_.points[i].at,
                          0,
                          static_cast<Index>(scape_.roofs.size()),
                          Roofscape::on_roof};
    scape_.area += roof.footprint.area;
    scape_.roofs.push_back(std::move(roof));
  }

  /// They show courtyards and alleys.
  void
  addGroundPoints()
  {
    town_.ground_tree.visitNear(scape_.origin.head<2>(), scape_.unit, [&](Index i) {
      scape_.points.push_back(
          {scape_.fromTown(town_.ground_points[i]), 0, no_index, Roofscape::on_ground});
    });
  }

  void
  measureSpacing()
  {
    double sum = 0;
    for (const Roof& roof : scape_.roofs)
      for (const Surfel& surfel : roof.footprint.surfels)
        sum += surfel.area * surfel.spacing;
    if (sum > 0)
      scape_.spacing = sum / scape_.area;
  }

  /// The strays above that height which have no roof over them, in groups that touch.
  std::map<Index, Indices>
  groupLoneStrays(double above) const
  {
    const std::vector<Roofscape::Point>& points = scape_.points;
    const double reach = roof_reach * scape_.spacing;
    std::vector<bool> is_lone(points.size());
    for (Index i = 0; i < points.size(); ++i)
      if (points[i].kind == Roofscape::stray && points[i].at.z() > above) {
        is_lone[i] = true;
        scape_.tree.visitNear(points[i].at.head<2>(), reach, [&](Index other) {
          is_lone[i] = is_lone[i] && (points[other].kind != Roofscape::on_roof ||
                                      scape_.roofs[points[other].roof].heightAt(
                                          points[i].at.head<2>()) < points[i].at.z());
        });
      }
    DisjointSets sets(points.size());
    for (Index i = 0; i < points.size(); ++i)
      if (is_lone[i])
        scape_.tree.visitNear(points[i].at.head<2>(), 2 * reach, [&](Index other) {
          if (is_lone[other] &&
              std::abs(points[other].at.z() - points[i].at.z()) < 2 * reach)
            sets.unite(i, other);
        });
    std::map<Index, Indices> groups;
    for (Index i = 0; i < points.size(); ++i)
      if (is_lone[i])
        groups[sets.find(i)].push_back(i);
    return groups;
  }

  /// A roof that is too small or too rough for a region gets a level one. A tree's
  /// crown has few of its points at any one height.
  void
  addLevelGuesses(double above)
  {
    constexpr std::size_t fewest = 8;
    for (const auto& [first, group] : groupLoneStrays(above)) {
      const double height = scape_.heightOf(group, 0.5);
      Indices level;
      std::copy_if(group.begin(), group.end(), std::back_inserter(level), [&](Index i) {
        return std::abs(scape_.points[i].at.z() - height) < scape_.spacing;
      });
      if (level.size() >= fewest && 2 * level.size() > group.size())
        addRoofInTheOpen({levelPlane(height), no_index, level});
    }
  }

  /// Over all points, at the height of the upper ones. It is a slab if they lie on the
  /// ground.
  void
  addLastGuess(double above)
  {
    const Indices all = allIndices(lot_.size());
    if (scape_.heightOf(all, 1) > above)
      addRoof({levelPlane(std::max(scape_.heightOf(all, 0.75), above)), no_index, all});
  }

  /// Whether one roof has points on every side of a place.
  bool
  isUnderRoof(const Eigen::Vector2d& place) const
  {
    std::map<Index, std::bitset<4>> quarters;
    scape_.tree.visitNear(place, roof_reach * scape_.spacing, [&](Index i) {
      if (const Roofscape::Point& other = scape_.points[i];
          other.kind == Roofscape::on_roof)
        quarters[other.roof].set((other.at.x() > place.x() ? 1 : 0) +
                                 (other.at.y() > place.y() ? 2 : 0));
    });
    return std::any_of(quarters.begin(), quarters.end(), [](const auto& roof) {
      return roof.second.all();
    });
  }

  /// Trees and walls put many points over one place, which then share it.
  void
  weighPoints()
  {
    double count = 0;
    for (const Roof& roof : scape_.roofs)
      count += roof.points.size();
    const double usual = scape_.area / count;
    std::vector<BoxTree::Hit> hits;
    for (Roofscape::Point& point : scape_.points)
      if (point.kind == Roofscape::on_roof) {
        const Roof& roof = scape_.roofs[point.roof];
        point.area = roof.footprint.area / roof.points.size();
      }
      else if (point.kind != Roofscape::on_wall)
        point.area = std::min(usual, scape_.tree.areaAt(point.at.head<2>(), hits));

    // A floor that was scanned from within or below shows no open ground.
    const std::size_t covered =
        std::count_if(on_ground_.begin(), on_ground_.end(), [&](Index i) {
          const Roofscape::Point& point = scape_.points[i];
          return point.kind == Roofscape::on_ground && isUnderRoof(point.at.head<2>());
        });
    if (2 * covered > on_ground_.size())
      for (const Index i : on_ground_)
        scape_.points[i].area = 0;
  }

  const Town& town_;
  const Indices& lot_;
  std::map<Index, Indices> members_; ///< Of the town's primitives
  Indices on_ground_;                ///< Of the lot's own points
  Roofscape scape_;
};

} // namespace

Roofscape
describeLot(const Town& town, const Indices& lot, bool is_wanted)
{
  return LotReader(town, lot).run(is_wanted);
}

} // namespace vsa_pcl::building
