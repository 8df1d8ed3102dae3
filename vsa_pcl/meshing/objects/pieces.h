// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/regions.h>

namespace vsa_pcl::objects {

/// A *piece* is a region with the unassigned sites along its border, or a connected set
/// of the other unassigned sites. The first pieces are the regions, by label.
struct Piece {
  Indices sites;
  const Region* region = nullptr;
  Label group = unassigned; ///< See findPlaneGroups()
  double tolerance = 0;
};

/// Where two pieces touch.
struct Contact {
  Index first = 0;
  Index second = 0;
  Index size = 0;        ///< The number of pairs of neighbouring sites
  Eigen::Vector3d place; ///< Their mean, in the cloud's coordinates
};

/// A whole scan as pieces and their contacts.
struct Pieces {
  const Scan& scan;
  const Regions& regions;
  std::vector<Piece> list;
  Labels labels; ///< For each site its piece. A blank pixel or an outlier has none
  std::vector<Contact> contacts;

  /// In the cloud's coordinates.
  Eigen::Vector3d
  at(Index site) const
  {
    return scan.pointOf(site) + scan.origin;
  }

  /// The site's region, or null. Its piece may be a region that it only borders.
  const Region*
  regionOf(Index site) const
  {
    const Label label = regions.labels[scan.rows[site]];
    return label == unassigned ? nullptr : &regions.list[label];
  }

  /// The piece of the nearest site within a radius, or null.
  const Piece*
  findNear(const Eigen::Vector3d& point, double radius) const;

  /// Whether the surfaces of two regions run into each other, with no step between them
  /// and with normals whose cosine is above `min_cosine`.
  bool
  isSmooth(const Contact& contact, double min_cosine) const;
};

/// The normal of a region's surface near a point.
inline Eigen::Vector3d
normalAt(const Region& region, const Eigen::Vector3d& point)
{
  return region.curved ? region.curved->surface.normalAt(point) : region.plane.normal;
}

/// The scan and the regions must outlive the result. If `tolerance` is 0, each region
/// keeps its own.
Pieces
findPieces(const Scan& scan, const Regions& regions, double tolerance);

} // namespace vsa_pcl::objects
