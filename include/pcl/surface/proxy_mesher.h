// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/meshing/result.h>

#include <pcl/PointIndices.h>
#include <pcl/io/impl/vsa_file_description.h>
#include <pcl/segmentation/planar_region.h>
#include <pcl/segmentation/variational_shape_segmentation.h>
#include <pcl/surface/reconstruction.h>
#include <pcl/surface/vsa_mesh_types.h>

#include <optional>
#include <vector>

namespace pcl {

namespace vsa::detail {
/// What a mesher hands to saveMesh().
struct Meshed {
  vsa_pcl::Meshing meshing;
  vsa_pcl::Regions regions; ///< Those that it was made from, without the points' labels
};
} // namespace vsa::detail

/// Turns the planar regions of a cloud into a light polygon mesh, with a face for each.
///
/// \code
/// pcl::ProxyMesher<pcl::PointNormal> mesher;
/// mesher.setSegmentation(vsa); // Or setInputCloud() and setSegments()
/// pcl::PolygonMesh mesh;
/// mesher.reconstruct(mesh);
/// \endcode
///
/// A closed object becomes a watertight solid, and any other scan a surface with the
/// outlines and holes that were seen. On request, an airborne scan becomes closed
/// buildings, and a table or a floor the things on it: see vsa::MeshMethod. A polygon
/// has no holes, so a face with some is cut into a few polygons; getSegmentShapes() has
/// it whole.
///
/// An error, such as a bad setting, is reported by reconstruct(): it names the cause
/// through PCL_ERROR, and gives an empty mesh. The results of the last mesh are then
/// empty or zero, as they are before the first. Segments that get no face are named
/// through PCL_WARN, with the cause. Only the paper's methods use the search of
/// setSearchMethod().
///
/// Precompiled for PointXYZ, PointXYZI, PointXYZRGB, PointXYZRGBA, PointNormal,
/// PointXYZRGBNormal and PointXYZINormal. For other types, define PCL_NO_PRECOMPILE.
///
/// \ingroup surface
template <typename PointT>
class ProxyMesher : public SurfaceReconstruction<PointT> {
public:
  using Ptr = shared_ptr<ProxyMesher>;            ///< Shared pointer
  using ConstPtr = shared_ptr<const ProxyMesher>; ///< Shared pointer

  /// Takes the whole result of the segmenter's last extract(): its cloud and indices,
  /// its clusters as the segments, and their oriented planes and tolerances. So the
  /// viewpoint and the cloud info are the segmenter's, and the indices stay set until
  /// you set others. The result is shared, and stays as it is if the segmenter or the
  /// points change afterwards. Setting other segments, indices or another cloud sets it
  /// aside. A segmenter with no result is an error.
  template <typename NormalT>
  void
  setSegmentation(const VariationalShapeSegmentation<PointT, NormalT>& segmenter)
  {
    input_ = segmenter.segmented_cloud_;
    indices_ = segmenter.segmented_indices_
                   ? pcl::make_shared<Indices>(*segmenter.segmented_indices_)
                   : nullptr;
    fake_indices_ = false;
    segments_ = segmenter.makeClusters();
    if (segmenter.getCloudInfo().describe().size > 0)
      info_ = segmenter.getCloudInfo();
    handed_ = Handed{segmenter.getSegmented(), input_, indices_};
  }

  /// The regions, from any segmenter, with indices into the whole cloud. A point that
  /// is in several belongs to the first. All but the paper's methods cut a curved
  /// segment into planar patches, and give no face to one that has no area. No segment,
  /// or an index out of range, is an error.
  void
  setSegments(std::vector<PointIndices> segments)
  {
    segments_ = std::move(segments);
    handed_.reset();
  }

  /// As set.
  const std::vector<PointIndices>&
  getSegments() const
  {
    return segments_;
  }

  /// The default is vsa::MeshMethod::AUTO. A value that names no method is an error.
  void
  setMethod(vsa::MeshMethod method)
  {
    settings_.method = static_cast<vsa_pcl::MeshMethod>(method);
  }

  /// As set.
  vsa::MeshMethod
  getMethod() const
  {
    return static_cast<vsa::MeshMethod>(settings_.method);
  }

  /// For all but the paper's methods: how far the segments' points may be from their
  /// planes, in the cloud's units. Borders are simplified by as much. The default, 0,
  /// takes each region's own from setSegmentation(), or else chooses it from the
  /// segments. A negative or non-finite value is an error.
  void
  setDistanceThreshold(double distance)
  {
    settings_.tolerance = distance;
  }

  /// As set.
  double
  getDistanceThreshold() const
  {
    return settings_.tolerance;
  }

  /// For all but the paper's methods: above the default of 1 the mesh has fewer
  /// vertices, and below it a closer fit. It has no unit. A value that is not from 0.01
  /// to 100 is an error.
  void
  setSimplicity(double simplicity)
  {
    settings_.simplicity = simplicity;
  }

  /// As set.
  double
  getSimplicity() const
  {
    return settings_.simplicity;
  }

  /// For all but the paper's methods: whether faces that are parallel, orthogonal or
  /// coplanar within their own noise become exactly so. The default is false, but the
  /// planes of a segmenter that has made them regular stay so.
  void
  setRegularization(bool regularize)
  {
    regularize_ = regularize;
  }

  /// As set.
  bool
  getRegularization() const
  {
    return regularize_;
  }

  /// Whether to cut the faces into triangles, on the same vertices. The default is
  /// false.
  void
  setTriangulation(bool triangulate)
  {
    settings_.as_triangles = triangulate;
  }

  /// As set.
  bool
  getTriangulation() const
  {
    return settings_.as_triangles;
  }

  /// For BUILDING: the height of the floors along the up direction. By default, as with
  /// std::nullopt, each building stands on the ground's points around it, if
  /// setCloudInfo() tells them, and else on its lowest point. If it has none below its
  /// roofs, its floor lies just under those, and PCL_WARN says so. A non-finite value
  /// is an error.
  void
  setGroundHeight(std::optional<double> height)
  {
    settings_.ground = height;
  }

  /// As set.
  std::optional<double>
  getGroundHeight() const
  {
    return settings_.ground;
  }

  /// For BUILDING: a cadastre, as vsa::loadFootprints() reads it. Each polygon gets a
  /// solid, whose floor it is. PCL_WARN names those that get none. The default is none.
  /// An empty or repeated id is an error, and so are footprints that lie apart from the
  /// cloud, another method, and an up direction other than z.
  void
  setFootprints(const std::vector<vsa::Footprint>& footprints)
  {
    const auto own = std::make_shared<vsa_pcl::Footprints>();
    for (const auto& [id, polygons, attributes] : footprints)
      own->push_back({id, polygons, attributes});
    settings_.footprints = footprints.empty() ? nullptr : own;
  }

  /// As set.
  std::vector<vsa::Footprint>
  getFootprints() const
  {
    std::vector<vsa::Footprint> footprints;
    if (settings_.footprints)
      for (const auto& [id, polygons, attributes] : *settings_.footprints)
        footprints.push_back({id, polygons, attributes});
    return footprints;
  }

  /// For OPTIMIZATION: how firmly the planes keep their normals. It is the paper's
  /// w, for a model scaled so that its longest side is 2; the paper uses 1, which
  /// shrinks the mesh. The default, 0, weighs each region by its size so that its plane
  /// stays on its points. A negative or non-finite value is an error.
  void
  setNormalWeight(double weight)
  {
    settings_.normal_weight = weight;
  }

  /// As set.
  double
  getNormalWeight() const
  {
    return settings_.normal_weight;
  }

  /// For the paper's methods: regions meet where a point of one is among this number of
  /// nearest neighbours of a point of the other. The default is 8. Zero is an error.
  void
  setNumberOfNeighbours(unsigned int count)
  {
    settings_.neighbourhood.count = count;
  }

  /// As set.
  unsigned int
  getNumberOfNeighbours() const
  {
    return settings_.neighbourhood.count;
  }

  /// Where the sensor stood, in the cloud's coordinates: as for the segmenter, whose
  /// own holds after setSegmentation(). The default is the cloud's `sensor_origin_`. A
  /// non-finite value is an error.
  void
  setViewPoint(float x, float y, float z)
  {
    viewpoint_.emplace(x, y, z);
  }

  /// As set, or std::nullopt.
  std::optional<Eigen::Vector3f>
  getViewPoint() const
  {
    return viewpoint_;
  }

  /// Overrules the sensor that is recognised: as for the segmenter, whose own holds
  /// after setSegmentation(). The default is vsa::Sensor::AUTO.
  void
  setSensor(vsa::Sensor sensor)
  {
    sensor_ = sensor;
  }

  /// As set.
  vsa::Sensor
  getSensor() const
  {
    return sensor_;
  }

  /// The vertical, of any length, to which slopes, buildings and supports refer. The
  /// default is z or, after setSegmentation(), the segmenter's. If none is set, OBJECTS
  /// guesses it. A zero or non-finite vector is an error, and so is one that differs
  /// from that segmenter's.
  void
  setUpDirection(float x, float y, float z)
  {
    up_.emplace(x, y, z);
  }

  /// As set, or std::nullopt.
  std::optional<Eigen::Vector3f>
  getUpDirection() const
  {
    return up_;
  }

  /// What vsa::loadCloud() found beside the points: as for the segmenter, whose own
  /// holds after setSegmentation(). By default there is none.
  void
  setCloudInfo(vsa::CloudInfo info)
  {
    info_ = std::move(info);
  }

  /// As set.
  const vsa::CloudInfo&
  getCloudInfo() const
  {
    return info_;
  }

  /// The default, 0, uses all cores, or what OMP_NUM_THREADS says. The result is the
  /// same for every value. More than 1024 is an error.
  void
  setNumberOfThreads(unsigned int count)
  {
    threads_ = count;
  }

  /// As set.
  unsigned int
  getNumberOfThreads() const
  {
    return threads_;
  }

  /// Reports progress and can cancel, which gives an empty mesh. By default there is
  /// none, as with an empty function.
  void
  setProgressCallback(vsa::ProgressCallback callback)
  {
    progress_ = std::move(callback);
  }

  /// Builds the mesh, whose cloud holds the vertices as PointXYZ.
  ///
  /// \param[out] output Empty, with an error message that names the cause, for a null
  /// or empty cloud, bad indices, segments or settings, and when the regions give no
  /// face.
  void
  reconstruct(PolygonMesh& output) override;

  /// The same, as a cloud of vertices, of which only x, y and z are set, and their
  /// polygons.
  void
  reconstruct(pcl::PointCloud<PointT>& points,
              std::vector<Vertices>& polygons) override;

  /// The vertices of the last mesh, in the cloud's coordinates but as doubles. Far from
  /// the origin, floats are too coarse to keep its faces planar.
  const std::vector<Eigen::Vector3d>&
  getVertices() const
  {
    return result_.meshing.mesh.vertices;
  }

  /// For each polygon of the last mesh, the number of its segment. Every polygon of a
  /// SURFACE has one: a polygon that closes a crack has that of a neighbour. In a
  /// closed mesh, it is pcl::UNAVAILABLE for a polygon that stands on no segment's
  /// points.
  Indices
  getPolygonSegments() const;

  /// The polygons of the last SURFACE that only close a crack between segments,
  /// ascending. They don't lie in a segment's plane, and files give them the label 0.
  Indices
  getCrackPolygons() const;

  /// Whether each edge of the last mesh lies between two polygons that face the same
  /// side.
  bool
  isClosed() const
  {
    return vsa_pcl::isClosed(result_.meshing.mesh);
  }

  /// The method that made the last mesh, or AUTO if there is none.
  vsa::MeshMethod
  getUsedMethod() const
  {
    return static_cast<vsa::MeshMethod>(result_.meshing.method);
  }

  /// Why AUTO chose that method, in English for the user. Empty if it was set.
  const std::string&
  getMethodReason() const
  {
    return result_.meshing.reason;
  }

  /// The distance threshold of the last mesh in the cloud's units, as set or chosen. It
  /// is 0 with the paper's methods. For SOLID and SURFACE it is no less than half the
  /// points' spacing or 1/4000 of the segments' diagonal, whichever is smaller.
  double
  getUsedDistanceThreshold() const
  {
    return result_.meshing.tolerance;
  }

  /// The area and volume of the last mesh, and its distance from the cloud. If the
  /// volume rests on faces that lie on no points, PCL_WARN has said so.
  vsa::MeshMeasures
  getMeasures() const
  {
    const vsa_pcl::MeshMeasures& own = result_.meshing.measures;
    return {own.area, own.volume, own.mean_distance, own.max_distance, own.unsupported};
  }

  /// The buildings of the last mesh. There are none unless the method is BUILDING.
  /// Poor ones, and points that stand apart and give none, are named through PCL_WARN.
  std::vector<vsa::Building>
  getBuildings() const;

  /// The objects of the last mesh, by descending volume. There are none unless the
  /// method is OBJECTS. Those whose size is in doubt are named through PCL_WARN.
  std::vector<vsa::Object>
  getObjects() const;

  /// What those objects stand on, and the floor if it was seen.
  std::vector<vsa::Support>
  getSupports() const;

  /// The lines in which the faces of two segments meet in the last mesh.
  std::vector<vsa::Edge>
  getEdges() const;

  /// For each polygon of the last mesh, what it is of its building. Empty unless the
  /// method is BUILDING.
  std::vector<vsa::FaceKind>
  getPolygonKinds() const;

  /// For each segment of the last mesh, its outlines, area, slope and azimuth. There
  /// are none with the paper's methods.
  std::vector<vsa::SegmentShape>
  getSegmentShapes() const;

  /// For each segment of the last mesh, a pcl::PlanarRegion, as pipelines built on
  /// pcl::OrganizedMultiPlaneSegmentation take them. Its one contour is the outer ring
  /// of the segment's largest face. A segment without a face has an empty contour, a
  /// count of 0 and zeros for its plane. There are none with the paper's methods.
  std::vector<PlanarRegion<PointT>, Eigen::aligned_allocator<PlanarRegion<PointT>>>
  getPlanarRegions() const;

  /// \cond
  const vsa::detail::Meshed&
  getMeshed() const
  {
    return result_;
  }

protected:
  using SurfaceReconstruction<PointT>::input_;
  using SurfaceReconstruction<PointT>::indices_;
  using SurfaceReconstruction<PointT>::fake_indices_;
  using SurfaceReconstruction<PointT>::tree_;

  void
  performReconstruction(PolygonMesh& output) override;

  void
  performReconstruction(pcl::PointCloud<PointT>& points,
                        std::vector<Vertices>& polygons) override;

  std::string
  getClassName() const override
  {
    return "ProxyMesher";
  }
  /// \endcond

private:
  /// What setSegmentation() took, and the input that it holds for.
  struct Handed {
    std::shared_ptr<const vsa::detail::Segmented> segmented;
    typename pcl::PointCloud<PointT>::ConstPtr cloud;
    IndicesConstPtr indices;
  };

  std::shared_ptr<const vsa::detail::Segmented>
  findSegmented(vsa_pcl::Context& context) const;

  void
  buildMesh();

  template <typename VertexT>
  void
  copyMesh(pcl::PointCloud<VertexT>& points, std::vector<Vertices>& polygons) const;

  std::vector<PointIndices> segments_;
  std::optional<Handed> handed_;
  vsa_pcl::MeshSettings settings_;
  std::optional<Eigen::Vector3f> viewpoint_;
  vsa::Sensor sensor_ = vsa::Sensor::AUTO;
  std::optional<Eigen::Vector3f> up_;
  vsa::CloudInfo info_;
  bool regularize_ = false;
  unsigned int threads_ = 0;
  vsa::ProgressCallback progress_;
  vsa::detail::Meshed result_;
};

} // namespace pcl

#ifdef PCL_NO_PRECOMPILE
#include <pcl/surface/impl/proxy_mesher.hpp>
#endif
