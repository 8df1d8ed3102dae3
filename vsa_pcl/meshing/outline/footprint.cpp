// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/geometry/delaunay.h>
#include <vsa_pcl/meshing/outline/footprint.h>
#include <vsa_pcl/meshing/outline/spacings.h>
#include <vsa_pcl/meshing/outline/thinning.h>

namespace vsa_pcl {
namespace {

/// Among random points, hardly one gap in ten thousand is wider than so many spacings.
constexpr double covered_spacings = 2.7;
/// A gap of up to so many tolerances is always covered.
constexpr double covered_tolerances = 2;
/// A hole or a loose piece must have the area of so many squares on the widest covered
/// gap.
constexpr double least_hole = 1.6;
constexpr double least_piece = 1;

/// The triangles between the points, and which of them are surface.
class Cover {
public:
  Cover(Points2 points,
        const FootprintLimits& limits,
        const std::optional<Sightings>& sightings)
  : points_(std::move(points))
  , mesh_(points_)
  , spacings_(findSpacings(points_, mesh_))
  , covered_(mesh_.sideCount() / 3)
  , reaches_(covered_.size())
  {
    for (double& spacing : spacings_)
      spacing = std::min(spacing, limits.widest_gap / covered_spacings);
    forEachIndex(covered_.size(), [&](Index t) {
      if (mesh_.isOuter(t))
        return;
      reaches_[t] = std::max(covered_spacings * spacingOf(t),
                             covered_tolerances * limits.tolerance);
      covered_[t] = along(longestOf(t)).squaredNorm() <= reaches_[t] * reaches_[t];
    });
    if (sightings)
      askSensor(*sightings, limits);
    turnSmallParts(0, least_hole);
    turnSmallParts(1, least_piece);
  }

  Footprint
  footprint() const
  {
    Footprint result;
    result.surfels.reserve(points_.size());
    for (Index i = 0; i < points_.size(); ++i)
      result.surfels.push_back({points_[i], 0, spacings_[i]});
    std::vector<bool> traced(mesh_.sideCount());
    for (Index side = 0; side < mesh_.sideCount(); ++side) {
      if (covered_[side / 3] == 0)
        continue;
      double share = areaOf(side / 3) / 3;
      if (isBorder(side)) // The surface goes on a little beyond the last points
        share += along(side).norm() * border_margin * spacings_[mesh_.from(side)];
      result.surfels[mesh_.from(side)].area += share;
      result.area += share;
      if (isBorder(side) && !traced[side])
        result.rings.push_back(traceRing(side, traced));
    }
    return result;
  }

private:
  static constexpr double border_margin = 0.2; ///< In spacings

  Eigen::Vector2d
  along(Index side) const
  {
    return points_[mesh_.to(side)] - points_[mesh_.from(side)];
  }

  double
  areaOf(Index triangle) const
  {
    return cross(along(3 * triangle), along(3 * triangle + 1)) / 2;
  }

  Index
  longestOf(Index triangle) const
  {
    return std::max({3 * triangle, 3 * triangle + 1, 3 * triangle + 2},
                    [&](Index a, Index b) {
                      return along(a).squaredNorm() < along(b).squaredNorm();
                    });
  }

  /// The middle one of those at its corners.
  double
  spacingOf(Index triangle) const
  {
    const auto [low, high] = std::minmax(spacings_[mesh_.from(3 * triangle)],
                                         spacings_[mesh_.to(3 * triangle)]);
    return std::clamp(spacings_[mesh_.from(3 * triangle + 2)], low, high);
  }

  /// About each triangle that is open or longer than usual: its longest side, and its
  /// way across.
  void
  askSensor(const Sightings& sightings, const FootprintLimits& limits)
  {
    constexpr double usual_spacings = 1.4;
    forEachIndex(covered_.size(), [&](Index t) {
      if (mesh_.isOuter(t))
        return;
      const Index side = longestOf(t);
      const Eigen::Vector2d& from = points_[mesh_.from(side)];
      const Eigen::Vector2d& to = points_[mesh_.to(side)];
      reaches_[t] =
          std::max(usual_spacings *
                       std::max(spacingOf(t), sightings.spacing_at((from + to) / 2)),
                   covered_tolerances * limits.tolerance);
      if (covered_[t] != 0 && (to - from).norm() < reaches_[t])
        return;
      const Evidence evidence = std::max(
          sightings.show(from, to),
          sightings.show((from + to) / 2, points_[mesh_.to(Delaunay::next(side))]));
      if (evidence != Evidence::none)
        covered_[t] = evidence == Evidence::surface;
    });
    for (Index i = 0; i < points_.size(); ++i)
      spacings_[i] = std::clamp(sightings.spacing_at(points_[i]),
                                spacings_[i],
                                limits.widest_gap / covered_spacings);
  }

  bool
  isBorder(Index side) const
  {
    return covered_[mesh_.twin(side) / 3] == 0;
  }

  /// Fills the small holes, or drops the small pieces. The largest part stays, as does
  /// the outside.
  void
  turnSmallParts(std::uint8_t covered, double least)
  {
    DisjointSets sets(covered_.size());
    for (Index t = 0; t < covered_.size(); ++t)
      if (covered_[t] == covered)
        for (Index side = 3 * t; side < 3 * t + 3; ++side)
          if (const Index twin = mesh_.twin(side);
              twin < side && covered_[twin / 3] == covered)
            sets.unite(t, twin / 3);
    const Indices parts = std::move(sets).roots();
    std::vector<double> sizes(covered_.size());
    for (Index t = 0; t < covered_.size(); ++t)
      if (covered_[t] == covered && sizes[parts[t]] < least)
        sizes[parts[t]] +=
            mesh_.isOuter(t) ? least : areaOf(t) / (reaches_[t] * reaches_[t]);
    least = std::min(least, *std::max_element(sizes.begin(), sizes.end()));
    for (Index t = 0; t < covered_.size(); ++t)
      if (covered_[t] == covered && sizes[parts[t]] < least)
        covered_[t] = 1 - covered;
  }

  /// Each corner moves a little into its triangle, so that rings which touch come
  /// apart.
  std::vector<Surfel>
  traceRing(Index side, std::vector<bool>& traced) const
  {
    constexpr double nudge = 1e-3;
    std::vector<Surfel> ring;
    while (!traced[side]) {
      traced[side] = true;
      const Index point = mesh_.from(side);
      ring.push_back(
          {points_[point] + nudge * (along(side) + along(Delaunay::next(side)) / 2),
           0,
           spacings_[point]});
      for (side = Delaunay::next(side); !isBorder(side);)
        side = Delaunay::next(mesh_.twin(side));
    }
    return ring;
  }

  Points2 points_;
  Delaunay mesh_;
  std::vector<double> spacings_;
  std::vector<std::uint8_t> covered_;
  std::vector<double>
      reaches_; ///< Of each triangle: the widest gap that is usual there
};

} // namespace

Footprint
findFootprint(const Points2& points,
              const FootprintLimits& limits,
              const std::optional<Sightings>& sightings)
{
  // Thinning bounds the work, and makes a noisy scan line a single row of points.
  constexpr double cell_tolerances = 0.7;
  Points2 thinned = thinOut(points, cell_tolerances * limits.tolerance);
  if (thinned.size() < 3)
    return {};
  const std::vector<float> weights = thinInterior(thinned);
  Footprint footprint = Cover(std::move(thinned), limits, sightings).footprint();
  for (std::size_t i = 0; i < weights.size(); ++i)
    footprint.surfels[i].spacing /= std::sqrt(weights[i]);
  return footprint;
}

} // namespace vsa_pcl
