// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/crease_runs.h>
#include <vsa_pcl/meshing/outline/facing_borders.h>
#include <vsa_pcl/meshing/outline/free_runs.h>
#include <vsa_pcl/meshing/outline/seams.h>

namespace vsa_pcl {
namespace {

/// A border between labels is no feature of the surface, so its error bounds are larger
/// by this factor.
constexpr double seam_bounds = 1.3;
/// A run snaps to the crease if that rotates it by at most an angle with this sine, and
/// moves it by at most this many error bounds.
constexpr double crease_sine = 0.5;
constexpr double crease_bounds = 2;

/// Moves a line of the mean plane inward by `retreat`, and projects it along that
/// plane's normal onto the plane of `basis`.
Line
project(const Line& line,
        double retreat,
        const PlaneBasis& mean_plane,
        const PlaneBasis& basis)
{
  const auto place = [&](const Eigen::Vector2d& at) {
    const Eigen::Vector3d point = mean_plane.lift(at - retreat * line.outward());
    return basis.flatten(point - basis.signedDistance(point) /
                                     basis.normal.dot(mean_plane.normal) *
                                     mean_plane.normal);
  };
  const Eigen::Vector2d through = place(line.through);
  return {through, (place(line.through + line.along) - through).normalized()};
}

class SeamFitter : ContourView {
public:
  SeamFitter(std::vector<std::vector<Contour>>& all, const Scene& their_scene)
  : ContourView{all, their_scene}
  , contours_(all)
  {}

  /// Simplifies the midline of the two contours, as seen along their mean normal, and
  /// adds its runs to both.
  void
  addRuns(const FacingBorder& seam, const Eigen::Vector2d& dominant_direction)
  {
    const PlaneBasis& first = basisOf(seam[0][0]);
    const PlaneBasis& second = basisOf(seam[0][1]);
    const PlaneBasis mean_plane(midpointOf(seam[0]),
                                (first.normal + second.normal).normalized());
    const auto bound = [&](const ContourPoint& point) {
      return contourOf(point).error_bounds[point.surfel];
    };
    Contour path;
    for (const FacingPair& pair : seam) {
      path.error_bounds.push_back(seam_bounds *
                                  std::min(bound(pair[0]), bound(pair[1])));
      path.surfels.push_back(
          {mean_plane.flatten(midpointOf(pair)), 0, path.error_bounds.back()});
    }
    const Eigen::Vector3d dominant =
        dominant_direction.x() * first.u + dominant_direction.y() * first.v;
    for (const Run& run :
         fitRuns(path,
                 0,
                 seam.size() - 1,
                 Eigen::Vector2d(mean_plane.u.dot(dominant), mean_plane.v.dot(dominant))
                     .normalized(),
                 0)) {
      // Where the planes intersect along the run, the two edges retreat so as not to
      // touch. Elsewhere they get a strip along the mean normal.
      const auto step = [&](Index i) {
        const Eigen::Vector3d place =
            mean_plane.lift(run.line.foot(path.surfels[i].at));
        return first.signedDistance(place) - second.signedDistance(place);
      };
      const double margin = clearance * scene.tolerance;
      const auto [low, high] = std::minmax({step(run.first), step(run.last)});
      const double retreat =
          std::max(low, -high) > margin + (high - low) / 4 ? 0 : margin;
      const double sine = first.normal.cross(second.normal).norm();
      const double length =
          (path.surfels[run.last].at - path.surfels[run.first].at).norm();
      const bool is_crease =
          sine > min_crease_sine && high - low < crease_sine * sine * length &&
          std::max(-low, high) <
              crease_bounds * sine * path.error_bounds[(run.first + run.last) / 2];
      addRun({seam[run.first][0], seam[run.last][0]},
             seam[0][1].patch,
             project(run.line, retreat, mean_plane, first),
             is_crease);
      addRun({seam[run.last][1], seam[run.first][1]},
             seam[0][0].patch,
             project({run.line.through, -run.line.along}, retreat, mean_plane, second),
             is_crease);
      ++run_count_;
    }
  }

private:
  void
  addRun(const std::array<ContourPoint, 2>& ends,
         Index neighbour,
         Line line,
         bool is_crease)
  {
    constexpr double slack = 1;
    if (is_crease) {
      const PlaneBasis& own = basisOf(ends[0]);
      const PlaneBasis& other = scene.patches[neighbour].basis;
      const double direction =
          std::copysign(1, creaseLine(own, other, 1, scene).along.dot(line.along));
      line = creaseLine(own, other, direction, scene);
    }
    contours_[ends[0].patch][ends[0].contour].creases.push_back(
        {ends[0].surfel,
         ends[1].surfel,
         line,
         neighbour,
         slack,
         is_crease ? no_index : run_count_});
  }

  std::vector<std::vector<Contour>>& contours_;
  Index run_count_ = 0;
};

} // namespace

void
findSeams(std::vector<std::vector<Contour>>& contours,
          const Points2& dominant_directions,
          const Scene& scene)
{
  SeamFitter fitter(contours, scene);
  for (const FacingBorder& seam : findFacingBorders({contours, scene}))
    fitter.addRuns(seam, dominant_directions[seam[0][0].patch]);
  for (std::vector<Contour>& own : contours)
    for (Contour& contour : own)
      contour.sortCreases();
}

} // namespace vsa_pcl
