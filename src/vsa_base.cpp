// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/segmentation/paper/eta.h>
#include <vsa_pcl/segmentation/segmentation.h>

#include <pcl/console/print.h>
#include <pcl/segmentation/impl/vsa_proxy.h>
#include <pcl/segmentation/vsa_base.h>

#include <cmath>

namespace pcl::vsa {
namespace {

struct Cancelled : std::exception {};

Stage
publicStage(vsa_pcl::Stage stage)
{
  if (stage == vsa_pcl::Stage::neighbours)
    return Stage::NEIGHBOURS;
  return stage == vsa_pcl::Stage::normals ? Stage::NORMALS : Stage::REGIONS;
}

} // namespace

double
computeMaxRegionError(double first_curvature, double second_curvature, int region_size)
{
  if (std::isfinite(first_curvature) && std::isfinite(second_curvature) &&
      region_size > 0)
    return vsa_pcl::paraboloidError(first_curvature, second_curvature, region_size);
  PCL_ERROR(
      "[pcl::vsa::computeMaxRegionError] A curvature is not finite, or the region "
      "size is not positive.\n");
  return std::numeric_limits<double>::quiet_NaN();
}

void
SegmentationBase::run(const vsa_pcl::CloudView& cloud,
                      const PCLHeader& header,
                      const Eigen::Vector3f& sensor_origin,
                      vsa_pcl::Search& search)
{
  const vsa_pcl::ThreadCount thread_count(threads_);
  settings_.viewpoint = viewpoint_.value_or(sensor_origin);
  vsa_pcl::Segmentation found;
  try {
    found = vsa_pcl::segment(
        cloud, settings_, search, [&](vsa_pcl::Stage stage, double share) {
          if (progress_ && !progress_(publicStage(stage), share))
            throw Cancelled();
        });
  } catch (const Cancelled&) {
    return;
  }

  results_.header = header;
  results_.labels.resize(found.labels.size());
  for (std::size_t i = 0; i < found.labels.size(); ++i)
    results_.labels[i] = found.labels[i] + 1;
  for (const vsa_pcl::RegionSummary& region : found.regions) {
    results_.proxies.push_back(detail::toProxy(region));
    results_.adjacency.emplace_back(region.neighbours.begin(), region.neighbours.end());
  }
  results_.energies = std::move(found.energies);
  results_.tolerance = found.tolerance;
  results_.min_size = found.min_size;
  results_.current = true;
  if (found.regions.empty())
    PCL_WARN("[pcl::VariationalShapeSegmentation::extract] The cloud holds no planar "
             "region. It may be too small or too rough for the tolerance and the "
             "cluster sizes.\n");
}

void
SegmentationBase::forgetResults()
{
  results_ = {};
}

bool
SegmentationBase::isCurrent() const
{
  return results_.current;
}

void
SegmentationBase::settingChanged()
{
  results_.current = false;
}

std::vector<PointIndices>
SegmentationBase::makeClusters() const
{
  std::vector<PointIndices> clusters(results_.proxies.size());
  for (std::size_t c = 0; c < clusters.size(); ++c) {
    clusters[c].header = results_.header;
    clusters[c].indices.reserve(results_.proxies[c].size);
  }
  for (std::size_t i = 0; i < results_.labels.size(); ++i)
    if (results_.labels[i] != 0)
      clusters[results_.labels[i] - 1].indices.push_back(static_cast<index_t>(i));
  return clusters;
}

std::vector<ModelCoefficients>
SegmentationBase::getModelCoefficients() const
{
  std::vector<ModelCoefficients> models(results_.proxies.size());
  for (std::size_t c = 0; c < models.size(); ++c) {
    const Proxy& proxy = results_.proxies[c];
    const Eigen::Vector3f normal = proxy.normal.cast<float>();
    models[c].header = results_.header;
    models[c].values = {
        normal.x(), normal.y(), normal.z(), static_cast<float>(proxy.offset)};
  }
  return models;
}

const std::vector<std::uint32_t>&
SegmentationBase::getLabels() const
{
  return results_.labels;
}

const std::vector<Proxy>&
SegmentationBase::getProxies() const
{
  return results_.proxies;
}

const std::vector<Indices>&
SegmentationBase::getAdjacency() const
{
  return results_.adjacency;
}

const std::vector<double>&
SegmentationBase::getEnergies() const
{
  return results_.energies;
}

double
SegmentationBase::getUsedDistanceThreshold() const
{
  return results_.tolerance;
}

uindex_t
SegmentationBase::getUsedMinClusterSize() const
{
  return results_.min_size;
}

} // namespace pcl::vsa
