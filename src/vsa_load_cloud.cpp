// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/source.h>
#include <vsa_pcl/io/table/epsg.h>
#include <vsa_pcl/io/table/field_names.h>
#include <vsa_pcl/scan/local_cloud.h>

#include <pcl/console/print.h>
#include <pcl/io/impl/vsa_file_description.h>
#include <pcl/io/vsa_io.h>

#include <map>

namespace pcl::vsa::detail {
namespace {

namespace io = vsa_pcl::io;
using vsa_pcl::require;

io::SourceOptions
toSourceOptions(const LoadOptions& options)
{
  io::SourceOptions result;
  result.reading.columns = options.columns;
  result.reading.samples = options.sample;
  const auto classes = io::parseClasses(options.classes);
  require(classes.has_value(), "classes takes numbers from 0 to 255, withheld or all.");
  result.classes = *classes;
  const auto units = io::parseUnits(options.units);
  require(units.has_value(), std::string("units takes ") + io::units_advice + ".");
  result.reading.units = *units;
  const auto crs = io::parseCrs(options.crs);
  require(crs.has_value(), std::string("crs takes ") + io::crs_advice + ".");
  result.reading.crs = *crs;
  if (options.intrinsics) {
    const auto [fx, fy, cx, cy] = *options.intrinsics;
    require(Eigen::Vector4d(fx, fy, cx, cy).allFinite() && fx != 0 && fy != 0,
            "intrinsics takes finite numbers, with focal lengths that are not 0.");
    require(options.depth_scale > 0 && std::isfinite(options.depth_scale),
            "depth_scale is not a positive number.");
    result.reading.camera = {fx, fy, cx, cy, options.depth_scale};
  }
  return result;
}

using Column = std::function<double(std::size_t row, std::size_t element)>;

/// The colours as PCL packs them, or an empty function if the file has none.
std::function<std::uint32_t(std::size_t)>
findPackedColours(const io::Source& source)
{
  constexpr std::uint32_t opaque = 0xFF000000U;
  const io::Table& table = source.table;
  for (const io::Field& field : table.fields)
    if ((field.name == "rgb" || field.name == "rgba") &&
        field.bytes() == sizeof(std::uint32_t))
      return [&](std::size_t row) {
        return io::load<std::uint32_t>(table.row(row) + field.offset) |
               (field.name == "rgb" ? opaque : 0);
      };
  const auto channels = io::findColours(table.fields);
  if (!channels)
    return {};
  // Channels run to 1, to 255 or to 65535, and their type doesn't always tell which.
  double brightest = 0;
  for (std::size_t row = 0; row < table.size(); ++row)
    for (const std::size_t channel : *channels)
      brightest = std::max(brightest, table.value(row, table.fields[channel]));
  const io::Scalar type = table.fields[channels->front()].type;
  const bool is_real = type == io::Scalar::Float || type == io::Scalar::Double;
  const double scale = brightest > 255             ? 1.0 / 257
                       : is_real && brightest <= 1 ? 255
                                                   : 1;
  return [&table, channels, scale](std::size_t row) {
    std::uint32_t colour = 0;
    for (const std::size_t channel : *channels) {
      const double value = table.value(row, table.fields[channel]) * scale;
      colour = colour << 8U | (value > 0 ? std::lround(std::min(value, 255.0)) : 0);
    }
    return colour | opaque;
  };
}

/// The values for a field of the point type, or an empty function if the file has none.
Column
findColumn(const PCLPointField& wanted,
           const io::Source& source,
           const vsa_pcl::LocalCloud& local)
{
  static const std::map<std::string, int> axes{
      {"x", 0}, {"y", 1}, {"z", 2}, {"normal_x", 0}, {"normal_y", 1}, {"normal_z", 2}};
  if (const auto known = axes.find(wanted.name); known != axes.end()) {
    const vsa_pcl::VectorView vectors =
        wanted.name.size() == 1 ? local.points() : local.view().normals;
    if (vectors.empty())
      return {};
    return [vectors, axis = known->second](std::size_t row, std::size_t /*element*/) {
      return vectors[row][axis];
    };
  }
  const io::Field* field = findField(source, wanted.name);
  if (field == nullptr || field->count != wanted.count)
    return {};
  return [&table = source.table, field](std::size_t row, std::size_t element) {
    return loadAsDouble(field->type,
                        table.row(row) + field->offset + element * sizeOf(field->type));
  };
}

std::optional<io::Scalar>
scalarOf(const PCLPointField& field)
{
  using io::Scalar;
  static const std::map<int, Scalar> types{{PCLPointField::INT8, Scalar::Int8},
                                           {PCLPointField::UINT8, Scalar::UInt8},
                                           {PCLPointField::INT16, Scalar::Int16},
                                           {PCLPointField::UINT16, Scalar::UInt16},
                                           {PCLPointField::INT32, Scalar::Int32},
                                           {PCLPointField::UINT32, Scalar::UInt32},
                                           {PCLPointField::FLOAT32, Scalar::Float},
                                           {PCLPointField::FLOAT64, Scalar::Double}};
  const auto known = types.find(field.datatype);
  return known == types.end() ? std::nullopt : std::optional(known->second);
}

/// Returns the number of values that the field's type can't hold. They become 0.
std::size_t
fillField(const Column& column,
          const PCLPointField& field,
          io::Scalar type,
          std::size_t rows,
          char* first,
          std::size_t stride)
{
  std::size_t misfits = 0;
  withType(type, [&](auto zero) {
    using T = decltype(zero);
    for (std::size_t row = 0; row < rows; ++row)
      for (std::size_t element = 0; element < field.count; ++element) {
        const double value = column(row, element);
        const bool fits =
            !std::is_integral_v<T> ||
            (value >= static_cast<double>(std::numeric_limits<T>::min()) &&
             value <= static_cast<double>(std::numeric_limits<T>::max()));
        misfits += fits ? 0 : 1;
        io::store(fits ? static_cast<T>(value) : zero,
                  first + row * stride + field.offset + element * sizeof(T));
      }
  });
  return misfits;
}

void
fillCloud(const CloudTarget& target,
          io::Source& source,
          const vsa_pcl::LocalCloud& local)
{
  io::Table& table = source.table;
  char* const first = static_cast<char*>(target.resize(table.width, table.height));
  for (const PCLPointField& field : target.fields)
    if (field.name == "rgb" || field.name == "rgba") {
      const auto colour_of = findPackedColours(source);
      for (std::size_t row = 0; colour_of && row < table.size(); ++row)
        io::store(colour_of(row), first + row * target.point_bytes + field.offset);
    }
    else if (const Column column = findColumn(field, source, local);
             column && scalarOf(field)) {
      const std::size_t misfits = fillField(
          column, field, *scalarOf(field), table.size(), first, target.point_bytes);
      if (misfits > 0)
        table.warnings.push_back(source.path.string() + ": " + std::to_string(misfits) +
                                 " values of '" + field.name +
                                 "' don't fit the point type, and have become 0");
    }
  *target.sensor_origin << local.view().sensor_origin.cast<float>(), 0;
  const auto [x, y, z, w, i, j, k] = table.viewpoint;
  *target.sensor_orientation = Eigen::Quaterniond(w, i, j, k).cast<float>();
  *target.is_dense = true;
  for (std::size_t row = 0; row < table.size() && *target.is_dense; ++row)
    *target.is_dense = local.points()[row].allFinite();
}

} // namespace

int
loadCloud(const std::string& path,
          const CloudTarget& target,
          CloudInfo& info,
          const LoadOptions& options)
{
  try {
    io::Source source = io::loadSource(path, toSourceOptions(options));
    const vsa_pcl::LocalCloud local(source.view());
    fillCloud(target, source, local);
    const auto description = std::make_shared<FileDescription>(
        FileDescription{source.table.size(),
                        local.origin(),
                        source.table.system.zScale(),
                        source.table.system,
                        local.view(),
                        std::move(source.table.warnings)});
    description->view.points = description->view.normals = {};
    info = CloudInfo(description);
  } catch (const io::FileError& error) {
    PCL_ERROR("[pcl::vsa::loadCloud] %s\n", error.what());
    return -1;
  } catch (const std::invalid_argument& error) {
    PCL_ERROR("[pcl::vsa::loadCloud] %s\n", error.what());
    return -1;
  }
  for (const std::string& warning : info.getWarnings())
    PCL_WARN("[pcl::vsa::loadCloud] %s\n", warning.c_str());
  return 0;
}

} // namespace pcl::vsa::detail
