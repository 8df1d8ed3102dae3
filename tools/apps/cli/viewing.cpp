// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/viewing.h>
#include <vsa_pcl/geometry/upright.h>
#include <vsa_pcl/io/stream/words.h>
#include <vsa_pcl/io/table/edit_table.h>
#include <vsa_pcl/io/table/field_names.h>
#include <vsa_pcl/io/table/narrow_types.h>

#include <pcl/console/print.h>

#include <boost/algorithm/string/join.hpp>

#include <sstream>

namespace vsa_pcl::cli {
namespace {

namespace fs = std::filesystem;

/// pcl_viewer draws in floats. At this many diagonals from zero, their steps are a
/// pixel wide.
constexpr double far_away = 1e4;

bool
isFarAway(const io::Source& source,
          const Eigen::Vector3d& origin = Eigen::Vector3d::Zero())
{
  return !source.bulk.isEmpty() && (source.bulk.center() - origin).norm() >
                                       far_away * source.bulk.diagonal().norm();
}

bool
isWrittenInFloats(const io::Table& table)
{
  const std::vector<io::Scalar> types = io::narrowTypes(table);
  const io::Triple xyz = *io::findCoordinates(table.fields);
  return std::all_of(xyz.begin(), xyz.end(), [&](std::size_t field) {
    return types[field] == io::Scalar::Float;
  });
}

/// The middle of the cloud, rounded to a number that is easy to note down.
Eigen::Vector3d
roundMiddle(const io::Source& source)
{
  if (source.bulk.isEmpty())
    return Eigen::Vector3d::Zero();
  const double step = std::pow(
      10, std::floor(std::log10(std::max(source.bulk.diagonal().norm(), 1.0))));
  // Adding zero turns -0 into 0.
  return (source.bulk.center() / step).array().round() * step + 0.0;
}

/// pcl_viewer aims its camera at a cloud, but not at a mesh. This looks down at a
/// slant.
std::string
cameraOption(const Eigen::AlignedBox3d& box, const Eigen::Vector3d& up)
{
  const double size = box.diagonal().norm();
  const Eigen::IOFormat commas(6, Eigen::DontAlignCols, ",", ",");
  const Eigen::Vector3d eye =
      box.center() + size * turnUpright(up).transpose() * Eigen::Vector3d(0.7, -1, 0.8);
  std::ostringstream text;
  text.precision(2);
  text << "-cam " << size / 100 << ',' << std::fixed << std::ceil(size * 10)
       << std::defaultfloat << '/' << box.center().format(commas) << '/'
       << eye.format(commas) << '/' << up.format(commas) << "/0.7/1000,750/0,0";
  return text.str();
}

std::string
command(const fs::path& path)
{
  // pcl_viewer would take a leading dash for an option.
  return "pcl_viewer " +
         io::shellWord((path.string()[0] == '-' ? "./" : "") + path.string());
}

std::string
needs(const std::vector<std::string>& changes)
{
  return "for pcl_viewer, " + boost::join(changes, " and ");
}

} // namespace

OptionGroup
Viewing::options()
{
  return {"For pcl_viewer",
          {{"paint", "", "Colour the labelled cloud's rgb by region, or by -distances"},
           {"origin",
            "X,Y,Z",
            "Write coordinates about this point, a cloud's as floats; or auto"}}};
}

Viewing::Viewing(const Arguments& arguments)
: paint_(arguments.has("paint"))
, shift_(arguments.has("origin"))
{
  if (shift_ && arguments.text("origin") != "auto")
    given_origin_.emplace(arguments.numbers("origin", 3).data());
}

std::optional<Eigen::Vector3d>
Viewing::origin(const io::Source& source) const
{
  if (!shift_)
    return std::nullopt;
  return given_origin_.value_or(roundMiddle(source));
}

std::optional<io::Table>
Viewing::adapt(const io::Source& source, const Colours& colours) const
{
  if (!adapts())
    return std::nullopt;
  if (shift_ && isFarAway(source, *origin(source)))
    PCL_WARN("Warning: the origin is far from the cloud, so the floats that are "
             "written lose digits; -origin auto keeps them.\n");
  io::Table table = source.table;
  if (shift_)
    io::moveOrigin(table, *origin(source));
  if (paint_)
    io::paint(table, colours);
  return table;
}

std::string
Viewing::cloudAdvice(const fs::path& path,
                     const io::Source& source,
                     bool has_unassigned) const
{
  std::vector<std::string> changes;
  if (io::extensionOf(path) != ".pcd")
    changes.emplace_back("write the cloud as .pcd");
  if (!shift_ && (isFarAway(source) || !isWrittenInFloats(source.table)))
    changes.emplace_back("add -origin auto (it needs floats near zero)");
  if (!paint_ && !io::findColourFields(source.table.fields).empty())
    changes.emplace_back("add -paint (it prefers the cloud's own colours)");
  if (!changes.empty())
    return needs(changes);
  return command(path) +
         (has_unassigned && !paint_
              ? "  # unassigned points are green; -paint makes them grey"
              : "");
}

std::string
Viewing::meshAdvice(const fs::path& path,
                    const io::Source& source,
                    const Eigen::Vector3d& up) const
{
  std::vector<std::string> changes;
  if (io::extensionOf(path) != ".vtk")
    changes.emplace_back("write the mesh as .vtk");
  if (!shift_ && isFarAway(source))
    changes.emplace_back("add -origin auto (it needs coordinates near zero)");
  if (!changes.empty())
    return needs(changes);
  return command(path) + " " +
         cameraOption(
             source.bulk.translated(-origin(source).value_or(Eigen::Vector3d::Zero())),
             up);
}

} // namespace vsa_pcl::cli
