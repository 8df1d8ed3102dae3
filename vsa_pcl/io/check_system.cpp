// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/check_system.h>
#include <vsa_pcl/io/stream/words.h>
#include <vsa_pcl/io/table/epsg.h>

namespace vsa_pcl::io {
namespace {

bool
couldBeDegrees(const Eigen::AlignedBox3d& box)
{
  return box.center().head<2>().cwiseAbs().maxCoeff() <= 360;
}

/// A degree is about 100 km, so a cloud in degrees is a thin needle along z.
bool
seemsInDegrees(const Eigen::AlignedBox3d& box)
{
  constexpr double needle = 100;
  const double width = box.sizes().head<2>().maxCoeff();
  return width > 0 && box.sizes().z() > needle * width;
}

/// Returns the PDAL command that projects a LAS file into its UTM zone.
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
  // PDAL's defaults would drop extra dimensions, and round to centimetres.
  command += " --writers.las.forward=header --writers.las.extra_dims=all";
  for (const std::string axis : {"x", "y", "z"})
    command.append(" --writers.las.scale_" + axis + "=0.001")
        .append(" --writers.las.offset_" + axis + "=auto");
  return command;
}

/// Returns why x and y cannot be in the declared system, or null if they can.
const char*
findContradiction(const Source& source)
{
  // Some countries extend one zone far beyond its six degrees.
  constexpr double utm_central_easting = 500e3;
  constexpr double max_utm_offset = 2000e3;
  constexpr double max_utm_northing = 10'500e3;
  const CoordinateSystem& system = source.table.system;
  const Eigen::Vector3d centre = source.bulk.center();
  if (system.horizontal && system.horizontal->isDegrees())
    return couldBeDegrees(source.bulk) ? nullptr : "are too large for angles";
  if (isUtm(system.horizontal_code) &&
      (std::abs(centre.x() - utm_central_easting) > max_utm_offset ||
       std::abs(centre.y()) > max_utm_northing))
    return "lie far outside a UTM zone";
  // A map projection's origin is hardly ever in a survey, but the user may know better.
  if (!source.table.las || source.options.reading.crs.hasCode() ||
      !unitsOfCodes(system).horizontal.has_value() || !couldBeDegrees(source.bulk) ||
      source.bulk.sizes().head<2>().maxCoeff() > 360)
    return nullptr;
  return "lie at its origin, so they seem to be local or geographic";
}

void
dropContradictedSystem(Source& source)
{
  const char* contradiction = findContradiction(source);
  if (contradiction == nullptr)
    return;
  CoordinateSystem& system = source.table.system;
  const unsigned code =
      system.horizontal_code > 0 ? system.horizontal_code : system.compound_code;
  source.table.warnings.push_back(
      source.path.string() + ": " +
      (code > 0 ? "EPSG:" + std::to_string(code) : "its geographic system") +
      " is dropped, because x and y " + contradiction +
      "; -crs can name the right system");
  system.horizontal_code = system.compound_code = 0;
  if (system.horizontal && system.horizontal->isDegrees())
    system.horizontal.reset();
}

} // namespace

void
checkCoordinateSystem(Source& source)
{
  dropContradictedSystem(source);
  const std::optional<Unit>& unit = source.table.system.horizontal;
  const bool is_declared = unit && unit->isDegrees();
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
