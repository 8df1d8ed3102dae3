// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/partition/components.h>
#include <vsa_pcl/partition/tally.h>
#include <vsa_pcl/search/connectivity.h>
#include <vsa_pcl/segmentation/planes/border_band.h>
#include <vsa_pcl/segmentation/planes/lift.h>

#include <map>

namespace vsa_pcl {
namespace {

/// A site that leaves its nearest sample's region cuts about so many more edges.
constexpr int edges_cut = 2;

/// A site is sure if its nearest sample's plane fits it better than any other by this
/// much.
constexpr double clear_margin = 0.1;

/// Of the mean squared edge. Nineteen sites in twenty have a sample that near.
constexpr float near_share = 0.7F;

class Lifter {
public:
  Lifter(const PlanarRegions& regions,
         const Sample& sample,
         const Points& points,
         const PlanePlan& plan)
  : regions_(regions)
  , sample_(sample)
  , points_(points)
  , plan_(plan)
  , stride_(plan.stride)
  , inverse_tolerance_(1 / plan.tolerance)
  , penalties_(distancePenalties(plan))
  , reaches_(sample.graph.size())
  {
    forEachIndex(sample.graph.size(), [&](Index s) {
      float squared = 0;
      bool inside = true;
      for (const Index near : sample.graph[s]) {
        squared += (sample.cloud.points[near] - sample.cloud.points[s]).squaredNorm();
        inside = inside && regions.labels[near] == regions.labels[s];
      }
      reaches_[s] = {near_share * squared /
                         std::max<std::size_t>(sample.graph[s].size(), 1),
                     inside};
    });
    Labels inner = regions.labels;
    for (Index s = 0; s < inner.size(); ++s)
      inner[s] = reaches_[s].inside ? inner[s] : unassigned;
    cores_ = findComponents(sample.graph, inner);
  }

  struct Choice {
    Label label;
    bool is_sure;
    /// The connected inner part of its region, if it lies in one
    Index core = no_index;
  };

  /// The site lies between sample `s` and the next in Morton order. Both are near it,
  /// except across a jump.
  Choice
  labelOf(Index site, Index s) const
  {
    if (s + 1 < reaches_.size())
      s += distance(site, s + 1) < distance(site, s);
    if (!isInside(site, s))
      s = walkToward(site, s);
    const Label label = regions_.labels[s];
    if (isInside(site, s) &&
        (label == unassigned || fits(site, regions_.planes[label])))
      return {label, true, cores_[s]};
    return bestLabelAround(site, s);
  }

  /// Whether the site before it lies within two and a half spacings, as about twenty
  /// do.
  bool
  isNextDoor(Index site) const
  {
    return (points_[site] - points_[site - 1]).squaredNorm() * stride_ <
           2.5F * 2.5F * reaches_[site / stride_].squared;
  }

  bool
  fits(Index site, const PlaneEnergy::Proxy& plane) const
  {
    return costOn(site, plane) < penalties_.unassigned;
  }

private:
  struct Reach {
    float squared; ///< Any further, and a gap might lie between a site and the sample
    bool inside;   ///< Whether all its neighbours have its label
  };

  float
  distance(Index site, Index s) const
  {
    return (points_[site] - sample_.cloud.points[s]).squaredNorm();
  }

  bool
  isNear(Index site, Index s) const
  {
    return distance(site, s) <= reaches_[s].squared;
  }

  bool
  isInside(Index site, Index s) const
  {
    return reaches_[s].inside && isNear(site, s);
  }

  double
  costOn(Index site, const PlaneEnergy::Proxy& plane) const
  {
    const double height = plane.signedDistance(points_[site]) * inverse_tolerance_;
    return plan_.weight(site) * height * height;
  }

  Index
  walkToward(Index site, Index s) const
  {
    float nearest = distance(site, s);
    for (Index from = no_index; from != s && !isInside(site, s);)
      for (const Index near : sample_.graph[from = s]) {
        const float squared = distance(site, near);
        s ^= (s ^ near) & -static_cast<Index>(squared < nearest); // With no branch
        nearest = std::min(nearest, squared);
      }
    return s;
  }

  /// Another label than the nearest sample's costs as much as the border that it would
  /// make.
  Choice
  bestLabelAround(Index site, Index s) const
  {
    const Label own = regions_.labels[s];
    std::pair<double, Label> other{penalties_.unassigned, unassigned};
    Label previous = own;
    for (const Index near : sample_.graph[s])
      if (const Label label = regions_.labels[near];
          label != unassigned && label != own && label != previous)
        other = std::min(
            other,
            {costOn(site, regions_.planes[label]) + edges_cut * penalties_.border,
             previous = label});
    const double lead = own == unassigned
                            ? -unlimited
                            : other.first - costOn(site, regions_.planes[own]);
    return {lead >= 0 ? own : other.second, lead > clear_margin && isNear(site, s)};
  }

  const PlanarRegions& regions_;
  const Sample& sample_;
  const Points& points_;
  const PlanePlan& plan_;
  Index stride_;
  double inverse_tolerance_;
  Penalties penalties_;
  std::vector<Reach> reaches_;
  Indices cores_;
};

void
refit(PlanarRegions& regions, const Points& points, const PlanePlan& plan)
{
  const std::vector<Moments> sums = tallyRuns<Moments>(
      regions.labels,
      regions.planes.size(),
      [&](Index first, Index last, Moments& own) {
        RunningSums run;
        for (Index site = first; site < last; ++site)
          run.add(
              points[site].x(), points[site].y(), points[site].z(), plan.weight(site));
        own += run.moments();
      });
  for (std::size_t label = 0; label < sums.size(); ++label)
    if (sums[label].weight > 0)
      regions.planes[label] = sums[label].plane().cast<float>();
}

/// A region that only the sample joined up falls into pieces here. A large one becomes
/// a region, unless their number is set. Returns the sites of the others, which become
/// unassigned.
Indices
separate(PlanarRegions& regions, const Edges& cut_off, const PlanePlan& plan)
{
  Labels& labels = regions.labels;
  std::map<Index, Index> sizes;
  for (const auto& [site, piece] : cut_off)
    ++sizes[piece];
  Indices freed;
  for (const auto& [site, piece] : cut_off)
    if (plan.regions > 0 || sizes[piece] < plan.min_size) {
      labels[site] = unassigned;
      freed.push_back(site);
    }
    else if (site == piece) {
      regions.planes.push_back(regions.planes[labels[site]]);
      labels[site] = static_cast<Label>(regions.planes.size() - 1);
    }
    else
      labels[site] = labels[piece];
  return freed;
}

} // namespace

PlanarRegions
lift(const PlanarRegions& regions,
     const Sample& sample,
     const BoxTree& sites,
     const PlanePlan& plan)
{
  const Points& points = sites.points();
  const Lifter lifter(regions, sample, points, plan);
  PlanarRegions lifted{uninitialized<Label>(points.size()), regions.planes};
  auto sure = uninitialized<std::uint8_t>(points.size());
  Indices cores = uninitialized<Index>(points.size());
  const std::size_t samples_per_job = 1 + min_parallel_items / plan.stride;
  forEachIndex(sample.graph.size(), samples_per_job, [&](std::size_t s) {
    const std::size_t last = std::min((s + 1) * plan.stride, points.size());
    for (Index site = s * plan.stride; site < last; ++site) {
      const Lifter::Choice choice = lifter.labelOf(site, s);
      lifted.labels[site] = choice.label;
      sure[site] = choice.is_sure;
      cores[site] = choice.core;
    }
  });
  refit(lifted, points, plan);

  const Indices band =
      collect<Index>(points.size(), min_parallel_items, [&](Index site, Indices& some) {
        Label& label = lifted.labels[site];
        const bool lost =
            label != unassigned && !lifter.fits(site, lifted.planes[label]);
        if (lost)
          label = unassigned;
        if (lost || sure[site] == 0)
          some.push_back(site);
      });
  settleBand(lifted, sites, band, plan);
  if (sample.gaps) {
    forEachIndex(cores.size(), [&](Index site) {
      if (const Label label = lifted.labels[site];
          cores[site] != no_index &&
          (label == unassigned || label != regions.labels[cores[site]]))
        cores[site] = no_index;
    });
    const Edges cut_off = findDisconnectedPoints(
        sites,
        lifted.labels,
        [&](Index site) { return lifter.isNextDoor(site); },
        cores);
    floodBand(lifted, sites, separate(lifted, cut_off, plan), plan);
  }
  return lifted;
}

} // namespace vsa_pcl
