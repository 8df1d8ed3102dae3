// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/regions.h>

namespace vsa_pcl {

/// The planar regions of an earlier scan, from which the search for the next scan's
/// starts. Where several partitions fit equally well, as on a curved wall, it then
/// stays with that one.
class WarmStart {
public:
  /// It keeps a bounded sample of the points.
  WarmStart(const Scan& scan, const Regions& regions);

  /// The same start for a scan whose points this motion takes to the earlier scan's.
  WarmStart
  seenFrom(const Eigen::Isometry3d& motion) const;

  /// For each point, which is given about an origin, the earlier region that it lies
  /// on, or `unassigned`. A region that most of its points have left gets none.
  Labels
  label(const Points& points, const Eigen::Vector3d& origin) const;

  /// By label, about that origin.
  std::vector<Plane>
  planes(const Eigen::Vector3d& origin) const;

private:
  struct Earlier {
    BoxTree tree;
    Labels labels;
    std::vector<Plane> planes;
    std::vector<double> tolerances;
    double reach = 0;
  };

  std::shared_ptr<const Earlier> earlier_; ///< About its scan's origin
  Eigen::Isometry3d motion_;               ///< From the next scan's input to there
};

} // namespace vsa_pcl
