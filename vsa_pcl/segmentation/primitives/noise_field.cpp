// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/scan/hierarchy.h>
#include <vsa_pcl/search/batch_search.h>
#include <vsa_pcl/segmentation/primitives/noise_field.h>
#include <vsa_pcl/segmentation/primitives/quadric.h>

#include <map>

namespace vsa_pcl::primitives {
namespace {

/// The standard deviations that a run of sites shows.
struct Deviations {
  double planar = 0; ///< By the planar regions' tolerances
  double total = 0;  ///< About the quadrics
  double white = 0;  ///< Of the part that close sites don't share
  double least = 0;  ///< Less is not told from none
  double spacing = 0;
};

Buffer<float>
findResiduals(const Scan& scan, const Labels& labels, std::size_t count)
{
  constexpr std::size_t sample_size = 400;
  const std::vector<Indices> members = listMembers(labels, count);
  Buffer<float> residuals(labels.size());
  forEachIndex(count, 4, [&](std::size_t label) {
    const Indices& sites = members[label];
    if (sites.empty())
      return;
    Samples samples;
    for (const Index n : everyNth(sites.size(), 1 + sites.size() / sample_size))
      samples.push_back({scan.pointOf(sites[n]), 1, 0});
    const Quadric quadric(samples);
    for (const Index site : sites)
      residuals[site] = static_cast<float>(quadric.signedDistance(scan.pointOf(site)));
  });
  return residuals;
}

/// The upper quartile survives both quantisation and a few points of other surfaces.
double
deviationOf(const std::vector<double>& magnitudes, double otherwise)
{
  constexpr double quartile_in_deviations = 1.15;
  constexpr std::size_t enough = 16;
  return magnitudes.size() < enough
             ? otherwise
             : quantile(magnitudes, 0.75) / quartile_in_deviations;
}

double
measureSpacing(const Scan& scan, const Indices& probes)
{
  const Lists nearest = findNearest(scan.tree, probes, Neighbourhood::usual_count);
  return quantile(allIndices(probes.size()), 0.5, [&](Index n) {
    const IndexRange near = nearest[n];
    return near.empty()
               ? 0
               : (scan.pointOf(near[near.size() - 1]) - scan.pointOf(probes[n]))
                         .norm() *
                     std::sqrt(static_cast<double>(EIGEN_PI) / near.size());
  });
}

class Gauge {
public:
  Gauge(const Scan& scan,
        const Labels& labels,
        const Regions& regions,
        const Settings& settings)
  : scan_(scan)
  , labels_(labels)
  , regions_(regions)
  , settings_(settings)
  , residuals_(findResiduals(scan, labels, regions.list.size()))
  , usual_tolerance_(usualTolerance(regions) == 0
                         ? Fit::in_deviations * measureUsualNoise(scan.sites())
                         : usualTolerance(regions))
  {}

  /// Measures a run of sites. A sensor's noise depends on the angle at which it sees a
  /// face, so those regions in the run that clearly differ from it get values of their
  /// own. They follow the run's, and `numbers` tells each site's.
  std::vector<Deviations>
  measureRun(Index first, Index end, Indices& numbers) const
  {
    constexpr Index probe_stride = 32;
    constexpr std::size_t enough = 32;
    constexpr double clear_ratio = 1.6;
    Indices sites(end - first);
    std::iota(sites.begin(), sites.end(), first);
    const double spacing =
        measureSpacing(scan_, gather(sites, everyNth(sites.size(), probe_stride)));
    std::vector<Deviations> found{measure(sites, spacing)};
    std::map<Label, Indices> groups;
    for (const Index site : sites)
      groups[labels_[site]].push_back(site);
    groups.erase(unassigned);
    for (const auto& [label, own] : groups)
      if (own.size() >= enough && own.size() < sites.size())
        if (const Deviations part = measure(own, spacing);
            std::abs(std::log(std::max(part.total, part.least) /
                              std::max(found[0].total, found[0].least))) >
            std::log(clear_ratio)) {
          for (const Index site : own)
            numbers[site] = found.size();
          found.push_back(part);
        }
    return found;
  }

private:
  Deviations
  measure(const Indices& sites, double spacing) const
  {
    // Curvature makes the planar stage overestimate the noise, but not by more.
    constexpr double most_overestimate = 8;
    // A clean surface needs a tolerance too, if only for the facets of its model.
    constexpr double least_in_spacings = 0.02;
    constexpr Index lag = 2; // The very next site was sorted by its noise too
    std::vector<double> distances;
    std::vector<double> differences;
    std::vector<double> tolerances;
    std::vector<double> given{settings_.tolerance / Fit::in_deviations};
    for (const Index site : sites) {
      if (labels_[site] == unassigned)
        continue;
      distances.push_back(std::abs(residuals_[site]));
      tolerances.push_back(regions_.list[labels_[site]].tolerance);
      if (site >= lag && labels_[site - lag] == labels_[site])
        differences.push_back(std::abs(residuals_[site] - residuals_[site - lag]) /
                              std::sqrt(2));
      if (!settings_.noise.empty())
        given.push_back(settings_.noise[scan_.rows[site]]);
    }
    const double least = least_in_spacings * spacing;
    const double planar =
        std::max(least,
                 (tolerances.empty() ? usual_tolerance_ : quantile(tolerances, 0.5)) /
                     Fit::in_deviations);
    return {planar,
            deviationOf(distances, planar),
            deviationOf(differences, planar),
            std::max({least, planar / most_overestimate, quantile(given, 0.5)}),
            spacing};
  }

  const Scan& scan_;
  const Labels& labels_;
  const Regions& regions_;
  const Settings& settings_;
  Buffer<float> residuals_;
  double usual_tolerance_;
};

} // namespace

NoiseField::NoiseField(const Scan& scan,
                       const Labels& labels,
                       const Regions& regions,
                       const Settings& settings)
: numbers_(labels.size(), 0)
{
  constexpr std::size_t run_size = 512;
  const Gauge gauge(scan, labels, regions, settings);
  std::vector<std::vector<Deviations>> runs(
      std::max<std::size_t>(1, labels.size() / run_size));
  scan.tree.nodes(); // One thread would build them alone in the loop
  forEachPart(labels.size(), runs.size(), [&](std::size_t run, Index first, Index end) {
    runs[run] = gauge.measureRun(first, end, numbers_);
  });

  // Where a region lies on several surfaces, its residuals are correlated, as a depth
  // camera's noise is. But that noise is so everywhere.
  const double ratio =
      std::max(1.0, quantile(runs, 0.5, [](const std::vector<Deviations>& run) {
                 return std::max(run[0].total, run[0].least) /
                        std::max(run[0].white, run[0].least);
               }));
  shared_share_ = 1 - 1 / (ratio * ratio);
  Indices firsts;
  for (const std::vector<Deviations>& run : runs) {
    firsts.push_back(blocks_.size());
    for (const Deviations& own : run) {
      const double measured = std::clamp(
          own.total, own.white, std::max(own.white, own.least) * ratio * ratio);
      const double noise = std::max(measured, own.least);
      blocks_.push_back({1 / noise,
                         std::pow(measured / noise, 2),
                         std::max(1.0, own.planar / noise),
                         own.spacing});
    }
  }
  forEachPart(labels.size(), runs.size(), [&](std::size_t run, Index first, Index end) {
    for (Index site = first; site < end; ++site)
      numbers_[site] += firsts[run];
  });
}

} // namespace vsa_pcl::primitives
