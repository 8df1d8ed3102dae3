// SPDX-License-Identifier: BSD-3-Clause
#include <pcl/segmentation/vsa_base.h>

namespace pcl::vsa {

void
SegmentationBase::setDistanceThreshold(double distance)
{
  editSettings().tolerance = distance;
}

double
SegmentationBase::getDistanceThreshold() const
{
  return settings_.tolerance;
}

void
SegmentationBase::setMaxDistanceThreshold(double distance)
{
  editSettings().max_tolerance = distance;
}

double
SegmentationBase::getMaxDistanceThreshold() const
{
  return settings_.max_tolerance;
}

void
SegmentationBase::setPointNoise(std::vector<float> noise)
{
  editSettings().noise = std::move(noise);
}

const std::vector<float>&
SegmentationBase::getPointNoise() const
{
  return settings_.noise;
}

void
SegmentationBase::setNumberOfRegions(int count)
{
  editSettings().regions = count;
}

int
SegmentationBase::getNumberOfRegions() const
{
  return settings_.regions;
}

void
SegmentationBase::setPrimitiveTypes(std::vector<PrimitiveType> types)
{
  settingChanged();
  primitive_types_ = std::move(types);
}

const std::vector<PrimitiveType>&
SegmentationBase::getPrimitiveTypes() const
{
  return primitive_types_;
}

void
SegmentationBase::setRegularization(bool regularize)
{
  editSettings().regularize = regularize;
}

bool
SegmentationBase::getRegularization() const
{
  return settings_.regularize;
}

void
SegmentationBase::setMaxRegionError(std::optional<double> eta)
{
  editSettings().paper.max_error = eta;
}

std::optional<double>
SegmentationBase::getMaxRegionError() const
{
  return settings_.paper.max_error;
}

void
SegmentationBase::setMinClusterSize(uindex_t size)
{
  editSettings().min_size = size;
}

uindex_t
SegmentationBase::getMinClusterSize() const
{
  return settings_.min_size;
}

void
SegmentationBase::setMaxClusterSize(uindex_t size)
{
  editSettings().max_size = size;
}

uindex_t
SegmentationBase::getMaxClusterSize() const
{
  return settings_.max_size;
}

void
SegmentationBase::setNumberOfNeighbours(unsigned int count)
{
  editSettings().neighbourhood.count = count;
}

unsigned int
SegmentationBase::getNumberOfNeighbours() const
{
  return settings_.neighbourhood.count;
}

void
SegmentationBase::setRadiusSearch(double radius)
{
  editSettings().neighbourhood.radius = radius;
}

double
SegmentationBase::getRadiusSearch() const
{
  return settings_.neighbourhood.radius;
}

void
SegmentationBase::setNumberOfSeeds(int count)
{
  editSettings().paper.seed_count = count;
}

int
SegmentationBase::getNumberOfSeeds() const
{
  return settings_.paper.seed_count;
}

void
SegmentationBase::setRandomSeed(unsigned int seed)
{
  editSettings().paper.random_seed = seed;
}

unsigned int
SegmentationBase::getRandomSeed() const
{
  return settings_.paper.random_seed;
}

void
SegmentationBase::setSplitFlag(bool split)
{
  editSettings().paper.split = split;
}

bool
SegmentationBase::getSplitFlag() const
{
  return settings_.paper.split;
}

void
SegmentationBase::setMergeFlag(bool merge)
{
  editSettings().paper.merge = merge;
}

bool
SegmentationBase::getMergeFlag() const
{
  return settings_.paper.merge;
}

void
SegmentationBase::setMaximumIterations(int count)
{
  editSettings().paper.max_iterations = count;
}

int
SegmentationBase::getMaximumIterations() const
{
  return settings_.paper.max_iterations;
}

void
SegmentationBase::setSeeds(const Indices& seeds)
{
  editSettings().paper.seeds.assign(seeds.begin(), seeds.end());
}

Indices
SegmentationBase::getSeeds() const
{
  return {settings_.paper.seeds.begin(), settings_.paper.seeds.end()};
}

void
SegmentationBase::setWeighting(Weighting weighting)
{
  editSettings().paper.area_weights = weighting == Weighting::AREA;
}

Weighting
SegmentationBase::getWeighting() const
{
  return settings_.paper.area_weights ? Weighting::AREA : Weighting::UNIT;
}

void
SegmentationBase::setPointWeights(std::vector<float> weights)
{
  editSettings().paper.weights = std::move(weights);
}

const std::vector<float>&
SegmentationBase::getPointWeights() const
{
  return settings_.paper.weights;
}

void
SegmentationBase::setIteration(Iteration iteration)
{
  editSettings().paper.classical = iteration == Iteration::CLASSICAL;
}

Iteration
SegmentationBase::getIteration() const
{
  return settings_.paper.classical ? Iteration::CLASSICAL : Iteration::SWITCH;
}

void
SegmentationBase::setViewPoint(float x, float y, float z)
{
  viewpoint_.emplace(x, y, z);
  settingChanged();
}

std::optional<Eigen::Vector3f>
SegmentationBase::getViewPoint() const
{
  return viewpoint_;
}

void
SegmentationBase::setChoices(const Choices& choices)
{
  setSensor(choices.sensor);
  setDistanceThreshold(choices.distance_threshold);
  setMinClusterSize(choices.min_cluster_size);
}

void
SegmentationBase::setSensor(Sensor sensor)
{
  sensor_ = sensor;
  settingChanged();
}

Sensor
SegmentationBase::getSensor() const
{
  return sensor_;
}

void
SegmentationBase::setUpDirection(float x, float y, float z)
{
  up_.emplace(x, y, z);
  settingChanged();
}

Eigen::Vector3f
SegmentationBase::getUpDirection() const
{
  return up_.value_or(Eigen::Vector3f::UnitZ());
}

void
SegmentationBase::setCloudInfo(CloudInfo info)
{
  info_ = std::move(info);
  settingChanged();
}

const CloudInfo&
SegmentationBase::getCloudInfo() const
{
  return info_;
}

void
SegmentationBase::setForBuildings(bool for_buildings)
{
  for_buildings_ = for_buildings;
  settingChanged();
}

bool
SegmentationBase::getForBuildings() const
{
  return for_buildings_;
}

void
SegmentationBase::setNumberOfThreads(unsigned int count)
{
  threads_ = count;
}

unsigned int
SegmentationBase::getNumberOfThreads() const
{
  return threads_;
}

void
SegmentationBase::setProgressCallback(ProgressCallback callback)
{
  progress_ = std::move(callback);
}

vsa_pcl::Settings&
SegmentationBase::editSettings()
{
  settingChanged();
  return settings_;
}

} // namespace pcl::vsa
