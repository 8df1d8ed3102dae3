// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/geometry/primitive.h>

namespace vsa_pcl::tracking {

/// A piece of a surface, in bounded memory however often it is added to. It holds the
/// surface, the sums over its points, and one point for each voxel that it covers.
class Extent {
public:
  /// The voxels grow so that it never has more samples.
  static constexpr std::size_t max_samples = 1024;

  /// `samples` must not be empty. The centroid and the covariance are those of all
  /// `size` points, which lie within `tolerance` of the surface.
  Extent(const Primitive& surface,
         const Eigen::Vector3d& centroid,
         const Eigen::Matrix3d& covariance,
         double size,
         double tolerance,
         const Vertices& samples);

  /// A plane becomes the least-squares fit to both, with the more precise points
  /// counting for more. A curved surface is that of the better known of the two.
  void
  add(const Extent& other);

  /// The share of this extent that lies on the other, from 0 to 1. A place counts for
  /// the less the further off it is, and for nothing from `reach` on.
  double
  shareOn(const Extent& other, double reach) const;

  /// Whether one surface could hold both within their tolerances.
  bool
  continues(const Extent& other) const;

  bool
  isPlanar() const
  {
    return surface_.kind == Kind::plane;
  }

  /// It has a meaning only if it is planar.
  Plane
  plane() const
  {
    return surface_.tangentPlane(origin_ + sums_.centroid());
  }

  double
  tolerance() const
  {
    return tolerance_;
  }

  /// An estimate, from the spread of its samples.
  double
  area() const
  {
    return gap_ * gap_ * samples_.size();
  }

  /// It contains the samples, and the surface between them.
  const Eigen::AlignedBox3d&
  box() const
  {
    return box_;
  }

  /// They lie exactly on the surface.
  Vertices
  samples() const;

private:
  struct Sample {
    std::uint64_t voxel;
    Eigen::Vector3f point; ///< About the origin
  };

  Eigen::Vector3d
  pointOf(const Sample& sample) const
  {
    return origin_ + sample.point.cast<double>();
  }

  std::uint64_t
  voxelOf(const Eigen::Vector3f& point) const;

  void
  addSamples(const Vertices& points);

  /// Its sums about another origin.
  Moments
  sumsAbout(const Eigen::Vector3d& origin) const;

  Primitive surface_;
  Eigen::Vector3d origin_;
  /// Of the points as projected on their own scan's surface, about the origin, and
  /// weighted by the inverse square of their tolerance.
  Moments sums_;
  double tolerance_;
  double voxel_size_;
  double gap_ = 0;              ///< The typical distance between samples
  std::vector<Sample> samples_; ///< By ascending voxel
  Eigen::AlignedBox3d box_;
};

} // namespace vsa_pcl::tracking
