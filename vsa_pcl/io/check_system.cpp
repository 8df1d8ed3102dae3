// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/check_system.h>
#include <vsa_pcl/io/stream/words.h>

namespace vsa_pcl::io {
namespace {

bool
couldBeDegrees(const Eigen::AlignedBox3d& box)
{
  return box.center().head<2>().cwiseAbs().maxCoeff() <= 360;
}

/// A degree is a hundred thousand metres, so such a cloud is a needle along z.
bool
seemsInDegrees(const Eigen::AlignedBox3d& box)
{
  constexpr double needle = 100;
  const double width = box.sizes().head<2>().maxCoeff();
  return width > 0 && box.sizes().z() > needle * width;
}

/// The command that projects a LAS file into the zone of UTM that it lies in.
std::string
adviceToProject(const Source& source)
{
  constexpr int zones = 60;
  const Eigen::Vector3d middle = source.bulk.center();
  const int zone = static_cast<int>((middle.x() + 540) / 360 * zones) % zones + 1;
  std::filesystem::path projected = source.path;
  projected.replace_filename(source.path.stem().string() + "_utm" +
                             source.path.extension().string());
  std::string command = "pdal translate " + shellWord(source.path.string()) + " " +
                        shellWord(projected.string()) +
                        " reprojection --filters.reprojection.out_srs=EPSG:" +
                        std::to_string((middle.y() < 0 ? 32700 : 32600) + zone);
  if (!source.table.system.horizontal)
    command += " --filters.reprojection.in_srs=EPSG:4326";
  // Its defaults would drop extra dimensions, and round to centimetres.
  command += " --writers.las.forward=header --writers.las.extra_dims=all";
  for (const std::string axis : {"x", "y", "z"})
    command.append(" --writers.las.scale_" + axis + "=0.001")
        .append(" --writers.las.offset_" + axis + "=auto");
  return command;
}

} // namespace

void
checkCoordinateSystem(Source& source)
{
  std::optional<Unit>& unit = source.table.system.horizontal;
  const bool is_declared = unit && unit->isDegrees();
  if (is_declared && !couldBeDegrees(source.bulk)) // It was projected, and not told so
    unit.reset();
  if (source.options.reading.units.horizontal || !couldBeDegrees(source.bulk) ||
      !(is_declared || seemsInDegrees(source.bulk)))
    return;
  source.table.warnings.push_back(
      source.path.string() + ": x and y " + (is_declared ? "are" : "may be") +
      " in degrees, which gives false planes and slopes; project the cloud first" +
      (source.table.las && (is_declared || !unit) ? ": " + adviceToProject(source)
                                                  : ""));
}

} // namespace vsa_pcl::io
