// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <Eigen/Core>

#include <array>
#include <vector>

namespace pcl::vsa {

/// How pcl::ProxyMesher builds its mesh.
enum class MeshMethod {
  /// SOLID if the cloud shows all sides of an object, and else SURFACE. With a normal
  /// weight, it is OPTIMIZATION.
  AUTO,
  /// Section 5.1 of the paper: vertices stand where the regions' planes cross. Faces
  /// that come out warped, since more than three planes seldom meet in a point, are cut
  /// into triangles. It is right only for closed objects with star-shaped faces.
  INTERSECTION,
  /// Equation 9 of the paper: as INTERSECTION, but the planes tilt a little, so that
  /// every face is planar.
  OPTIMIZATION,
  /// The solid that the regions enclose: closed, manifold, facing outward and free of
  /// self-intersections, with planar, simple polygons. It needs no normals, and closes
  /// an underside that was not scanned. A cloud that encloses nothing is an error.
  SOLID,
  /// What was scanned of each region, with its holes, joined where regions meet: an
  /// oriented manifold of planar, simple polygons that don't intersect. Each faces the
  /// way its region does: see Proxy::normal. Narrow polygons close the cracks.
  SURFACE,
  /// For airborne scans with z up: a solid for each separate building, with SOLID's
  /// guarantee. Roofs lie on their planes, walls are vertical, and the floor is
  /// horizontal. It needs no points on the walls. Give it the buildings' points alone,
  /// or their classes: see SegmentationBase::setForBuildings().
  BUILDING
};

/// What a polygon of a building is.
enum class FaceKind { ROOF, WALL, GROUND };

/// One solid of a mesh of buildings. Lengths are in the cloud's units.
struct Building {
  std::size_t first_polygon = 0; ///< Its polygons follow each other in the mesh
  std::size_t polygon_count = 0; ///< The number of its polygons
  double ground_height = 0;      ///< The z of its floor
  double height = 0;             ///< From its floor to its highest vertex
  double volume = 0;             ///< Of the solid
  double rms_distance = 0; ///< From its points, whether they are in a segment or not
};

/// The boundary of one face.
struct Outline {
  /// The vertices in order. The first is not repeated.
  using Ring = std::vector<Eigen::Vector3d>;

  Ring outer;              ///< Anticlockwise, seen from the front
  std::vector<Ring> holes; ///< Clockwise
};

/// What a segment has become in the mesh. Lengths are in the cloud's units, and all is
/// zero or empty for a segment without a face. A curved segment has its facets as
/// faces, and NaN for its normal, rectangle, slope and azimuth.
struct SegmentShape {
  /// One for each face, largest first.
  std::vector<Outline> outlines;
  /// Of all its faces, without their holes.
  double area = 0;
  /// The unit normal of the largest face. It is oriented as the segment's Proxy is,
  /// unless a solid had to flip it to face outward.
  Eigen::Vector3d normal = Eigen::Vector3d::Zero();
  /// The minimum-area rectangle around the outlines, in the plane of the largest. Its
  /// corners run anticlockwise, and the first two end a long side.
  std::array<Eigen::Vector3d, 4> rectangle{Eigen::Vector3d::Zero(),
                                           Eigen::Vector3d::Zero(),
                                           Eigen::Vector3d::Zero(),
                                           Eigen::Vector3d::Zero()};
  /// In degrees: 0 for a horizontal plane and 90 for a wall.
  double slope = 0;
  /// In degrees from 0 to 360, clockwise from north: the way downhill or, above a slope
  /// of 85, the way that the normal points. North is y, once the shortest rotation has
  /// taken the up direction to z.
  double azimuth = 0;
};

/// A mesh's size, and how well it fits. Lengths are in the cloud's units.
struct MeshMeasures {
  double area = 0;   ///< Of all its polygons
  double volume = 0; ///< 0 unless it is closed
  /// From the cloud's points to the mesh, whether they are in a segment or not. Of a
  /// larger cloud, 10,000 evenly chosen points are measured.
  double mean_distance = 0;
  double max_distance = 0; ///< Among the same points
};

} // namespace pcl::vsa
