// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/scan/image_space.h>
#include <vsa_pcl/segmentation/planes/plane_method.h>
#include <vsa_pcl/segmentation/planes/residuals.h>
#include <vsa_pcl/segmentation/planes/site_regions.h>
#include <vsa_pcl/segmentation/planes/straight_creases.h>

namespace vsa_pcl {
namespace {

/// A region's tolerance is the widest of its sites'.
template <typename ToleranceAt>
void
addTolerances(Labelling& labelling, const ToleranceAt& tolerance_at)
{
  constexpr double rounding = 1.001; // The sites were held to theirs in floats
  labelling.tolerances.assign(labelling.planes.size(), 0);
  for (Index site = 0; site < labelling.labels.size(); ++site)
    if (const Label label = labelling.labels[site]; label != unassigned)
      labelling.tolerances[label] =
          std::max(labelling.tolerances[label], rounding * tolerance_at(site));
  for (const double tolerance : labelling.tolerances)
    labelling.limit = std::max(labelling.limit, tolerance);
}

Noise
chooseNoise(const Scan& scan, const Settings& settings, bool is_frame)
{
  if (!settings.noise.empty())
    return takeNoise(scan, settings.noise);
  if (settings.tolerance == 0 && settings.regions == 0)
    return measureNoise(scan, is_frame);
  // A tolerance or a count has one unit of distance throughout.
  return {is_frame ? noiseOverTerraces(scan) : scan.scale.noise};
}

Labelling
segmentInSpace(const Scan& scan,
               const Settings& settings,
               bool is_frame,
               const Context& context)
{
  PlanePlan plan = makePlan(
      settings, scan.scale, chooseNoise(scan, settings, is_frame), scan.rows.size());
  if (is_frame) { // Its terraces only seem smooth, and apart
    plan.prices.smooth = -unlimited;
    plan.spans_gaps = true;
  }
  Labelling labelling = segmentSites(scan, settings.neighbourhood, plan, context);
  labelling.limit = plan.limited ? std::max(plan.tolerance, settings.tolerance) : 0;
  if (plan.adapts)
    addTolerances(labelling, [&](Index site) { return plan.toleranceAt(site); });
  return labelling;
}

/// Carries a labelling from the image's sites to the scan's.
void
unmap(Labelling& labelling, const ImageSpace& space)
{
  const Scan& image = space.image();
  labelling.labels =
      scatter(labelling.labels, image.rows, image.rows.size(), unassigned);
  for (Plane& plane : labelling.planes)
    plane = space.unmap(plane);
  for (Edge& edge : labelling.border_edges)
    edge = {image.rows[edge.first], image.rows[edge.second]};
  Normals normals(image.rows.size());
  forEachIndex(normals.size(), [&](Index site) {
    const Plane tangent{image.pointOf(site),
                        labelling.estimated_normal(site).cast<double>()};
    normals[image.rows[site]] = space.unmap(tangent).normal.cast<float>();
  });
  labelling.estimated_normal = [normals = std::move(normals)](Index site) {
    return normals[site];
  };
}

Labelling
segmentInImage(const Scan& scan,
               const Camera& camera,
               const Settings& settings,
               const Context& context)
{
  // With depths this flat, the pixels of a face that is seen at 80 degrees are still
  // each other's neighbours. So are those of a noisy one, with noise of so many pixels.
  constexpr double relief = 0.2;
  constexpr double most_noise = 0.6;
  ImageSpace space(scan, camera, relief);
  const Scan& image = space.image();
  Noise noise = measureNoise(image, true);
  if (const double most = most_noise * image.scale.spacing; noise.usual > most) {
    space.flatten(most / noise.usual);
    noise.usual = most;
  }
  PlanePlan plan = makeImagePlan(settings, space, std::move(noise));
  Labelling labelling = segmentSites(image, settings.neighbourhood, plan, context);
  straightenCreases(labelling, image.sites(), plan);
  addTolerances(labelling, [&](Index site) {
    return plan.toleranceAt(site) *
           space.stretch(labelling.planes[labelling.labels[site]], site);
  });
  unmap(labelling, space);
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
  const std::optional<Camera> camera = findCamera(scan);
  Labelling labelling =
      camera && isFree(settings)
          ? segmentInImage(scan, *camera, settings, context)
          : segmentInSpace(scan, settings, camera.has_value(), context);
  labelling.labels.reserve(scan.entryCount());
  for (const auto& [site, row] : scan.repeats)
    labelling.labels.push_back(labelling.labels[site]);
  labelling.estimated_normal = [&scan, of_site = std::move(labelling.estimated_normal)](
                                   Index entry) { return of_site(scan.siteOf(entry)); };
  labelling.noise = settings.noise.empty() ? nullptr : &settings.noise;
  return labelling;
}

} // namespace vsa_pcl
