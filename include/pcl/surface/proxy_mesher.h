// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/meshing.h>

#include <pcl/PointIndices.h>
#include <pcl/surface/reconstruction.h>

#include <optional>
#include <vector>

namespace pcl {
namespace vsa {

/// How pcl::ProxyMesher finds its vertices.
enum class MeshMethod {
  /// The method that suits the cloud best. At present that is OPTIMIZATION.
  AUTO,
  /// Section 5.1 of the paper: where the regions' planes cross. Faces that come out
  /// warped, since more than three planes seldom meet in a point, are cut into
  /// triangles.
  INTERSECTION,
  /// Equation 9 of the paper: the planes tilt a little, so that every face is planar.
  OPTIMIZATION
};

} // namespace vsa

/// Turns the planar regions of a cloud into a light polygon mesh, with a face for each.
///
/// \code
/// pcl::ProxyMesher<pcl::PointNormal> mesher;
/// mesher.setInputCloud(cloud);
/// mesher.setSegments(clusters);
/// pcl::PolygonMesh mesh;
/// mesher.reconstruct(mesh);
/// \endcode
///
/// A vertex stands where three or more regions meet, and a face's vertices are sorted
/// around its centre. So the mesh is right for closed objects with star-shaped faces,
/// and rough for other clouds. A closed mesh faces outward; an open one faces the way
/// the cloud's normals do or, with none, the viewpoint.
///
/// Precompiled for PointXYZ, PointXYZI, PointXYZRGB, PointXYZRGBA, PointNormal,
/// PointXYZRGBNormal and PointXYZINormal. For other types, define PCL_NO_PRECOMPILE.
/// \ingroup surface
template <typename PointT>
class ProxyMesher : public SurfaceReconstruction<PointT> {
public:
  using Ptr = shared_ptr<ProxyMesher>;            ///< Shared pointer
  using ConstPtr = shared_ptr<const ProxyMesher>; ///< Shared pointer

  /// The regions, from any segmenter, with indices into the whole cloud. A point that
  /// is in several belongs to the first. No segment, or an index out of range, is an
  /// error.
  void
  setSegments(std::vector<PointIndices> segments)
  {
    segments_ = std::move(segments);
  }

  /// As set.
  const std::vector<PointIndices>&
  getSegments() const
  {
    return segments_;
  }

  /// The default is vsa::MeshMethod::AUTO.
  void
  setMethod(vsa::MeshMethod method)
  {
    method_ = method;
  }

  /// As set.
  vsa::MeshMethod
  getMethod() const
  {
    return method_;
  }

  /// For the optimisation: how firmly the planes keep their normals. It is the paper's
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

  /// Regions meet where a point of one is among so many nearest of a point of the
  /// other. The default is 8. Zero is an error.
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

  /// Where the sensor stood. The default is the cloud's `sensor_origin_`. A non-finite
  /// value is an error.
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

  /// Builds the mesh, whose cloud holds the vertices as PointXYZ.
  /// \param[out] output Empty, with an error message that names the cause, for a null
  /// or empty
  ///   cloud, bad indices, segments or settings, and when the regions give no face.
  void
  reconstruct(PolygonMesh& output) override;

  /// The same, as a cloud of vertices, of which only x, y and z are set, and their
  /// polygons.
  void
  reconstruct(pcl::PointCloud<PointT>& points,
              std::vector<Vertices>& polygons) override;

  /// The vertices of the last mesh in double precision. Far from the origin, floats are
  /// too coarse to keep its faces planar.
  const std::vector<Eigen::Vector3d>&
  getVertices() const
  {
    return mesh_.vertices;
  }

  /// For each polygon of the last mesh, the number of its segment.
  Indices
  getPolygonSegments() const
  {
    return {mesh_.regions.begin(), mesh_.regions.end()};
  }

  /// Whether each edge of the last mesh lies between two polygons that face the same
  /// side.
  bool
  isClosed() const
  {
    return vsa_pcl::isClosed(mesh_);
  }

protected:
  /// \cond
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
  void
  buildMesh();

  template <typename VertexT>
  void
  copyMesh(pcl::PointCloud<VertexT>& points, std::vector<Vertices>& polygons) const;

  std::vector<PointIndices> segments_;
  vsa::MeshMethod method_ = vsa::MeshMethod::AUTO;
  vsa_pcl::MeshSettings settings_;
  std::optional<Eigen::Vector3f> viewpoint_;
  unsigned int threads_ = 0;
  vsa_pcl::Mesh mesh_;
};

} // namespace pcl

#ifdef PCL_NO_PRECOMPILE
#include <pcl/surface/impl/proxy_mesher.hpp>
#endif
