// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <pcl/common/io.h>
#include <pcl/io/vsa_cloud_info.h>
#include <pcl/point_cloud.h>
#include <pcl/surface/proxy_mesher.h>

#include <array>
#include <functional>
#include <optional>

namespace pcl::vsa {

/// How loadCloud() reads a file. The members take the values of the tools' options of
/// the same names, and messages call them so: `-columns` is `columns`.
///
/// \ingroup io
struct LoadOptions {
  /// Names for the file's first columns, such as {"_", "x", "y", "z"}.
  std::vector<std::string> columns;
  /// The classes that get regions, such as {"2", "6"}. "withheld" adds their withheld
  /// points, and "all" takes every point. The default is all but the noise and the
  /// withheld points of a LAS file. The cloud has every point in any case: the choice
  /// takes effect through setCloudInfo().
  std::vector<std::string> classes;
  /// The units of x and y and of z, such as {"m", "ft"}, in place of the file's.
  std::vector<std::string> units;
  /// The coordinate system, such as "EPSG:28992", in place of the file's.
  std::string crs;
  /// If it is not 0, a mesh gives this many points on its faces, and not its vertices.
  std::size_t sample = 0;
  /// The camera of a 16-bit depth PNG: fx, fy, cx and cy, in pixels.
  std::optional<std::array<double, 4>> intrinsics;
  /// The depth image's units to the metre.
  double depth_scale = 1000;
};

/// \cond
namespace detail {

/// A cloud of any point type, for loadCloud() to fill.
struct CloudTarget {
  std::vector<PCLPointField> fields;
  std::size_t point_bytes = 0;
  /// Gives the cloud this width and height, and returns its first point.
  std::function<void*(std::size_t width, std::size_t height)> resize;
  Eigen::Vector4f* sensor_origin = nullptr;
  Eigen::Quaternionf* sensor_orientation = nullptr;
  bool* is_dense = nullptr;
};

PCL_EXPORTS int
loadCloud(const std::string& path,
          const CloudTarget& target,
          CloudInfo& info,
          const LoadOptions& options);

PCL_EXPORTS int
saveMesh(const std::string& path, const Meshed& meshed, const CloudInfo& info);

} // namespace detail
/// \endcond

/// Reads a cloud in any format that the tools read: PCD, PLY, OBJ, OFF, STL, LAS, LAZ,
/// PTX, KITTI's sweeps, depth images and text. The extension tells which.
///
/// The points keep the file's order and grid. Map coordinates come back about
/// CloudInfo::getOrigin(), since floats can't hold them, and z comes back in the unit
/// of x and y. Normals, colours and the other fields of the point type are filled if
/// the file has them, whatever their numeric type is there.
///
/// \param[in] path The file.
/// \param[out] cloud Its points.
/// \param[out] info What else it says. Give it to setCloudInfo() and saveMesh().
/// \param[in] options How to read it.
/// \return 0, or -1 for a bad file or option. PCL_ERROR then names the cause, and the
/// outputs stay as they were.
///
/// \ingroup io
template <typename PointT>
int
loadCloud(const std::string& path,
          PointCloud<PointT>& cloud,
          CloudInfo& info,
          const LoadOptions& options = {})
{
  const auto resize = [&](std::size_t width, std::size_t height) -> void* {
    cloud.points.assign(width * height, PointT());
    cloud.width = static_cast<std::uint32_t>(width);
    cloud.height = static_cast<std::uint32_t>(height);
    return cloud.points.data();
  };
  return detail::loadCloud(path,
                           {getFields<PointT>(),
                            sizeof(PointT),
                            resize,
                            &cloud.sensor_origin_,
                            &cloud.sensor_orientation_,
                            &cloud.is_dense},
                           info,
                           options);
}

/// Reads the polygons of a GeoJSON file, for ProxyMesher::setFootprints().
///
/// \param[in] path The file, in the coordinate system of the cloud's file.
/// \param[out] footprints Its features.
/// \param[in] info From loadCloud(). The footprints get that cloud's coordinates.
/// \param[in] id_field The property that has the ids. The default is the feature's id.
/// \return 0, or -1 for a bad file. PCL_ERROR then names the cause, and the output
/// stays as it was.
///
/// \ingroup io
PCL_EXPORTS int
loadFootprints(const std::string& path,
               std::vector<Footprint>& footprints,
               const CloudInfo& info = {},
               const std::string& id_field = {});

/// Writes the mesher's last mesh as the tools do, with doubles and with a label for
/// each polygon: 1 + the number of its segment, or 0 if it stands on no segment's
/// points. The file appears whole or not at all.
///
/// \param[in] path It ends in .ply, .obj, .off, .vtk, .stl, .glb or .dxf, in .city.json
/// or .city.jsonl for buildings, or in .csv for the table of planes. \param[in] mesher
/// It has made a mesh. \param[in] info From loadCloud(). The mesh gets that file's
/// coordinates, units and coordinate system. By default it keeps the cloud's
/// coordinates. \return 0, or -1 if there is no mesh or it can't be written. PCL_ERROR
/// then names the cause.
///
/// \ingroup io
template <typename PointT>
int
saveMesh(const std::string& path,
         const ProxyMesher<PointT>& mesher,
         const CloudInfo& info = {})
{
  return detail::saveMesh(path, mesher.getMeshed(), info);
}

} // namespace pcl::vsa
