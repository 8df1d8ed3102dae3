// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/io/check_system.h>
#include <vsa_pcl/io/source.h>
#include <vsa_pcl/io/stream/words.h>
#include <vsa_pcl/io/table/field_names.h>
#include <vsa_pcl/io/table/geometry.h>
#include <vsa_pcl/io/table/sample_faces.h>

#include <algorithm>

namespace vsa_pcl::io {
namespace {

using PointSample = std::vector<Eigen::Vector3d>;

/// Some of the finite points.
PointSample
takeSample(const Source& source, const Geometry& geometry)
{
  constexpr std::size_t sample_size = 1000;
  const std::size_t step = 1 + source.finite_points / sample_size;
  PointSample sample;
  for (std::size_t row = 0; row < source.table.size(); ++row)
    if (geometry.point(row).allFinite()) {
      sample.push_back(geometry.point(row));
      row += step - 1;
    }
  return sample;
}

Eigen::Vector3d
quantiles(const PointSample& sample, double share)
{
  Eigen::Vector3d result;
  for (int axis = 0; axis < 3; ++axis)
    result[axis] =
        quantile(sample, share, [&](const Eigen::Vector3d& p) { return p[axis]; });
  return result;
}

Eigen::AlignedBox3d
findBulk(const PointSample& sample, const Eigen::AlignedBox3d& bounds)
{
  constexpr double max_outlier_share = 0.1;
  constexpr double far_diagonals = 20;
  Eigen::AlignedBox3d near(quantiles(sample, max_outlier_share),
                           quantiles(sample, 1 - max_outlier_share));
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

void
warnOfBareFaces(Source& source)
{
  if (hasBareFaces(source.table))
    source.table.warnings.push_back(
        source.path.string() +
        ": the mesh's vertices lie on its creases, and give poor planes; add -sample "
        "100000 to take points on its faces");
}

/// Copies the points and normals that the engine can't read where they are.
void
convertGeometry(Source& source)
{
  const Geometry geometry(source.table);
  const std::size_t rows = source.table.size();
  if (!geometry.viewPoints<float>() && !geometry.viewPoints<double>()) {
    source.points.resize(rows);
    for (std::size_t row = 0; row < rows; ++row)
      source.points[row] = geometry.point(row);
  }
  if (geometry.hasNormals() && !geometry.viewNormals()) {
    source.normals.resize(rows);
    for (std::size_t row = 0; row < rows; ++row)
      source.normals[row] = geometry.normal(row);
  }
}

void
checkClasses(Source& source)
{
  const std::string name = source.path.string();
  if (!source.classification && !source.options.classes.classes.empty() &&
      !source.options.classes.all)
    throw FileError(name + ": -classes needs a field 'classification', which it lacks");
  const ScanView view = source.view();
  const std::vector<bool> excluded = view.excludedRows();
  for (std::size_t row = 0; row < excluded.size(); ++row)
    if (!excluded[row] && view.point(row).allFinite())
      return;
  if (!excluded.empty() && source.finite_points > 0)
    source.table.warnings.push_back(
        name +
        ": every point is withheld, noise or of a class that is not "
        "chosen; its classes are " +
        listClasses(source.table) + ", and -classes all takes every point");
}

} // namespace

Source
loadSource(const std::filesystem::path& path, const SourceOptions& options)
{
  return makeSource(readCloud(path, options.reading), path, options);
}

Source
makeSource(Table table, const std::filesystem::path& path, const SourceOptions& options)
{
  Source source;
  source.path = path;
  source.options = options;
  source.table = std::move(table);
  const Geometry geometry(source.table);
  source.has_normals = geometry.hasNormals();

  for (std::size_t row = 0; row < source.table.size(); ++row)
    if (const Eigen::Vector3d point = geometry.point(row); point.allFinite()) {
      source.bounds.extend(point);
      ++source.finite_points;
    }
  if (source.finite_points > 0) {
    source.bulk = findBulk(takeSample(source, geometry), source.bounds);
    checkCoordinateSystem(source);
  }
  warnOfBareFaces(source);

  convertGeometry(source);
  source.classification = readClassification(source.table);
  checkClasses(source);
  return source;
}

ScanView
Source::view() const
{
  const Geometry geometry(table);
  ScanView view{points,
                normals.empty() ? geometry.viewNormals().value_or(VectorView())
                                : normals,
                table.height > 1 ? Grid{table.width, table.height} : Grid(),
                Eigen::Vector3d(table.viewpoint.data()),
                std::nullopt,
                table.stations,
                table.system.zScale(),
                classification,
                options.classes};
  if (const auto floats = geometry.viewPoints<float>(); floats && points.empty())
    view.points = *floats;
  else if (points.empty())
    view.points = *geometry.viewPoints<double>();
  return view;
}

const Field*
findField(const Source& source, const std::string& name)
{
  const std::vector<Field>& fields = source.table.fields;
  auto field = std::find_if(
      fields.begin(), fields.end(), [&](const Field& f) { return f.name == name; });
  if (const std::string plain = plainName(name);
      field == fields.end() && !plain.empty())
    field = std::find_if(fields.begin(), fields.end(), [&](const Field& f) {
      return plainName(f.name) == plain;
    });
  return field == fields.end() ? nullptr : &*field;
}

std::string
listFields(const Source& source)
{
  std::string names;
  for (const Field& field : source.table.fields)
    names += (names.empty() ? "" : ", ") + field.name;
  return names;
}

} // namespace vsa_pcl::io
