// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/segmentation/planes/straight_creases.h>

#include <map>

namespace vsa_pcl {
namespace {

/// The third coordinate of one plane less that of another, over the image.
struct Gap {
  Gap(const Plane& a, const Plane& b)
  : slope(b.normal.head<2>() / b.normal.z() - a.normal.head<2>() / a.normal.z())
  , offset(b.offset() / b.normal.z() - a.offset() / a.normal.z())
  {}

  double
  at(const Eigen::Vector3f& site) const
  {
    return slope.dot(site.head<2>().cast<double>()) + offset;
  }

  /// How far along the line on which it is zero.
  double
  along(const Eigen::Vector3f& site) const
  {
    return slope.x() * site.y() - slope.y() * site.x();
  }

  Eigen::Vector2d slope;
  double offset;
};

/// Where a region ends at another.
struct Crease {
  Label other;
  Gap gap; ///< Positive on the other's side
  double first = unlimited;
  double last = -unlimited;

  bool
  isPassedBy(const Eigen::Vector3f& site) const
  {
    return gap.at(site) > 0 && gap.along(site) >= first && gap.along(site) <= last;
  }
};

/// The part of a border at which the two planes meet, if there is one. The edges lead
/// from the region to the other.
std::optional<Crease>
findCrease(
    Label other, Gap gap, const Edges& edges, const Points& sites, double tolerance)
{
  constexpr std::size_t least_edges = 6;
  // At a crease the edges cross its line one way. This share is left of that by noise.
  constexpr double least_agreement = 0.3;
  double rise = 0;
  double steps = 0;
  Points places;
  for (const auto& [i, j] : edges)
    if (const double step = gap.at(sites[j]) - gap.at(sites[i]);
        std::abs(gap.at((sites[i] + sites[j]) / 2)) < tolerance + std::abs(step)) {
      rise += step;
      steps += std::abs(step);
      places.emplace_back((sites[i] + sites[j]) / 2);
    }
  if (!(std::abs(rise) > least_agreement * steps) || places.size() < least_edges)
    return std::nullopt;
  gap.slope *= std::copysign(1, rise);
  gap.offset *= std::copysign(1, rise);
  Crease crease{other, gap};
  for (const Eigen::Vector3f& place : places) {
    crease.first = std::min(crease.first, gap.along(place));
    crease.last = std::max(crease.last, gap.along(place));
  }
  return crease;
}

/// For each region.
std::vector<std::vector<Crease>>
findCreases(const Labelling& labelling, const Points& sites, double tolerance)
{
  const Labels& labels = labelling.labels;
  std::map<std::pair<Label, Label>, Edges> borders;
  for (const auto& [i, j] : labelling.border_edges) {
    if (labels[i] == labels[j] || labels[i] == unassigned || labels[j] == unassigned)
      continue;
    borders[{labels[i], labels[j]}].emplace_back(i, j);
    borders[{labels[j], labels[i]}].emplace_back(j, i);
  }
  std::vector<std::vector<Crease>> creases(labelling.planes.size());
  for (const auto& [pair, edges] : borders) {
    const auto [own, other] = pair;
    const Gap gap(labelling.planes[own], labelling.planes[other]);
    if (const auto crease = findCrease(other, gap, edges, sites, tolerance))
      creases[own].push_back(*crease);
  }
  return creases;
}

} // namespace

void
straightenCreases(Labelling& labelling, const Points& sites, const PlanePlan& plan)
{
  constexpr int most_steps = 2; // At a corner a pixel may pass two
  const auto creases = findCreases(labelling, sites, plan.tolerance);
  forEachIndex(sites.size(), [&](Index site) {
    const auto leads_on = [&](const Crease& crease) {
      return crease.isPassedBy(sites[site]) &&
             std::abs(labelling.planes[crease.other].height(
                 sites[site].cast<double>())) < plan.toleranceAt(site);
    };
    Label& label = labelling.labels[site];
    for (int step = 0; step < most_steps && label != unassigned; ++step) {
      const std::vector<Crease>& own = creases[label];
      if (const auto passed = std::find_if(own.begin(), own.end(), leads_on);
          passed != own.end())
        label = passed->other;
    }
  });
}

} // namespace vsa_pcl
