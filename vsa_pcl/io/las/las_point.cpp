// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/las/las_file.h>
#include <vsa_pcl/io/las/las_point.h>

namespace vsa_pcl::io::las {
namespace {

/// In the order of a descriptor's types, which count from 1.
constexpr std::array<Scalar, 10> extra_types{Scalar::UInt8,
                                             Scalar::Int8,
                                             Scalar::UInt16,
                                             Scalar::Int16,
                                             Scalar::UInt32,
                                             Scalar::Int32,
                                             Scalar::UInt64,
                                             Scalar::Int64,
                                             Scalar::Float,
                                             Scalar::Double};

/// The dimensions of a point record, in the order of their bytes.
struct Layout {
  void
  add(Field field)
  {
    field.offset = bytes;
    bytes += field.bytes();
    dimensions.push_back({std::move(field)});
  }

  void
  add(std::initializer_list<const char*> names, Scalar type)
  {
    for (const char* name : names)
      add({name, type});
  }

  /// Adds the bit fields of one byte, given by name and width from the lowest bit on.
  void
  addBits(std::initializer_list<std::pair<const char*, unsigned>> parts)
  {
    unsigned first = 0;
    for (const auto& [name, bits] : parts) {
      dimensions.push_back({{name, Scalar::UInt8, 1, bytes}, first, bits});
      first += bits;
    }
    ++bytes;
  }

  std::vector<Dimension> dimensions;
  std::size_t bytes = 0;
};

void
addNarrowPart(Layout& layout, bool has_class_flags)
{
  layout.addBits({{"return_number", 3},
                  {"number_of_returns", 3},
                  {"scan_direction", 1},
                  {"edge_of_flight_line", 1}});
  if (has_class_flags)
    layout.addBits(
        {{"classification", 5}, {"synthetic", 1}, {"key_point", 1}, {"withheld", 1}});
  else
    layout.add({"classification"}, Scalar::UInt8);
  layout.add({"scan_angle"}, Scalar::Int8);
  layout.add({"user_data"}, Scalar::UInt8);
}

void
addWidePart(Layout& layout)
{
  constexpr double degrees_per_step = 0.006;
  layout.addBits({{"return_number", 4}, {"number_of_returns", 4}});
  layout.addBits({{"synthetic", 1},
                  {"key_point", 1},
                  {"withheld", 1},
                  {"overlap", 1},
                  {"scanner_channel", 2},
                  {"scan_direction", 1},
                  {"edge_of_flight_line", 1}});
  layout.add({"classification", "user_data"}, Scalar::UInt8);
  layout.add({"scan_angle"}, Scalar::Int16);
  layout.dimensions.back().scaling = {degrees_per_step, 0};
}

Layout
standardLayout(unsigned format, bool has_class_flags)
{
  Layout layout;
  layout.add({"x", "y", "z"}, Scalar::Int32);
  layout.add({"intensity"}, Scalar::UInt16);
  if (format < first_wide_format)
    addNarrowPart(layout, has_class_flags);
  else
    addWidePart(layout);
  layout.add({"point_source_id"}, Scalar::UInt16);

  const unsigned parts = parts_of_format[format];
  if ((parts & gps_time) != 0)
    layout.add({"gps_time"}, Scalar::Double);
  if ((parts & rgb) != 0)
    layout.add({"red", "green", "blue"}, Scalar::UInt16);
  if ((parts & infrared) != 0)
    layout.add({"infrared"}, Scalar::UInt16);
  if ((parts & waveform) != 0) {
    layout.add({"wave_descriptor"}, Scalar::UInt8);
    layout.add({"wave_offset"}, Scalar::UInt64);
    layout.add({"wave_size"}, Scalar::UInt32);
    layout.add({"wave_location", "wave_dx", "wave_dy", "wave_dz"}, Scalar::Float);
  }
  return layout;
}

void
addExtra(Layout& layout, std::string_view bytes, const Field& field)
{
  constexpr unsigned has_scale = 8;
  constexpr unsigned has_offset = 16;
  const unsigned options = descriptor::options.in(bytes);
  if (descriptor::type.in(bytes) == 0 || (options & (has_scale | has_offset)) == 0) {
    if (field.count > 0)
      layout.add(field);
    return;
  }
  for (std::size_t i = 0; i < field.count; ++i) {
    layout.add(Field{field.name + (field.count > 1 ? "_" + std::to_string(i) : ""),
                     field.type});
    layout.dimensions.back().scaling = {
        (options & has_scale) != 0 ? descriptor::scales.in(bytes, i) : 1,
        (options & has_offset) != 0 ? descriptor::offsets.in(bytes, i) : 0};
  }
}

} // namespace

std::size_t
standardBytes(unsigned format)
{
  return standardLayout(format, true).bytes;
}

std::optional<Field>
describedField(std::string_view bytes)
{
  // Types 11 to 20 are pairs of types 1 to 10, and types 21 to 30 are triples.
  constexpr std::size_t max_values = 3;
  const std::string name(descriptor::name.in(bytes));
  const std::size_t type = descriptor::type.in(bytes);
  if (type == 0)
    return Field{name, Scalar::UInt8, descriptor::options.in(bytes)};
  if (type > max_values * extra_types.size())
    return std::nullopt;
  return Field{name,
               extra_types[(type - 1) % extra_types.size()],
               (type - 1) / extra_types.size() + 1};
}

std::size_t
undescribedBytes(const File& file)
{
  std::size_t bytes = file.pointBytes() - standardBytes(file.pointFormat());
  for (const std::string& descriptor : file.descriptors)
    bytes -= describedField(descriptor)->bytes();
  return bytes;
}

std::vector<Dimension>
dimensionsOf(const File& file)
{
  Layout layout =
      standardLayout(file.pointFormat(), header::minor_version.in(file.head) > 0);
  for (std::size_t axis = 0; axis < 3; ++axis)
    layout.dimensions[axis].scaling = {header::scales.in(file.head, axis),
                                       header::offsets.in(file.head, axis)};
  for (const std::string& descriptor : file.descriptors)
    addExtra(layout, descriptor, *describedField(descriptor));
  if (const std::size_t bytes = undescribedBytes(file); bytes > 0)
    layout.add(Field{"extra_bytes", Scalar::UInt8, bytes});
  return layout.dimensions;
}

} // namespace vsa_pcl::io::las
