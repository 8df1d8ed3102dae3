// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/meshing/solid/planes.h>

namespace vsa_pcl::solid {
namespace {

/// A shared plane may add this deviation, in noises, or else in tolerances.
constexpr double added_noises = 0.5;
constexpr double added_tolerances = 0.02;
constexpr double least_cosine = 0.98;
/// A plane is drawn out beyond its points by so many spacings and tolerances, to meet
/// its neighbours across a rounded or unlabelled edge.
constexpr double reach = 1.5;

double
meanSquaredHeight(const Moments& moments, const Frame& frame)
{
  return frame.normal.dot(moments.covariance() * frame.normal) +
         std::pow(frame.height(moments.centroid()), 2);
}

Frame
fit(const Moments& moments)
{
  return {moments.centroid(), moments.principalAxes().directions.col(0)};
}

/// The roughness of the flatter regions: that of the others is curvature.
double
noiseOf(const std::vector<Region>& regions)
{
  return quantile(regions, 0.25, [](const Region& region) { return region.roughness; });
}

void
addVotes(Plane& plane, const Survey& survey)
{
  for (const Index r : plane.regions)
    for (const Spot& spot : survey.regions[r].footprint.spots)
      if (spot.area > 0)
        plane.votes.push_back(
            {plane.frame.project(survey.regions[r].frame.lift(spot.at)),
             static_cast<float>(spot.area),
             static_cast<float>(reach * (spot.spacing + survey.tolerance)),
             r});
}

} // namespace

Planes
findPlanes(const Survey& survey, double simplicity)
{
  const std::vector<Region>& regions = survey.regions;
  Indices order = allIndices(regions.size());
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) {
    return regions[a].footprint.area > regions[b].footprint.area;
  });
  const double noise = noiseOf(regions);
  const double allowed =
      simplicity *
      std::pow(std::max(added_noises * noise, added_tolerances * survey.tolerance), 2);

  Planes planes;
  std::vector<Moments> sums;
  for (const Index r : order) {
    const Region& region = regions[r];
    std::size_t best = planes.size();
    double least = allowed;
    for (std::size_t p = 0; p < planes.size(); ++p) {
      const Frame& own = planes[p].frame;
      if (std::abs(own.normal.dot(region.frame.normal)) < least_cosine ||
          std::abs(own.height(region.frame.centre)) > 2 * survey.tolerance)
        continue;
      Moments sum = sums[p];
      const Frame shared = fit(sum += region.moments);
      const double added = std::max(
          meanSquaredHeight(sums[p], shared) - meanSquaredHeight(sums[p], own),
          meanSquaredHeight(region.moments, shared) - std::pow(region.roughness, 2));
      if (added < least) {
        least = added;
        best = p;
      }
    }
    if (best == planes.size()) {
      planes.push_back({Plane::seen, {}});
      sums.emplace_back();
    }
    planes[best].frame = fit(sums[best] += region.moments);
    planes[best].regions.push_back(r);
  }
  for (Plane& plane : planes)
    addVotes(plane, survey);
  return planes;
}

} // namespace vsa_pcl::solid
