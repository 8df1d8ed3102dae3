// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/geometry/delaunay.h>
#include <vsa_pcl/meshing/outline/coverage.h>
#include <vsa_pcl/meshing/outline/spacings.h>
#include <vsa_pcl/meshing/outline/thinning.h>

namespace vsa_pcl {
namespace {

/// Among random points, hardly one gap in ten thousand is wider than this
/// many spacings.
constexpr double covered_spacings = 2.7;
/// A gap of up to this many tolerances is always covered.
constexpr double covered_tolerances = 2;
/// The minimum areas of a hole and of a connected component, in squares of the widest
/// covered gap.
constexpr double min_hole_area = 1.6;
constexpr double min_component_area = 1;

/// The Delaunay triangulation of the points, and which of its triangles are covered.
class AlphaShape {
public:
  AlphaShape(Points2 points,
             const CoverageLimits& limits,
             const std::optional<Visibility>& visibility)
  : points_(std::move(points))
  , mesh_(points_)
  , spacings_(findSpacings(points_, mesh_))
  , covered_(mesh_.halfEdgeCount() / 3)
  , max_edges_(covered_.size())
  {
    for (double& spacing : spacings_)
      spacing = std::min(spacing, limits.max_gap / covered_spacings);
    forEachIndex(covered_.size(), [&](Index t) {
      if (mesh_.isOuter(t))
        return;
      max_edges_[t] = std::max(covered_spacings * spacingOf(t),
                               covered_tolerances * limits.tolerance);
      covered_[t] = along(longestOf(t)).squaredNorm() <= max_edges_[t] * max_edges_[t];
    });
    if (visibility)
      applyVisibility(*visibility, limits);
    flipSmallComponents(0, min_hole_area);
    flipSmallComponents(1, min_component_area);
  }

  Coverage
  coverage() const
  {
    Coverage result;
    result.surfels.reserve(points_.size());
    for (Index i = 0; i < points_.size(); ++i)
      result.surfels.push_back({points_[i], 0, spacings_[i]});
    std::vector<bool> traced(mesh_.halfEdgeCount());
    for (Index edge = 0; edge < mesh_.halfEdgeCount(); ++edge) {
      if (covered_[edge / 3] == 0)
        continue;
      double vertex_area = areaOf(edge / 3) / 3;
      if (isBorder(edge)) // The surface extends a little beyond the last points
        vertex_area += along(edge).norm() * border_margin * spacings_[mesh_.from(edge)];
      result.surfels[mesh_.from(edge)].area += vertex_area;
      result.area += vertex_area;
      if (isBorder(edge) && !traced[edge])
        result.rings.push_back(traceRing(edge, traced));
    }
    return result;
  }

private:
  static constexpr double border_margin = 0.2; ///< In spacings

  Eigen::Vector2d
  along(Index edge) const
  {
    return points_[mesh_.to(edge)] - points_[mesh_.from(edge)];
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

  /// Returns the median of the spacings at the triangle's vertices.
  double
  spacingOf(Index triangle) const
  {
    const auto [low, high] = std::minmax(spacings_[mesh_.from(3 * triangle)],
                                         spacings_[mesh_.to(3 * triangle)]);
    return std::clamp(spacings_[mesh_.from(3 * triangle + 2)], low, high);
  }

  /// Lets the visibility decide about each triangle that is uncovered or longer than
  /// usual. It is sampled along the longest edge, and from that edge's midpoint to the
  /// opposite vertex.
  void
  applyVisibility(const Visibility& visibility, const CoverageLimits& limits)
  {
    constexpr double usual_spacings = 1.4;
    forEachIndex(covered_.size(), [&](Index t) {
      if (mesh_.isOuter(t))
        return;
      const Index edge = longestOf(t);
      const Eigen::Vector2d& from = points_[mesh_.from(edge)];
      const Eigen::Vector2d& to = points_[mesh_.to(edge)];
      max_edges_[t] =
          std::max(usual_spacings *
                       std::max(spacingOf(t), visibility.spacing_at((from + to) / 2)),
                   covered_tolerances * limits.tolerance);
      if (covered_[t] != 0 && (to - from).norm() < max_edges_[t])
        return;
      const Evidence evidence =
          std::max(visibility.evidence_along(from, to),
                   visibility.evidence_along((from + to) / 2,
                                             points_[mesh_.to(Delaunay::next(edge))]));
      if (evidence != Evidence::none)
        covered_[t] = evidence == Evidence::surface;
    });
    for (Index i = 0; i < points_.size(); ++i)
      spacings_[i] = std::clamp(visibility.spacing_at(points_[i]),
                                spacings_[i],
                                limits.max_gap / covered_spacings);
  }

  bool
  isBorder(Index edge) const
  {
    return covered_[mesh_.twin(edge) / 3] == 0;
  }

  /// Fills the small holes if `covered` is 0, or drops the small connected components
  /// if it is 1. The largest component always stays, as does the exterior.
  void
  flipSmallComponents(std::uint8_t covered, double min_area)
  {
    DisjointSets sets(covered_.size());
    for (Index t = 0; t < covered_.size(); ++t)
      if (covered_[t] == covered)
        for (Index edge = 3 * t; edge < 3 * t + 3; ++edge)
          if (const Index twin = mesh_.twin(edge);
              twin < edge && covered_[twin / 3] == covered)
            sets.unite(t, twin / 3);
    const Indices components = std::move(sets).roots();
    std::vector<double> sizes(covered_.size());
    for (Index t = 0; t < covered_.size(); ++t)
      if (covered_[t] == covered && sizes[components[t]] < min_area)
        sizes[components[t]] +=
            mesh_.isOuter(t) ? min_area : areaOf(t) / (max_edges_[t] * max_edges_[t]);
    min_area = std::min(min_area, *std::max_element(sizes.begin(), sizes.end()));
    for (Index t = 0; t < covered_.size(); ++t)
      if (covered_[t] == covered && sizes[components[t]] < min_area)
        covered_[t] = 1 - covered;
  }

  /// Follows a border from a half-edge. Each vertex moves a little into its triangle,
  /// so that rings which touch are separated.
  std::vector<Surfel>
  traceRing(Index edge, std::vector<bool>& traced) const
  {
    constexpr double nudge = 1e-3;
    std::vector<Surfel> ring;
    while (!traced[edge]) {
      traced[edge] = true;
      const Index point = mesh_.from(edge);
      ring.push_back(
          {points_[point] + nudge * (along(edge) + along(Delaunay::next(edge)) / 2),
           0,
           spacings_[point]});
      for (edge = Delaunay::next(edge); !isBorder(edge);)
        edge = Delaunay::next(mesh_.twin(edge));
    }
    return ring;
  }

  Points2 points_;
  Delaunay mesh_;
  std::vector<double> spacings_;
  std::vector<std::uint8_t> covered_;
  /// For each triangle, the widest gap that is usual there.
  std::vector<double> max_edges_;
};

} // namespace

Coverage
findCoverage(const Points2& points,
             const CoverageLimits& limits,
             const std::optional<Visibility>& visibility)
{
  // Thinning bounds the work, and reduces a noisy scan line to a single line of points.
  constexpr double cell_tolerances = 0.7;
  if (points.size() < 3)
    return {};
  Points2 thinned = thinOut(points, cell_tolerances * limits.tolerance);
  if (thinned.size() < 3)
    return {};
  const std::vector<float> weights = thinInterior(thinned);
  Coverage coverage = AlphaShape(std::move(thinned), limits, visibility).coverage();
  for (std::size_t i = 0; i < weights.size(); ++i)
    coverage.surfels[i].spacing /= std::sqrt(weights[i]);
  return coverage;
}

} // namespace vsa_pcl
