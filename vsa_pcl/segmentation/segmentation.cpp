// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/segmentation/paper/paper_method.h>
#include <vsa_pcl/segmentation/planes/plane_method.h>
#include <vsa_pcl/segmentation/primitives/primitives.h>
#include <vsa_pcl/segmentation/regular_planes.h>
#include <vsa_pcl/segmentation/segmentation.h>

namespace vsa_pcl {
namespace {

Regions
findPlanes(const Scan& scan, const Settings& settings, const Context& context)
{
  const auto method = settings.paper.isChosen() ? runPaperMethod : runPlaneMethod;
  return summarise(scan, method(scan, settings, context));
}

Regions
findPlanesAndPrimitives(const Scan& scan,
                        const Settings& settings,
                        const Context& context)
{
  constexpr double planar_share = 0.25; // Of the time
  Context scaled = context;
  if (context.on_progress)
    scaled.on_progress = [&](Stage stage, double share) {
      return context.on_progress(stage, planar_share * share);
    };
  // A curved region that is large enough may have facets that are not.
  Settings unbounded = settings;
  unbounded.min_size = 0;
  Regions planar;
  {
    const Supervision supervision(scaled, Stage::neighbours);
    planar = findPlanes(scan, unbounded, scaled);
  }
  std::optional<Regions> regions = fitPrimitives(
      scan, planar, settings, Progress(context, Stage::regions, planar_share, 1));
  if (regions)
    return std::move(*regions);
  return settings.min_size == 0 ? std::move(planar)
                                : findPlanes(scan, settings, {context.threads});
}

} // namespace

Regions
findRegions(const Scan& scan, const Settings& settings, const Context& context)
{
  Regions regions =
      (settings.primitives.hasCurved() ? findPlanesAndPrimitives
                                       : findPlanes)(scan, settings, context);
  regions.sought_curves = settings.primitives.hasCurved();
  if (settings.regularize)
    makeRegular(scan, regions);
  keepAndSort(regions, settings.max_size);
  Progress(context, Stage::regions)(1);
  return regions;
}

} // namespace vsa_pcl
