// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/partition/borders.h>
#include <vsa_pcl/partition/tally.h>
#include <vsa_pcl/segmentation/planes/warp.h>

#include <map>
#include <queue>

namespace vsa_pcl {
namespace {

/// A rough region's tolerance over its RMS residual. Warp has shorter tails than noise.
constexpr double tolerance_per_rms = 3.5;

/// A region's points, each in its own tolerance.
struct Fit {
  Moments sums;
  double count = 0;

  Fit&
  operator+=(const Fit& other)
  {
    sums += other.sums;
    count += other.count;
    return *this;
  }

  /// The mean squared distance from a plane.
  double
  error(const Plane& plane) const
  {
    return sums.meanSquaredDistance(plane) * sums.weight / count;
  }
};

std::vector<Fit>
fitRegions(const Partition<PlaneEnergy>& partition)
{
  const Cloud& cloud = partition.energy().cloud();
  const double unit = partition.energy().scale();
  return tallyLabels<Fit>(
      partition.labels(), partition.labelCount(), [&](Index i, Fit& fit) {
        fit.sums.add(cloud.points[i].cast<double>(),
                     cloud.size(i) * cloud.weight(i) / (unit * unit),
                     cloud.covariance(i));
        fit.count += cloud.size(i);
      });
}

/// Where two regions meet.
struct Seam {
  double length = 0;
  /// The gaps between the planes that were first found on its sides, in tolerances. A
  /// warped face has next to none, however far it strays from one plane.
  double steps = 0;

  Seam&
  operator+=(const Seam& other)
  {
    length += other.length;
    steps += other.steps;
    return *this;
  }
};

/// How far two regions may be from their common plane, in mean squares.
struct Allowance {
  double degrees;        ///< Between their own planes, at most
  double in_roughnesses; ///< About those
  double in_tolerances;
};

/// Three times the roughness is as far as single points stray anyway.
constexpr Allowance for_halves{10, 9, 0.7};
/// The corner of a warped face curls away more than its middle does.
constexpr Allowance for_a_rim{20, 25, 2};
constexpr double rim_share = 0.2;
/// In roughnesses: such a step between two regions is no warp.
constexpr double least_step = 2.6;
/// A face so many times as wide as thick looks flat, however precise its points are.
constexpr double flat_aspect = 60;
/// At any angle, in squared noises: a sliver's plane tells nothing.
constexpr double for_slivers = 5;

/// How far two regions are from one plane, as a share of how far they may be.
double
misfitOf(const Fit& a, const Fit& b, const Seam& seam, const PlanePlan& plan)
{
  const Plane plane_a = a.sums.plane();
  const Plane plane_b = b.sums.plane();
  Fit both = a;
  const PrincipalAxes axes = (both += b).sums.principalAxes();
  const Plane plane{both.sums.centroid(), axes.directions.col(0)};
  if (tolerance_per_rms * std::sqrt(both.sums.meanSquaredDistance(plane)) >
      plan.max_tolerance)
    return unlimited;
  const Eigen::Vector3d to_true(1, 1, plan.relief);
  const double cosine = std::abs(plane_a.normal.cwiseProduct(to_true).normalized().dot(
      plane_b.normal.cwiseProduct(to_true).normalized()));
  const double noise = std::pow(plan.noise / plan.tolerance, 2);
  const double roughness = std::max(
      noise, (a.count * a.error(plane_a) + b.count * b.error(plane_b)) / both.count);
  if (seam.steps / seam.length > least_step * std::sqrt(roughness))
    return unlimited;
  const Allowance& rule =
      std::min(a.count, b.count) < rim_share * both.count ? for_a_rim : for_halves;
  // Widths in an image are no lengths.
  const double squared_width =
      plan.relief == 1 ? axes.variances[1] * both.sums.weight / both.count : 0;
  const double unnoticed = squared_width / (flat_aspect * flat_aspect);
  const double allowed = cosine > std::cos(rule.degrees * EIGEN_PI / 180)
                             ? std::min(rule.in_roughnesses * roughness,
                                        std::max(rule.in_tolerances, unnoticed))
                             : for_slivers * noise;
  return allowed > 0 ? std::max(a.error(plane), b.error(plane)) / allowed : unlimited;
}

/// A region's, by neighbour.
using Seams = std::map<Index, Seam>;

std::vector<Seams>
findSeams(const Partition<PlaneEnergy>& partition)
{
  const Cloud& cloud = partition.energy().cloud();
  std::vector<Seams> seams(partition.labelCount());
  const Labels& labels = partition.labels();
  for (const auto& [i, j] : findBorderEdges(partition.graph(), labels)) {
    const PlaneEnergy::Proxy& a = partition.region(labels[i]).proxy;
    const PlaneEnergy::Proxy& b = partition.region(labels[j]).proxy;
    const Eigen::Vector3f middle = (cloud.points[i] + cloud.points[j]) / 2;
    const double gap = (a.project(middle) - b.project(middle)).norm() /
                       partition.energy().toleranceAt(i);
    const double length = cloud.edgeWeight(i, j);
    seams[labels[i]][labels[j]] += {length, length * gap};
  }
  for (Index low = 0; low < seams.size(); ++low)
    for (auto seam = seams[low].upper_bound(low); seam != seams[low].end(); ++seam)
      seams[seam->first][low] = seam->second;
  return seams;
}

} // namespace

void
joinWarpedRegions(Partition<PlaneEnergy>& partition, const PlanePlan& plan)
{
  std::vector<Fit> fits = fitRegions(partition);
  std::vector<Seams> seams = findSeams(partition);
  DisjointSets sets(fits.size());
  // The best pair first. An offer is void once either region has grown.
  using Offer = std::tuple<double, Index, Index, double>;
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
  const auto offer = [&](Index a, Index b, const Seam& seam) {
    if (const double misfit = misfitOf(fits[a], fits[b], seam, plan); misfit < 1)
      offers.emplace(
          misfit, std::min(a, b), std::max(a, b), fits[a].count + fits[b].count);
  };
  for (Index low = 0; low < seams.size(); ++low)
    for (auto seam = seams[low].upper_bound(low); seam != seams[low].end(); ++seam)
      offer(low, seam->first, seam->second);
  while (!offers.empty()) {
    const auto [misfit, low, high, count] = offers.top();
    offers.pop();
    if (sets.find(low) != low || sets.find(high) != high ||
        fits[low].count + fits[high].count != count)
      continue;
    fits[sets.unite(low, high)] += fits[high];
    for (const auto& [other, seam] : seams[high]) {
      seams[other].erase(high);
      if (other != low)
        seams[other][low] = seams[low][other] += seam;
    }
    for (const auto& [other, seam] : seams[low])
      offer(low, other, seam);
  }
  Indices targets(fits.size());
  for (Index label = 0; label < targets.size(); ++label)
    targets[label] = sets.find(label);
  partition.joinRegions(targets);
}

Buffer<float>
weighByResiduals(const Partition<PlaneEnergy>& partition, const PlanePlan& plan)
{
  const Cloud& cloud = partition.energy().cloud();
  const Labels& labels = partition.labels();
  const std::vector<Fit> fits = fitRegions(partition);
  // A point may not be much further from its region than is typical there, however
  // rough its surroundings are.
  constexpr double most_over_typical = 2;
  const auto logs = tallyLabels<double>(labels, fits.size(), [&](Index i, double& sum) {
    sum += cloud.size(i) * std::log(cloud.weight(i));
  });
  std::vector<double> factors(fits.size(), 1);
  std::vector<double> least(fits.size());
  for (std::size_t label = 0; label < fits.size(); ++label)
    if (const Fit& fit = fits[label]; fit.count > 0) {
      factors[label] = std::max(
          1.0, tolerance_per_rms * tolerance_per_rms * fit.error(fit.sums.plane()));
      least[label] =
          std::exp(logs[label] / fit.count) / (most_over_typical * most_over_typical);
    }
  Buffer<float> weights(labels.size());
  for (Index i = 0; i < weights.size(); ++i) {
    Label label = labels[i];
    for (const Index near : partition.graph()[i])
      label = label == unassigned ? labels[near] : label;
    const double weight =
        label == unassigned
            ? cloud.weight(i)
            : std::max<double>(cloud.weight(i), least[label]) / factors[label];
    weights[i] = std::max(plan.leastWeight(), static_cast<float>(weight));
  }
  return weights;
}

} // namespace vsa_pcl
