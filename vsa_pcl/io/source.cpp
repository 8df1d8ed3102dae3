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

void
warnOfBareFaces(Source& source)
{
  if (hasBareFaces(source.table))
    source.table.warnings.push_back(
        source.path.string() +
        ": the mesh's vertices lie on its creases, and give poor planes; add -sample "
        "100000 to take points on its faces");
}

/// Gives the source its own points and normals, where the engine can't take the
/// table's.
void
prepareForEngine(Source& source, const std::vector<bool>& unwanted)
{
  const Geometry geometry(source.table);
  const std::size_t rows = source.table.size();
  const double z_scale = source.table.system.zScale();
  if (z_scale != 1 || !unwanted.empty() ||
      !(geometry.viewPoints<float>() || geometry.viewPoints<double>())) {
    source.points.resize(rows);
    for (std::size_t row = 0; row < rows; ++row) {
      Eigen::Vector3d& point = source.points[row] = geometry.point(row);
      point.z() *= z_scale;
      if (!unwanted.empty() && unwanted[row]) {
        source.unwanted_points += point.allFinite() ? 1 : 0;
        point.setConstant(std::numeric_limits<double>::quiet_NaN());
      }
    }
  }
  // Programs that estimate normals pay no heed to units, so these are as skewed as z.
  if (geometry.hasNormals() && (z_scale != 1 || !geometry.viewNormals())) {
    source.normals.resize(rows);
    for (std::size_t row = 0; row < rows; ++row) {
      source.normals[row] = geometry.normal(row);
      source.normals[row].z() /= static_cast<float>(z_scale);
    }
  }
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

  ClassChoice& classes = source.options.classes;
  if (options.is_for_buildings && !classes.isGiven() &&
      hasClassAmongOthers(source.table, building_class))
    classes.classes = {building_class};
  const std::vector<bool> unwanted = findUnwanted(source.table, classes, path.string());
  prepareForEngine(source, unwanted);
  if (options.is_for_buildings)
    for (const std::size_t row : findGroundRows(source.table, unwanted))
      source.ground_points.emplace_back(geometry.point(row)).z() *=
          source.table.system.zScale();
  if (source.unwanted_points > 0 && source.unwanted_points == source.finite_points)
    source.table.warnings.push_back(
        path.string() +
        ": every point is withheld, noise or of a class that is not "
        "chosen; its classes are " +
        listClasses(source.table) + ", and -classes all takes every point");
  return source;
}

ScanView
Source::view() const
{
  const Geometry geometry(table);
  const Eigen::Vector3d scales(1, 1, table.system.zScale());
  ScanView view{points,
                normals.empty() ? geometry.viewNormals().value_or(VectorView())
                                : normals,
                table.height > 1 ? Grid{table.width, table.height} : Grid(),
                scales.cwiseProduct(Eigen::Vector3d(table.viewpoint.data())),
                viewpoint,
                table.stations};
  if (const auto floats = geometry.viewPoints<float>(); floats && points.empty())
    view.points = *floats;
  else if (points.empty())
    view.points = *geometry.viewPoints<double>();
  if (view.viewpoint)
    view.viewpoint->z() *= scales.z();
  for (Station& station : view.stations)
    station.position.z() *= scales.z();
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
