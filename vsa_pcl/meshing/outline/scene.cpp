// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/outline/facets.h>
#include <vsa_pcl/meshing/outline/pixel_borders.h>
#include <vsa_pcl/meshing/outline/pixel_coverage.h>
#include <vsa_pcl/meshing/outline/planar_parts.h>
#include <vsa_pcl/meshing/outline/scene.h>
#include <vsa_pcl/meshing/outline/sweep_rays.h>

#include <map>

namespace vsa_pcl {
namespace {

// In radii of the scene.
constexpr double rounding_tolerance = 1e-6;
constexpr double max_outline_tolerance = 0.012;
/// No gap is covered that is wider than both of these: in radii of the scene, and in
/// mean spacings.
constexpr double max_gap_radii = 0.12;
constexpr double max_gap_spacings = 8;
/// A patch is narrow if the standard deviation across it is below this many tolerances.
constexpr double narrow_tolerances = 1.3;
/// This many outliers are enough to show where there is clutter.
constexpr std::size_t max_outliers = 50000;

constexpr const char* no_area =
    "There is no face: no segment has three points that are not on one line.";

class SceneBuilder {
public:
  SceneBuilder(const Scan& scan, const Regions& regions, double tolerance)
  : scan_(scan)
  , labels_(labelSites(scan, regions.labels))
  {
    Eigen::AlignedBox3f bounds;
    for (Index site = 0; site < labels_.size(); ++site)
      if (labels_[site] != unassigned)
        bounds.extend(scan.sites()[site]);
    const Eigen::AlignedBox3d box = bounds.cast<double>();
    require(!bounds.isEmpty(), "There is no face: the cloud has no segments.");
    require(box.sizes().maxCoeff() > 0, no_area);
    centre_ = box.center();
    scene_.origin = centre_ + scan.origin;
    scene_.up = scan.up;
    scene_.unit = box.diagonal().norm() / 2;
    // Exact points need a tolerance too, which a wide scene must not raise.
    constexpr double exact_radii = 5e-4;
    constexpr double exact_spacings = 0.5;
    const double least = std::clamp(exact_spacings * scan.scale.spacing,
                                    rounding_tolerance * scene_.unit,
                                    exact_radii * scene_.unit);
    const auto resolve = [&](double own) {
      return std::max(tolerance > 0 ? tolerance : own, least);
    };
    for (const Region& region : regions.list)
      tolerances_.push_back(resolve(region.tolerance));
    scene_.tolerance = resolve(usualTolerance(regions)) / scene_.unit;
    scene_.outline_tolerance = std::min(scene_.tolerance, max_outline_tolerance);
    members_ = listMembers(labels_, regions.list.size());
  }

  Scene
  run(const Regions& regions, const Progress& progress)
  {
    if (const auto parts = cutCurvedRegions(scan_,
                                            regions,
                                            members_,
                                            tolerances_,
                                            Primitives::keep,
                                            progress.part(0, 0.2))) {
      labels_ = labelSites(scan_, parts->regions.labels);
      members_ = listMembers(labels_, parts->parents.size());
      addPatches(parts->regions, parts->parents);
    }
    else
      addPatches(regions, allIndices(regions.list.size()));
    numberPlanes(regions);
    findCoverages(progress.part(0.2, 1));
    addFacets();
    dropEmptyPatches();
    return std::move(scene_);
  }

private:
  Eigen::Vector3d
  at(Index site) const
  {
    return (scan_.sites()[site].cast<double>() - centre_) * (1 / scene_.unit);
  }

  void
  addPatches(const Regions& regions, const Indices& parents)
  {
    scene_.patches.resize(parents.size());
    for (std::size_t p = 0; p < parents.size(); ++p) {
      const Region& region = regions.list[p];
      if (!region.sums.spansPlane() || members_[p].size() < 3)
        continue;
      PlanarPatch patch;
      patch.region = static_cast<Label>(parents[p]);
      patch.rms_residual = std::sqrt(region.mean_squared_error) / scene_.unit;
      patch.tolerance = tolerances_[parents[p]] / scene_.unit;
      patch.outline_tolerance = std::min(patch.tolerance, max_outline_tolerance);
      site_count_ += members_[p].size();
      if (region.curved) {
        addRoundRegion(p, patch, region);
        continue;
      }
      patch.moments = region.sums.about(centre_, scene_.unit);
      patch.basis = {(region.plane.project(region.centroid) - scene_.origin) /
                         scene_.unit,
                     region.plane.normal};
      if (patch.moments.principalAxes().variances[1] <
          std::pow(narrow_tolerances * patch.tolerance, 2))
        for (const Index site : members_[p])
          patch.points.emplace_back(at(site).cast<float>());
      scene_.patches[p] = std::move(patch);
    }
  }

  void
  addRoundRegion(Index label, const PlanarPatch& prototype, const Region& region)
  {
    RoundRegion& round = rounds_.emplace_back(
        RoundRegion{prototype, region.curved->surface, {}, region.neighbours});
    round.surface.anchor = scene_.fromCloud(round.surface.anchor);
    round.surface.meridian_curvature *= scene_.unit;
    round.surface.parallel_curvature *= scene_.unit;
    for (const Index site : members_[label])
      round.points.push_back(at(site));
  }

  /// Adds the facets of the round regions. The points of one that gets none stay
  /// behind, to become outliers.
  void
  addFacets()
  {
    Indices positions(members_.size(), no_index);
    for (Index n = 0; n < rounds_.size(); ++n)
      positions[rounds_[n].prototype.region] = n;
    for (RoundRegion& round : rounds_) {
      Indices& others = round.neighbours = gather(positions, round.neighbours);
      others.erase(std::remove(others.begin(), others.end(), no_index), others.end());
    }
    for (PlanarPatch& facet : makeFacets(rounds_, maxGap())) {
      members_[facet.region].clear();
      facet.plane = scene_.patches.size();
      scene_.patches.push_back(std::move(facet));
    }
  }

  double
  maxGap() const
  {
    // An object's surface area is about the square of its diameter.
    return std::max({max_gap_radii,
                     max_gap_spacings * 2 / std::sqrt(site_count_),
                     4 * scene_.tolerance});
  }

  /// Gives regularised patches that are coplanar the same plane number. The first
  /// patches are the regions, and the rest are parts of curved regions.
  void
  numberPlanes(const Regions& regions)
  {
    std::map<Index, Index> firsts;
    for (Index p = 0; p < scene_.patches.size(); ++p) {
      const Index regular =
          p < regions.list.size() ? regions.list[p].regular_plane : no_index;
      scene_.patches[p].is_regular = regular != no_index;
      scene_.patches[p].plane =
          regular == no_index ? p : firsts.emplace(regular, p).first->second;
    }
  }

  Coverage
  coverPoints(std::size_t p, const std::optional<SweepRays>& rays) const
  {
    const PlanarPatch& patch = scene_.patches[p];
    const PlaneBasis& basis = patch.basis;
    Points2 points(members_[p].size());
    forEachIndex(points.size(),
                 [&](Index n) { points[n] = basis.flatten(at(members_[p][n])); });
    return findCoverage(points,
                        {patch.outline_tolerance, maxGap()},
                        rays ? rays->visibilityOf(patch) : std::nullopt);
  }

  void
  findCoverages(const Progress& progress)
  {
    std::vector<std::vector<Points2>> borders;
    if (scan_.image)
      borders = tracePixelBorders(scan_, labels_, scene_.patches.size());
    const auto rays =
        scan_.image ? std::nullopt : SweepRays::find(scan_, scene_, labels_);
    const auto cover = [&](std::size_t p) {
      PlanarPatch& patch = scene_.patches[p];
      if (patch.region == unassigned)
        return;
      std::optional<Coverage> cast;
      if (scan_.image)
        cast = backProjectCoverage(scan_, scene_, patch, members_[p], borders[p]);
      patch.coverage = cast ? std::move(*cast) : coverPoints(p, rays);
    };
    // The largest patches go first. One that outweighs the rest, as a town's ground
    // does, has all threads to itself.
    Indices order = allIndices(scene_.patches.size());
    std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) {
      return members_[a].size() > members_[b].size();
    });
    const std::size_t alone = 1.5 * members_[order[0]].size() > site_count_ ? 1 : 0;
    if (alone > 0)
      cover(order[0]);
    forEachJob(
        order.size() - alone,
        [&](std::size_t n) { cover(order[alone + n]); },
        progress);
  }

  /// Drops the patches that have no area. Their points become outliers.
  void
  dropEmptyPatches()
  {
    Indices& outliers = members_.back();
    std::vector<PlanarPatch> all = std::exchange(scene_.patches, {});
    for (std::size_t p = 0; p < all.size(); ++p) {
      Coverage& coverage = all[p].coverage;
      for (const Surfel& surfel : coverage.surfels)
        coverage.spacing += surfel.area * surfel.spacing / coverage.area;
      scene_.spacing += coverage.area > 0 ? coverage.area * coverage.spacing : 0;
      scene_.area += coverage.area;
      if (coverage.area == 0)
        outliers.insert(outliers.end(), members_[p].begin(), members_[p].end());
      else
        scene_.patches.push_back(std::move(all[p]));
    }
    require(scene_.area > 0, no_area);
    scene_.spacing /= scene_.area;

    const std::size_t step = 1 + outliers.size() / max_outliers;
    for (std::size_t i = 0; i < outliers.size(); i += step)
      scene_.outliers.emplace_back(at(outliers[i]).cast<float>());
    scene_.outlier_area = step * scene_.area / site_count_;
  }

  const Scan& scan_;
  Eigen::Vector3d centre_; ///< The scene's origin, relative to the scan's
  Labels labels_;          ///< For each site its region, and later its patch
  std::vector<Indices> members_;
  std::vector<double> tolerances_; ///< For each region, in the scan's units
  double site_count_ = 0;          ///< The number of sites in patches
  std::vector<RoundRegion> rounds_;
  Scene scene_;
};

} // namespace

Scene
describeScene(const Scan& scan,
              const Regions& regions,
              double tolerance,
              const Progress& progress)
{
  return SceneBuilder(scan, regions, tolerance).run(regions, progress);
}

} // namespace vsa_pcl
