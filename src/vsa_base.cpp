// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/attitude.h>
#include <vsa_pcl/segmentation/paper/eta.h>
#include <vsa_pcl/segmentation/plane_groups.h>
#include <vsa_pcl/vsa.h>

#include <pcl/segmentation/impl/vsa_colours.h>
#include <pcl/segmentation/impl/vsa_input.hpp>
#include <pcl/segmentation/vsa_base.h>

#include <cmath>

namespace pcl::vsa {
namespace {

Primitive
toPrimitive(const vsa_pcl::CurvedShape& shape)
{
  const vsa_pcl::DimensionErrors errors = shape.errors();
  return {static_cast<PrimitiveType>(shape.kind()),
          shape.centre,
          shape.axis,
          shape.radius,
          shape.half_angle,
          shape.minor_radius,
          shape.length,
          shape.arc,
          shape.isConcave(),
          errors.centre,
          errors.axis,
          errors.radius,
          errors.half_angle,
          errors.minor_radius};
}

Eigen::VectorXd
toCoefficients(const Proxy& proxy, const Primitive& own)
{
  const double angle = own.half_angle * vsa_pcl::CurvedShape::degree;
  switch (own.type) {
  case PrimitiveType::CYLINDER:
    return (Eigen::VectorXd(7) << own.centre, own.axis, own.radius).finished();
  case PrimitiveType::SPHERE:
    return (Eigen::VectorXd(4) << own.centre, own.radius).finished();
  case PrimitiveType::CONE:
    return (Eigen::VectorXd(7) << own.centre - own.radius / std::tan(angle) * own.axis,
            own.axis,
            angle)
        .finished();
  case PrimitiveType::TORUS:
    return (Eigen::VectorXd(8) << own.radius, own.minor_radius, own.centre, own.axis)
        .finished();
  default:
    return (Eigen::VectorXd(4) << proxy.normal, proxy.offset).finished();
  }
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
SegmentationBase::run(vsa_pcl::ScanView view,
                      const PCLHeader& header,
                      const vsa_pcl::Neighbourhood& neighbourhood)
{
  const vsa_pcl::BufferStore::Use use(buffers_);
  vsa_pcl::Context context = detail::makeContext(threads_, progress_);
  vsa_pcl::Settings settings = settings_;
  settings_.start.reset(); // It is for one scan
  settings.neighbourhood = neighbourhood;
  for (const PrimitiveType type : primitive_types_)
    settings.primitives.add(static_cast<vsa_pcl::Kind>(type));
  const auto segmented = std::make_shared<detail::Segmented>();
  view.for_buildings = for_buildings_;
  view.sensor = static_cast<vsa_pcl::Sensor>(sensor_);
  if (up_)
    view.up = up_->cast<double>();
  segmented->scan = vsa_pcl::prepare(view, context);
  const vsa_pcl::Regions& regions = segmented->regions =
      vsa_pcl::segment(segmented->scan, settings, context);

  Results results;
  results.header = header;
  results.labels.resize(regions.labels.size());
  for (std::size_t i = 0; i < regions.labels.size(); ++i)
    results.labels[i] = regions.labels[i] + 1;
  const vsa_pcl::Labels groups = findPlaneGroups(regions.list);
  for (const vsa_pcl::Region& region : regions.list) {
    const vsa_pcl::Attitude attitude =
        vsa_pcl::attitudeOf(region.normalOrNaN(), segmented->scan.up);
    const vsa_pcl::Plane plane = region.planeOrNaN();
    results.primitives.push_back(region.curved ? toPrimitive(*region.curved)
                                               : Primitive());
    results.proxies.push_back({plane.normal,
                               plane.offset(),
                               region.centroid,
                               region.size,
                               region.l21_error,
                               region.mean_squared_error,
                               region.max_distance,
                               region.noise,
                               regions.limit > 0 ? region.tolerance : 0,
                               attitude.slope,
                               attitude.dip_direction,
                               groups[results.proxies.size()]});
    results.adjacency.emplace_back(region.neighbours.begin(), region.neighbours.end());
  }
  results.energies = regions.energies;
  results.segmented = segmented;
  results.current = true;
  results_ = std::move(results);
  buffers_.dropIdle();
  if (const std::string& warning = segmented->scan.warning; !warning.empty())
    PCL_WARN("[pcl::VariationalShapeSegmentation::extract] %s\n", warning.c_str());
  if (regions.list.empty())
    PCL_WARN("[pcl::VariationalShapeSegmentation::extract] The cloud holds no planar "
             "region. It may be too small or too rough for the tolerance and the "
             "cluster sizes.\n");
}

void
SegmentationBase::forgetResults()
{
  const vsa_pcl::BufferStore::Use use(buffers_);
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

std::vector<std::uint32_t>
SegmentationBase::makeColours() const
{
  return results_.segmented ? detail::colourRegions(results_.segmented->regions)
                            : detail::Colours();
}

std::shared_ptr<const detail::Segmented>
SegmentationBase::getSegmented() const
{
  return results_.segmented;
}

std::vector<ModelCoefficients>
SegmentationBase::getModelCoefficients() const
{
  std::vector<ModelCoefficients> models(results_.proxies.size());
  for (std::size_t c = 0; c < models.size(); ++c) {
    const Eigen::VectorXf values =
        toCoefficients(results_.proxies[c], results_.primitives[c]).cast<float>();
    models[c].header = results_.header;
    models[c].values.assign(values.data(), values.data() + values.size());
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

const std::vector<Primitive>&
SegmentationBase::getPrimitives() const
{
  return results_.primitives;
}

std::vector<float>
SegmentationBase::getDistances() const
{
  return results_.segmented ? findSignedDistances(results_.segmented->scan,
                                                  results_.segmented->regions)
                            : std::vector<float>();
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
  return results_.segmented ? results_.segmented->regions.limit : 0;
}

uindex_t
SegmentationBase::getUsedMinClusterSize() const
{
  return results_.segmented ? results_.segmented->regions.min_size : 0;
}

Choices
SegmentationBase::getUsedChoices() const
{
  if (!results_.segmented)
    return {};
  const vsa_pcl::Choices used =
      choicesOf(results_.segmented->scan, results_.segmented->regions);
  return {static_cast<Sensor>(used.sensor), used.tolerance, used.min_size};
}

std::ostream&
operator<<(std::ostream& stream, const Choices& choices)
{
  return stream << vsa_pcl::Choices{static_cast<vsa_pcl::Sensor>(choices.sensor),
                                    choices.distance_threshold,
                                    static_cast<vsa_pcl::Index>(
                                        choices.min_cluster_size)}
                       .toText();
}

Sensor
SegmentationBase::getUsedSensor() const
{
  return results_.segmented ? static_cast<Sensor>(results_.segmented->scan.sensor)
                            : Sensor::AUTO;
}

} // namespace pcl::vsa
