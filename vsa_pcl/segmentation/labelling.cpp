// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/partition/borders.h>
#include <vsa_pcl/partition/tally.h>
#include <vsa_pcl/scan/hierarchy.h>
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/segmentation/labelling.h>
#include <vsa_pcl/segmentation/orientation.h>
#include <vsa_pcl/segmentation/run_sums.h>

#include <cassert>
#include <tuple>

namespace vsa_pcl {
namespace {

struct Tally {
  Moments sums;
  Eigen::AlignedBox3d box;
  double l21_error = 0;
  double squared_distances = 0;
  double noise_sum = 0;
  double max_distance = 0;
  NormalVotes votes;

  Tally&
  operator+=(const Tally& other)
  {
    sums += other.sums;
    box.extend(other.box);
    l21_error += other.l21_error;
    squared_distances += other.squared_distances;
    noise_sum += other.noise_sum;
    max_distance = std::max(max_distance, other.max_distance);
    votes.front += other.votes.front;
    votes.back += other.votes.back;
    return *this;
  }
};

/// Adds the residuals of the entries in [first, last), which all have one label, to the
/// tally. The methods work in single precision, so a point may turn out to be beyond
/// its tolerance here. Such a point becomes unassigned.
void
measureDistances(
    const Scan& scan, Labelling& labelling, Index first, Index last, Tally& tally)
{
  const Label label = labelling.labels[first];
  const Plane plane = labelling.planes[label];
  const double limit = !labelling.tolerances.empty() ? labelling.tolerances[label]
                       : labelling.limit > 0         ? labelling.limit
                                             : std::numeric_limits<double>::infinity();
  const Primitive* curved = labelling.curvedSurface(label);
  const bool is_one_run = last <= scan.rows.size() && curved == nullptr;
  RunSums run =
      is_one_run ? sumRun(&scan.sites()[first], last - first, plane) : RunSums();
  if (!is_one_run || run.max_distance > limit) {
    run = {};
    for (Index entry = first; entry < last; ++entry)
      if (const RunSums one = sumRun(
              &scan.sites()[scan.siteOf(entry)],
              1,
              curved == nullptr ? plane : curved->tangentPlane(scan.pointOf(entry)));
          one.max_distance > limit)
        labelling.labels[entry] = unassigned;
      else
        run += one;
  }
  // The ratio of a Gaussian's standard deviation to its mean absolute deviation. The
  // latter is less sensitive to outliers.
  constexpr double sigma_per_mean_distance = 1.2533;
  tally.sums += run.moments;
  tally.squared_distances += run.squares;
  tally.max_distance = std::max(tally.max_distance, run.max_distance);
  if (labelling.noise == nullptr)
    tally.noise_sum += sigma_per_mean_distance * run.distances;
  else
    for (Index entry = first; entry < last; ++entry)
      tally.noise_sum +=
          labelling.labels[entry] == label ? (*labelling.noise)[scan.rowOf(entry)] : 0;
  if (labelling.limit == 0)
    for (Index entry = first; entry < last; ++entry)
      tally.box.extend(scan.pointOf(entry));
}

void
measureNormals(
    const Scan& scan, const Labelling& labelling, Index first, Index last, Tally& tally)
{
  const Index step = scan.normals.empty() ? labelling.normal_stride : 1;
  for (Index entry = first; entry < last; entry += step) {
    if (labelling.labels[entry] == unassigned)
      continue;
    const Primitive* curved = labelling.curvedSurface(labelling.labels[entry]);
    const Plane plane = curved == nullptr ? labelling.planes[labelling.labels[entry]]
                                          : curved->tangentPlane(scan.pointOf(entry));
    const Eigen::Vector3f given = scan.normalOf(entry);
    const Eigen::Vector3d normal =
        (isMissing(given) ? labelling.estimated_normal(entry) : given).cast<double>();
    const double sign = std::copysign(1, normal.dot(plane.normal));
    if (!isMissing(given))
      ++(sign > 0 ? tally.votes.front : tally.votes.back);
    tally.l21_error +=
        (labelling.weights.empty() ? std::min(step, last - entry)
                                   : labelling.weights[entry]) *
        ((labelling.signed_normals ? 1 : sign) * normal - plane.normal).squaredNorm();
  }
}

/// Chooses a tolerance for regions that were found without a limit on distance.
double
chooseTolerance(const Scan& scan, const std::vector<Tally>& tallies)
{
  constexpr double noise_factor = 4;
  // A noise-free cloud needs a tolerance too, for its curved surfaces.
  constexpr double diagonal_fraction = 0.002;
  constexpr double max_spacings = 2; // A wide cloud must not raise it
  // The largest ratio of thickness to width at which a region counts as planar.
  constexpr double max_thickness_ratio = 0.2;
  Eigen::AlignedBox3d box;
  std::vector<double> roughnesses{0};
  for (const Tally& tally : tallies) {
    box.extend(tally.box);
    if (!tally.sums.spansPlane())
      continue;
    const Eigen::Vector3d deviations = tally.sums.principalAxes().variances.cwiseSqrt();
    if (deviations[0] < max_thickness_ratio * deviations[1])
      roughnesses.push_back(deviations[0]);
  }
  const double roughness = quantile(roughnesses, 0.5);
  return std::max(noise_factor * std::max(measureUsualNoise(scan.sites()), roughness),
                  box.isEmpty() ? 0
                                : std::min(diagonal_fraction * box.diagonal().norm(),
                                           max_spacings * scan.scale.spacing));
}

Region
describe(const Tally& tally, const Plane& plane, const Eigen::Vector3d& origin)
{
  Region region;
  if (tally.sums.weight == 0)
    return region;
  region.size = static_cast<Index>(tally.sums.weight);
  region.sums = tally.sums;
  region.plane = {plane.centre + origin, plane.normal};
  region.centroid = tally.sums.centroid() + origin;
  region.l21_error = tally.l21_error;
  region.mean_squared_error = tally.squared_distances / region.size;
  region.max_distance = tally.max_distance;
  region.noise = tally.noise_sum / region.size;
  return region;
}

void
addNeighbours(std::vector<Region>& regions, const Labelling& labelling)
{
  std::vector<Border> borders;
  for (const auto& [i, j] : labelling.border_edges)
    if (const auto [low, high] = std::minmax(labelling.labels[i], labelling.labels[j]);
        low != unassigned && low != high)
      borders.push_back({static_cast<Index>(low), static_cast<Index>(high), 1});
  for (const Border& border :
       combineBorders(borders, static_cast<Label>(regions.size()))) {
    regions[border.low].neighbours.push_back(border.high);
    regions[border.high].neighbours.push_back(border.low);
  }
  for (Region& region : regions)
    std::sort(region.neighbours.begin(), region.neighbours.end());
}

} // namespace

Regions
summarise(const Scan& scan, Labelling labelling)
{
  assert(labelling.labels.size() == scan.entryCount());
  const std::vector<Tally> tallies =
      tallyRuns<Tally>(labelling.labels,
                       labelling.planes.size(),
                       [&](Index first, Index last, Tally& tally) {
                         measureDistances(scan, labelling, first, last, tally);
                         measureNormals(scan, labelling, first, last, tally);
                       });

  std::vector<UnorientedRegion> unoriented;
  unoriented.reserve(tallies.size());
  for (std::size_t label = 0; label < tallies.size(); ++label)
    unoriented.push_back({labelling.planes[label],
                          tallies[label].sums,
                          tallies[label].votes,
                          labelling.curvedSurface(label)});
  const std::vector<bool> flipped =
      findPlanesToFlip(scan, labelling.labels, labelling.border_edges, unoriented);
  const double tolerance =
      labelling.limit > 0 ? labelling.limit : chooseTolerance(scan, tallies);

  Regions regions{uninitialized<Label>(scan.row_count),
                  {},
                  std::move(labelling.energies),
                  labelling.limit,
                  labelling.min_size};
  for (std::size_t label = 0; label < tallies.size(); ++label) {
    Region& region = regions.list.emplace_back(
        describe(tallies[label], labelling.planes[label], scan.origin));
    region.plane.normal *= flipped[label] ? -1 : 1;
    if (const Primitive* curved = unoriented[label].curved;
        curved != nullptr && region.size > 0) {
      region.curved.emplace().surface = flipped[label] ? curved->flipped() : *curved;
      region.curved->surface.anchor += scan.origin;
    }
    region.tolerance =
        labelling.tolerances.empty() ? tolerance : labelling.tolerances[label];
    if (!labelling.typical_tolerances.empty()) {
      region.tolerance = std::min(region.tolerance,
                                  std::max(labelling.typical_tolerances[label],
                                           Labelling::rounding * region.max_distance));
      regions.limit = std::max(label > 0 ? regions.limit : 0, region.tolerance);
    }
  }
  addNeighbours(regions.list, labelling);
  if (scan.entryCount() < scan.row_count)
    forEachPart(scan.row_count, [&](std::size_t /*part*/, Index first, Index last) {
      std::fill_n(regions.labels.begin() + first, last - first, unassigned);
    });
  forEachIndex(scan.entryCount(), [&](Index entry) {
    regions.labels[scan.rowOf(entry)] = labelling.labels[entry];
  });
  return regions;
}

void
keepAndSort(Regions& regions, Index max_size)
{
  std::vector<Region> all = std::exchange(regions.list, {});
  const auto firsts = tallyRuns<Minimum<Index>>(
      regions.labels, all.size(), [](Index first, Index /*last*/, Minimum<Index>& own) {
        own += {first};
      });
  Indices order;
  for (Index label = 0; label < all.size(); ++label)
    if (firsts[label].value != no_index && all[label].size >= regions.min_size &&
        all[label].size <= max_size)
      order.push_back(label);
  std::sort(order.begin(), order.end(), [&](Index a, Index b) {
    return std::tie(all[b].size, firsts[a].value) <
           std::tie(all[a].size, firsts[b].value);
  });

  const Indices ranks = scatter(allIndices(order.size()), order, all.size(), no_index);
  Labels renamed{unassigned}; // Indexed by the old label + 1
  renamed.insert(renamed.end(), ranks.begin(), ranks.end());
  forEachIndex(regions.labels.size(), [&](std::size_t row) {
    regions.labels[row] = renamed[regions.labels[row] + 1];
  });
  for (const Index label : order) {
    Indices& neighbours = regions.list.emplace_back(std::move(all[label])).neighbours;
    neighbours = gather(ranks, neighbours);
    std::sort(neighbours.begin(), neighbours.end());
    neighbours.erase(std::find(neighbours.begin(), neighbours.end(), no_index),
                     neighbours.end());
  }
}

} // namespace vsa_pcl
