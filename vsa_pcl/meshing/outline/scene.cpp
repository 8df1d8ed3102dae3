// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/outline/facets.h>
#include <vsa_pcl/meshing/outline/pixel_borders.h>
#include <vsa_pcl/meshing/outline/pixel_footprint.h>
#include <vsa_pcl/meshing/outline/rays.h>
#include <vsa_pcl/meshing/outline/scene.h>

#include <map>

namespace vsa_pcl {
namespace {

// In radii of the model:
constexpr double least_tolerance = 5e-4;
constexpr double coarsest_detail = 0.012;
/// No gap is covered that is wider than this many radii, or mean spacings if that is
/// more.
constexpr double widest_cover = 0.12;
constexpr double widest_gap_spacings = 8;
/// The deviation across a narrow primitive.
constexpr double narrow_tolerances = 1.3;
/// Enough to show where there is clutter.
constexpr std::size_t most_strays = 50000;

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
    scene_.unit = box.diagonal().norm() / 2;
    const auto resolve = [&](double own) {
      return std::max(tolerance > 0 ? tolerance : own, least_tolerance * scene_.unit);
    };
    for (const Region& region : regions.list)
      tolerances_.push_back(resolve(region.tolerance));
    scene_.tolerance = resolve(usualTolerance(regions)) / scene_.unit;
    scene_.detail = std::min(scene_.tolerance, coarsest_detail);
    members_ = membersOf(labels_, regions.list.size());
  }

  Scene
  run(const Regions& regions, const Progress& progress)
  {
    if (const auto facets = cutCurvedRegions(
            scan_, regions, members_, tolerances_, progress.part(0, 0.2))) {
      labels_ = labelSites(scan_, facets->regions.labels);
      members_ = membersOf(labels_, facets->owners.size());
      addPrimitives(facets->regions, facets->owners);
    }
    else
      addPrimitives(regions, allIndices(regions.list.size()));
    numberPlanes(regions);
    findFootprints(progress.part(0.2, 1));
    dropEmptyPrimitives();
    return std::move(scene_);
  }

private:
  /// The sites of each label, and last those with none.
  static std::vector<Indices>
  membersOf(const Labels& labels, std::size_t count)
  {
    std::vector<Indices> members(count + 1);
    for (Index first = 0, last = 0; first < labels.size(); first = last) {
      while (last < labels.size() && labels[last] == labels[first])
        ++last;
      Indices& own = members[labels[first] == unassigned ? count : labels[first]];
      own.resize(own.size() + last - first);
      std::iota(own.end() - (last - first), own.end(), first);
    }
    return members;
  }

  Eigen::Vector3d
  at(Index site) const
  {
    return (scan_.sites()[site].cast<double>() - centre_) * (1 / scene_.unit);
  }

  void
  addPrimitives(const Regions& regions, const Indices& owners)
  {
    scene_.primitives.resize(owners.size());
    for (std::size_t p = 0; p < owners.size(); ++p) {
      const Region& region = regions.list[p];
      if (!region.sums.spansPlane() || members_[p].size() < 3)
        continue;
      Primitive& primitive = scene_.primitives[p];
      primitive.region = static_cast<Label>(owners[p]);
      primitive.moments = region.sums.about(centre_, scene_.unit);
      primitive.frame = {(region.plane.project(region.centroid) - scene_.origin) /
                             scene_.unit,
                         region.plane.normal};
      primitive.roughness = std::sqrt(region.mean_squared_error) / scene_.unit;
      primitive.tolerance = tolerances_[owners[p]] / scene_.unit;
      primitive.detail = std::min(primitive.tolerance, coarsest_detail);
      site_count_ += members_[p].size();
      if (primitive.moments.principalAxes().variances[1] <
          std::pow(narrow_tolerances * primitive.tolerance, 2))
        for (const Index site : members_[p])
          primitive.points.emplace_back(at(site).cast<float>());
    }
  }

  /// The first primitives are the regions, and the rest their facets.
  void
  numberPlanes(const Regions& regions)
  {
    std::map<Index, Index> firsts;
    for (Index p = 0; p < scene_.primitives.size(); ++p) {
      const Index regular =
          p < regions.list.size() ? regions.list[p].regular_plane : no_index;
      scene_.primitives[p].is_regular = regular != no_index;
      scene_.primitives[p].plane =
          regular == no_index ? p : firsts.emplace(regular, p).first->second;
    }
  }

  Footprint
  coverPoints(std::size_t p, const std::optional<Rays>& rays) const
  {
    // A model's surface is about that of a square on its diameter.
    const double gap = std::max({widest_cover,
                                 widest_gap_spacings * 2 / std::sqrt(site_count_),
                                 4 * scene_.tolerance});
    const Primitive& primitive = scene_.primitives[p];
    const PlaneBasis& frame = primitive.frame;
    Points2 points(members_[p].size());
    forEachIndex(points.size(),
                 [&](Index n) { points[n] = frame.flatten(at(members_[p][n])); });
    return findFootprint(
        points, {primitive.detail, gap}, rays ? rays->sight(primitive) : std::nullopt);
  }

  void
  findFootprints(const Progress& progress)
  {
    std::vector<std::vector<Points2>> borders;
    if (scan_.image)
      borders = tracePixelBorders(scan_, labels_, scene_.primitives.size());
    const auto rays = scan_.image ? std::nullopt : Rays::find(scan_, scene_, labels_);
    const auto cover = [&](std::size_t p) {
      Primitive& primitive = scene_.primitives[p];
      if (primitive.region == unassigned)
        return;
      std::optional<Footprint> cast;
      if (scan_.image)
        cast = castFootprint(scan_, scene_, primitive, members_[p], borders[p]);
      primitive.footprint = cast ? std::move(*cast) : coverPoints(p, rays);
    };
    // The largest go first. One that outweighs the rest, as a town's ground does, has
    // all threads to itself.
    Indices order = allIndices(scene_.primitives.size());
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

  /// Their points become strays.
  void
  dropEmptyPrimitives()
  {
    Indices& strays = members_.back();
    std::vector<Primitive> all = std::exchange(scene_.primitives, {});
    for (std::size_t p = 0; p < all.size(); ++p) {
      Footprint& footprint = all[p].footprint;
      for (const Surfel& surfel : footprint.surfels)
        footprint.spacing += surfel.area * surfel.spacing / footprint.area;
      scene_.spacing += footprint.area > 0 ? footprint.area * footprint.spacing : 0;
      scene_.area += footprint.area;
      if (footprint.area == 0)
        strays.insert(strays.end(), members_[p].begin(), members_[p].end());
      else
        scene_.primitives.push_back(std::move(all[p]));
    }
    require(scene_.area > 0, no_area);
    scene_.spacing /= scene_.area;

    const std::size_t step = 1 + strays.size() / most_strays;
    for (std::size_t i = 0; i < strays.size(); i += step)
      scene_.strays.emplace_back(at(strays[i]).cast<float>());
    scene_.stray_area = step * scene_.area / site_count_;
  }

  const Scan& scan_;
  Eigen::Vector3d centre_; ///< The scene's origin, about the scan's
  Labels labels_;          ///< Of the sites: their regions, and later their primitives
  std::vector<Indices> members_;
  std::vector<double> tolerances_; ///< Of the regions, in the scan's units
  double site_count_ = 0;          ///< In primitives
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
