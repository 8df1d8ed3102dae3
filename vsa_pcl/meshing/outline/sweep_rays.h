// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/scene.h>

namespace vsa_pcl {

/// The rays of a lidar that spins about z. They tell what lies between its rings,
/// however far apart those land: a direction shows what the nearest ray hit.
class SweepRays {
public:
  /// Nothing unless the scan lies in such rings about its viewpoint. The labels give
  /// each site's primitive. All must outlive the result.
  static std::optional<SweepRays>
  find(const Scan& scan, const Scene& scene, const Labels& labels);

  /// Nothing if the eye is too near the plane for its rays to tell. This must outlive
  /// the result.
  std::optional<Visibility>
  visibilityOf(const PlanarPatch& patch) const;

private:
  SweepRays(const Scan& scan, const Scene& scene, const Labels& labels);

  /// False if the scan lines are not level.
  bool
  measureGaps();

  /// The angle between the rings, in a direction.
  double
  gapAt(const Eigen::Vector3d& direction) const;

  Evidence
  evidenceAt(const PlanarPatch& patch, const Eigen::Vector3d& place) const;

  Evidence
  evidenceAlong(const PlanarPatch& patch,
                const Eigen::Vector3d& from,
                const Eigen::Vector3d& to) const;

  Eigen::Vector3d
  toward(const Eigen::Vector3d& place) const
  {
    return (place - viewpoint_).normalized();
  }

  Eigen::Vector3d
  at(Index site) const
  {
    return scene_.fromCloud(scan_.pointOf(site) + scan_.origin);
  }

  const Scan& scan_;
  const Scene& scene_;
  const Labels& labels_;
  Eigen::Vector3d viewpoint_;
  Indices sites_; ///< Of the tree's points
  BoxTree tree_;  ///< Of the directions
  /// The z of some directions, ascending, and the gap between the rings there
  std::vector<std::pair<double, double>> gaps_;
};

} // namespace vsa_pcl
