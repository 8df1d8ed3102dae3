// SPDX-License-Identifier: BSD-3-Clause
#include <tools/cli/scan.h>
#include <tools/io/field_names.h>
#include <tools/io/file_error.h>
#include <tools/io/geometry.h>

#include <algorithm>

namespace vsa_pcl::cli {
namespace {

/// The median on each axis of some finite points. One far point would move the box's
/// middle.
Eigen::Vector3d
findMiddle(const Scan& scan, const io::Geometry& geometry)
{
  constexpr std::size_t sample_size = 1000;
  const std::size_t step = 1 + scan.finite_points / sample_size;
  std::vector<Eigen::Vector3d> sample;
  for (std::size_t row = 0; row < scan.table.size(); ++row)
    if (geometry.point(row).allFinite()) {
      sample.push_back(geometry.point(row));
      row += step - 1;
    }
  Eigen::Vector3d middle;
  const auto median = sample.begin() + sample.size() / 2;
  for (int axis = 0; axis < 3; ++axis) {
    std::nth_element(sample.begin(),
                     median,
                     sample.end(),
                     [&](const auto& a, const auto& b) { return a[axis] < b[axis]; });
    middle[axis] = (*median)[axis];
  }
  return middle;
}

} // namespace

Scan
loadScan(const std::filesystem::path& path, const io::ReadOptions& options)
{
  Scan scan;
  scan.path = path;
  scan.table = io::readCloud(path, options);
  const io::Geometry geometry(scan.table);
  scan.has_normals = geometry.hasNormals();

  bool floats_suffice = true;
  for (std::size_t row = 0; row < scan.table.size(); ++row)
    if (const Eigen::Vector3d point = geometry.point(row); point.allFinite()) {
      scan.bounds.extend(point);
      ++scan.finite_points;
      floats_suffice = floats_suffice && point.cast<float>().cast<double>() == point;
    }
  if (!floats_suffice)
    scan.origin = findMiddle(scan, geometry);

  scan.cloud = pcl::make_shared<pcl::PointCloud<pcl::PointNormal>>();
  scan.cloud->points.reserve(scan.table.size());
  for (std::size_t row = 0; row < scan.table.size(); ++row) {
    pcl::PointNormal& point = scan.cloud->points.emplace_back();
    point.getVector3fMap() = (geometry.point(row) - scan.origin).cast<float>();
    if (scan.has_normals)
      point.getNormalVector3fMap() = geometry.normal(row);
  }
  scan.cloud->width = static_cast<std::uint32_t>(scan.table.width);
  scan.cloud->height = static_cast<std::uint32_t>(scan.table.height);
  scan.cloud->is_dense = scan.finite_points == scan.table.size();
  scan.cloud->sensor_origin_.head<3>() =
      (Eigen::Vector3d(scan.table.viewpoint.data()) - scan.origin).cast<float>();
  return scan;
}

std::vector<std::uint32_t>
readLabels(const Scan& scan)
{
  const std::vector<io::Field>& fields = scan.table.fields;
  const auto field = std::find_if(fields.begin(), fields.end(), [](const io::Field& f) {
    return io::plainName(f.name) == "label";
  });
  if (field == fields.end())
    throw io::FileError(scan.path.string() +
                        ": there is no field 'label' to take the regions from");
  std::vector<std::uint32_t> labels(scan.table.size());
  for (std::size_t row = 0; row < labels.size(); ++row)
    if (const double value = scan.table.value(row, *field); value > 0) {
      if (value != std::floor(value) || value > UINT32_MAX)
        throw io::FileError(scan.path.string() + ": the label of point " +
                            std::to_string(row + 1) +
                            " is not a whole number below 2^32");
      labels[row] = static_cast<std::uint32_t>(value);
    }
  return labels;
}

} // namespace vsa_pcl::cli
