// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/regions.h>
#include <vsa_pcl/segmentation/settings.h>

#include <pcl/ModelCoefficients.h>
#include <pcl/PointIndices.h>
#include <pcl/io/vsa_cloud_info.h>
#include <pcl/segmentation/vsa_types.h>

#include <memory>
#include <optional>
#include <vector>

namespace pcl {
class ProxyTracker;
} // namespace pcl

namespace pcl::vsa {

namespace detail {
/// What a segmenter hands to a mesher or a tracker.
struct Segmented {
  vsa_pcl::Scan scan;
  vsa_pcl::Regions regions;
};
} // namespace detail

/// The settings and results of pcl::VariationalShapeSegmentation that do not depend on
/// the point type. A setter changes nothing but its own setting. An error, which is a
/// bad value or settings that contradict each other, is reported by extract(): it names
/// the cause through PCL_ERROR, and gives no cluster.
///
/// \ingroup segmentation
class PCL_EXPORTS SegmentationBase {
public:
  /// \name What to ask for
  /// @{

  /// Asks for few regions, with every labelled point within this distance of its plane,
  /// in the cloud's units. The default, 0, chooses one for each region or, if a number
  /// of regions is set, sets no limit. A negative or non-finite value is an error, and
  /// so is one under a ten-millionth of the cloud's extent.
  void
  setDistanceThreshold(double distance);

  /// As set. For the one that was chosen, see getUsedDistanceThreshold().
  double
  getDistanceThreshold() const;

  /// An upper bound on the distance thresholds that are chosen, in the cloud's units. A
  /// region whose noise needs less gets less. The default, 0, sets none. A negative or
  /// non-finite value is an error, and so is a distance threshold, a number of regions
  /// or the paper's method beside it.
  void
  setMaxDistanceThreshold(double distance);

  /// As set.
  double
  getMaxDistanceThreshold() const;

  /// Your own noise, for each point of the whole cloud: the standard deviation of its
  /// distance from the surface, in the cloud's units. It takes the place of the noise
  /// that is measured, which is the default. Another count, a negative or non-finite
  /// value for a valid point, or a distance threshold or the paper's method beside it
  /// is an error.
  void
  setPointNoise(std::vector<float> noise);

  /// As set.
  const std::vector<float>&
  getPointNoise() const;

  /// Asks for this number of regions, fitted as well as possible; there are fewer only
  /// if the cloud allows no more. The default, 0, leaves it open. A negative value is
  /// an error.
  void
  setNumberOfRegions(int count);

  /// As set.
  int
  getNumberOfRegions() const;

  /// The kinds of curved regions that are found beside planar ones; see
  /// allPrimitiveTypes(). The default is none. A value that names no kind is an error,
  /// and so is a number of regions or the paper's method beside a curved kind.
  void
  setPrimitiveTypes(std::vector<PrimitiveType> types);

  /// As set.
  const std::vector<PrimitiveType>&
  getPrimitiveTypes() const;

  /// Whether planes that are parallel, orthogonal or coplanar within their own noise
  /// become exactly so. pcl::ProxyMesher keeps them so. Likewise, axes become parallel,
  /// orthogonal or coaxial, and radii equal. A point that is then beyond the distance
  /// threshold loses its label. The default is false. The paper's method beside it is
  /// an error.
  void
  setRegularization(bool regularize);

  /// As set.
  bool
  getRegularization() const;

  /// Whether the regions are meant for MeshMethod::BUILDING, as with the tools'
  /// `-method building`. Of a LAS file with class 6 among others, only that class is
  /// then used, unless classes were chosen. The default is false.
  void
  setForBuildings(bool for_buildings);

  /// As set.
  bool
  getForBuildings() const;

  /// Asks for the paper's method, with each region's L2,1 error at most eta. With unit
  /// weights, eta has no unit and grows with the number of points; see
  /// computeMaxRegionError(). The default is std::nullopt. A negative or NaN value is
  /// an error, and so is a distance threshold or a number of regions beside it.
  void
  setMaxRegionError(std::optional<double> eta);

  /// As set.
  std::optional<double>
  getMaxRegionError() const;

  /// The fewest points in a region. The default, 0, chooses it from the cloud; for the
  /// paper's method it is 1, and the points of smaller regions are left unassigned. A
  /// value above the largest size is an error.
  void
  setMinClusterSize(uindex_t size);

  /// As set. For the one that was chosen, see getUsedMinClusterSize().
  uindex_t
  getMinClusterSize() const;

  /// The points of larger regions are left unassigned, as by pcl::RegionGrowing. By
  /// default there is no limit. Zero is an error.
  void
  setMaxClusterSize(uindex_t size);

  /// As set.
  uindex_t
  getMaxClusterSize() const;

  /// @}
  /// \name How to work
  /// @{

  /// Connects each point to this number of nearest neighbours, not counting itself. The
  /// default is 8; many more let regions leak across thin walls. Zero is an error.
  void
  setNumberOfNeighbours(unsigned int count);

  /// As set.
  unsigned int
  getNumberOfNeighbours() const;

  /// Connects each point to all within this distance, in the cloud's units, instead of
  /// the nearest ones. The default, 0, is off. A negative or non-finite value is an
  /// error.
  void
  setRadiusSearch(double radius);

  /// As set.
  double
  getRadiusSearch() const;

  /// Where the sensor stood, in the cloud's coordinates: planes without given normals
  /// face the side that is seen from there. The default is the cloud's `sensor_origin_`
  /// or, if that lies as far away as the zero of a map, the sky. A non-finite value is
  /// an error.
  void
  setViewPoint(float x, float y, float z);

  /// As set, or std::nullopt.
  std::optional<Eigen::Vector3f>
  getViewPoint() const;

  /// Overrules the sensor that is recognised. The default is Sensor::AUTO. If the
  /// points of a Sensor::CAMERA are not a camera's pixels, Sensor::NONE holds, and
  /// PCL_WARN says so. A value that names no sensor is an error.
  void
  setSensor(Sensor sensor);

  /// Sets the sensor, the distance threshold and the smallest cluster size at once, as
  /// getUsedChoices() gave them for another cloud.
  void
  setChoices(const Choices& choices);

  /// As set. For the one that was recognised, see getUsedSensor().
  Sensor
  getSensor() const;

  /// The vertical, of any length. It tells where the sky is and, for a mesher that
  /// takes this segmentation, what buildings and supports refer to. So do slopes. The
  /// default is z. A zero or non-finite vector is an error.
  void
  setUpDirection(float x, float y, float z);

  /// As set.
  Eigen::Vector3f
  getUpDirection() const;

  /// What loadCloud() found beside the points. Noise, withheld points and classes that
  /// were not chosen then get no region, each region faces the scanners that saw it,
  /// and buildings stand on the ground's points. It is for the cloud as it was loaded:
  /// another number of points is an error. By default there is none.
  void
  setCloudInfo(CloudInfo info);

  /// As set.
  const CloudInfo&
  getCloudInfo() const;

  /// The default, 0, uses all cores, or what OMP_NUM_THREADS says. The result is the
  /// same for every value. More than 1024 is an error.
  void
  setNumberOfThreads(unsigned int count);

  /// As set.
  unsigned int
  getNumberOfThreads() const;

  /// Reports progress and can cancel, which gives empty output. By default there is
  /// none, as with an empty function.
  void
  setProgressCallback(ProgressCallback callback);

  /// @}
  /// \name The paper's method
  /// It runs when eta or seeds are set; without eta it neither splits nor merges. With
  /// no seeds, every point is one. A connected component that holds no seed gets one.
  /// Weights, the classical iteration, and split or merge turned off are errors with
  /// another method.
  /// @{

  /// Starts from these points of the cloud. The default is none. An index that is not
  /// that of a valid point to segment is an error.
  void
  setSeeds(const Indices& seeds);

  /// As set.
  Indices
  getSeeds() const;

  /// Starts from this number of random points, or from all if there are no more. The
  /// default is 0. A negative value is an error, and so is setSeeds() beside it.
  void
  setNumberOfSeeds(int count);

  /// As set.
  int
  getNumberOfSeeds() const;

  /// The number from which random seeds are drawn. Any will do; the default is 0.
  void
  setRandomSeed(unsigned int seed);

  /// As set.
  unsigned int
  getRandomSeed() const;

  /// The default is Weighting::UNIT. With Weighting::AREA, eta is in squared cloud
  /// units.
  void
  setWeighting(Weighting weighting);

  /// As set.
  Weighting
  getWeighting() const;

  /// Your own weights, one for each point of the whole cloud. The default is none.
  /// Another count, a negative or non-finite weight, or Weighting::AREA beside them is
  /// an error.
  void
  setPointWeights(std::vector<float> weights);

  /// As set.
  const std::vector<float>&
  getPointWeights() const;

  /// The default is Iteration::SWITCH.
  void
  setIteration(Iteration iteration);

  /// As set.
  Iteration
  getIteration() const;

  /// Whether regions above eta are split. The default is true; without it, they may
  /// stay.
  void
  setSplitFlag(bool split);

  /// As set.
  bool
  getSplitFlag() const;

  /// Whether regions are merged where the result is within eta. The default is true.
  void
  setMergeFlag(bool merge);

  /// As set.
  bool
  getMergeFlag() const;

  /// Stops after this number of iterations at the latest; the regions are still
  /// connected and within eta. The default is 300. A value below 1 is an error.
  void
  setMaximumIterations(int count);

  /// As set.
  int
  getMaximumIterations() const;

  /// @}
  /// \name Results of the last extract()
  /// They are empty or zero before the first, and after one that failed or was
  /// cancelled.
  /// @{

  /// For each point of the whole cloud: 1 + the number of its cluster, or 0 if it has
  /// none.
  const std::vector<std::uint32_t>&
  getLabels() const;

  /// The plane and the errors of each cluster.
  const std::vector<Proxy>&
  getProxies() const;

  /// The kind and the dimensions of each cluster.
  const std::vector<Primitive>&
  getPrimitives() const;

  /// The plane a x + b y + c z + d = 0 of each cluster, with the input's header. A
  /// curved cluster has the layout of its SacModel instead:
  /// - SACMODEL_CYLINDER: a point on the axis, the axis and the radius;
  /// - SACMODEL_SPHERE: the centre and the radius;
  /// - SACMODEL_CONE: the apex, the axis and the half angle in radians;
  /// - SACMODEL_TORUS: the radius, the minor radius, the centre and the axis.
  std::vector<ModelCoefficients>
  getModelCoefficients() const;

  /// For each point of the whole cloud, its signed distance from its cluster's plane or
  /// primitive, in the cloud's units. It is positive on the side that Proxy::normal
  /// points to, and NaN for a point without a cluster.
  std::vector<float>
  getDistances() const;

  /// For each cluster, the numbers of the adjacent clusters, ascending.
  const std::vector<Indices>&
  getAdjacency() const;

  /// The energy after each iteration. For the paper's method that is the sum of the
  /// L2,1 errors, and the first iteration is the flood from the seeds.
  const std::vector<double>&
  getEnergies() const;

  /// The distance threshold that held, set or chosen, in the cloud's units, or 0 if
  /// there was no limit. Of those that were chosen it is the largest; each Proxy has
  /// its own.
  double
  getUsedDistanceThreshold() const;

  /// The smallest cluster size that held, set or chosen, in points.
  uindex_t
  getUsedMinClusterSize() const;

  /// The sensor that held, set or recognised. It is Sensor::AUTO only with no result.
  Sensor
  getUsedSensor() const;

  /// The sensor, the usual distance threshold and the smallest cluster size that held.
  Choices
  getUsedChoices() const;

  /// @}

protected:
  /// \cond
  SegmentationBase() = default;
  ~SegmentationBase() = default;
  SegmentationBase(const SegmentationBase&) = default;
  SegmentationBase&
  operator=(const SegmentationBase&) = default;

  /// Throws what the engine does.
  void
  run(vsa_pcl::ScanView view,
      const PCLHeader& header,
      const vsa_pcl::Neighbourhood& neighbourhood);

  void
  forgetResults();

  /// Whether the last run ended with results, and no setting has been changed since.
  bool
  isCurrent() const;

  void
  settingChanged();

  std::vector<PointIndices>
  makeClusters() const;

  /// For each label from 0, as 0xRRGGBB.
  std::vector<std::uint32_t>
  makeColours() const;

  /// Null if there is no result.
  std::shared_ptr<const detail::Segmented>
  getSegmented() const;

  /// \endcond

private:
  friend class pcl::ProxyTracker;

  struct Results {
    PCLHeader header;
    std::vector<std::uint32_t> labels;
    std::vector<Proxy> proxies;
    std::vector<Primitive> primitives;
    std::vector<Indices> adjacency;
    std::vector<double> energies;
    std::shared_ptr<const detail::Segmented> segmented;
    bool current = false;
  };

  vsa_pcl::Settings&
  editSettings();

  vsa_pcl::Settings settings_;
  std::optional<Eigen::Vector3f> viewpoint_;
  std::vector<PrimitiveType> primitive_types_;
  Sensor sensor_ = Sensor::AUTO;
  std::optional<Eigen::Vector3f> up_;
  CloudInfo info_;
  bool for_buildings_ = false;
  unsigned int threads_ = 0;
  ProgressCallback progress_;
  Results results_;
  vsa_pcl::BufferStore buffers_;
};

} // namespace pcl::vsa
