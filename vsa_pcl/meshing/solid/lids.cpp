// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/meshing/solid/lids.h>

#include <optional>
#include <random>

namespace vsa_pcl::solid {
namespace {

using Place = FreeBorder::Place;
using Places = std::vector<Place>;

constexpr int most_lids = 6;
constexpr int trials = 300;
/// How far a rim may waver about its lid, in radii of the model.
constexpr double wavering = 0.04;
/// A rim is at least so many spacings long.
constexpr double shortest_rim = 30;

/// Whether the surface ends at this place on its way out through the lid.
bool
isOnRim(const Place& place, const PlaneBasis& lid, double band)
{
  constexpr double least_sine = 0.1;
  return std::abs(lid.height(place.at)) < band &&
         place.outward.dot(lid.normal) > least_sine * place.outward.norm() &&
         std::abs(place.normal.dot(lid.normal)) < 1 - least_sine * least_sine;
}

Moments
rimOf(const Places& places, const PlaneBasis& lid, double band)
{
  Moments rim;
  for (const Place& place : places)
    if (isOnRim(place, lid, band))
      rim.add(place.at, place.outward.norm());
  return rim;
}

/// The plane with the longest rim that is not a straight line, by random trials.
std::optional<PlaneBasis>
findLid(const Places& places, double band, double least_length, std::mt19937& random)
{
  std::optional<PlaneBasis> best;
  for (int trial = 0; trial < trials; ++trial) {
    std::array<Eigen::Vector3d, 3> at;
    for (Eigen::Vector3d& point : at)
      point = places[random() % places.size()].at;
    const Eigen::Vector3d normal = (at[1] - at[0]).cross(at[2] - at[0]);
    if (normal.isZero(0))
      continue;
    const Moments rim = rimOf(places, {at[0], normal.normalized()}, band);
    if (rim.weight <= least_length)
      continue;
    const PrincipalAxes axes = rim.principalAxes();
    const double agreement = axes.directions.col(0).dot(normal.normalized());
    if (axes.variances[1] > band * band / 4 && std::abs(agreement) > 0.9) {
      least_length = rim.weight;
      best = {rim.centroid(), std::copysign(1.0, agreement) * axes.directions.col(0)};
    }
  }
  return best;
}

/// Moves the lid out until it cuts off hardly any of the rim.
void
moveOut(PlaneBasis& lid, const Places& rim)
{
  constexpr double share = 0.97;
  lid.centre += lid.normal * quantile(rim, share, [&](const Place& place) {
                  return lid.height(place.at);
                });
}

} // namespace

void
addLids(SupportPlanes& planes, const Scene& scene, const FreeBorder& border)
{
  const double reach = scene.spacing + scene.tolerance;
  const double band = std::max(wavering, reach);
  std::mt19937 random(1);
  Places places = border.places;
  for (int count = 0; count < most_lids && !places.empty(); ++count) {
    std::optional<PlaneBasis> lid =
        findLid(places, band, shortest_rim * scene.spacing, random);
    if (!lid)
      return;
    const auto first =
        std::stable_partition(places.begin(), places.end(), [&](const Place& place) {
          return !isOnRim(place, *lid, band);
        });
    const Places rim(first, places.end());
    places.erase(first, places.end());
    if (rim.empty())
      return;
    moveOut(*lid, rim);

    const auto same =
        std::find_if(planes.begin(), planes.end(), [&](const SupportPlane& p) {
          return std::all_of(rim.begin(), rim.end(), [&](const Place& place) {
            return std::abs(p.frame.height(lid->project(place.at))) < reach;
          });
        });
    if (same == planes.end())
      planes.push_back({SupportPlane::lid, *lid});
    else
      same->kind = SupportPlane::lid;
  }
}

} // namespace vsa_pcl::solid
