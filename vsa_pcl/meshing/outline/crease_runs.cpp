// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/crease_runs.h>

#include <map>

namespace vsa_pcl {
namespace {

/// Planes that are nearer to parallel have no crease that can be placed.
constexpr double least_sine = 0.02;
constexpr double most_slack = 2.5;
/// In reaches.
constexpr double shortest_run = 0.6;
/// No spot is further from its crease than this share of the size of its ring.
constexpr double size_share = 0.5;
/// What a step counts where the other region is not beside it.
constexpr double lone_step = -0.25;

struct Candidate {
  Run run;
  std::size_t ring;
  double score;
  std::array<Eigen::Vector3d, 2> ends;
  double answered = 0; ///< The share of it along which the other region has one too
};

using Candidates = std::vector<Candidate>;

/// Finds the candidates of one region.
class Scout {
public:
  Scout(Index region, const Survey& survey, const Contacts& contacts)
  : region_(region)
  , frame_(survey.regions[region].frame)
  , survey_(survey)
  , contacts_(contacts)
  {}

  Candidates
  run(const std::vector<Ring>& rings)
  {
    for (std::size_t r = 0; r < rings.size(); ++r) {
      const std::vector<Spot>& spots = rings[r].spots;
      std::map<Index, std::vector<bool>> beside;
      for (std::size_t i = 0; i < spots.size(); ++i)
        for (const Index other : contacts_.find(region_, spots[i]))
          if (other != no_index)
            beside.try_emplace(other, spots.size()).first->second[i] = true;
      for (const auto& [neighbour, is_beside] : beside)
        follow(rings[r], r, neighbour, is_beside);
    }
    return std::move(candidates_);
  }

private:
  /// Tries the crease with one neighbour, in both directions.
  void
  follow(const Ring& ring,
         std::size_t number,
         Index neighbour,
         const std::vector<bool>& is_beside)
  {
    const Frame& other = survey_.regions[neighbour].frame;
    const Eigen::Vector2d slope(frame_.u.dot(other.normal), frame_.v.dot(other.normal));
    if (slope.norm() < least_sine)
      return;
    for (const double way : {1, -1}) {
      Line line{-other.height(frame_.centre) * slope / slope.squaredNorm(),
                way * slope.unitOrthogonal()};
      line.through -= clearance * survey_.tolerance * line.outward();
      addStretches(ring,
                   {{0, 0, line, neighbour, std::min(1 / slope.norm(), most_slack)},
                    number,
                    0,
                    {}},
                   misfitsOf(ring, line, slope.norm()),
                   is_beside);
    }
  }

  /// How far each spot is from the line, as a share of how far it may be. A border
  /// falls short of a crease by a gap between points, but passes it only by noise.
  /// Between near-parallel planes, it is ill defined.
  std::vector<double>
  misfitsOf(const Ring& ring, const Line& line, double sine) const
  {
    std::vector<double> misfits;
    for (const Spot& spot : ring.spots) {
      const double reach = contacts_.reachOf(spot);
      const double blur = std::min(survey_.tolerance / sine, reach);
      const double offset = line.offset(spot.at);
      const double allowed = offset < 0 ? reach : survey_.tolerance + spot.spacing / 2;
      misfits.push_back(
          std::abs(offset) /
          std::min(allowed + blur, size_share * std::sqrt(std::abs(ring.area))));
    }
    return misfits;
  }

  /// A step scores its progress along the line, less the further off it is. This adds
  /// each stretch whose sum no longer one beats.
  void
  addStretches(const Ring& ring,
               Candidate best,
               const std::vector<double>& misfits,
               const std::vector<bool>& is_beside)
  {
    const std::vector<Spot>& spots = ring.spots;
    double sum = 0;
    for (Index i = 1; i <= spots.size(); ++i) {
      const bool is_near = i < spots.size() && std::max(misfits[i - 1], misfits[i]) < 1;
      if (is_near) {
        const Eigen::Vector2d step = spots[i].at - spots[i - 1].at;
        sum += (is_beside[i - 1] || is_beside[i] ? step.dot(best.run.line.along)
                                                 : lone_step * step.norm()) -
               step.norm() * std::pow((misfits[i - 1] + misfits[i]) / 2, 2);
        if (sum > best.score) {
          best.score = sum;
          best.run.last = i;
        }
      }
      if (is_near && sum > 0 && sum > best.score - contacts_.reachOf(spots[i]))
        continue;
      if (best.score > 0) {
        best.ends = {frame_.lift(best.run.line.foot(spots[best.run.first].at)),
                     frame_.lift(best.run.line.foot(spots[best.run.last].at))};
        candidates_.push_back(best);
      }
      best.run.first = i;
      best.score = sum = 0;
    }
  }

  Index region_;
  const Frame& frame_;
  const Survey& survey_;
  const Contacts& contacts_;
  Candidates candidates_;
};

double
findAnswered(const Candidate& candidate, Index region, const Candidates& others)
{
  const Eigen::Vector3d along = candidate.ends[1] - candidate.ends[0];
  const auto share_at = [&](const Eigen::Vector3d& point) {
    return std::clamp(
        along.dot(point - candidate.ends[0]) / along.squaredNorm(), 0.0, 1.0);
  };
  double share = 0;
  for (const Candidate& other : others)
    if (other.run.neighbour == region)
      share += std::abs(share_at(other.ends[1]) - share_at(other.ends[0]));
  return std::min(share, 1.0);
}

/// Both sides of a narrow strip are near a crease, but only one lies on it. Where the
/// other region does not end too, as a floor under a wall, the line must fit well.
bool
isFit(const Candidate& candidate, const Ring& ring, const Contacts& contacts)
{
  constexpr double well_answered = 0.4;
  constexpr double lone_leeways = 1.3;
  const Run& run = candidate.run;
  double overhang = 0;
  double misfit = 0; // In leeways
  for (Index i = run.first; i <= run.last; ++i) {
    const double part = run.line.offset(ring.spots[i].at) / (run.last - run.first + 1);
    overhang += part;
    misfit += std::abs(part) / ring.leeways[i];
  }
  return overhang < ring.width / 2 &&
         (candidate.answered > well_answered || misfit < lone_leeways) &&
         run.line.along.dot(ring.spots[run.last].at - ring.spots[run.first].at) >
             shortest_run * contacts.reachOf(ring.spots[run.first]);
}

/// The best candidates go first, and the others get what they leave.
void
choose(Candidates candidates, std::vector<Ring>& rings, const Contacts& contacts)
{
  constexpr double lone_weight = 0.2;
  std::stable_sort(
      candidates.begin(), candidates.end(), [](const Candidate& a, const Candidate& b) {
        return a.score * (lone_weight + a.answered) >
               b.score * (lone_weight + b.answered);
      });
  for (Candidate& candidate : candidates) {
    Run& run = candidate.run;
    Ring& ring = rings[candidate.ring];
    for (const Run& other : ring.creases)
      if (other.first < run.last && run.first < other.last) {
        if (other.first + other.last < run.first + run.last)
          run.first = other.last;
        else
          run.last = other.first;
      }
    if (run.first < run.last && isFit(candidate, ring, contacts))
      ring.creases.push_back(run);
  }
  for (Ring& ring : rings)
    std::sort(ring.creases.begin(), ring.creases.end(), [](const Run& a, const Run& b) {
      return a.first < b.first;
    });
}

} // namespace

void
findCreases(std::vector<std::vector<Ring>>& rings,
            const Survey& survey,
            const Contacts& contacts)
{
  std::vector<Candidates> candidates(rings.size());
#pragma omp parallel for schedule(dynamic)
  for (std::size_t region = 0; region < rings.size(); ++region)
    candidates[region] = Scout(region, survey, contacts).run(rings[region]);
  for (Index region = 0; region < rings.size(); ++region) {
    for (Candidate& candidate : candidates[region])
      candidate.answered =
          findAnswered(candidate, region, candidates[candidate.run.neighbour]);
    choose(candidates[region], rings[region], contacts);
  }
}

} // namespace vsa_pcl
