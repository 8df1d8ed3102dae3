// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/partition/borders.h>
#include <vsa_pcl/segmentation/planes/warp.h>
#include <vsa_pcl/segmentation/tally.h>

namespace vsa_pcl {
namespace {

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
    return sums.meanSquaredHeight(plane) * sums.weight / count;
  }
};

std::vector<Fit>
fitRegions(const Partition<PlaneEnergy>& partition)
{
  const Cloud& cloud = partition.energy().cloud();
  const double unit = partition.energy().scale();
  return tallyLabels<Fit>(
      partition.labels(), partition.labelCount(), [&](Index i, Fit& fit) {
        fit.sums.add(cloud.points[i].cast<double>(), cloud.weight(i) / (unit * unit));
        ++fit.count;
      });
}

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
/// At any angle, in squared noises: a sliver's plane tells nothing.
constexpr double for_slivers = 5;

/// How far two regions are from one plane, as a share of how far they may be.
double
misfitOf(const Fit& a, const Fit& b, const PlanePlan& plan)
{
  const Plane plane_a = a.sums.plane();
  const Plane plane_b = b.sums.plane();
  Fit both = a;
  const Plane plane = (both += b).sums.plane();
  const Eigen::Vector3d to_true(1, 1, plan.relief);
  const double cosine = std::abs(plane_a.normal.cwiseProduct(to_true).normalized().dot(
      plane_b.normal.cwiseProduct(to_true).normalized()));
  const double noise = std::pow(plan.noise / plan.tolerance, 2);
  const double roughness = std::max(
      noise, (a.count * a.error(plane_a) + b.count * b.error(plane_b)) / both.count);
  const Allowance& rule =
      std::min(a.count, b.count) < rim_share * both.count ? for_a_rim : for_halves;
  const double allowed =
      cosine > std::cos(rule.degrees * EIGEN_PI / 180)
          ? std::min(rule.in_roughnesses * roughness, rule.in_tolerances)
          : for_slivers * noise;
  return allowed > 0 ? std::max(a.error(plane), b.error(plane)) / allowed : unlimited;
}

/// The best pairs first. Returns whether there were any.
bool
joinOnce(Partition<PlaneEnergy>& partition, const PlanePlan& plan)
{
  std::vector<Fit> fits = fitRegions(partition);
  std::vector<std::tuple<double, Index, Index>> pairs;
  for (const auto& [a, b, edges] :
       findBorders(partition.graph(), partition.labels(), partition.labelCount()))
    if (const double misfit = misfitOf(fits[a], fits[b], plan); misfit < 1)
      pairs.emplace_back(misfit, a, b);
  std::sort(pairs.begin(), pairs.end());
  DisjointSets sets(fits.size());
  for (const auto& [first_misfit, low, high] : pairs)
    if (const Index a = sets.find(low), b = sets.find(high);
        a != b && misfitOf(fits[a], fits[b], plan) < 1) {
      Fit both = fits[a];
      fits[sets.unite(a, b)] = both += fits[b];
    }
  Indices targets(fits.size());
  for (Index label = 0; label < targets.size(); ++label)
    targets[label] = sets.find(label);
  partition.joinRegions(targets);
  return !pairs.empty();
}

} // namespace

void
joinWarpedRegions(Partition<PlaneEnergy>& partition, const PlanePlan& plan)
{
  while (joinOnce(partition, plan)) {
  }
}

std::vector<float>
weighByResiduals(const Partition<PlaneEnergy>& partition)
{
  constexpr double in_roughnesses = 3.5; // Warp has shorter tails than noise
  const Cloud& cloud = partition.energy().cloud();
  const Labels& labels = partition.labels();
  const std::vector<Fit> fits = fitRegions(partition);
  std::vector<double> factors(fits.size(), 1);
  for (std::size_t label = 0; label < fits.size(); ++label)
    if (const Fit& fit = fits[label]; fit.count > 0)
      factors[label] =
          std::max(1.0, in_roughnesses * in_roughnesses * fit.error(fit.sums.plane()));
  std::vector<float> weights(labels.size());
  for (Index i = 0; i < weights.size(); ++i) {
    Label label = labels[i];
    for (const Index near : partition.graph()[i])
      label = label == unassigned ? labels[near] : label;
    weights[i] = static_cast<float>(cloud.weight(i) /
                                    (label == unassigned ? 1 : factors[label]));
  }
  return weights;
}

} // namespace vsa_pcl
