// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/meshing/outline/facets.h>
#include <vsa_pcl/meshing/outline/tessellation.h>

namespace vsa_pcl {
namespace {

/// A sphere is cut about the axis of an adjacent surface, or else about its middle.
Eigen::Vector3d
choosePole(const RoundRegion& region, const std::vector<RoundRegion>& regions)
{
  const Primitive& sphere = region.surface;
  if (sphere.kind != Kind::sphere)
    return Eigen::Vector3d::UnitZ();
  const Eigen::Vector3d centre =
      sphere.anchor - sphere.axes.col(2) / sphere.meridian_curvature;
  for (const Index other : region.neighbours)
    if (const Primitive& surface = regions[other].surface;
        surface.kind != Kind::sphere &&
        surface.axis().distance(centre) < region.prototype.tolerance)
      return surface.axis().direction();
  Eigen::Vector3d sum = Eigen::Vector3d::Zero();
  for (const Eigen::Vector3d& point : region.points)
    sum += point - centre;
  return sum.isZero(0) ? Eigen::Vector3d::UnitZ() : sum.normalized();
}

std::vector<Tessellation>
tessellate(const std::vector<RoundRegion>& regions)
{
  constexpr double deviation = 0.5; // In tolerances
  std::vector<Tessellation> grids;
  grids.reserve(regions.size());
  for (const RoundRegion& region : regions) {
    checkCancelled();
    grids.emplace_back(region.surface,
                       region.points,
                       deviation * region.prototype.tolerance,
                       choosePole(region, regions));
  }
  // The two sides of a thin wall, or of a low step, must not cross either.
  constexpr double similar = 1.25;
  DisjointSets sets(regions.size());
  std::vector<std::pair<bool, int>> ranks(regions.size());
  for (Index r = 0; r < regions.size(); ++r) {
    checkCancelled();
    const Indices& near = regions[r].neighbours;
    ranks[r].first = std::any_of(near.begin(), near.end(), [&](Index other) {
      return grids[r].adoptBands(grids[other]);
    });
    ranks[r].second = grids[r].sectors();
    for (Index other = 0; other < r; ++other)
      if (const auto [least, most] =
              std::minmax({grids[r].radius(), grids[other].radius()});
          (most < similar * least || std::count(near.begin(), near.end(), other) > 0) &&
          grids[r].isCoaxial(grids[other]))
        sets.unite(r, other);
  }
  Indices finest = allIndices(regions.size());
  for (Index r = 0; r < regions.size(); ++r)
    if (Index& leader = finest[sets.find(r)]; ranks[r] > ranks[leader])
      leader = r;
  for (Index r = 0; r < regions.size(); ++r)
    if (!ranks[r].first)
      grids[r].adoptSectors(grids[finest[sets.find(r)]]);
  return grids;
}

/// Tells which parts of a region's facets were scanned. A facet may be too narrow to
/// hold a point, so it is judged by the points around it, on the unrolled surface.
class FacetMaker {
public:
  FacetMaker(const RoundRegion& region, const Tessellation& grid, double max_gap)
  : region_(region)
  , grid_(grid)
  , max_gap_(max_gap)
  , positions_(static_cast<std::size_t>(grid.sectors()) * grid.bands())
  {
    double area = 0;
    for (const Eigen::Vector3d& point : region.points) {
      const Eigen::Vector2d position = grid.locate(point);
      const int sector =
          std::clamp(static_cast<int>(position.x()), 0, grid.sectors() - 1);
      const int band = std::clamp(static_cast<int>(position.y()), 0, grid.bands() - 1);
      positions_[band * grid.sectors() + sector].push_back(position);
    }
    for (std::size_t cell = 0; cell < positions_.size(); ++cell)
      area += grid.unitsAt(middleOf(cell).y()).prod();
    rough_spacing_ = std::sqrt(area / region.points.size());
  }

  std::size_t
  size() const
  {
    return positions_.size();
  }

  /// It has no area if nothing of the facet was scanned.
  PlanarPatch
  make(std::size_t cell) const
  {
    const Eigen::Vector2d middle = middleOf(cell);
    PlanarPatch patch = region_.prototype;
    const Points2 near = unrollAround(middle);
    const Coverage around = findCoverage(
        near, {std::min(patch.outline_tolerance, rough_spacing_), max_gap_});
    if (around.area == 0)
      return patch;
    const double spacing = quantile(
        around.surfels, 0.5, [](const Surfel& surfel) { return surfel.spacing; });

    // Even samples of the facet stand in for its points.
    constexpr double inset = 0.2; // A coverage extends this far beyond its samples
    constexpr double most_samples = 64;
    const Eigen::Array2d sizes = grid_.unitsAt(middle.y());
    const double step = std::max(std::min(spacing, sizes.minCoeff()),
                                 sizes.maxCoeff() / (8 * most_samples));
    const Eigen::Array2d counts =
        (sizes / std::max(step, std::sqrt(sizes.prod()) / most_samples)).ceil().max(1);
    patch.basis = grid_.planeAt(middle);
    const Eigen::Array2d steps = sizes / counts;
    // They are triangulated on a rectangle, since a trapezoid's tip would crowd them.
    const Eigen::Array2d scales(turnOf(middle, patch.basis) * sizes.x(), sizes.y());
    Points2 samples;
    for (int row = 0; row <= counts.y(); ++row)
      for (int column = 0; column <= counts.x(); ++column) {
        const Eigen::Array2d offset =
            (Eigen::Array2d(column, row) + inset) / (counts + 2 * inset) - 0.5;
        if (isCovered(unroll(middle, middle + offset.matrix()), around, spacing))
          samples.emplace_back(offset * scales);
      }
    patch.facet = describe(cell, patch.basis, (inset + 0.5) / (counts + 2 * inset));
    patch.coverage =
        findCoverage(samples, {steps.minCoeff() / 2, 4 * steps.maxCoeff()});
    const auto place = [&](Surfel& surfel) {
      const Eigen::Vector2d position = middle.array() + surfel.at.array() / scales;
      surfel = {patch.basis.flatten(grid_.pointAt(position)),
                surfel.area * grid_.unitsAt(position.y()).x() / sizes.x(),
                spacing};
    };
    patch.coverage.area = 0;
    for (Surfel& surfel : patch.coverage.surfels) {
      place(surfel);
      patch.coverage.area += surfel.area;
      patch.moments.add(patch.basis.lift(surfel.at), surfel.area / (spacing * spacing));
    }
    for (std::vector<Surfel>& ring : patch.coverage.rings)
      std::for_each(ring.begin(), ring.end(), place);
    return patch;
  }

private:
  Eigen::Vector2d
  middleOf(std::size_t cell) const
  {
    const auto [band, sector] = std::div(static_cast<int>(cell), grid_.sectors());
    return {sector + 0.5, band + 0.5};
  }

  /// 1 if the way from the sectors' direction to the bands' is anticlockwise, or else
  /// -1.
  int
  turnOf(const Eigen::Vector2d& middle, const PlaneBasis& basis) const
  {
    const auto at = [&](double x, double y) {
      return basis.flatten(grid_.pointAt(middle + Eigen::Vector2d(x, y)));
    };
    return cross(at(0.25, 0) - at(0, 0), at(0, 0.25) - at(0, 0)) > 0 ? 1 : -1;
  }

  /// `rims` are in sectors and in bands.
  FacetLayout
  describe(std::size_t cell, const PlaneBasis& basis, const Eigen::Array2d& rims) const
  {
    const Eigen::Vector2d middle = middleOf(cell);
    const int turn = turnOf(middle, basis);
    FacetLayout facet{static_cast<Index>(cell), {}, {}, {rims.x(), rims.y()}};
    Eigen::Vector2i outward(1, 0);
    for (std::size_t side = 0; side < facet.corners.size(); ++side) {
      const Eigen::Vector2i along(-turn * outward.y(), turn * outward.x());
      facet.corners[side] =
          basis.flatten(grid_.pointAt(middle + (outward - along).cast<double>() / 2));
      // The grid may close on itself in either direction.
      const Eigen::Vector2i next = middle.cast<int>() + outward;
      const Index other = (next.y() + grid_.bands()) % grid_.bands() * grid_.sectors() +
                          (next.x() + grid_.sectors()) % grid_.sectors();
      facet.neighbours[side] = grid_.stepBetween(middle, middleOf(other))
                                       .isApprox(outward.cast<double>(), 1e-6)
                                   ? other
                                   : no_index;
      outward = along;
    }
    return facet;
  }

  /// The sinusoidal projection about `middle`, which keeps areas.
  Eigen::Vector2d
  unroll(const Eigen::Vector2d& middle, const Eigen::Vector2d& position) const
  {
    return grid_.stepBetween(middle, position)
        .cwiseProduct(grid_.unitsAt(position.y()));
  }

  Points2
  unrollAround(const Eigen::Vector2d& middle) const
  {
    constexpr double margin_in_spacings = 5; // Wider than a coverage's widest gap
    const double margin = margin_in_spacings * rough_spacing_;
    const Eigen::Array2d reach = grid_.unitsAt(middle.y() - 0.5)
                                         .array()
                                         .max(grid_.unitsAt(middle.y() + 0.5).array()) /
                                     2 +
                                 margin;
    Points2 near;
    for (int band = 0; band < grid_.bands(); ++band) {
      const Eigen::Array2d units = grid_.unitsAt(band + 0.5);
      for (int sector = 0; sector < grid_.sectors(); ++sector) {
        const Eigen::Array2d apart =
            grid_.stepBetween(middle, {sector + 0.5, band + 0.5}).array().abs() - 1;
        if (apart.y() * units.y() > margin)
          break;
        if (apart.x() * units.x() <= margin)
          for (const Eigen::Vector2d& position :
               positions_[band * grid_.sectors() + sector])
            if (const Eigen::Vector2d point = unroll(middle, position);
                (point.array().abs() < reach).all())
              near.push_back(point);
      }
    }
    return near;
  }

  /// Whether a point is inside a coverage's rings, or as near to one as the true border
  /// is.
  static bool
  isCovered(const Eigen::Vector2d& point, const Coverage& coverage, double spacing)
  {
    constexpr double margin = 0.4; // In spacings
    bool is_inside = false;
    for (const std::vector<Surfel>& ring : coverage.rings) {
      const Eigen::Vector2d* from = &ring.back().at;
      for (const Surfel& surfel : ring) {
        const Eigen::Vector2d& to = surfel.at;
        if (distanceFromSegment(point, *from, to) < margin * spacing)
          return true;
        if ((from->y() > point.y()) != (to.y() > point.y()) &&
            (cross(to - *from, point - *from) > 0) == (to.y() > from->y()))
          is_inside = !is_inside;
        from = &to;
      }
    }
    return is_inside;
  }

  const RoundRegion& region_;
  const Tessellation& grid_;
  double max_gap_;
  std::vector<Points2> positions_; ///< Of the points on each facet, in the grid
  double rough_spacing_ = 0;       ///< As if the points covered all facets
};

} // namespace

std::vector<PlanarPatch>
makeFacets(const std::vector<RoundRegion>& regions, double max_gap)
{
  const std::vector<Tessellation> grids = tessellate(regions);
  std::vector<PlanarPatch> all;
  for (std::size_t r = 0; r < regions.size(); ++r) {
    const FacetMaker maker(regions[r], grids[r], max_gap);
    std::vector<PlanarPatch> facets(maker.size());
    forEachJob(facets.size(),
               [&](std::size_t cell) { facets[cell] = maker.make(cell); });
    for (PlanarPatch& facet : facets)
      if (facet.coverage.area > 0)
        all.push_back(std::move(facet));
  }
  return all;
}

} // namespace vsa_pcl
