// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane_basis.h>
#include <vsa_pcl/meshing/object.h>
#include <vsa_pcl/meshing/objects/clusters.h>

#include <optional>

// The three models of an object's solid. All coordinates are about its foot, with z as
// the height above its support.

namespace vsa_pcl::objects {

/// A cluster as the models see it.
struct Body {
  struct Face {
    Label region;
    Plane plane; ///< Through its centroid
    Vertices points;
  };

  Vertices points;
  Vertices smoothed;       ///< The same, projected onto the surfaces of their regions
  std::vector<Face> faces; ///< Its planar regions, largest first
  Points2 hull;            ///< Of the smoothed points
  double tolerance = 0;
  double simplicity = 1;
  /// Whether the support was seen within a radius of a place.
  std::function<bool(const Eigen::Vector2d&, double)> is_bare;
  /// Whether the sensor saw through a part of a solid.
  std::function<bool(const Mesh&)> is_seen_through;
};

struct Solid {
  ObjectShape shape;
  Mesh mesh; ///< Its first polygon is the base. Only a box gives its polygons regions
  std::string inferred = {};
  std::string doubt = {};
  Eigen::Vector3d up = Eigen::Vector3d::UnitZ(); ///< Only a box may lean
};

/// The simplest solid that a body's points lie on, and that no ray contradicts.
Solid
chooseSolid(const Body& body);

/// The box around a body. Its faces lie on the planes that were seen, and the others
/// where those end.
Solid
fitUprightBox(const Body& body);

/// The same, if the body's top is tilted and a box under it would rest on the support
/// with one edge.
std::optional<Solid>
fitLeaningBox(const Body& body);

/// Whether a body has the faces and the outline of its box, as far as those were seen.
/// Its points' distances from the box don't tell that, since a disc lies on a box's top
/// too.
bool
isRectangular(const Body& body, const Solid& box);

/// The solid of revolution about a vertical axis, if enough of an arc was seen.
std::optional<Solid>
fitRevolution(const Body& body);

/// The solid under the highest points of a body, if those cover an area.
std::optional<Solid>
fitHeightField(const Body& body);

} // namespace vsa_pcl::objects
