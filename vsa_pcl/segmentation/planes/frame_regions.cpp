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

/// What both ways of segmenting a frame start from.
struct Frame {
  const Scan& scan;
  ImageSpace space;
  ImageNoise noise;
  PlanePlan plan; ///< In the ImageSpace
  Cells cells;

  Index
  firstSite(Index cell) const
  {
    return scan.image->start(cells.squares[cell].first_quad);
  }

  Index
  endSite(Index cell) const
  {
    const auto [first, side] = cells.squares[cell];
    return scan.image->start(first + side * side);
  }
};

Plane
tangentAt(const Cloud& cloud, Index cell)
{
  return {cloud.points[cell].cast<double>(), cloud.normals[cell].cast<double>()};
}

/// Chooses the tolerances in the ImageSpace, where the noise is even.
Labelling
segmentInImage(Frame& frame, const Progress& progress)
{
  auto& [scan, space, noise, plan, cells] = frame;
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

  Labelling labelling = labelPixels(regions, cells, scan, space, plan);
  labelling.energies = std::move(energies);
  labelling.min_size = plan.least_points;
  // A region's tolerance is widest at its farthest and noisiest cell.
  std::vector<float> least(regions.planes.size(),
                           std::numeric_limits<float>::infinity());
  for (Index cell = 0; cell < regions.labels.size(); ++cell)
    if (const Label label = regions.labels[cell]; label != unassigned)
      least[label] = std::min(
          least[label], std::sqrt(plan.weight(cell)) * cells.cloud.points[cell].z());
  labelling.tolerances.resize(least.size());
  for (Label label = 0; label < static_cast<Label>(least.size()); ++label) {
    Plane& plane = labelling.planes[label];
    if (std::isfinite(least[label]))
      labelling.widen(label, plan.tolerance * space.stretch(plane, least[label]));
    plane = space.unmap(plane);
  }
  return labelling;
}

/// The noise and the spacing at each cell, as lengths.
Buffer<LocalScale>
measureScales(const Frame& frame, const Settings& settings)
{
  const Cloud& image = frame.cells.cloud;
  Buffer<LocalScale> scales(image.points.size());
  forEachIndex(scales.size(), [&](Index cell) {
    const Plane tangent = tangentAt(image, cell);
    const double nearness = tangent.centre.z();
    const double spacing = std::sqrt(frame.space.pixelArea(tangent));
    const double noise =
        settings.noise.empty()
            ? frame.noise.measuredAt(nearness) * frame.space.stretch(tangent, nearness)
            : meanGivenNoise(
                  settings, frame.scan, frame.firstSite(cell), frame.endSite(cell));
    scales[cell] = {static_cast<float>(std::max(noise, Leaf::least_noise * spacing)),
                    static_cast<float>(spacing)};
  });
  return scales;
}

/// The cells in the scan's space, with sizes in pixels. Those that are planar stay so.
Cloud
unmapCells(const Frame& frame, const PlanePlan& plan)
{
  Cloud cloud = frame.cells.cloud;
  cloud.weights = plan.weights;
  forEachIndex(cloud.points.size(), [&](Index cell) {
    const Plane tangent = tangentAt(cloud, cell);
    const Eigen::Matrix3d derivative = frame.space.unmapDerivative(tangent.centre);
    const Plane unmapped = frame.space.unmap(tangent);
    cloud.points[cell] = unmapped.centre.cast<float>();
    cloud.normals[cell] = unmapped.normal.cast<float>();
    cloud.covariances[cell] =
        (derivative * cloud.covariance(cell) * derivative.transpose()).cast<float>();
    cloud.cells[cell] =
        plan.cellOf(cell, frame.endSite(cell) - frame.firstSite(cell), cell);
  });
  return cloud;
}

/// A user's tolerance or noise is a length, and a count goes with the errors as
/// lengths. So the cells are segmented in the scan's space, as any cloud's leaves are.
Labelling
segmentInScan(Frame& frame, const Settings& settings, const Progress& progress)
{
  // A camera's noise grows with range until it fills any tolerance. A face there is
  // found as a whole, and keeps the pixels that are within the tolerance.
  constexpr double least_in_noise = 3;
  const PlanePlan plan =
      makePlan(settings, frame.scan, measureScales(frame, settings), least_in_noise);
  Cloud cloud = unmapCells(frame, plan);
  const PlaneEnergy energy = searchEnergy(cloud, plan);
  Partition<PlaneEnergy> partition(energy, frame.cells.graph, plan.penalties);
  std::vector<double> energies = iterateOnce(partition, plan, progress);
  if (plan.regions == 0)
    iterateOnLeaves(partition, plan);
  if (plan.adapts) {
    joinWarpedRegions(partition, plan);
    dropWeakRegions(partition);
    cloud.weights = weighByResiduals(partition, plan);
  }
  const PlanarRegions regions = polish(partition, plan, {});
  progress(1);

  PlanarRegions mapped = regions;
  for (PlaneEnergy::Proxy& plane : mapped.planes)
    plane = frame.space.map(plane.cast<double>()).cast<float>();
  frame.plan.limited = plan.limited;
  frame.plan.penalties = plan.penalties;
  frame.plan.weights.resize(cloud.points.size());
  forEachIndex(cloud.points.size(), [&](Index cell) {
    if (const Label label = regions.labels[cell]; label != unassigned) {
      const double stretch = frame.space.stretch(mapped.planes[label].cast<double>(),
                                                 frame.cells.cloud.points[cell].z());
      frame.plan.weights[cell] = static_cast<float>(
          std::pow(frame.plan.tolerance * stretch / energy.toleranceAt(cell), 2));
    }
  });
  Labelling labelling =
      labelPixels(mapped, frame.cells, frame.scan, frame.space, frame.plan);
  labelling.planes = regions.planesInDoubles();
  labelling.energies = std::move(energies);
  setLimits(labelling, regions.labels, cloud, plan);
  return labelling;
}

/// Those that have the least size.
std::ptrdiff_t
countRegions(const Labelling& labelling)
{
  Indices sizes(labelling.planes.size());
  for (const Label label : labelling.labels)
    if (label != unassigned)
      ++sizes[label];
  return std::count_if(sizes.begin(), sizes.end(), [&](Index size) {
    return size >= labelling.min_size;
  });
}

void
addNormals(Labelling& labelling, Frame frame)
{
  constexpr Index pixels_per_normal = 64;
  Indices firsts(frame.cells.squares.size());
  for (Index cell = 0; cell < firsts.size(); ++cell)
    firsts[cell] = frame.firstSite(cell);
  labelling.normal_stride = pixels_per_normal;
  labelling.estimated_normal = [space = frame.space,
                                firsts = std::move(firsts),
                                cloud = std::move(frame.cells.cloud)](Index site) {
    const auto cell =
        std::upper_bound(firsts.begin() + 1, firsts.end(), site) - firsts.begin() - 1;
    return space.unmapNormal(tangentAt(cloud, cell)).normalized().cast<float>().eval();
  };
}

} // namespace

std::optional<Labelling>
segmentFrame(const Scan& scan, const Settings& settings, const Context& context)
{
  constexpr double negligible = 0.2; // In tolerances, as an RMS distance
  auto [space, noise] = chooseSpace(scan);
  const bool has_lengths =
      settings.tolerance > 0 || settings.regions > 0 || !settings.noise.empty();
  if (has_lengths && hasFineRelief(scan, space))
    return std::nullopt;
  PlanePlan plan = makeFramePlan(settings, scan.image->pixelCount(), noise.usual);
  plan.relief = space.relief();
  noise.least = plan.toleratedNoise();
  if (settings.tolerance > 0)
    noise.resolved = negligible * settings.tolerance / space.depthScale();
  Progress(context, Stage::neighbours)(0.2);
  Frame frame{scan, space, noise, plan, makeCells(scan, space, noise)};
  Progress(context, Stage::normals)(0.3);
  estimateMissingNormals(frame.cells.cloud, frame.cells.graph);

  const Progress progress(context, Stage::regions, 0.4, 0.9);
  progress(0);
  Labelling labelling = has_lengths && !frame.cells.squares.empty()
                            ? segmentInScan(frame, settings, progress)
                            : segmentInImage(frame, progress);
  if (settings.regions > 0 && countRegions(labelling) < settings.regions)
    return std::nullopt;
  addNormals(labelling, std::move(frame));
  return labelling;
}

} // namespace vsa_pcl
