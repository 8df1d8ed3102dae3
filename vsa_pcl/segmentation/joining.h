// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/regions.h>

// Joins the regions that were found in the overlapping tiles of a survey. A *piece* is
// a region of a single tile. Only the pieces' moments are needed, and not their points.

namespace vsa_pcl {

struct TilePiece {
  /// Of the points in its own tile, without those in the margin.
  double size = 0;
  Eigen::Vector3d centroid = Eigen::Vector3d::Zero();
  Eigen::Matrix3d covariance = Eigen::Matrix3d::Zero();
  /// Fitted to all its points.
  Eigen::Vector3d normal = Eigen::Vector3d::UnitZ();
  double tolerance = 0;
};

/// Two pieces of different tiles, and what they have of the points that the first's
/// tile shares with the second's.
struct TileOverlap {
  Index first = 0;
  Index second = 0;
  Index in_both = 0;
  Index in_first = 0;
  Index in_second = 0;
};

/// Sets the size, the centroid and the covariance of each piece from its points.
void
sumPieces(std::vector<TilePiece>& pieces,
          const std::vector<Eigen::Vector3d>& points,
          const Labels& labels);

/// Merges the pieces that overlap and are coplanar. Returns, for each, the first piece
/// of its region, which then describes the whole region.
Indices
joinPieces(std::vector<TilePiece>& pieces, std::vector<TileOverlap> overlaps);

} // namespace vsa_pcl
