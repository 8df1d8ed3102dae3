// SPDX-License-Identifier: BSD-3-Clause
#include <tools/cli/source.h>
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
takeSample(const Source& source, const io::Geometry& geometry)
{
  constexpr std::size_t sample_size = 1000;
  const std::size_t step = 1 + source.finite_points / sample_size;
  Sample sample;
  for (std::size_t row = 0; row < source.table.size(); ++row)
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

Source
loadSource(const std::filesystem::path& path, const io::ReadOptions& options)
{
  Source source;
  source.path = path;
  source.table = io::readCloud(path, options);
  const io::Geometry geometry(source.table);
  source.has_normals = geometry.hasNormals();

  bool floats_suffice = true;
  for (std::size_t row = 0; row < source.table.size(); ++row)
    if (const Eigen::Vector3d point = geometry.point(row); point.allFinite()) {
      source.bounds.extend(point);
      ++source.finite_points;
      floats_suffice = floats_suffice && point.cast<float>().cast<double>() == point;
    }
  if (source.finite_points > 0) {
    const Sample sample = takeSample(source, geometry);
    source.bulk = findBulk(sample, source.bounds);
    if (!floats_suffice)
      source.origin = quantiles(sample, 0.5);
    if (seemsInDegrees(source.bulk))
      source.table.warnings.push_back(
          path.string() + ": x and y may be in degrees; all three axes need "
                          "the same unit, so project the cloud first");
  }

  source.cloud = pcl::make_shared<pcl::PointCloud<pcl::PointNormal>>();
  source.cloud->points.reserve(source.table.size());
  for (std::size_t row = 0; row < source.table.size(); ++row) {
    pcl::PointNormal& point = source.cloud->points.emplace_back();
    point.getVector3fMap() = (geometry.point(row) - source.origin).cast<float>();
    if (source.has_normals)
      point.getNormalVector3fMap() = geometry.normal(row);
  }
  source.cloud->width = static_cast<std::uint32_t>(source.table.width);
  source.cloud->height = static_cast<std::uint32_t>(source.table.height);
  source.cloud->is_dense = source.finite_points == source.table.size();
  source.cloud->sensor_origin_.head<3>() =
      (Eigen::Vector3d(source.table.viewpoint.data()) - source.origin).cast<float>();
  return source;
}

std::vector<std::uint32_t>
readLabels(const Source& source)
{
  const std::vector<io::Field>& fields = source.table.fields;
  const auto field = std::find_if(fields.begin(), fields.end(), [](const io::Field& f) {
    return io::plainName(f.name) == "label";
  });
  if (field == fields.end())
    throw io::FileError(source.path.string() +
                        ": there is no field 'label' to take the regions from");
  std::vector<std::uint32_t> labels(source.table.size());
  for (std::size_t row = 0; row < labels.size(); ++row)
    if (const double value = source.table.value(row, *field); value > 0) {
      if (value != std::floor(value) || value > UINT32_MAX)
        throw io::FileError(source.path.string() + ": the label of point " +
                            std::to_string(row + 1) +
                            " is not a whole number below 2^32");
      labels[row] = static_cast<std::uint32_t>(value);
    }
  return labels;
}

} // namespace vsa_pcl::cli
