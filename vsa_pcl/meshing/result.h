// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/attitude.h>
#include <vsa_pcl/geometry/mesh.h>
#include <vsa_pcl/geometry/plane.h>
#include <vsa_pcl/meshing/face_edges.h>
#include <vsa_pcl/meshing/object.h>
#include <vsa_pcl/meshing/settings.h>
#include <vsa_pcl/segmentation/regions.h>

#include <array>
#include <stdexcept>
#include <string>

namespace vsa_pcl {

/// See pcl::vsa::MeshMeasures.
struct MeshMeasures {
  double area = 0;
  double volume = 0;
  double mean_distance = 0;
  double max_distance = 0;
  double unsupported = 0;
  double missed = 0; ///< The share of the points that are in a region, but far from it
};

/// A region's faces as data. See pcl::vsa::SegmentShape.
struct RegionShape {
  /// For each face, largest first: the outer ring, then the holes.
  std::vector<std::vector<Vertices>> outlines;
  double area = 0;
  Eigen::Vector3d normal = Eigen::Vector3d::Zero();
  std::array<Eigen::Vector3d, 4> rectangle{normal, normal, normal, normal};
  Attitude attitude = {};

  Index size = 0; ///< The points that lie in its planar pieces, and their spread
  Eigen::Vector3d centroid = Eigen::Vector3d::Zero();
  Eigen::Matrix3d covariance = Eigen::Matrix3d::Zero();
};

/// Regions that have points, but have lost a face or got none.
struct Omission {
  std::string cause; ///< For the user, to follow "since"
  Indices regions;   ///< Ascending
};

/// As pcl::vsa::FaceKind.
enum class FaceKind { roof, wall, ground };

inline const char*
nameOf(FaceKind kind)
{
  constexpr const char* names[] = {"roof", "wall", "ground"};
  return names[static_cast<int>(kind)];
}

/// See pcl::vsa::Building.
struct Building {
  struct Face {
    FaceKind kind;
    Label region;
    std::vector<Vertices> rings; ///< The outer one, then the holes
    /// The points of its region that lie on it
    Index size = 0;
    Eigen::Vector3d centroid = Eigen::Vector3d::Zero();
    double mean_squared_error = 0;
  };

  const char*
  model() const
  {
    return is_fallback ? "fallback" : "full";
  }

  std::vector<Face> faces;
  Index first_polygon = 0; ///< Its polygons follow each other in the mesh
  Index polygon_count = 0;
  Index size = 0; ///< Its points
  double ground = 0;
  double height = 0;
  double volume = 0;
  double rms_distance = 0;
  /// No point tells the ground, so the floor lies just under the roofs.
  bool is_ground_guessed = false;
  std::string id = {}; ///< The parts of one footprint follow each other, and share it
  std::string attributes = {};
  bool is_fallback = false;
  double coverage = 0;
  std::string doubt = {}; ///< Why it is a poor model, to follow "since"
};

/// A footprint, or points that stand apart from all others, that gave no building.
struct FailedBuilding {
  Eigen::Vector3d place;
  Index size = 0;
  std::string cause;   ///< For the user, to follow "since"
  std::string id = {}; ///< Of its footprint
};

/// Thrown if a scan gives no building at all.
struct NoBuilding : std::invalid_argument {
  explicit NoBuilding(const std::string& why)
  : NoBuilding("The points give no building, since " + why + ".", why)
  {}

  NoBuilding(const std::string& message, std::string why)
  : std::invalid_argument(message)
  , cause(std::move(why))
  {}

  std::string cause; ///< As that of a FailedBuilding
};

/// All in the cloud's coordinates, with z in the unit of x and y.
struct Meshing {
  Mesh mesh;
  Mesh triangles; ///< The same surface on the same vertices
  /// Set if the mesher used only the buildings' class of the regions' points. These are
  /// the regions that it then fitted to those points, under the same labels.
  std::optional<Regions> refitted;
  MeshMethod method = MeshMethod::automatic; ///< As used
  std::string reason;                        ///< Why it was chosen, if it was
  double tolerance = 0;                      ///< As used; 0 with the paper's methods
  Eigen::Vector3d up = Eigen::Vector3d::UnitZ(); ///< The scan's
  std::vector<RegionShape> shapes;               ///< None with the paper's methods
  /// For each region, its plane. A closed mesh faces outward, whichever side was seen,
  /// and turns them with it. A curved region has a tangent plane, which tells that too.
  std::vector<Plane> planes;
  std::vector<Omission> omissions;
  std::vector<FaceEdge> edges;
  MeshMeasures measures;
  Objects objects;                 ///< With that method only
  std::vector<Building> buildings; ///< With that method only, as is the rest
  std::vector<FaceKind> kinds;     ///< Of the polygons
  std::vector<FailedBuilding> failed_buildings;
  bool has_footprints = false;
  Index terrain_points =
      0; ///< Those that were taken for the ground, or for clutter on it
  Index stray_points = 0; ///< The others that lie in no footprint

  /// The direction that a viewer should show as up. A slight tilt would move map
  /// coordinates far, so the objects' counts only if it is another direction.
  Eigen::Vector3d
  upright() const
  {
    constexpr double same_cosine = 0.9;
    return objects.list.empty() || objects.up.dot(up) > same_cosine ? up : objects.up;
  }
};

/// A region's curved shape, if it has one, facing the way that its polygons do. `plane`
/// is its entry in Meshing::planes.
inline std::optional<CurvedShape>
orientAsMeshed(const Region& region, const Plane& plane)
{
  std::optional<CurvedShape> shape = region.curved;
  if (shape && plane.normal.dot(region.plane.normal) < 0)
    shape->surface = shape->surface.flipped();
  return shape;
}

} // namespace vsa_pcl
