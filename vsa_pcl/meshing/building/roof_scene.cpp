// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/building/elevations.h>
#include <vsa_pcl/meshing/building/missing_roofs.h>

#include <bitset>
#include <map>

namespace vsa_pcl::building {
namespace {

/// A point within this many spacings of a roof in the xy plane counts as above or below
/// that roof.
constexpr double roof_radius = 1.5;

class RoofSceneBuilder {
public:
  RoofSceneBuilder(const Survey& survey,
                   const Indices& component,
                   const Rings& footprint)
  : survey_(survey)
  , component_(component)
  {
    Eigen::AlignedBox3d box;
    for (const Index i : component)
      box.extend(survey.points[i]);
    for (const Points2& ring : footprint)
      for (const Eigen::Vector2d& vertex : ring)
        box.extend(Eigen::Vector3d(vertex.x(), vertex.y(), box.min().z()));
    scene_.origin = box.center();
    scene_.unit = box.sizes().head<2>().norm() / 2 + survey.spacing;
    scene_.spacing = survey.spacing / scene_.unit;
    scene_.tolerance = survey.scene.tolerance / scene_.unit;
    for (const Index i : component) {
      checkCancelled(scene_.points.size());
      if (const Label p = survey.patches[i]; p != unassigned)
        members_[p].push_back(scene_.points.size());
      scene_.points.push_back({scene_.fromSurvey(survey.points[i])});
    }
    for (const Points2& ring : footprint)
      for (Eigen::Vector2d& vertex : scene_.footprint.emplace_back(ring))
        vertex = (vertex - scene_.origin.head<2>()) / scene_.unit;
    scene_.roofs.resize(RoofScene::first_roof);
  }

  RoofScene
  run(bool force_roof)
  {
    const std::optional<double> known = findKnownGround(survey_, component_, scene_);
    double lowest = known ? *known : findLowest(scene_);
    std::vector<Roof> roofs = classifyPatches(
        lowest, known || doWallsStandOn(survey_, component_, scene_, lowest));
    if (!known && !on_ground_.empty())
      lowest = scene_.heightQuantile(on_ground_, 0.5);
    if (scene_.footprint.empty())
      addGroundPoints();
    buildTree();
    addNearOutliers(roofs);
    markCrowns();
    std::stable_sort(roofs.begin(), roofs.end(), [](const Roof& a, const Roof& b) {
      return a.points.size() > b.points.size();
    });
    for (Roof& roof : roofs)
      addRoofUnlessInCrown(std::move(roof));
    measureSpacing();
    const double above =
        known ? *known + scene_.groundBand() : -std::numeric_limits<double>::infinity();
    addHorizontalRoofs(above);
    scene_.is_fallback = scene_.roofs.size() == RoofScene::first_roof;
    if (force_roof && scene_.is_fallback)
      addFallbackRoof(above);
    if (scene_.roofs.size() == RoofScene::first_roof)
      throw Failure(scene_.heightQuantile(allIndices(component_.size()), 1) < above
                        ? "they are not above the ground"
                        : "they show no roof");
    for (Roof& roof : inferMissingRoofs(scene_, lowest))
      addRoof(std::move(roof));
    if (scene_.points.size() > scene_.tree.size())
      buildTree();
    measureSpacing();
    weighPoints();
    setElevations(scene_, component_.size(), lowest, known.has_value());
    if (!scene_.footprint.empty())
      addFiller();
    return std::move(scene_);
  }

private:
  void
  buildTree()
  {
    Vertices places;
    for (const RoofScene::Point& point : scene_.points)
      places.push_back(point.at);
    scene_.tree = PlanTree(places);
  }

  std::vector<Roof>
  classifyPatches(double lowest, bool is_ground)
  {
    std::vector<Roof> roofs;
    for (const auto& [p, points] : members_) {
      const PlaneBasis& basis = survey_.scene.patches[p].basis;
      if (isWall(survey_.scene.patches[p])) {
        scene_.walls.push_back({p, basis.normal.head<2>().normalized(), points});
        mark(points, RoofScene::on_wall);
      }
      else if (is_ground &&
               scene_.heightQuantile(points, 0.9) < lowest + scene_.groundBand()) {
        on_ground_.insert(on_ground_.end(), points.begin(), points.end());
        mark(points, RoofScene::on_ground);
      }
      else
        roofs.push_back({{scene_.fromSurvey(basis.centre),
                          std::copysign(1.0, basis.normal.z()) * basis.normal},
                         p,
                         points});
    }
    return roofs;
  }

  /// Adds nearby outliers to the roofs. Gutters and parapets are in no region, but the
  /// roof extends to them.
  void
  addNearOutliers(std::vector<Roof>& roofs) const
  {
    Indices roof_of(scene_.points.size(), no_index);
    for (Index r = 0; r < roofs.size(); ++r)
      for (const Index i : roofs[r].points)
        roof_of[i] = r;
    for (Index i = 0; i < roof_of.size(); ++i) {
      checkCancelled(i);
      const Eigen::Vector3d& at = scene_.points[i].at;
      std::pair<double, Index> nearest{scene_.spacing, no_index};
      if (roof_of[i] == no_index && scene_.points[i].kind == RoofScene::outlier)
        scene_.tree.visitNear(
            at.head<2>(), roof_radius * scene_.spacing, [&](Index other) {
              if (const Index r = roof_of[other]; r != no_index)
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
    constexpr double depth = 1.5; // In spacings; more than a steep roof rises
    forEachIndex(scene_.points.size(), [&](Index i) {
      RoofScene::Point& point = scene_.points[i];
      std::array<bool, 2> has{};
      scene_.tree.visitNear(
          point.at.head<2>(), roof_radius * scene_.spacing, [&](Index other) {
            const double height = scene_.points[other].at.z() - point.at.z();
            if (other < component_.size() &&
                survey_.patches[component_[other]] == unassigned &&
                std::abs(height) > depth * scene_.spacing)
              has[height > 0 ? 1 : 0] = true;
          });
      point.is_in_crown = has[0] && has[1];
    });
  }

  /// Adds a roof without its points in tree crowns, since a region may continue through
  /// a tree. A roof that lies largely in a crown is dropped.
  void
  addRoofUnlessInCrown(Roof roof)
  {
    constexpr double max_hidden = 0.4;
    const std::size_t all = roof.points.size();
    const auto is_in_crown = [&](Index i) { return scene_.points[i].is_in_crown; };
    const auto hidden =
        std::count_if(roof.points.begin(), roof.points.end(), is_in_crown);
    if (hidden < max_hidden * all)
      roof.points.erase(
          std::remove_if(roof.points.begin(), roof.points.end(), is_in_crown),
          roof.points.end());
    else if (scene_.roofs.size() > RoofScene::first_roof) // The largest always stays
      return;
    addRoof(std::move(roof));
  }

  void
  mark(const Indices& points, RoofScene::Kind kind)
  {
    for (const Index i : points)
      scene_.points[i].kind = kind;
  }

  void
  addRoof(Roof roof)
  {
    checkCancelled();
    Points2 plan;
    for (const Index i : roof.points)
      plan.emplace_back(scene_.points[i].at.head<2>());
    roof.coverage =
        findCoverage(plan, {scene_.spacing / 2, max_roof_gap * scene_.spacing});
    if (roof.coverage.area == 0)
      return;
    for (const Index i : roof.points)
      scene_.points[i] = {scene_.points[i].at,
                          0,
                          static_cast<Index>(scene_.roofs.size()),
                          RoofScene::on_roof};
    scene_.area += roof.coverage.area;
    scene_.roofs.push_back(std::move(roof));
  }

  /// Adds the survey's nearby ground points, which reveal courtyards and alleys.
  void
  addGroundPoints()
  {
    survey_.ground_tree.visitNear(scene_.origin.head<2>(), scene_.unit, [&](Index i) {
      scene_.points.push_back({scene_.fromSurvey(survey_.ground_points[i]),
                               0,
                               no_index,
                               RoofScene::on_ground});
    });
  }

  void
  measureSpacing()
  {
    double sum = 0;
    for (const Roof& roof : scene_.roofs)
      for (const Surfel& surfel : roof.coverage.surfels)
        sum += surfel.area * surfel.spacing;
    if (sum > 0)
      scene_.spacing = sum / scene_.area;
  }

  /// Returns the connected components of the outliers that are higher than `above` and
  /// have no roof over them.
  std::map<Index, Indices>
  groupUncoveredOutliers(double above) const
  {
    const std::vector<RoofScene::Point>& points = scene_.points;
    const double radius = roof_radius * scene_.spacing;
    std::vector<bool> is_uncovered(points.size());
    for (Index i = 0; i < points.size(); ++i)
      if (points[i].kind == RoofScene::outlier && points[i].at.z() > above) {
        is_uncovered[i] = true;
        scene_.tree.visitNear(points[i].at.head<2>(), radius, [&](Index other) {
          is_uncovered[i] =
              is_uncovered[i] && (points[other].kind != RoofScene::on_roof ||
                                  scene_.roofs[points[other].roof].heightAt(
                                      points[i].at.head<2>()) < points[i].at.z());
        });
      }
    DisjointSets sets(points.size());
    for (Index i = 0; i < points.size(); ++i)
      if (is_uncovered[i])
        scene_.tree.visitNear(points[i].at.head<2>(), 2 * radius, [&](Index other) {
          if (is_uncovered[other] &&
              std::abs(points[other].at.z() - points[i].at.z()) < 2 * radius)
            sets.unite(i, other);
        });
    std::map<Index, Indices> groups;
    for (Index i = 0; i < points.size(); ++i)
      if (is_uncovered[i])
        groups[sets.find(i)].push_back(i);
    return groups;
  }

  /// Adds horizontal roofs on groups of outliers, for roofs that are too small or too
  /// rough for a region, and a group may have several. A tree's crown gets none, since
  /// few of its points are at any one height.
  void
  addHorizontalRoofs(double above)
  {
    constexpr std::size_t min_group_size = 5;
    constexpr double min_share = 0.3;
    constexpr double band_spacings = 0.7;
    for (auto [first, group] : groupUncoveredOutliers(above))
      while (group.size() >= min_group_size) {
        const Plane plane = findLevel(group);
        const auto rest =
            std::stable_partition(group.begin(), group.end(), [&](Index i) {
              return std::abs(plane.signedDistance(scene_.points[i].at)) <
                     band_spacings * scene_.spacing;
            });
        const Indices near(group.begin(), rest);
        if (near.size() < min_group_size || near.size() < min_share * group.size())
          break;
        addRoofUnlessInCrown({plane, no_index, near});
        group.erase(group.begin(), rest);
      }
  }

  /// The horizontal plane through most of some points.
  Plane
  findLevel(const Indices& group) const
  {
    std::vector<double> heights;
    for (const Index i : group)
      heights.push_back(scene_.points[i].at.z());
    std::sort(heights.begin(), heights.end());
    std::pair<std::size_t, std::size_t> best{0, 0};
    for (std::size_t low = 0, high = 0; low < heights.size(); ++low) {
      while (high < heights.size() && heights[high] < heights[low] + scene_.spacing)
        ++high;
      best = std::max(best, {high - low, low});
    }
    return horizontalPlane(heights[best.second + best.first / 2]);
  }

  /// Adds a horizontal roof over all points, at the upper quartile of their heights. It
  /// gives a slab if they lie on the ground.
  void
  addFallbackRoof(double above)
  {
    const Indices all = allIndices(component_.size());
    if (scene_.heightQuantile(all, 1) > above)
      addRoof({horizontalPlane(std::max(scene_.heightQuantile(all, 0.75), above)),
               no_index,
               all});
  }

  /// A footprint needs a roof also where it has no points, and no other roof reaches.
  void
  addFiller()
  {
    Indices on_roofs;
    for (const Roof& roof : scene_.roofs)
      on_roofs.insert(on_roofs.end(), roof.points.begin(), roof.points.end());
    scene_.roofs.push_back(
        {horizontalPlane(std::max(scene_.heightQuantile(on_roofs, 0.25),
                                  scene_.lowestEaves() + scene_.spacing / 4))});
  }

  /// Whether one roof has points in all four quadrants around a place.
  bool
  isUnderRoof(const Eigen::Vector2d& place) const
  {
    std::map<Index, std::bitset<4>> quadrants;
    scene_.tree.visitNear(place, roof_radius * scene_.spacing, [&](Index i) {
      if (const RoofScene::Point& other = scene_.points[i];
          other.kind == RoofScene::on_roof)
        quadrants[other.roof].set((other.at.x() > place.x() ? 1 : 0) +
                                  (other.at.y() > place.y() ? 2 : 0));
    });
    return std::any_of(quadrants.begin(), quadrants.end(), [](const auto& roof) {
      return roof.second.all();
    });
  }

  /// Sets the area that each point represents. Trees and walls put many points above
  /// one place, and those share its area.
  void
  weighPoints()
  {
    double count = 0;
    for (const Roof& roof : scene_.roofs)
      count += roof.points.size();
    const double usual = scene_.area / count;
    std::vector<BoxTree::Hit> hits;
    for (RoofScene::Point& point : scene_.points)
      if (point.kind == RoofScene::on_roof) {
        const Roof& roof = scene_.roofs[point.roof];
        point.area = roof.coverage.area / roof.points.size();
      }
      else if (point.kind != RoofScene::on_wall)
        point.area = std::min(usual, scene_.tree.areaAt(point.at.head<2>(), hits));

    // A floor that was scanned from inside or from below is no evidence of open ground.
    const std::size_t covered =
        std::count_if(on_ground_.begin(), on_ground_.end(), [&](Index i) {
          const RoofScene::Point& point = scene_.points[i];
          return point.kind == RoofScene::on_ground && isUnderRoof(point.at.head<2>());
        });
    if (2 * covered > on_ground_.size())
      for (const Index i : on_ground_)
        scene_.points[i].area = 0;
  }

  const Survey& survey_;
  const Indices& component_;
  std::map<Index, Indices> members_; ///< The points of each patch
  Indices on_ground_;                ///< The component's own points on the ground
  RoofScene scene_;
};

} // namespace

RoofScene
describeComponent(const Survey& survey, const Component& component, bool force_roof)
{
  return RoofSceneBuilder(survey, component.points, component.rings).run(force_roof);
}

} // namespace vsa_pcl::building
