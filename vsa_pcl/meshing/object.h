// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>
#include <vsa_pcl/geometry/plane.h>

#include <string>

// What MeshMethod::objects finds beside its mesh.

namespace vsa_pcl {

/// See pcl::vsa::Support.
struct Support {
  Label group = unassigned; ///< See findPlaneGroups()
  Indices regions;          ///< Ascending
  Plane plane;              ///< It faces up
  Vertices hull;            ///< Anticlockwise, seen from above
  bool is_floor = false;
};

/// As pcl::vsa::ObjectShape.
enum class ObjectShape { box, round, irregular };

inline const char*
nameOf(ObjectShape shape)
{
  constexpr const char* names[] = {"box", "round", "irregular"};
  return names[static_cast<int>(shape)];
}

/// See pcl::vsa::OrientedBox.
struct OrientedBox {
  Eigen::Vector3d centre = Eigen::Vector3d::Zero();
  Eigen::Matrix3d axes = Eigen::Matrix3d::Identity(); ///< One in each column
  Eigen::Vector3d size = Eigen::Vector3d::Zero();
};

/// See pcl::vsa::Object.
struct Object {
  Index size = 0;    ///< In rows of the input
  Index support = 0; ///< Its position among the supports
  ObjectShape shape = ObjectShape::irregular;
  OrientedBox box;
  double volume = 0;
  double unsupported = 0;  ///< Without its base
  std::string inferred;    ///< For the user: the parts that were not seen
  std::string doubt;       ///< Why its size can't be trusted, to follow "since"
  Index first_polygon = 0; ///< Its polygons follow each other in the mesh
  Index polygon_count = 0;
};

struct Objects {
  std::vector<Object> list; ///< By descending volume
  Labels labels;            ///< For each row its position in the list, or `unassigned`
  std::vector<Support> supports;
  Eigen::Vector3d up = Eigen::Vector3d::UnitZ(); ///< The normal of the largest support
  /// Nothing stood on a plane with the usual up direction, so another was taken.
  bool is_up_doubtful = false;
  Index left_out = 0; ///< The points above a support that belong to no object
};

} // namespace vsa_pcl
