// SPDX-License-Identifier: BSD-3-Clause
#include <tools/cli/scan.h>
#include <tools/io/field_names.h>
#include <tools/io/file_error.h>
#include <tools/io/geometry.h>
#include <vsa_pcl/base/quantile.h>

#include <algorithm>

namespace vsa_pcl::cli {
namespace {

using Sample = std::vector<Eigen::Vector3d>;

/// Some of the finite points.
Sample
takeSample(const Scan& scan, const io::Geometry& geometry)
{
  constexpr std::size_t sample_size = 1000;
  const std::size_t step = 1 + scan.finite_points / sample_size;
  Sample sample;
  for (std::size_t row = 0; row < scan.table.size(); ++row)
    if (geometry.point(row).allFinite()) {
      sample.push_back(geometry.point(row));
      row += step - 1;
    }
  return sample;
}

Eigen::Vector3d
quantiles(const Sample& sample, double share)
{
  Eigen::Vector3d result;
  for (int axis = 0; axis < 3; ++axis)
    result[axis] =
        quantile(sample, share, [&](const Eigen::Vector3d& p) { return p[axis]; });
  return result;
}

Eigen::AlignedBox3d
findBulk(const Sample& sample, const Eigen::AlignedBox3d& bounds)
{
  constexpr double most_strays = 0.1;
  constexpr double far_diagonals = 20;
  Eigen::AlignedBox3d near(quantiles(sample, most_strays),
                           quantiles(sample, 1 - most_strays));
  const double reach = far_diagonals * near.diagonal().norm();
  near.min().array() -= reach;
  near.max().array() += reach;
  if (reach == 0 || near.contains(bounds))
    return bounds;
  Eigen::AlignedBox3d bulk;
  for (const Eigen::Vector3d& point : sample)
    if (near.contains(point))
      bulk.extend(point);
  return bulk;
}

/// A degree is a hundred thousand metres, so such a cloud is a needle along z.
bool
seemsInDegrees(const Eigen::AlignedBox3d& box)
{
  constexpr double needle = 100;
  const double width = box.sizes().head<2>().maxCoeff();
  return width > 0 && box.sizes().z() > needle * width &&
         box.center().head<2>().cwiseAbs().maxCoeff() <= 360;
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
  if (scan.finite_points > 0) {
    const Sample sample = takeSample(scan, geometry);
    scan.bulk = findBulk(sample, scan.bounds);
    if (!floats_suffice)
      scan.origin = quantiles(sample, 0.5);
    if (seemsInDegrees(scan.bulk))
      scan.table.warnings.push_back(path.string() +
                                    ": x and y may be in degrees; all three axes need "
                                    "the same unit, so project the cloud first");
  }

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
