// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/outline/crease_runs.h>

#include <map>

namespace vsa_pcl {
namespace {

constexpr double most_slack = 2.5;
/// In reaches.
constexpr double shortest_run = 0.6;
/// No surfel is further from its crease than this share of the size of its contour.
constexpr double reach_share = 0.5;
/// What a step counts where the other primitive is not beside it.
constexpr double lone_step = -0.25;

struct Candidate {
  Run run;
  std::size_t contour;
  double score;
  std::array<Eigen::Vector3d, 2> ends;
  double answered = 0; ///< The share of it along which the other primitive has one too
};

using Candidates = std::vector<Candidate>;

/// Finds the candidates of one primitive.
class Scout {
public:
  Scout(Index primitive,
        const Scene& scene,
        const Contacts& contacts,
        double least_sine)
  : primitive_(primitive)
  , frame_(scene.primitives[primitive].frame)
  , scene_(scene)
  , contacts_(contacts)
  , least_sine_(least_sine)
  {}

  Candidates
  run(const std::vector<Contour>& contours)
  {
    for (std::size_t r = 0; r < contours.size(); ++r) {
      const std::vector<Surfel>& surfels = contours[r].surfels;
      std::map<Index, std::vector<bool>> beside;
      for (std::size_t i = 0; i < surfels.size(); ++i)
        for (const Index other : contacts_.find(primitive_, surfels[i]))
          if (other != no_index)
            beside.try_emplace(other, surfels.size()).first->second[i] = true;
      for (const auto& [neighbour, is_beside] : beside)
        follow(contours[r], r, neighbour, is_beside);
    }
    return std::move(candidates_);
  }

private:
  /// Tries the crease with one neighbour, in both directions.
  void
  follow(const Contour& contour,
         std::size_t number,
         Index neighbour,
         const std::vector<bool>& is_beside)
  {
    const PlaneBasis& other = scene_.primitives[neighbour].frame;
    const double sine = frame_.normal.cross(other.normal).norm();
    if (sine < (frame_.normal.dot(other.normal) > 0 ? least_sine_ : flattest_crease))
      return;
    for (const double way : {1, -1}) {
      const Line line = creaseLine(frame_, other, way, scene_);
      addStretches(
          contour,
          {{0, 0, line, neighbour, std::min(1 / sine, most_slack)}, number, 0, {}},
          misfitsOf(contour,
                    line,
                    sine,
                    std::max(scene_.primitives[primitive_].tolerance,
                             scene_.primitives[neighbour].tolerance)),
          is_beside);
    }
  }

  /// How far each surfel is from the line, as a share of how far it may be. A border
  /// falls short of a crease by a gap between points, but passes it only by noise.
  /// Between near-parallel planes, it is ill defined.
  static std::vector<double>
  misfitsOf(const Contour& contour, const Line& line, double sine, double tolerance)
  {
    std::vector<double> misfits;
    for (const Surfel& surfel : contour.surfels) {
      const double reach = Contacts::reachOf(surfel, tolerance);
      const double blur = std::min(tolerance / sine, reach);
      const double offset = line.offset(surfel.at);
      const double allowed = offset < 0 ? reach : tolerance + surfel.spacing / 2;
      misfits.push_back(
          std::abs(offset) /
          std::min(allowed + blur, reach_share * std::sqrt(std::abs(contour.area))));
    }
    return misfits;
  }

  /// A step scores its progress along the line, less the further off it is. This adds
  /// each stretch whose sum no longer one beats.
  void
  addStretches(const Contour& contour,
               Candidate best,
               const std::vector<double>& misfits,
               const std::vector<bool>& is_beside)
  {
    const std::vector<Surfel>& surfels = contour.surfels;
    double sum = 0;
    for (Index i = 1; i <= surfels.size(); ++i) {
      const bool is_near =
          i < surfels.size() && std::max(misfits[i - 1], misfits[i]) < 1;
      if (is_near) {
        const Eigen::Vector2d step = surfels[i].at - surfels[i - 1].at;
        sum += (is_beside[i - 1] || is_beside[i] ? step.dot(best.run.line.along)
                                                 : lone_step * step.norm()) -
               step.norm() * std::pow((misfits[i - 1] + misfits[i]) / 2, 2);
        if (sum > best.score) {
          best.score = sum;
          best.run.last = i;
        }
      }
      if (is_near && sum > 0 &&
          sum > best.score - Contacts::reachOf(surfels[i],
                                               scene_.primitives[primitive_].tolerance))
        continue;
      if (best.score > 0) {
        best.ends = {frame_.lift(best.run.line.foot(surfels[best.run.first].at)),
                     frame_.lift(best.run.line.foot(surfels[best.run.last].at))};
        candidates_.push_back(best);
      }
      best.run.first = i;
      best.score = sum = 0;
    }
  }

  Index primitive_;
  const PlaneBasis& frame_;
  const Scene& scene_;
  const Contacts& contacts_;
  double least_sine_;
  Candidates candidates_;
};

/// Faces that meet run along their crease in opposite ways, seen from their fronts.
/// That tells which side of a narrow strip lies on it.
double
findAnswered(const Candidate& candidate, Index primitive, const Candidates& others)
{
  const Eigen::Vector3d along = candidate.ends[1] - candidate.ends[0];
  const auto share_at = [&](const Eigen::Vector3d& point) {
    return std::clamp(
        along.dot(point - candidate.ends[0]) / along.squaredNorm(), 0.0, 1.0);
  };
  double share = 0;
  for (const Candidate& other : others)
    if (other.run.neighbour == primitive)
      share += std::max(0.0, share_at(other.ends[0]) - share_at(other.ends[1]));
  return std::min(share, 1.0);
}

/// Both sides of a narrow strip are near a crease, but only one lies on it. Where the
/// other primitive does not end too, as a floor under a wall, the line must fit well.
bool
isFit(const Candidate& candidate, const Contour& contour, double tolerance)
{
  constexpr double well_answered = 0.4;
  constexpr double lone_bounds = 1.3;
  const Run& run = candidate.run;
  double overhang = 0;
  double misfit = 0; // In error bounds
  for (Index i = run.first; i <= run.last; ++i) {
    const double part =
        run.line.offset(contour.surfels[i].at) / (run.last - run.first + 1);
    overhang += part;
    misfit += std::abs(part) / contour.error_bounds[i];
  }
  return overhang < contour.width / 2 &&
         (candidate.answered > well_answered || misfit < lone_bounds) &&
         run.line.along.dot(contour.surfels[run.last].at -
                            contour.surfels[run.first].at) >
             shortest_run * Contacts::reachOf(contour.surfels[run.first], tolerance);
}

/// The best candidates go first, and the others get what they leave.
void
choose(Candidates candidates, std::vector<Contour>& contours, double tolerance)
{
  constexpr double lone_weight = 0.2;
  std::stable_sort(
      candidates.begin(), candidates.end(), [](const Candidate& a, const Candidate& b) {
        return a.score * (lone_weight + a.answered) >
               b.score * (lone_weight + b.answered);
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
    if (run.first < run.last && isFit(candidate, contour, tolerance))
      contour.creases.push_back(run);
  }
  for (Contour& contour : contours)
    contour.sortCreases();
}

} // namespace

Line
creaseLine(const PlaneBasis& own,
           const PlaneBasis& other,
           double way,
           const Scene& scene)
{
  const Eigen::Vector2d slope(own.u.dot(other.normal), own.v.dot(other.normal));
  Line line{-other.height(own.centre) * slope / slope.squaredNorm(),
            way * slope.unitOrthogonal()};
  line.through -= clearance * scene.tolerance * line.outward();
  return line;
}

void
findCreases(std::vector<std::vector<Contour>>& contours,
            const Scene& scene,
            const Contacts& contacts,
            double least_sine)
{
  std::vector<Candidates> candidates(contours.size());
  forEachJob(contours.size(), [&](std::size_t primitive) {
    candidates[primitive] =
        Scout(primitive, scene, contacts, least_sine).run(contours[primitive]);
  });
  for (Index primitive = 0; primitive < contours.size(); ++primitive) {
    for (Candidate& candidate : candidates[primitive])
      candidate.answered =
          findAnswered(candidate, primitive, candidates[candidate.run.neighbour]);
    choose(candidates[primitive],
           contours[primitive],
           scene.primitives[primitive].tolerance);
  }
}

} // namespace vsa_pcl
