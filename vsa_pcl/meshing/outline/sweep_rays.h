// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/scene.h>

namespace vsa_pcl {

/// The lines of sight of a lidar that spins about z. They tell what lies between the
/// rings of a sweep, however far apart the rings land: each direction is taken to show
/// what the nearest ray hit.
class SweepRays {
public:
  /// Returns nothing unless the scan is such a sweep about its viewpoint. `labels` has
  /// each site's patch. All arguments must outlive the result.
  static std::optional<SweepRays>
  find(const Scan& scan, const Scene& scene, const Labels& labels);

  /// Returns the visibility of a patch's plane, or nothing if the viewpoint is too near
  /// the plane for the rays to tell. This object must outlive the result.
  std::optional<Visibility>
  visibilityOf(const PlanarPatch& patch) const;

private:
  SweepRays(const Scan& scan, const Scene& scene, const Labels& labels);

  /// Measures the angles between the rings. Returns false if the scan lines are
  /// not horizontal.
  bool
  measureGaps();

  /// Returns the angle between adjacent rings in a direction.
  double
  gapAt(const Eigen::Vector3d& direction) const;

  Evidence
  evidenceAt(const PlanarPatch& patch, const Eigen::Vector3d& place) const;

  Evidence
  evidenceAlong(const PlanarPatch& patch,
                const Eigen::Vector3d& from,
                const Eigen::Vector3d& to) const;

  /// The direction of the ray to a place, with the lidar's axis as z.
  Eigen::Vector3d
  toward(const Eigen::Vector3d& place) const
  {
    return upright_ * (place - viewpoint_).normalized();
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
  Eigen::Matrix3d upright_; ///< Takes the lidar's axis to z
  Indices sites_;           ///< For each point of the tree, its site
  BoxTree tree_;            ///< It holds the rays' unit directions
  /// The z of some directions, ascending, and the angle between the rings there.
  std::vector<std::pair<double, double>> gaps_;
};

} // namespace vsa_pcl
