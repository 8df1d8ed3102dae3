// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/partition/components.h>
#include <vsa_pcl/partition/flood.h>
#include <vsa_pcl/partition/merge.h>
#include <vsa_pcl/partition/switch.h>
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/segmentation/planes/creases.h>
#include <vsa_pcl/segmentation/planes/frame_regions.h>
#include <vsa_pcl/segmentation/planes/pixels.h>
#include <vsa_pcl/segmentation/planes/plane_iteration.h>
#include <vsa_pcl/segmentation/planes/warp.h>
#include <vsa_pcl/segmentation/planes/weak_regions.h>

namespace vsa_pcl {
namespace {

double
usualDepth(const Scan& frame)
{
  constexpr Index probes = 256;
  const Image& image = *frame.image;
  std::vector<double> depths;
  for (Index site = 0; site < image.pixelCount(); site += image.pixelCount() / probes)
    depths.push_back(image.camera().see(frame.sites()[site]).z());
  return quantile(depths, 0.5);
}

/// The frame's own space, and its noise there.
std::pair<ImageSpace, ImageNoise>
chooseSpace(const Scan& frame)
{
  // With depths this flat, a face that is seen at 85 degrees is no jump. Nor is noise
  // of so many pixels.
  constexpr double relief = 0.2;
  constexpr double most_noise = 0.6;
  const Camera& camera = frame.image->camera();
  const double depth = usualDepth(frame);
  const ImageNoise noise = measureTiles(frame, {camera, depth, relief});
  const double factor = noise.usual > most_noise ? most_noise / noise.usual : 1;
  return {{camera, depth, relief * factor},
          {noise.usual * factor, noise.nearness * factor, noise.growth}};
}

/// Settles the borders by distance and by the creases, and leaves each region
/// connected.
PlanarRegions
settle(const Partition<PlaneEnergy>& found, const PlanePlan& plan)
{
  constexpr int sweeps = 2;
  const PlaneEnergy energy = distanceEnergy(found.energy().cloud(), plan);
  Partition<PlaneEnergy> partition(energy, found.graph(), distancePenalties(plan));
  partition.adopt(found.proxies(), found.labels());
  relax(partition, sweeps);
  followCreases(partition);
  flood(partition, separateComponents(partition, plan.min_size));
  partition.updateProxies();
  return {partition.labels(), partition.proxies()};
}

/// Takes the planes, the tolerances and the cells' normals to the scan's space.
void
unmap(Labelling& labelling,
      const Labels& cell_labels,
      Cells cells,
      const Image& image,
      const ImageSpace& space,
      const PlanePlan& plan)
{
  constexpr Index pixels_per_normal = 64;
  labelling.tolerances.resize(labelling.planes.size());
  Indices firsts(cell_labels.size());
  // A region's tolerance is widest at its farthest and noisiest cell.
  std::vector<float> least(labelling.planes.size(),
                           std::numeric_limits<float>::infinity());
  for (Index cell = 0; cell < firsts.size(); ++cell) {
    firsts[cell] = image.start(cells.squares[cell].first_quad);
    if (const Label label = cell_labels[cell]; label != unassigned)
      least[label] = std::min(
          least[label], std::sqrt(plan.weight(cell)) * cells.cloud.points[cell].z());
  }
  for (Label label = 0; label < static_cast<Label>(least.size()); ++label)
    if (std::isfinite(least[label]))
      labelling.widen(
          label, plan.tolerance * space.stretch(labelling.planes[label], least[label]));
  for (Plane& plane : labelling.planes)
    plane = space.unmap(plane);
  labelling.normal_stride = pixels_per_normal;
  labelling.estimated_normal =
      [space, firsts = std::move(firsts), cloud = std::move(cells.cloud)](Index site) {
        const auto cell = std::upper_bound(firsts.begin() + 1, firsts.end(), site) -
                          firsts.begin() - 1;
        const Plane tangent{cloud.points[cell].cast<double>(),
                            cloud.normals[cell].cast<double>()};
        return space.unmapNormal(tangent).normalized().cast<float>().eval();
      };
}

} // namespace

Labelling
segmentFrame(const Scan& frame, const Settings& settings, const Context& context)
{
  auto [space, noise] = chooseSpace(frame);
  PlanePlan plan = makeFramePlan(settings, frame.image->pixelCount(), noise.usual);
  plan.relief = space.relief();
  noise.least = plan.toleratedNoise();
  Progress(context, Stage::neighbours)(0.2);
  Cells cells = makeCells(frame, space, noise);
  Progress(context, Stage::normals)(0.3);
  estimateMissingNormals(cells.cloud, cells.graph);

  const Progress progress(context, Stage::regions, 0.4, 0.9);
  progress(0);
  const PlaneEnergy energy = searchEnergy(cells.cloud, plan);
  Partition<PlaneEnergy> partition(energy, cells.graph, plan.penalties);
  std::vector<double> energies = iterateOnce(partition, plan, progress);
  partition.penalties.region = plan.evidence;
  merge(partition);
  joinWarpedRegions(partition, plan);
  dropWeakRegions(partition, plan.evidence);
  plan.weights = cells.cloud.weights = weighByResiduals(partition, plan);
  const PlanarRegions regions = settle(partition, plan);
  progress(1);

  Labelling labelling = labelPixels(regions, cells, frame, space, plan);
  unmap(labelling, regions.labels, std::move(cells), *frame.image, space, plan);
  labelling.energies = std::move(energies);
  labelling.min_size = plan.least_points;
  return labelling;
}

} // namespace vsa_pcl
