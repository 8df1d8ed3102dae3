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
        return region.regular_plane != no_index ||
               (region.curved && region.curved->is_regular);
      });
}

/// Fits the regions again to those of their points that a smaller scan has.
Regions
refit(const Scan& scan, const Regions& regions)
{
  Labelling labelling = takeLabels(scan, regions.labels);
  keepCurvedSurfaces(labelling, regions, scan);
  Regions refitted = summarise(scan, std::move(labelling));
  for (std::size_t label = 0; label < refitted.list.size(); ++label)
    if (refitted.list[label].curved)
      refitted.list[label].curved = regions.list[label].curved;
  refitted.sought_curves = regions.sought_curves;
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
  require(!settings.isPapers() || !hasCurved(regions),
          "The paper's meshers need planar regions, but some are curved primitives.");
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
