// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/geometry/hull.h>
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
  explicit TerrainFinder(const Survey& survey)
  : survey_(survey)
  , band_(survey.scene.tolerance + survey.spacing / 2)
  , storey_(storey_bands * band_)
  {}

  std::vector<Terrain>
  run(bool is_assumed)
  {
    std::vector<Terrain> terrain(survey_.points.size(), Terrain::above);
    std::vector<Indices> surfaces = findSurfaces();
    const auto take = [&](Indices& surface) {
      for (const Index i : std::exchange(surface, {})) {
        terrain[i] = Terrain::ground;
        ground_.push_back(survey_.points[i]);
      }
    };
    for (Indices& surface : surfaces)
      if (ground_.empty())
        if (const std::optional<double> height = findRoofHeightOver(surface)) {
          constexpr double low_share =
              0.3; // For a scan so sparse that its bands are wide
          storey_ = std::min(storey_, low_share * *height);
          take(surface);
        }
    if (ground_.empty() && is_assumed && !surfaces.empty())
      take(surfaces[0]);
    // Courtyards and gardens are cut off from the street, but lie at its height.
    for (std::size_t before = 0;
         std::exchange(before, ground_.size()) < ground_.size();) {
      ground_tree_ = PlanTree(ground_);
      for (Indices& surface : surfaces)
        if (!surface.empty() && continuesGround(surface))
          take(surface);
    }
    if (!ground_.empty())
      forEachIndex(terrain.size(), [&](Index i) {
        if (terrain[i] == Terrain::above && isLow(i))
          terrain[i] = Terrain::low;
      });
    return terrain;
  }

private:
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
      if (isGentle(i))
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

  /// If a surface is the ground, returns the median height of the roofs above it. The
  /// ground surrounds roofs that are a storey higher, and hardly any point lies that
  /// far below it. A roof has walls, lower roofs or the ground beside it, and a floor
  /// that was scanned from inside lies beneath the roofs.
  std::optional<double>
  findRoofHeightOver(const Indices& surface) const
  {
    constexpr double min_share = 0.05;       // Of all points
    constexpr double min_built_share = 0.01; // Of its own
    constexpr double max_lower_share = 0.1;  // Of the higher ones
    constexpr double clear_spacings = 2;
    if (surface.size() < min_share * survey_.points.size())
      return std::nullopt;
    const Vertices own = gather(survey_.points, surface);
    const auto z = [](const Eigen::Vector3d& point) { return point.z(); };
    if (survey_.ground && quantile(own, 0.05, z) > *survey_.ground + storey_ / 2)
      return std::nullopt;
    const PlanTree tree(own);
    Points2 plan;
    for (const Eigen::Vector3d& point : own)
      plan.emplace_back(point.head<2>());
    const Points2 hull = findConvexHull(plan);
    const Indices sample = sampleOf(allIndices(survey_.points.size()));
    const double clearance = clear_spacings * survey_.spacing;
    std::vector<double> within;
    std::size_t beside = 0;
    std::size_t lower = 0;
    std::vector<BoxTree::Hit> hits;
    for (const Index i : sample) {
      const Eigen::Vector3d& point = survey_.points[i];
      tree.findNearest(point.head<2>(), 1, hits);
      const double height = point.z() - own[hits[0].second].z();
      lower += height < -storey_ ? 1 : 0;
      if (height < storey_ || survey_.patches[i] == unassigned ||
          hits[0].first < clearance * clearance)
        continue;
      if (depthInHull(hull, point.head<2>()) > clearance)
        within.push_back(height);
      else
        ++beside;
    }
    const auto count = static_cast<double>(within.size());
    if (count <= 2 * beside || lower > max_lower_share * count ||
        count * survey_.points.size() < min_built_share * sample.size() * own.size())
      return std::nullopt;
    return quantile(within, 0.5);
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
    return heightOverGround(point) + std::max(rise, 0.0) < storey_;
  }

  const Survey& survey_;
  double band_;
  double storey_;
  Vertices ground_;
  PlanTree ground_tree_;
};

} // namespace

std::vector<Terrain>
findTerrain(const Survey& survey)
{
  return TerrainFinder(survey).run(false);
}

void
markVegetation(std::vector<Terrain>& terrain, const Survey& survey)
{
  constexpr double near_spacings = 3;
  if (std::count(terrain.begin(), terrain.end(), Terrain::ground) == 0)
    return;
  Vertices built;
  for (Index i = 0; i < terrain.size(); ++i)
    if (terrain[i] == Terrain::above && survey.patches[i] != unassigned)
      built.push_back(survey.points[i]);
  const PlanTree tree(built);
  forEachIndex(terrain.size(), [&](Index i) {
    if (terrain[i] != Terrain::above || survey.patches[i] != unassigned)
      return;
    std::vector<BoxTree::Hit> hits;
    tree.findNearest(survey.points[i].head<2>(), 1, hits);
    if (hits.empty() || hits[0].first > std::pow(near_spacings * survey.spacing, 2))
      terrain[i] = Terrain::low;
  });
}

std::vector<Terrain>
assumeTerrain(const Survey& survey)
{
  return TerrainFinder(survey).run(true);
}

} // namespace vsa_pcl::building
