// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/tracking/tracker.h>

#include <pcl/PolygonMesh.h>
#include <pcl/segmentation/vsa_base.h>
#include <pcl/surface/vsa_mesh_types.h>

namespace pcl {
namespace vsa {

/// One plane of pcl::ProxyTracker's map, in the map's frame.
struct MapPlane {
  std::uint32_t id = 0; ///< As in pcl::ProxyTracker::getIds()
  /// Of unit length, toward the side that was seen.
  Eigen::Vector3d normal = Eigen::Vector3d::UnitZ();
  double offset = 0;  ///< The d of normal . p + d = 0
  uindex_t scans = 0; ///< In how many it was seen
  /// One for each face, largest first. There is none while too little has been seen.
  std::vector<Outline> outlines;
};

} // namespace vsa

/// Gives the regions of scan after scan ids that they keep, and with poses adds their
/// planes up to a map.
///
/// \code
/// pcl::ProxyTracker tracker;
/// for (const auto& [cloud, pose] : scans) {
///   vsa.setInputCloud(cloud);
///   tracker.warmStart(vsa, pose); // Optional
///   vsa.extract(clusters);
///   tracker.update(vsa, pose);
///   const std::vector<std::uint32_t>& ids = tracker.getIds(); // For each cluster
/// }
/// \endcode
///
/// It does no odometry. Without poses, the sensor must move little between scans.
///
/// \ingroup segmentation
class PCL_EXPORTS ProxyTracker {
public:
  using Ptr = shared_ptr<ProxyTracker>;            ///< Shared pointer
  using ConstPtr = shared_ptr<const ProxyTracker>; ///< Shared pointer

  /// Lets the segmenter's next extract() start from the last scan's clusters, where
  /// they still fit. Borders that could lie anywhere, as on a curved wall, then stay in
  /// place. It changes nothing for a depth frame, a number of regions or the paper's
  /// method.
  void
  warmStart(vsa::SegmentationBase& segmenter) const;

  /// The same for a scan with a pose. It is an error if that is no rigid motion.
  void
  warmStart(vsa::SegmentationBase& segmenter, const Eigen::Affine3d& pose) const;

  /// Takes the result of a segmenter's last extract() as the next scan.
  ///
  /// \return False, with an error message, if the segmenter has no result or if earlier
  /// scans had poses. The tracks then stay as they were, and getIds() is empty.
  bool
  update(const vsa::SegmentationBase& segmenter);

  /// The same with the pose that takes the scan's points to the map. It is an error if
  /// that is no rigid motion, or if earlier scans had none.
  bool
  update(const vsa::SegmentationBase& segmenter, const Eigen::Affine3d& pose);

  /// For each cluster of the last scan, its id from 1. Pieces of what was one cluster
  /// share its id. No id is issued twice.
  const std::vector<std::uint32_t>&
  getIds() const;

  /// Every plane so far, by ascending id. It meshes them for their outlines, which
  /// takes far longer than an update(). It is empty, with an error message, if the
  /// scans had no poses.
  std::vector<vsa::MapPlane>
  getMap() const;

  /// The same, and the map as an open mesh.
  std::vector<vsa::MapPlane>
  getMap(PolygonMesh& mesh) const;

  /// Forgets all planes, as after a jump of the poses. Their ids are not used again.
  void
  reset();

private:
  bool
  track(const vsa::SegmentationBase& segmenter,
        const std::optional<Eigen::Matrix4d>& pose);

  vsa_pcl::Tracker tracker_;
  std::vector<std::uint32_t> ids_;
};

} // namespace pcl
