// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/scene.h>
#include <vsa_pcl/search/box_tree.h>

namespace vsa_pcl {

/// Proximity queries on the scene's surfels and outliers. They tell what is adjacent to
/// a patch's border, and how far a point is from the scan.
class Contacts {
public:
  /// The scene must outlive this object.
  explicit Contacts(const Scene& scene);
  Contacts(const Contacts&) = delete;
  Contacts&
  operator=(const Contacts&) = delete;

  /// Returns how far a surfel on a border may be from a surface that is adjacent to it.
  static double
  contactRadius(const Surfel& surfel, double tolerance);

  /// Returns the other patches within the contact radius of one of this patch's
  /// surfels. Outliers appear as no_index.
  Indices
  find(Index patch, const Surfel& surfel) const;

  /// Whether a point is within the contact radius of the scan, at the scene's
  /// typical spacing.
  bool
  isNear(const Eigen::Vector3d& point) const;

  /// Returns a point's distance from the scan, relative to the widest usual gap between
  /// points. Above 1, the point is further away than such a gap.
  double
  relativeDistance(const Eigen::Vector3d& point) const;

  /// Whether a patch has a surfel within the radius. Narrow patches don't count.
  bool
  hasPatchNear(const Eigen::Vector3d& point, double radius) const;

private:
  Points
  collect();

  const Scene& scene_;
  Indices patches_;
  BoxTree tree_;
  /// For each node of the tree, the patch of all its points, if they have the same.
  Indices node_patches_;
};

/// The parts of the patches' borders to which nothing is adjacent: there the scan ends.
struct FreeBorder {
  struct Sample {
    Eigen::Vector3d at;
    Eigen::Vector3d normal; ///< The normal of its patch
    /// It points away from the patch, and is as long as the sample's step along
    /// the border.
    Eigen::Vector3d outward;
  };

  std::vector<Sample> samples;
  double fraction = 0; ///< Its length, relative to that of all the patches' borders
};

FreeBorder
findFreeBorder(const Scene& scene, const Contacts& contacts);

} // namespace vsa_pcl
