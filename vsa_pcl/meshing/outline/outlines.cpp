// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/outline/clipping.h>
#include <vsa_pcl/meshing/outline/crease_runs.h>
#include <vsa_pcl/meshing/outline/dominant_direction.h>
#include <vsa_pcl/meshing/outline/outlines.h>
#include <vsa_pcl/meshing/outline/seams.h>
#include <vsa_pcl/meshing/outline/simplification.h>

#include <optional>

namespace vsa_pcl {
namespace {

/// A contour that conflicts with a larger one is dropped, and not repaired, if it is
/// smaller than a square whose side is this many error bounds.
constexpr double small_contour_size = 4;
/// Edges that still conflict after this many repairs are clipped.
constexpr int max_repairs = 2;
constexpr int max_tightenings = 8;
constexpr double min_gap = 1e-7; // Well above the resolution of fillBoundary()

int
windingAround(const Outline& outline, const Eigen::Vector2d& point)
{
  int winding = 0;
  for (std::size_t s = 0; s < outline.size(); ++s) {
    const Eigen::Vector2d a = outline[s].start - point;
    const Eigen::Vector2d b = endOf(outline, s) - point;
    if ((a.y() > 0) != (b.y() > 0) && (cross(a, b) > 0) == (b.y() > 0))
      winding += b.y() > 0 ? 1 : -1;
  }
  return winding;
}

/// A place where two edges intersect, or come too near each other.
struct Conflict {
  std::array<std::size_t, 2> contours;
  Eigen::Vector2d at;
};

class OutlineTracer {
public:
  OutlineTracer(std::vector<Contour> contours, double sliver_width)
  : contours_(std::move(contours))
  , sliver_width_(sliver_width)
  {}

  std::vector<Outline>
  run(const Eigen::Vector2d& dominant_direction)
  {
    for (int attempt = 0;; ++attempt) {
      outlines_.clear();
      for (const Contour& contour : contours_)
        outlines_.push_back(contour.surfels.empty()
                                ? Outline()
                                : simplifyContour(contour, dominant_direction));
      const bool has_shrunk = attempt < max_tightenings && tightenShrunken();
      const std::vector<Conflict> conflicts = findConflicts();
      if (!has_shrunk && conflicts.empty())
        return withoutMisplacedRings();
      if (!has_shrunk && attempt >= max_repairs)
        return clipByWinding(outlines_, sliver_width_);
      for (const Conflict& conflict : conflicts)
        repair(conflict);
    }
  }

private:
  std::vector<Conflict>
  findConflicts() const
  {
    struct EdgeBox {
      Eigen::AlignedBox2d box;
      std::size_t contour;
      std::size_t edge;
    };
    std::vector<EdgeBox> boxes;
    for (std::size_t r = 0; r < outlines_.size(); ++r)
      for (std::size_t s = 0; s < outlines_[r].size(); ++s) {
        Eigen::AlignedBox2d box(outlines_[r][s].start);
        box.extend(endOf(outlines_[r], s)).max().array() += min_gap;
        boxes.push_back({box, r, s});
      }
    std::stable_sort(
        boxes.begin(), boxes.end(), [](const EdgeBox& a, const EdgeBox& b) {
          return a.box.min().x() < b.box.min().x();
        });

    std::vector<Conflict> conflicts;
    for (auto a = boxes.begin(); a != boxes.end(); ++a)
      for (auto b = a + 1; b != boxes.end() && b->box.min().x() <= a->box.max().x();
           ++b)
        if (a->box.intersects(b->box))
          if (const auto at = findConflict(
                  outlines_[a->contour], a->edge, outlines_[b->contour], b->edge))
            conflicts.push_back({{a->contour, b->contour}, *at});
    return conflicts;
  }

  std::optional<Eigen::Vector2d>
  findConflict(const Outline& one,
               std::size_t s,
               const Outline& other,
               std::size_t t) const
  {
    const Eigen::Vector2d& a = one[s].start;
    const Eigen::Vector2d& b = endOf(one, s);
    const Eigen::Vector2d& c = other[t].start;
    const Eigen::Vector2d& d = endOf(other, t);
    const auto is_near = [&](const Eigen::Vector2d& point,
                             const Eigen::Vector2d& from,
                             const Eigen::Vector2d& to) {
      return &point != &from && &point != &to &&
             distanceFromSegment(point, from, to) < min_gap;
    };
    if (is_near(b, c, d))
      return b;
    if (is_near(d, a, b))
      return d;
    const double before = cross(d - c, a - c);
    const double after = cross(d - c, b - c);
    if (&a != &d && &b != &c && before * after < 0 &&
        cross(b - a, c - a) * cross(b - a, d - a) < 0)
      return a + before / (before - after) * (b - a);
    return std::nullopt;
  }

  /// Halves the error bounds of the contours whose outlines have lost much of their
  /// area. Returns whether there were any.
  bool
  tightenShrunken()
  {
    constexpr double min_fraction = 0.4;
    bool any = false;
    for (std::size_t r = 0; r < contours_.size(); ++r)
      if (Contour& contour = contours_[r];
          !contour.surfels.empty() &&
          areaOf(outlines_[r]) / contour.area < min_fraction) {
        any = true;
        for (double& error_bound : contour.error_bounds)
          error_bound /= 2;
        if (contour.error_bounds[0] < contour.width / 4)
          contour.creases.clear();
      }
    return any;
  }

  void
  repair(const Conflict& conflict)
  {
    Contour& one = contours_[conflict.contours[0]];
    Contour& other = contours_[conflict.contours[1]];
    Contour& smaller = std::abs(one.area) < std::abs(other.area) ? one : other;
    if (one.surfels.empty() || other.surfels.empty())
      return;
    if (&one != &other &&
        std::abs(smaller.area) <
            std::pow(small_contour_size * smaller.error_bounds[0], 2)) {
      smaller = {};
      return;
    }
    tighten(one, conflict.at);
    if (&one != &other)
      tighten(other, conflict.at);
  }

  /// Reduces the error bounds around a place, so that the outline follows the contour
  /// more closely there.
  static void
  tighten(Contour& contour, const Eigen::Vector2d& place)
  {
    double nearest = std::numeric_limits<double>::infinity();
    for (const Surfel& surfel : contour.surfels)
      nearest = std::min(nearest, (surfel.at - place).norm());
    for (Index i = 0; i < contour.surfels.size(); ++i)
      if ((contour.surfels[i].at - place).norm() <=
          nearest + 2 * contour.surfels[i].spacing)
        contour.error_bounds[i] *= 0.6;
    contour.error_bounds.back() = contour.error_bounds.front();
  }

  /// Returns the outlines, except for the small ones that simplification has left on
  /// the wrong side of a large one.
  std::vector<Outline>
  withoutMisplacedRings() const
  {
    Indices order = allIndices(contours_.size());
    std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) {
      return std::abs(areaOf(outlines_[a])) > std::abs(areaOf(outlines_[b]));
    });
    std::vector<Outline> kept;
    for (const Index r : order) {
      if (outlines_[r].empty())
        continue;
      int winding = 0;
      for (const Outline& outline : kept)
        winding += windingAround(outline, outlines_[r][0].start);
      if (winding == (contours_[r].area > 0 ? 0 : 1))
        kept.push_back(outlines_[r]);
    }
    return kept;
  }

  std::vector<Contour> contours_; ///< A dropped contour has no surfels
  double sliver_width_;
  std::vector<Outline> outlines_;
};

} // namespace

std::vector<std::vector<Outline>>
traceOutlines(const Scene& scene,
              const Contacts& contacts,
              double simplicity,
              Seams seams)
{
  std::vector<std::vector<Contour>> contours(scene.patches.size());
  for (std::size_t p = 0; p < contours.size(); ++p) {
    const PlanarPatch& patch = scene.patches[p];
    const auto make = patch.facet ? measureContour : makeContour; // Its tip is no spur
    for (const std::vector<Surfel>& surfels : patch.coverage.rings)
      contours[p].push_back(make(surfels, patch.outline_tolerance, simplicity));
  }
  findCreases(
      contours, scene, contacts, seams == Seams::shared ? seam_sine : min_crease_sine);
  std::vector<std::vector<Outline>> outlines(contours.size());
  forEachJob(contours.size(), [&](std::size_t patch) {
    for (const Contour& contour : contours[patch])
      outlines[patch].push_back(simplifyContour(contour, Eigen::Vector2d::Zero()));
  });
  const Points2 dominant_directions = findDominantDirections(outlines, scene);
  if (seams == Seams::shared)
    findSeams(contours, dominant_directions, scene);
  forEachJob(contours.size(), [&](std::size_t patch) {
    outlines[patch] =
        OutlineTracer(std::move(contours[patch]),
                      sliver_tolerances * scene.patches[patch].outline_tolerance)
            .run(dominant_directions[patch]);
  });
  return outlines;
}

} // namespace vsa_pcl
