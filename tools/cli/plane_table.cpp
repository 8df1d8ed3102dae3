// SPDX-License-Identifier: BSD-3-Clause
#include <tools/cli/plane_table.h>
#include <tools/io/csv.h>
#include <tools/io/words.h>

namespace vsa_pcl::cli {
namespace {

std::string
ringText(const pcl::vsa::Outline::Ring& ring, const Eigen::Vector3d& origin)
{
  std::string text = "(";
  for (const Eigen::Vector3d& corner : ring)
    text += io::toText(Eigen::Vector3d(corner + origin)) + ",";
  return text + io::toText(Eigen::Vector3d(ring.front() + origin)) + ")";
}

/// Every row has the same type, since many GIS layers hold only one.
std::string
wellKnownText(const std::vector<pcl::vsa::Outline>& outlines,
              const Eigen::Vector3d& origin)
{
  std::string text;
  for (const pcl::vsa::Outline& outline : outlines) {
    text += (text.empty() ? "((" : ",(") + ringText(outline.outer, origin);
    for (const pcl::vsa::Outline::Ring& hole : outline.holes)
      text += "," + ringText(hole, origin);
    text += ")";
  }
  return "MULTIPOLYGON Z " + (text.empty() ? "EMPTY" : text + ")");
}

} // namespace

void
writePlaneTable(io::OutputFile& file,
                const Job& job,
                const std::vector<pcl::vsa::SegmentShape>& shapes)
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
  for (std::size_t region = 0; region < shapes.size(); ++region) {
    const pcl::vsa::SegmentShape& shape = shapes[region];
    const pcl::vsa::Proxy& proxy = job.proxies[region];
    const Eigen::Vector3d centroid = proxy.centroid + job.source.origin;
    std::vector<std::string> cells{std::to_string(job.labels[region]),
                                   std::to_string(proxy.size)};
    for (const double number : {std::sqrt(proxy.mean_squared_error),
                                centroid.x(),
                                centroid.y(),
                                centroid.z(),
                                shape.area})
      cells.push_back(io::csvNumber(number));
    for (const double number : {shape.normal.x(),
                                shape.normal.y(),
                                shape.normal.z(),
                                shape.slope,
                                shape.azimuth,
                                (shape.rectangle[1] - shape.rectangle[0]).norm(),
                                (shape.rectangle[2] - shape.rectangle[1]).norm()})
      cells.push_back(shape.outlines.empty() ? "" : io::csvNumber(number));
    cells.push_back(io::csvText(wellKnownText(shape.outlines, job.source.origin)));
    io::writeCsvRow(file.stream(), cells);
  }
  file.close();
}

} // namespace vsa_pcl::cli
