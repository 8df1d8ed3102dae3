// SPDX-License-Identifier: BSD-3-Clause
#include <tools/cli/plane_table.h>
#include <tools/io/csv.h>
#include <tools/io/words.h>

namespace vsa_pcl::cli {
namespace {

std::string
ringText(const Source& source, const Vertices& ring)
{
  std::string text = "(";
  for (const Eigen::Vector3d& corner : ring)
    text += io::toText(source.toFile(corner)) + ",";
  return text + io::toText(source.toFile(ring.front())) + ")";
}

/// Every row has the same type, since many GIS layers hold only one.
std::string
wellKnownText(const Source& source, const std::vector<std::vector<Vertices>>& outlines)
{
  std::string text;
  for (const std::vector<Vertices>& rings : outlines) {
    text += text.empty() ? "((" : ",(";
    for (std::size_t ring = 0; ring < rings.size(); ++ring)
      text += (ring == 0 ? "" : ",") + ringText(source, rings[ring]);
    text += ")";
  }
  return "MULTIPOLYGON Z " + (text.empty() ? "EMPTY" : text + ")");
}

} // namespace

void
writePlaneTable(io::OutputFile& file,
                const Job& job,
                const std::vector<RegionShape>& shapes)
{
  io::writeCsvRow(file.stream(),
                  {"label",
                   "points",
                   "rms_distance",
                   "centroid_x",
                   "centroid_y",
                   "centroid_z",
                   "area",
                   "normal_x",
                   "normal_y",
                   "normal_z",
                   "slope",
                   "azimuth",
                   "length",
                   "width",
                   "WKT"});
  for (std::size_t r = 0; r < shapes.size(); ++r) {
    const RegionShape& shape = shapes[r];
    const Region& region = job.regions.list[r];
    const auto [centroid, normal] =
        job.source.toFile(Plane{region.centroid, shape.normal});
    std::vector<std::string> cells{std::to_string(job.names[r]),
                                   std::to_string(region.size)};
    for (const double number : {std::sqrt(region.mean_squared_error),
                                centroid.x(),
                                centroid.y(),
                                centroid.z(),
                                shape.area})
      cells.push_back(io::csvNumber(number));
    for (const double number : {normal.x(),
                                normal.y(),
                                normal.z(),
                                shape.slope,
                                shape.azimuth,
                                (shape.rectangle[1] - shape.rectangle[0]).norm(),
                                (shape.rectangle[2] - shape.rectangle[1]).norm()})
      cells.push_back(shape.outlines.empty() ? "" : io::csvNumber(number));
    cells.push_back(io::csvText(wellKnownText(job.source, shape.outlines)));
    io::writeCsvRow(file.stream(), cells);
  }
  file.close();
}

} // namespace vsa_pcl::cli
