// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <pcl/pcl_base.h>
#include <pcl/pcl_exports.h>
#include <pcl/types.h>

#include <Eigen/Core>

#include <functional>
#include <iosfwd>
#include <vector>

/// The types that go with pcl::VariationalShapeSegmentation and pcl::ProxyMesher.
namespace pcl::vsa {

/// The kind of surface that a region lies on.
enum class PrimitiveType { PLANE, CYLINDER, SPHERE, CONE, TORUS };

/// All curved kinds, for SegmentationBase::setPrimitiveTypes().
inline std::vector<PrimitiveType>
allPrimitiveTypes()
{
  return {PrimitiveType::CYLINDER,
          PrimitiveType::SPHERE,
          PrimitiveType::CONE,
          PrimitiveType::TORUS};
}

/// A region's kind and, if it is curved, its dimensions. Those that its kind lacks are
/// zero. Lengths are in the cloud's units, and angles in degrees.
struct Primitive {
  /// Its kind.
  PrimitiveType type = PrimitiveType::PLANE;
  /// That of a sphere or a torus. For a cylinder or a cone, it is on the axis, in the
  /// middle of the points.
  Eigen::Vector3d centre = Eigen::Vector3d::Zero();
  /// Of unit length. A cone widens along it.
  Eigen::Vector3d axis = Eigen::Vector3d::Zero();
  /// For a cone, at the centre. For a torus, from the axis to the middle of the tube;
  /// it is negative if that lies beyond the axis, as in a barrel.
  double radius = 0;
  /// Between a cone's axis and its surface.
  double half_angle = 0;
  /// That of a torus's tube.
  double minor_radius = 0;
  /// The extent of the points along the axis.
  double axial_length = 0;
  /// The angle that the points span about the axis, up to 360.
  double arc = 0;
  /// Whether the side that was seen faces the axis or the centre, as in a bore. For a
  /// torus, that is the middle of its tube. It is decided as Proxy::normal is.
  bool concave = false;
  /// The standard error of the centre, as a distance.
  double centre_error = 0;
  /// The standard error of the axis, as an angle.
  double axis_error = 0;
  /// The standard error of the radius.
  double radius_error = 0;
  /// The standard error of the half angle.
  double half_angle_error = 0;
  /// The standard error of the minor radius.
  double minor_radius_error = 0;
};

/// A region's plane, and how well it fits. Lengths are in the cloud's units. A curved
/// region has NaN for its normal and its offset, and its distances are from its
/// Primitive.
struct Proxy {
  /// Of unit length. It is oriented as the region's given normals are or, if there are
  /// none or their signs are random, toward the side that was seen.
  Eigen::Vector3d normal = Eigen::Vector3d::UnitZ();
  /// The plane holds the points p with normal.dot(p) + offset == 0.
  double offset = 0;
  /// The mean of the region's points.
  Eigen::Vector3d centroid = Eigen::Vector3d::Zero();
  /// The number of its points.
  uindex_t size = 0;
  /// The paper's L2,1 error: the weighted sum of the squared distances between the
  /// points' normals and `normal`. Only the paper's method uses the signs of the
  /// normals.
  double l21_error = 0;
  /// The mean squared distance of its points from the plane.
  double mean_squared_error = 0;
  /// The largest distance of one of its points from the plane.
  double max_distance = 0;
  /// A robust estimate of the standard deviation of its points from the plane.
  /// If their noise was set, it is the mean of that noise.
  double noise = 0;
  /// How far its points were allowed to be from the plane, or 0 if there was no limit.
  double tolerance = 0;
  /// In degrees: 0 for a horizontal plane and 90 for a wall. It is NaN without a plane.
  double slope = 0;
  /// The way downhill, in degrees as SegmentShape::azimuth is, or NaN without a plane.
  double dip_direction = 0;
  /// The number of the largest cluster that is coplanar with this one, which may be its
  /// own. It is pcl::UNAVAILABLE without a plane.
  index_t plane_group = UNAVAILABLE;
};

/// The kind of sensor that made a cloud.
enum class Sensor {
  AUTO,     ///< Whichever of the others is recognised
  NONE,     ///< No pixels and no rings are looked for
  CAMERA,   ///< A depth camera, whose frame is segmented as an image
  SPINNING, ///< A lidar whose points lie in scan lines about the viewpoint
  AIRBORNE  ///< One that saw the cloud from many places above, so planes face the sky
};

/// What was chosen for a cloud, or set, as settings that hold everywhere. With them,
/// clouds of one kind are all segmented to the same standard.
struct Choices {
  /// As set or recognised.
  Sensor sensor = Sensor::AUTO;
  /// That of the region of a typical point, or 0 if there was no limit.
  double distance_threshold = 0;
  /// The smallest that held anywhere, in points.
  uindex_t min_cluster_size = 0;
};

/// Prints the choices as the options of the tools.
PCL_EXPORTS std::ostream&
operator<<(std::ostream& stream, const Choices& choices);

/// The weights of the points in the paper's energy.
enum class Weighting {
  UNIT, ///< All points weigh 1, as in the paper's experiments
  AREA  ///< Equation 6: the sum of the squared distances to the point's neighbours
};

/// How the paper's method improves its regions.
enum class Iteration {
  SWITCH,   ///< Section 4.2: move border points while that lowers the energy
  CLASSICAL ///< Section 3.2: seed, flood and update, until a state comes up again
};

/// What a segmenter or a mesher is busy with.
enum class Stage {
  NEIGHBOURS, ///< Sorting the points and finding their neighbours
  NORMALS,    ///< Estimating the normals that are missing
  REGIONS,    ///< Finding the regions
  MESH        ///< Building the mesh; only from pcl::ProxyMesher
};

/// Gets the stage and the share of the whole work that is done, from 0 to 1, on the
/// thread that started the work. Returns false to cancel. A long step repeats its last
/// report about twenty times a second.
using ProgressCallback = std::function<bool(Stage stage, double share)>;

/// A first value for eta, by Equation 12 of the paper: the L2,1 error of a patch of
/// paraboloid with unit weights.
///
/// \param first_curvature,second_curvature The principal curvatures that one region
/// should cover, times half its width. They have no unit; 0.2 bends by 11 degrees.
/// \param region_size About how many points one region should hold.
/// \return NaN, with an error message, for a non-finite curvature or a size below 1.
PCL_EXPORTS double
computeMaxRegionError(double first_curvature, double second_curvature, int region_size);

} // namespace pcl::vsa
