// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/scan/scan.h>
#include <vsa_pcl/segmentation/curved_shape.h>

namespace vsa_pcl {

struct Region {
  Index size = 0; ///< In rows of the input. Only given labels leave one empty
  Moments sums;   ///< Of those rows, about the scan's origin
  /// In the input's coordinates, facing the side that was seen. See findPlanesToFlip().
  Plane plane;
  Eigen::Vector3d centroid = Eigen::Vector3d::Zero(); ///< In the input's coordinates
  /// How far its points may be from the plane. Where the segmenter set no limit, it
  /// spans the noise and the roughness of the flat regions.
  double tolerance = 0;
  /// The deviation of its points from the plane: the user's mean, or as they lie
  double noise = 0;
  double l21_error = 0; ///< NaN if labels were given, and a point has no normal
  double mean_squared_error = 0;
  double max_distance = 0;
  Indices neighbours; ///< Ascending
  /// If its plane has been made regular, a number that it shares with those that are
  /// coplanar
  Index regular_plane = no_index;
  /// Set if it is curved. Its distances are then from this surface, and `plane` is only
  /// one of its tangent planes.
  std::optional<CurvedShape> curved = {};

  Kind
  kind() const
  {
    return curved ? curved->kind() : Kind::plane;
  }

  bool
  hasPlane() const
  {
    return !curved && size > 0 && sums.spansPlane();
  }

  /// NaN unless it has a plane.
  Eigen::Vector3d
  normalOrNaN() const
  {
    return hasPlane()
               ? plane.normal
               : Eigen::Vector3d::Constant(std::numeric_limits<double>::quiet_NaN());
  }

  /// For users, to whom a curved region has no plane.
  Plane
  planeOrNaN() const
  {
    return curved ? Plane{centroid,
                          Eigen::Vector3d::Constant(
                              std::numeric_limits<double>::quiet_NaN())}
                  : plane;
  }

  /// For a point in the input's coordinates.
  double
  signedDistance(const Eigen::Vector3d& point) const
  {
    return curved ? curved->surface.signedDistance(point) : plane.signedDistance(point);
  }
};

/// A scan cut into regions.
struct Regions {
  Labels labels;                ///< For each row of the input
  std::vector<Region> list;     ///< By label
  std::vector<double> energies; ///< After each iteration
  double limit = 0;   ///< No labelled point is further from its plane; 0 for no limit
  Index min_size = 0; ///< As used
  bool sought_curves = false; ///< Whether the settings had curved primitives
};

/// Throws std::invalid_argument unless there is a label for each row of the scan, from
/// `unassigned` to below `count`.
void
validate(const Labels& labels, std::size_t count, const Scan& scan);

/// Throws std::invalid_argument unless these can be the regions of that scan.
void
validate(const Regions& regions, const Scan& scan);

bool
hasCurved(const Regions& regions);

/// The tolerance of the median labelled point's region, or 0 if there is none.
double
usualTolerance(const Regions& regions);

/// For each row, its signed distance from its region's surface, or NaN if it has no
/// region.
std::vector<float>
findSignedDistances(const Scan& scan, const Regions& regions);

/// For each label below `count` its positions in `labels`, ascending, and last those
/// that are unassigned.
std::vector<Indices>
listMembers(const Labels& labels, std::size_t count);

/// For each site, the label of its first row that has one.
Labels
labelSites(const Scan& scan, const Labels& labels);

} // namespace vsa_pcl
