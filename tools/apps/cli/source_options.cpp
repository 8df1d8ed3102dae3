// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/source_options.h>
#include <vsa_pcl/io/stream/words.h>
#include <vsa_pcl/io/table/epsg.h>

namespace vsa_pcl::cli {
namespace {

std::optional<io::DepthCamera>
parseCamera(const Arguments& arguments, const std::filesystem::path& input)
{
  if (const auto option = firstGiven(arguments, {"intrinsics", "depth_scale"});
      option && io::extensionOf(input) != ".png")
    throw UsageError("-" + *option + " belongs to a depth image in .png");
  const std::optional<double> scale = arguments.positive("depth_scale");
  const std::vector<double> numbers = arguments.numbers("intrinsics", 4);
  if (numbers.empty())
    return std::nullopt;
  io::DepthCamera camera{numbers[0], numbers[1], numbers[2], numbers[3]};
  if (camera.fx == 0 || camera.fy == 0)
    arguments.refuse("intrinsics", "two focal lengths that are not 0, and the centre");
  camera.depth_scale = scale.value_or(camera.depth_scale);
  return camera;
}

} // namespace

OptionGroup
sourceOptions()
{
  return {
      "The file",
      {{"columns", "A,B,...", "Names for its columns, such as _,x,y,z,nx,ny,nz"},
       {"classes",
        "A,B,...",
        "Only these LAS classes, such as 2,6; withheld adds the withheld points, and "
        "all takes every point (all but noise and withheld points)"},
       {"units", "XY,Z", "The units of x and y and of z, such as m,ft (the file's)"},
       {"crs", "EPSG:N", "The coordinate system, such as EPSG:28992 (the file's)"},
       {"sample", "N", "Take N points on a mesh's faces, in place of its vertices"},
       {"intrinsics", "FX,FY,CX,CY", "The camera of a 16-bit depth PNG, in pixels"},
       {"depth_scale", "N", "Its depth units per metre (1000)"}}};
}

io::SourceOptions
parseSourceOptions(const Arguments& arguments, const std::filesystem::path& input)
{
  const std::optional<ClassChoice> classes =
      io::parseClasses(arguments.words("classes"));
  if (!classes)
    arguments.refuse("classes", "numbers from 0 to 255, withheld or all, with commas");
  const std::optional<io::CoordinateSystem> units =
      io::parseUnits(arguments.words("units"));
  if (!units)
    arguments.refuse("units", io::units_advice);
  const std::optional<io::CoordinateSystem> crs =
      io::parseCrs(arguments.text("crs").value_or(""));
  if (!crs)
    arguments.refuse("crs", io::crs_advice);
  io::ReadOptions reading{
      arguments.words("columns"),
      parseCamera(arguments, input),
      static_cast<std::size_t>(arguments.integer("sample", 1).value_or(0)),
      *units};
  reading.crs = *crs;
  return {reading, *classes};
}

} // namespace vsa_pcl::cli
