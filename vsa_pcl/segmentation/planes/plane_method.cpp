// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/partition/tally.h>
#include <vsa_pcl/segmentation/planes/frame_regions.h>
#include <vsa_pcl/segmentation/planes/plane_method.h>
#include <vsa_pcl/segmentation/planes/residuals.h>
#include <vsa_pcl/segmentation/planes/site_regions.h>

namespace vsa_pcl {
namespace {

/// A region's tolerance is the widest of its sites'.
void
addTolerances(Labelling& labelling, const PlanePlan& plan)
{
  constexpr double rounding = 1.001; // The sites were held to theirs in floats
  const auto least = tallyLabels<Minimum<float>>(
      labelling.labels, labelling.planes.size(), [&](Index site, Minimum<float>& own) {
        own += {plan.weight(site)};
      });
  labelling.tolerances.resize(least.size());
  for (Label label = 0; label < static_cast<Label>(least.size()); ++label)
    labelling.widen(label,
                    rounding * plan.tolerance /
                        std::sqrt(std::min(least[label].value, 1.0F)));
}

Noise
chooseNoise(const Scan& scan, const Settings& settings)
{
  if (!settings.noise.empty())
    return takeNoise(scan, settings.noise);
  const double guess = scan.image ? noiseOverTerraces(scan) : scan.scale.noise;
  // A tolerance or a count has one unit of distance throughout.
  return settings.tolerance == 0 && settings.regions == 0 ? measureNoise(scan, guess)
                                                          : Noise{guess};
}

Labelling
segmentInSpace(const Scan& scan, const Settings& settings, const Context& context)
{
  PlanePlan plan =
      makePlan(settings, scan.scale, chooseNoise(scan, settings), scan.rows.size());
  if (scan.image) { // Its terraces only seem smooth, and apart
    plan.penalties.smooth = -unlimited;
    plan.spans_gaps = true;
  }
  Labelling labelling = segmentSites(scan, settings.neighbourhood, plan, context);
  if (scan.image)
    std::fill(labelling.labels.begin() + scan.image->pixelCount(),
              labelling.labels.end(),
              unassigned);
  labelling.limit = plan.limited ? std::max(plan.tolerance, settings.tolerance) : 0;
  if (plan.adapts)
    addTolerances(labelling, plan);
  return labelling;
}

/// Whether no setting speaks of lengths or of neighbours in the scan's own space.
bool
isFree(const Settings& settings)
{
  return settings.tolerance == 0 && settings.regions == 0 && settings.noise.empty() &&
         settings.neighbourhood.radius == 0 && !settings.neighbourhood.search;
}

} // namespace

Labelling
runPlaneMethod(const Scan& scan, const Settings& settings, const Context& context)
{
  Labelling labelling = scan.image && isFree(settings)
                            ? segmentFrame(scan, settings, context)
                            : segmentInSpace(scan, settings, context);
  // A frame's tolerances grow with range, and are known as lengths only now.
  if (settings.max_tolerance > 0)
    labelling.narrow(settings.max_tolerance);
  labelling.labels.reserve(scan.entryCount());
  for (const auto& [site, row] : scan.repeats)
    labelling.labels.push_back(labelling.labels[site]);
  labelling.estimated_normal = [&scan, of_site = std::move(labelling.estimated_normal)](
                                   Index entry) { return of_site(scan.siteOf(entry)); };
  labelling.noise = settings.noise.empty() ? nullptr : &settings.noise;
  return labelling;
}

} // namespace vsa_pcl
