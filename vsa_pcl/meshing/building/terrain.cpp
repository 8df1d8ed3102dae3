// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/geometry/hull.h>
#include <vsa_pcl/meshing/building/cadastre.h>
#include <vsa_pcl/meshing/building/terrain.h>

namespace vsa_pcl::building {
namespace {

/// The cosine of 35 degrees. Streets and embankments are flatter.
constexpr double terrain_cosine = 0.82;
/// A storey, in units of the tolerance plus half the spacing. Cars and hedges are
/// lower.
constexpr double storey_bands = 6;

class TerrainFinder {
public:
  TerrainFinder(const Survey& survey, const TerrainHints& hints)
  : survey_(survey)
  , hints_(hints)
  , sample_(sampleOf(allIndices(survey.points.size())))
  , band_(survey.scene.tolerance + survey.spacing / 2)
  , storey_(storey_bands * band_)
  , terrain_(survey.points.size(), Terrain::above)
  {}

  std::vector<Terrain>
  run(bool is_assumed)
  {
    std::vector<Indices> surfaces = findSurfaces();
    Indices classified;
    for (Index i = 0; i < terrain_.size(); ++i)
      if (hints_.classes[i] == Classification::ground)
        classified.push_back(i);
    if (classified.size() < terrain_.size())
      take(classified);
    if (ground_.empty())
      takeEvidentGround(surfaces, is_assumed);
    if (ground_.empty())
      return terrain_;

    ground_tree_ = PlanTree(ground_);
    limitStorey();
    // Courtyards and gardens are cut off from the street, but lie at its height.
    for (std::size_t before = 0;
         std::exchange(before, ground_.size()) < ground_.size();) {
      for (Indices& surface : surfaces)
        if (!surface.empty() && continuesGround(surface))
          take(surface);
      if (before < ground_.size())
        ground_tree_ = PlanTree(ground_);
    }
    forEachIndex(terrain_.size(), [&](Index i) {
      if (terrain_[i] == Terrain::above && isUnclassified(i) && isLow(i))
        terrain_[i] = Terrain::low;
    });
    return terrain_;
  }

private:
  /// How many points of the sample lie a storey above or below a surface, and clear of
  /// it in the plan. With footprints, only those in one count as above.
  struct Evidence {
    std::size_t own = 0;      ///< They are the surface's
    std::size_t built_on = 0; ///< Of those, they lie in a footprint
    std::size_t within = 0;   ///< They are above it, and it surrounds them
    std::size_t beside = 0;   ///< They are above it, elsewhere
    std::size_t lower = 0;
  };

  void
  take(Indices& surface)
  {
    for (const Index i : std::exchange(surface, {})) {
      terrain_[i] = Terrain::ground;
      ground_.push_back(survey_.points[i]);
    }
  }

  bool
  isUnclassified(Index point) const
  {
    return hints_.classes[point] != Classification::ground &&
           hints_.classes[point] != Classification::building;
  }

  bool
  isGentle(Index point) const
  {
    const Label p = survey_.patches[point];
    return p != unassigned &&
           std::abs(survey_.scene.patches[p].basis.normal.z()) > terrain_cosine;
  }

  /// The points of the gentle patches that run into each other with no step, largest
  /// surface first.
  std::vector<Indices>
  findSurfaces() const
  {
    constexpr std::size_t neighbours = 8;
    const Edges pairs =
        PlanTree(survey_.points).findNearestPairs(neighbours, [&](Index a, Index b) {
          const Eigen::Vector3d step = survey_.points[a] - survey_.points[b];
          return survey_.patches[a] != survey_.patches[b] && isGentle(a) &&
                 isGentle(b) && std::abs(step.z()) < band_;
        });
    DisjointSets sets(survey_.scene.patches.size());
    for (const auto& [a, b] : pairs)
      sets.unite(survey_.patches[a], survey_.patches[b]);
    std::vector<Indices> surfaces(survey_.scene.patches.size());
    for (Index i = 0; i < survey_.points.size(); ++i)
      if (isGentle(i) && isUnclassified(i))
        surfaces[sets.find(survey_.patches[i])].push_back(i);
    std::stable_sort(surfaces.begin(),
                     surfaces.end(),
                     [](const auto& a, const auto& b) { return a.size() > b.size(); });
    while (!surfaces.empty() && surfaces.back().empty())
      surfaces.pop_back();
    return surfaces;
  }

  static Indices
  sampleOf(const Indices& points)
  {
    constexpr Index sample_size = 2000;
    return gather(points, everyNth(points.size(), 1 + points.size() / sample_size));
  }

  /// For each point of the sample, whether it lies in a footprint.
  std::vector<bool>
  markBuiltOn() const
  {
    std::vector<bool> is_built_on(sample_.size());
    if (hints_.footprints == nullptr)
      return is_built_on;
    const PlanTree tree(gather(survey_.points, sample_));
    const Eigen::Vector2d origin = survey_.scene.origin.head<2>();
    for (const Footprint& footprint : *hints_.footprints)
      if (const Eigen::AlignedBox2d box = boundsOf(footprint); !box.isEmpty())
        tree.visitNear(box.center() - origin, box.diagonal().norm() / 2, [&](Index n) {
          for (const Rings& rings : footprint.polygons)
            if (isInside(rings, origin + survey_.points[sample_[n]].head<2>()))
              is_built_on[n] = true;
        });
    return is_built_on;
  }

  Evidence
  weigh(const Indices& surface, const std::vector<bool>& is_built_on) const
  {
    constexpr double clear_spacings = 2;
    const Vertices own = gather(survey_.points, surface);
    const PlanTree tree(own);
    Points2 plan;
    for (const Eigen::Vector3d& point : own)
      plan.emplace_back(point.head<2>());
    const Points2 hull = findConvexHull(plan);
    const double clearance = clear_spacings * survey_.spacing;
    Evidence found;
    std::vector<BoxTree::Hit> hits;
    for (std::size_t n = 0; n < sample_.size(); ++n) {
      if (std::binary_search(surface.begin(), surface.end(), sample_[n])) {
        ++found.own;
        found.built_on += is_built_on[n] ? 1 : 0;
      }
      const Eigen::Vector3d& point = survey_.points[sample_[n]];
      tree.findNearest(point.head<2>(), 1, hits);
      const double height = point.z() - own[hits[0].second].z();
      found.lower += height < -storey_ ? 1 : 0;
      if (height >= storey_ && survey_.patches[sample_[n]] != unassigned &&
          hits[0].first >= clearance * clearance &&
          (hints_.footprints == nullptr || is_built_on[n]))
        ++(depthInHull(hull, point.head<2>()) > clearance ? found.within
                                                          : found.beside);
    }
    return found;
  }

  /// The ground surrounds roofs that are a storey higher, and hardly any point lies
  /// that far below it. A roof has walls, lower roofs or the ground beside it, and a
  /// floor that was scanned from inside lies beneath the roofs. A surface that only
  /// adjoins roofs, or has another level below it, could be a roof itself. It takes the
  /// footprints or the height of the floors to tell.
  bool
  isGround(const Indices& surface, const Evidence& found) const
  {
    constexpr double min_built_share = 0.01; // Of its own points
    constexpr double max_lower_share = 0.1;  // Of the higher ones
    const auto is_lowest = [&](std::size_t higher) {
      return higher >= min_built_share * found.own &&
             found.lower <= max_lower_share * higher;
    };
    if (survey_.ground) {
      const double bottom =
          quantile(surface, 0.05, [&](Index i) { return survey_.points[i].z(); });
      return bottom <= *survey_.ground + storey_ / 2 &&
             is_lowest(found.within + found.beside);
    }
    if (hints_.footprints != nullptr)
      return 2 * found.built_on < found.own &&
             (found.within >= min_built_share * found.own ||
              is_lowest(found.within + found.beside));
    return found.within > 2 * found.beside && is_lowest(found.within);
  }

  /// If the ground is assumed and no surface shows that it is, the one with the fewest
  /// points below it stands in.
  void
  takeEvidentGround(std::vector<Indices>& surfaces, bool is_assumed)
  {
    constexpr double min_share = 0.05; // Of all points
    const std::vector<bool> is_built_on = markBuiltOn();
    std::pair<std::size_t, std::size_t> lowest(sample_.size(), 0);
    for (std::size_t s = 0;
         s < surfaces.size() && surfaces[s].size() >= min_share * terrain_.size();
         ++s) {
      const Evidence found = weigh(surfaces[s], is_built_on);
      if (isGround(surfaces[s], found))
        take(surfaces[s]);
      lowest = std::min(lowest, {found.lower / (min_share * sample_.size()), s});
    }
    if (ground_.empty() && is_assumed && !surfaces.empty())
      take(surfaces[lowest.second]);
  }

  /// A sparse scan's bands are so wide that a storey of them would hide low houses.
  void
  limitStorey()
  {
    constexpr double low_share = 0.3;
    std::vector<double> heights;
    for (const Index i : sample_)
      if (survey_.patches[i] != unassigned)
        if (const double height = heightOverGround(i); height >= storey_)
          heights.push_back(height);
    if (!heights.empty())
      storey_ = std::min(storey_, low_share * quantile(heights, 0.5));
  }

  double
  heightOverGround(Index point) const
  {
    std::vector<BoxTree::Hit> hits;
    ground_tree_.findNearest(survey_.points[point].head<2>(), 1, hits);
    return survey_.points[point].z() - ground_[hits[0].second].z();
  }

  bool
  continuesGround(const Indices& surface) const
  {
    checkCancelled();
    return quantile(sampleOf(surface), 0.25, [&](Index i) {
             return heightOverGround(i);
           }) < storey_ / 2;
  }

  /// A wall or a steep roof may reach down to the ground, and keeps its low points.
  bool
  isLow(Index point) const
  {
    const Label p = survey_.patches[point];
    const double rise = p == unassigned || isGentle(point)
                            ? 0
                            : survey_.scene.patches[p].moments.centroid().z() -
                                  survey_.points[point].z();
    // No car or hedge stands within a footprint, but a shed may.
    return heightOverGround(point) + std::max(rise, 0.0) <
           (hints_.footprints == nullptr ? storey_ : storey_ / 2);
  }

  const Survey& survey_;
  const TerrainHints& hints_;
  Indices sample_;
  double band_;
  double storey_;
  std::vector<Terrain> terrain_;
  Vertices ground_;
  PlanTree ground_tree_;
};

} // namespace

TerrainHints::TerrainHints(const Scan& scan, const Footprints* cadastre)
: classes(scan.rows.size())
, footprints(cadastre)
{
  if (const auto& given = scan.classes.classification;
      given && given->is_asprs && !given->codes.empty())
    classes = gather(given->codes, scan.rows);
}

std::vector<Terrain>
findTerrain(const Survey& survey, const TerrainHints& hints)
{
  return TerrainFinder(survey, hints).run(false);
}

void
markVegetation(std::vector<Terrain>& terrain,
               const Survey& survey,
               const TerrainHints& hints)
{
  constexpr double near_spacings = 3;
  if (hints.footprints != nullptr ||
      std::count(terrain.begin(), terrain.end(), Terrain::ground) == 0)
    return;
  Vertices built;
  for (Index i = 0; i < terrain.size(); ++i)
    if (terrain[i] == Terrain::above && survey.patches[i] != unassigned)
      built.push_back(survey.points[i]);
  const PlanTree tree(built);
  forEachIndex(terrain.size(), [&](Index i) {
    if (terrain[i] != Terrain::above || survey.patches[i] != unassigned ||
        hints.classes[i] == Classification::building)
      return;
    std::vector<BoxTree::Hit> hits;
    tree.findNearest(survey.points[i].head<2>(), 1, hits);
    if (hits.empty() || hits[0].first > std::pow(near_spacings * survey.spacing, 2))
      terrain[i] = Terrain::low;
  });
}

std::vector<Terrain>
assumeTerrain(const Survey& survey, const TerrainHints& hints)
{
  return TerrainFinder(survey, hints).run(true);
}

} // namespace vsa_pcl::building
