// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/meshing.h>
#include <vsa_pcl/segmentation/regular_planes.h>
#include <vsa_pcl/segmentation/segmentation.h>
#include <vsa_pcl/vsa.h>

namespace vsa_pcl {
namespace {

bool
areRegular(const Regions& regions)
{
  return std::any_of(
      regions.list.begin(), regions.list.end(), [](const Region& region) {
        return region.regular_plane != no_index;
      });
}

/// Fits the regions again to those of their points that a smaller scan has.
Regions
refit(const Scan& scan, const Regions& regions)
{
  Regions refitted = summarise(scan, takeLabels(scan, regions.labels));
  if (areRegular(regions))
    makeRegular(scan, refitted);
  return refitted;
}

} // namespace

Scan
prepare(const ScanView& view, Context& context)
{
  const ThreadCount threads(context.threads);
  const Supervision supervision(context, Stage::neighbours);
  Progress(context, Stage::neighbours)(0);
  return makeScan(view);
}

Regions
segment(const Scan& scan, const Settings& settings, Context& context)
{
  const ThreadCount threads(context.threads);
  const Supervision supervision(context, Stage::neighbours);
  validate(settings, scan);
  return findRegions(scan, settings, context);
}

Regions
fitLabels(const Scan& scan, const Labels& labels, Context& context)
{
  const ThreadCount threads(context.threads);
  const Supervision supervision(context, Stage::regions);
  Progress(context, Stage::regions)(0);
  return summarise(scan, takeLabels(scan, labels));
}

Regions
regularize(const Scan& scan, Regions regions, Context& context)
{
  const ThreadCount threads(context.threads);
  const Supervision supervision(context, Stage::regions, 1);
  validate(regions, scan);
  if (!areRegular(regions))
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
  const Supervision supervision(context, Stage::mesh);
  validate(settings);
  validate(regions, scan);
  const Progress progress(context, Stage::mesh);
  const std::optional<Scan> buildings =
      settings.method == MeshMethod::building ? keepBuildingClass(scan) : std::nullopt;
  if (!buildings)
    return buildMesh(scan, regions, settings, progress);
  Regions refitted = refit(*buildings, regions);
  Meshing meshing = buildMesh(*buildings, refitted, settings, progress);
  meshing.refitted = std::move(refitted);
  return meshing;
}

} // namespace vsa_pcl
