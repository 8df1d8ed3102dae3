// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/segmentation/paper/paper_method.h>
#include <vsa_pcl/segmentation/planes/plane_method.h>
#include <vsa_pcl/segmentation/primitives/primitives.h>
#include <vsa_pcl/segmentation/regular_planes.h>
#include <vsa_pcl/segmentation/segmentation.h>

namespace vsa_pcl {

Regions
findRegions(const Scan& scan, const Settings& settings, const Context& context)
{
  const auto method = settings.paper.isChosen() ? runPaperMethod : runPlaneMethod;
  // The planes take about this share of the time if curved surfaces follow.
  const double planar_share = settings.primitives.hasCurved() ? 0.25 : 1;
  Context planar = context;
  if (context.on_progress)
    planar.on_progress = [&](Stage stage, double share) {
      return context.on_progress(stage, planar_share * share);
    };
  Regions regions = summarise(scan, method(scan, settings, planar));
  if (settings.primitives.hasCurved())
    regions = fitPrimitives(scan,
                            std::move(regions),
                            settings,
                            Progress(context, Stage::regions, planar_share, 1));
  regions.sought_curves = settings.primitives.hasCurved();
  if (settings.regularize)
    makeRegular(scan, regions);
  keepAndSort(regions, settings.max_size);
  Progress(context, Stage::regions)(1);
  return regions;
}

} // namespace vsa_pcl
