// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/scene.h>
#include <vsa_pcl/search/box_tree.h>

namespace vsa_pcl {

/// Finds what lies beside the primitives' borders.
class Contacts {
public:
  /// The scene must outlive this.
  explicit Contacts(const Scene& scene);
  Contacts(const Contacts&) = delete;
  Contacts&
  operator=(const Contacts&) = delete;

  /// How far a surfel on a border may be from the surface that it joins.
  static double
  contactRadius(const Surfel& surfel, double tolerance);

  /// The other primitives within reach of a surfel of this one. Points that are in none
  /// count as no_index.
  Indices
  find(Index patch, const Surfel& surfel) const;

  /// Whether a point is within reach of the scan, where the spacing is the usual one.
  bool
  isNear(const Eigen::Vector3d& point) const;

  /// A point's distance from the scan. Above 1 it is further than any gap that is
  /// usual.
  double
  relativeDistance(const Eigen::Vector3d& point) const;

  /// Narrow ones don't count.
  bool
  hasPatchNear(const Eigen::Vector3d& point, double radius) const;

private:
  Points
  collect();

  const Scene& scene_;
  Indices patches_;
  BoxTree tree_;
  Indices node_patches_; ///< Of each node: the primitive of all its points, if they
                         ///< have one
};

/// Where the scan ends.
struct FreeBorder {
  struct Sample {
    Eigen::Vector3d at;
    Eigen::Vector3d normal; ///< Of its primitive
    /// Away from its primitive, and as long as its share of the border
    Eigen::Vector3d outward;
  };

  std::vector<Sample> samples;
  double fraction = 0; ///< Of the length of all the primitives' borders
};

FreeBorder
findFreeBorder(const Scene& scene, const Contacts& contacts);

} // namespace vsa_pcl
