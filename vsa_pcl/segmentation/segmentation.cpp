// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/segmentation/paper/paper_method.h>
#include <vsa_pcl/segmentation/planes/plane_method.h>
#include <vsa_pcl/segmentation/regular_planes.h>
#include <vsa_pcl/segmentation/segmentation.h>

namespace vsa_pcl {

Regions
findRegions(const Scan& scan, const Settings& settings, const Context& context)
{
  const auto method = settings.paper.isChosen() ? runPaperMethod : runPlaneMethod;
  Regions regions = summarise(scan, method(scan, settings, context));
  if (settings.regularize)
    makeRegular(scan, regions);
  keepAndSort(regions, settings.max_size);
  Progress(context, Stage::regions)(1);
  return regions;
}

} // namespace vsa_pcl
