// SPDX-License-Identifier: BSD-3-Clause
#include <tools/cli/source.h>
#include <tools/io/field_names.h>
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

  for (std::size_t row = 0; row < source.table.size(); ++row)
    if (const Eigen::Vector3d point = geometry.point(row); point.allFinite()) {
      source.bounds.extend(point);
      ++source.finite_points;
    }
  if (source.finite_points > 0) {
    source.bulk = findBulk(takeSample(source, geometry), source.bounds);
    if (seemsInDegrees(source.bulk))
      source.table.warnings.push_back(
          path.string() + ": x and y may be in degrees; all three axes need "
                          "the same unit, so project the cloud first");
  }

  if (!geometry.viewPoints<float>() && !geometry.viewPoints<double>()) {
    source.points.resize(source.table.size());
    for (std::size_t row = 0; row < source.table.size(); ++row)
      source.points[row] = geometry.point(row);
  }
  if (!geometry.viewNormals()) {
    source.normals.resize(source.table.size());
    for (std::size_t row = 0; row < source.table.size(); ++row)
      source.normals[row] = geometry.normal(row);
  }
  return source;
}

ScanView
Source::view() const
{
  const io::Geometry geometry(table);
  ScanView view{geometry.viewPoints<double>().value_or(points),
                normals.empty() ? geometry.viewNormals().value_or(VectorView())
                                : normals,
                table.height > 1 ? Grid{table.width, table.height} : Grid(),
                Eigen::Vector3d(table.viewpoint.data()),
                viewpoint};
  if (const auto floats = geometry.viewPoints<float>())
    view.points = *floats;
  return view;
}

const io::Field*
findField(const Source& source, const std::string& name)
{
  const std::vector<io::Field>& fields = source.table.fields;
  auto field = std::find_if(
      fields.begin(), fields.end(), [&](const io::Field& f) { return f.name == name; });
  if (const std::string plain = io::plainName(name);
      field == fields.end() && !plain.empty())
    field = std::find_if(fields.begin(), fields.end(), [&](const io::Field& f) {
      return io::plainName(f.name) == plain;
    });
  return field == fields.end() ? nullptr : &*field;
}

std::string
listFields(const Source& source)
{
  std::string names;
  for (const io::Field& field : source.table.fields)
    names += (names.empty() ? "" : ", ") + field.name;
  return names;
}

} // namespace vsa_pcl::cli
