// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <pcl/types.h>

#include <Eigen/Core>

#include <array>
#include <string>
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
  /// horizontal. It needs no points on the walls, and takes
  /// ProxyMesher::setFootprints(). Give it the buildings' points alone,
  /// or their classes: see SegmentationBase::setForBuildings().
  BUILDING,
  /// A solid for each thing that stands on a floor, a table or another thing. Each has
  /// SOLID's guarantee, but those of things that touch may overlap. The supports and
  /// the walls get no face. See ProxyMesher::getObjects().
  OBJECTS
};

/// What a polygon of a building is.
enum class FaceKind { ROOF, WALL, GROUND };

/// A building of a cadastre, in the cloud's x and y.
struct Footprint {
  /// The outer ring and then the holes. Each may run either way, and may repeat
  /// vertices.
  using Polygon = std::vector<std::vector<Eigen::Vector2d>>;

  std::string id;                ///< It must be unique, and not empty
  std::vector<Polygon> polygons; ///< Each gets a solid
  std::string attributes = {};   ///< A JSON object for CityJSON, or empty
};

/// One solid of a mesh of buildings. Lengths are in the cloud's units.
struct Building {
  std::size_t first_polygon = 0; ///< Its polygons follow each other in the mesh
  std::size_t polygon_count = 0; ///< The number of its polygons
  double ground_height = 0;      ///< The z of its floor
  double height = 0;             ///< From its floor to its highest vertex
  double volume = 0;             ///< Of the solid
  double rms_distance = 0; ///< From its points, whether they are in a segment or not
  /// That of its footprint, or else "building_" and its number from 1.
  std::string id = {};
  bool is_fallback = false; ///< No roof could be made, so it is a flat block
  double coverage = 0;      ///< The share of its ground plan that has points
  std::string doubt =
      {}; ///< Why it is a poor model, in English. It is empty if it is not
};

/// A plane that objects stand on, or the floor. Lengths are in the cloud's units.
struct Support {
  Indices segments; ///< The coplanar segments that make it up, ascending
  /// a, b, c and d of the plane a x + b y + c z + d = 0, with a unit normal that points
  /// up.
  Eigen::Matrix<double, 4, 1, Eigen::DontAlign> plane{0, 0, 1, 0};
  /// The convex hull of its points, in that plane and anticlockwise from above, as
  /// pcl::ExtractPolygonalPrismData takes it.
  std::vector<Eigen::Vector3d> hull;
  bool is_floor = false; ///< Nothing was seen below it
};

/// The model of an object's solid.
enum class ObjectShape {
  BOX,      ///< A box, whose hidden faces lie where the visible ones end
  ROUND,    ///< A solid of revolution about a vertical axis
  IRREGULAR ///< The space between its highest points and its support
};

/// The smallest box around an object's solid. It is upright, unless that is a box that
/// leans.
struct OrientedBox {
  Eigen::Vector3d centre = Eigen::Vector3d::Zero(); ///< In the cloud's coordinates
  /// A rotation, whose columns run along its length, its width and its height.
  Eigen::Matrix3d axes = Eigen::Matrix3d::Identity();
  /// Its length, width and height. The length is no less than the width.
  Eigen::Vector3d size = Eigen::Vector3d::Zero();
};

/// A thing that stands on a support. Lengths are in the cloud's units.
struct Object {
  Indices indices;         ///< Its points, as ascending indices into the whole cloud
  std::size_t support = 0; ///< Its position in ProxyMesher::getSupports()
  ObjectShape shape = ObjectShape::IRREGULAR; ///< The model of its solid
  OrientedBox box;                            ///< The box around its solid
  double volume = 0;                          ///< Of its solid
  /// The share of its solid's surface, without the base, that lies on no points.
  double unsupported = 0;
  std::string inferred; ///< The parts of the solid that were not seen, in English
  /// Why its size and volume can't be trusted, in English. It is empty if they can.
  std::string doubt;
  std::size_t first_polygon = 0; ///< Its polygons follow each other in the mesh
  std::size_t polygon_count = 0; ///< The number of its polygons
};

/// A straight line in which the faces of two segments meet.
struct Edge {
  std::array<index_t, 2> segments{}; ///< Their numbers, ascending
  /// In the cloud's coordinates.
  std::array<Eigen::Vector3d, 2> ends{Eigen::Vector3d::Zero(), Eigen::Vector3d::Zero()};
  /// Between the faces, in degrees: 90 at a box's edge, and 180 where they are flat.
  double angle = 0;
  bool is_convex =
      false; ///< True for a ridge and false for a valley, seen from the front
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
  /// larger cloud, 10,000 evenly chosen points are measured. With OBJECTS, only the
  /// objects' points count.
  double mean_distance = 0;
  double max_distance = 0; ///< Among the same points
  /// The share of its area that lies on no points, from 2,000 places on it.
  double unsupported = 0;
};

} // namespace pcl::vsa
