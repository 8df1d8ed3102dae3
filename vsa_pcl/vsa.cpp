// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/meshing.h>
#include <vsa_pcl/segmentation/regular_planes.h>
#include <vsa_pcl/segmentation/segmentation.h>
#include <vsa_pcl/vsa.h>

namespace vsa_pcl {

Scan
prepare(const ScanView& view, Context& context)
{
  const ThreadCount threads(context.threads);
  Progress(context, Stage::neighbours)(0);
  return makeScan(view);
}

Regions
segment(const Scan& scan, const Settings& settings, Context& context)
{
  const ThreadCount threads(context.threads);
  validate(settings, scan);
  return findRegions(scan, settings, context);
}

Regions
fitLabels(const Scan& scan, const Labels& labels, Context& context)
{
  const ThreadCount threads(context.threads);
  Progress(context, Stage::regions)(0);
  return summarise(scan, takeLabels(scan, labels));
}

Regions
regularize(const Scan& scan, Regions regions)
{
  validate(regions, scan);
  if (std::all_of(regions.list.begin(), regions.list.end(), [](const Region& region) {
        return region.regular_plane == no_index;
      }))
    makeRegular(scan, regions);
  return regions;
}

Meshing
mesh(const Scan& scan,
     const Regions& regions,
     const MeshSettings& settings,
     Context& context)
{
  const ThreadCount threads(context.threads);
  validate(settings);
  validate(regions, scan);
  return buildMesh(scan, regions, settings, {context, Stage::mesh});
}

} // namespace vsa_pcl
