// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <pcl/pcl_base.h>
#include <pcl/point_types.h>
#include <pcl/search/search.h>
#include <pcl/segmentation/vsa_base.h>

#include <type_traits>

namespace pcl {

template <typename PointT>
class ProxyMesher;

/// Cuts a point cloud into a few connected planar regions, by variational shape
/// approximation: M. Skrodzki, E. Zimmermann and K. Polthier, "Variational Shape
/// Approximation of Point Set Surfaces", Computer Aided Geometric Design 80, 2020.
///
/// \code
/// pcl::VariationalShapeSegmentation<pcl::PointNormal> vsa;
/// vsa.setInputCloud(cloud);
/// std::vector<pcl::PointIndices> clusters;
/// vsa.extract(clusters);
/// \endcode
///
/// The settings and most results are those of pcl::vsa::SegmentationBase. The normals
/// are those of setInputNormals(), or else the cloud's own. Any that are missing, zero
/// or not finite are estimated. Points that are not finite get no region.
///
/// Precompiled for PointXYZ, PointXYZI, PointXYZRGB and PointXYZRGBA with Normal, and
/// for PointNormal, PointXYZRGBNormal and PointXYZINormal with Normal or themselves.
/// For other types, define PCL_NO_PRECOMPILE.
///
/// \ingroup segmentation
template <typename PointT,
          typename NormalT =
              std::conditional_t<traits::has_normal_v<PointT>, PointT, Normal>>
class VariationalShapeSegmentation : public PCLBase<PointT>,
                                     public vsa::SegmentationBase {
public:
  using Ptr = shared_ptr<VariationalShapeSegmentation>;            ///< Shared pointer
  using ConstPtr = shared_ptr<const VariationalShapeSegmentation>; ///< Shared pointer
  using KdTree = search::Search<PointT>;  ///< Any search, by pcl::RegionGrowing's name
  using KdTreePtr = typename KdTree::Ptr; ///< Shared pointer to a search
  /// Shared pointer to a cloud of normals
  using NormalConstPtr = typename pcl::PointCloud<NormalT>::ConstPtr;

  /// One normal for each point of the whole cloud, of any length. The default is none.
  /// Another count is an error.
  void
  setInputNormals(const NormalConstPtr& normals)
  {
    normals_ = normals;
    settingChanged();
  }

  /// As set.
  NormalConstPtr
  getInputNormals() const
  {
    return normals_;
  }

  /// The search that finds the neighbours; extract() sets its input cloud. The default,
  /// null, stands for a built-in tree that finds the same neighbours as
  /// pcl::search::KdTree, faster.
  void
  setSearchMethod(const KdTreePtr& search)
  {
    search_ = search;
    settingChanged();
  }

  /// As set.
  KdTreePtr
  getSearchMethod() const
  {
    return search_;
  }

  /// Segments the cloud, or the part of it that setIndices() names.
  ///
  /// \param[out] clusters The regions, largest first, with ascending indices into the
  /// whole cloud. Empty, with an error message that names the cause, for a null or
  /// empty cloud, for indices that are empty or out of range, and for a bad setting.
  void
  extract(std::vector<PointIndices>& clusters);

  /// The region of one point. It segments first if the cloud, the indices or a setting
  /// has been replaced since the last extract().
  ///
  /// \param[in] index An index into the whole cloud. One out of range is an error.
  /// \param[out] cluster Empty if the point has no region.
  void
  getSegmentFromPoint(index_t index, PointIndices& cluster);

  /// The points of the last extract() with their labels: 1 + the number of the cluster,
  /// or 0 for none. Null, with an error message, if there is no result.
  pcl::PointCloud<PointXYZL>::Ptr
  getLabeledCloud() const;

  /// The points of the last extract(), coloured by region and grey where they have
  /// none. The colours are the same on every run, and those of neighbours differ
  /// clearly. Null, with an error message, if there is no result.
  pcl::PointCloud<PointXYZRGB>::Ptr
  getColoredCloud() const;

protected:
  /// \cond
  using PCLBase<PointT>::input_;
  using PCLBase<PointT>::indices_;
  using PCLBase<PointT>::fake_indices_;
  /// \endcond

private:
  friend class ProxyMesher<PointT>;

  void
  segment(const char* method);

  template <typename OutputT, typename Paint>
  typename pcl::PointCloud<OutputT>::Ptr
  paintCloud(const char* method, const Paint& paint) const;

  NormalConstPtr normals_;
  KdTreePtr search_;
  typename pcl::PointCloud<PointT>::ConstPtr segmented_cloud_;
  IndicesConstPtr segmented_indices_;
};

} // namespace pcl

#ifdef PCL_NO_PRECOMPILE
#include <pcl/segmentation/impl/variational_shape_segmentation.hpp>
#endif
