// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/outline/crease_runs.h>
#include <vsa_pcl/meshing/outline/facet_creases.h>

#include <map>

namespace vsa_pcl {
namespace {

constexpr double max_slack = 2.5;
/// In contact radii.
constexpr double min_run_length = 0.6;
/// No surfel is further from its crease than this fraction of its contour's size.
constexpr double max_offset_fraction = 0.5;
/// The score of a step, per unit of length, where the other patch is not adjacent.
constexpr double isolated_step_score = -0.25;

struct Candidate {
  Run run;
  std::size_t contour;
  double score;
  std::array<Eigen::Vector3d, 2> ends;
  /// The fraction of it that a candidate of the other patch overlaps.
  double mutual = 0;
};

using Candidates = std::vector<Candidate>;

/// Finds the candidate creases of one patch.
class CreaseFinder {
public:
  CreaseFinder(Index patch,
               const Scene& scene,
               const Contacts& contacts,
               double min_sine)
  : patch_(patch)
  , basis_(scene.patches[patch].basis)
  , scene_(scene)
  , contacts_(contacts)
  , min_sine_(min_sine)
  {}

  Candidates
  run(const std::vector<Contour>& contours)
  {
    for (std::size_t r = 0; r < contours.size(); ++r) {
      const std::vector<Surfel>& surfels = contours[r].surfels;
      std::map<Index, std::vector<bool>> adjacent;
      for (std::size_t i = 0; i < surfels.size(); ++i)
        for (const Index other : contacts_.find(patch_, surfels[i]))
          if (other != no_index && mayMeet(other, surfels[i]))
            adjacent.try_emplace(other, surfels.size()).first->second[i] = true;
      for (const auto& [neighbour, is_adjacent] : adjacent)
        follow(contours[r], r, neighbour, is_adjacent);
    }
    return std::move(candidates_);
  }

private:
  /// A facet's crease ends at its own sides, although the next facet is nearly in line.
  bool
  mayMeet(Index number, const Surfel& surfel) const
  {
    const PlanarPatch& other = scene_.patches[number];
    return !other.facet || (other.region != scene_.patches[patch_].region &&
                            isAtFacet(other, *other.facet, basis_.lift(surfel.at)));
  }

  /// Adds the candidates on the crease with one neighbour, for both directions of
  /// the line.
  void
  follow(const Contour& contour,
         std::size_t number,
         Index neighbour,
         const std::vector<bool>& is_adjacent)
  {
    const PlaneBasis& other = scene_.patches[neighbour].basis;
    const double sine = basis_.normal.cross(other.normal).norm();
    if (sine < (basis_.normal.dot(other.normal) > 0 ? min_sine_ : min_crease_sine))
      return;
    for (const double direction : {1, -1}) {
      const Line line = creaseLine(basis_, other, direction, scene_);
      addStretches(
          contour,
          {{0, 0, line, neighbour, std::min(1 / sine, max_slack)}, number, 0, {}},
          residualsOf(contour,
                      line,
                      sine,
                      std::max(scene_.patches[patch_].tolerance,
                               scene_.patches[neighbour].tolerance)),
          is_adjacent);
    }
  }

  /// Returns each surfel's distance from the line, relative to the distance that is
  /// allowed. A border may fall short of a crease by a gap between points, but
  /// overshoots it only by noise. Between near-parallel planes, the crease's position
  /// is uncertain.
  static std::vector<double>
  residualsOf(const Contour& contour, const Line& line, double sine, double tolerance)
  {
    std::vector<double> residuals;
    for (const Surfel& surfel : contour.surfels) {
      const double radius = Contacts::contactRadius(surfel, tolerance);
      const double uncertainty = std::min(tolerance / sine, radius);
      const double offset = line.offset(surfel.at);
      const double allowed = offset < 0 ? radius : tolerance + surfel.spacing / 2;
      residuals.push_back(
          std::abs(offset) /
          std::min(allowed + uncertainty,
                   max_offset_fraction * std::sqrt(std::abs(contour.area))));
    }
    return residuals;
  }

  /// Adds the maximal scoring subsequences of the contour as candidates. A step scores
  /// its progress along the line, less a penalty that grows with its residual.
  void
  addStretches(const Contour& contour,
               Candidate best,
               const std::vector<double>& residuals,
               const std::vector<bool>& is_adjacent)
  {
    const std::vector<Surfel>& surfels = contour.surfels;
    double sum = 0;
    for (Index i = 1; i <= surfels.size(); ++i) {
      const bool is_near =
          i < surfels.size() && std::max(residuals[i - 1], residuals[i]) < 1;
      if (is_near) {
        const Eigen::Vector2d step = surfels[i].at - surfels[i - 1].at;
        sum +=
            (is_adjacent[i - 1] || is_adjacent[i] ? step.dot(best.run.line.along)
                                                  : isolated_step_score * step.norm()) -
            step.norm() * std::pow((residuals[i - 1] + residuals[i]) / 2, 2);
        if (sum > best.score) {
          best.score = sum;
          best.run.last = i;
        }
      }
      if (is_near && sum > 0 &&
          sum > best.score - Contacts::contactRadius(surfels[i],
                                                     scene_.patches[patch_].tolerance))
        continue;
      if (best.score > 0) {
        best.ends = {basis_.lift(best.run.line.foot(surfels[best.run.first].at)),
                     basis_.lift(best.run.line.foot(surfels[best.run.last].at))};
        candidates_.push_back(best);
      }
      best.run.first = i;
      best.score = sum = 0;
    }
  }

  Index patch_;
  const PlaneBasis& basis_;
  const Scene& scene_;
  const Contacts& contacts_;
  double min_sine_;
  Candidates candidates_;
};

/// Returns the fraction of a candidate that the neighbour's candidates overlap.
/// Consistently oriented faces run along their crease in opposite directions, which
/// tells which border of a narrow strip lies on the crease.
double
findMutualFraction(const Candidate& candidate, Index patch, const Candidates& others)
{
  const Eigen::Vector3d along = candidate.ends[1] - candidate.ends[0];
  const auto fraction_at = [&](const Eigen::Vector3d& point) {
    return std::clamp(
        along.dot(point - candidate.ends[0]) / along.squaredNorm(), 0.0, 1.0);
  };
  double fraction = 0;
  for (const Candidate& other : others)
    if (other.run.neighbour == patch)
      fraction +=
          std::max(0.0, fraction_at(other.ends[0]) - fraction_at(other.ends[1]));
  return std::min(fraction, 1.0);
}

/// Whether a candidate is a crease. Both borders of a narrow strip are near a crease,
/// but only one lies on it. Where the other patch does not end too, as a floor under a
/// wall, the line must fit well.
bool
isAcceptable(const Candidate& candidate, const Contour& contour, double tolerance)
{
  constexpr double min_mutual = 0.4;
  constexpr double max_one_sided_residual = 1.3;
  const Run& run = candidate.run;
  double overshoot = 0;
  double residual = 0; // The mean, in error bounds
  for (Index i = run.first; i <= run.last; ++i) {
    const double part =
        run.line.offset(contour.surfels[i].at) / (run.last - run.first + 1);
    overshoot += part;
    residual += std::abs(part) / contour.error_bounds[i];
  }
  return overshoot < contour.width / 2 &&
         (candidate.mutual > min_mutual || residual < max_one_sided_residual) &&
         run.line.along.dot(contour.surfels[run.last].at -
                            contour.surfels[run.first].at) >
             min_run_length *
                 Contacts::contactRadius(contour.surfels[run.first], tolerance);
}

/// Accepts the candidates greedily, best first. Each is trimmed to the part of the
/// contour that is still free.
void
choose(Candidates candidates, std::vector<Contour>& contours, double tolerance)
{
  constexpr double one_sided_weight = 0.2;
  std::stable_sort(
      candidates.begin(), candidates.end(), [](const Candidate& a, const Candidate& b) {
        return a.score * (one_sided_weight + a.mutual) >
               b.score * (one_sided_weight + b.mutual);
      });
  for (Candidate& candidate : candidates) {
    Run& run = candidate.run;
    Contour& contour = contours[candidate.contour];
    for (const Run& other : contour.creases)
      if (other.first < run.last && run.first < other.last) {
        if (other.first + other.last < run.first + run.last)
          run.first = other.last;
        else
          run.last = other.first;
      }
    if (run.first < run.last && isAcceptable(candidate, contour, tolerance))
      contour.creases.push_back(run);
  }
  for (Contour& contour : contours)
    contour.sortCreases();
}

} // namespace

Line
creaseLine(const PlaneBasis& own,
           const PlaneBasis& other,
           double direction,
           const Scene& scene)
{
  const Eigen::Vector2d slope(own.u.dot(other.normal), own.v.dot(other.normal));
  Line line{-other.signedDistance(own.centre) * slope / slope.squaredNorm(),
            direction * slope.unitOrthogonal()};
  line.through -= clearance * scene.tolerance * line.outward();
  return line;
}

void
findCreases(std::vector<std::vector<Contour>>& contours,
            const Scene& scene,
            const Contacts& contacts,
            double min_sine)
{
  addFacetCreases(contours, scene);
  std::vector<Candidates> candidates(contours.size());
  forEachJob(contours.size(), [&](std::size_t patch) {
    candidates[patch] =
        CreaseFinder(patch, scene, contacts, min_sine).run(contours[patch]);
  });
  for (Index patch = 0; patch < contours.size(); ++patch) {
    for (Candidate& candidate : candidates[patch])
      candidate.mutual =
          findMutualFraction(candidate, patch, candidates[candidate.run.neighbour]);
    choose(candidates[patch], contours[patch], scene.patches[patch].tolerance);
  }
}

} // namespace vsa_pcl
