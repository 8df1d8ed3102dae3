// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/stream/words.h>
#include <vsa_pcl/io/table/field_names.h>
#include <vsa_pcl/io/table/narrow_types.h>
#include <vsa_pcl/io/table/output_fields.h>

#include <algorithm>
#include <set>

namespace vsa_pcl::io {
namespace {

/// Some readers have a fixed buffer for a line of the header.
constexpr std::size_t max_name_length = 64;

using Names = std::array<const char*, 3>;
constexpr Names coordinate_names{"x", "y", "z"};
constexpr Names pcd_normal_names{"normal_x", "normal_y", "normal_z"};
constexpr Names ply_normal_names{"nx", "ny", "nz"};
constexpr std::array<const char*, 4> channel_names{"red", "green", "blue", "alpha"};
/// Where PCL packs those channels in the four bytes of `rgb`.
constexpr std::array<std::size_t, 4> channel_bytes{2, 1, 0, 3};

/// Returns the name as one ASCII word that is safe in a PCD or PLY header.
std::string
safeName(std::string_view name)
{
  std::string safe;
  for (const char c : name.substr(0, max_name_length))
    if (isLetter(c) || isDigit(c) || c == '_' || c == '.' || c == '-')
      safe += c;
    else if (safe.empty() || safe.back() != '_')
      safe += '_';
  return safe.empty() || safe == padding_name ? "field" : safe;
}

/// Returns whether PCL's PLY reader packs a byte field of this name into a colour, even
/// if the other channels are missing.
bool
isChannelName(std::string_view name)
{
  constexpr std::string_view prefix = "diffuse_";
  name.remove_prefix(startsWith(name, prefix) ? prefix.size() : 0);
  return std::find(channel_names.begin(), channel_names.end(), name) !=
         channel_names.end();
}

bool
isPackedColour(const Field& field)
{
  return (field.name == "rgb" || field.name == "rgba") && field.count == 1 &&
         sizeOf(field.type) == sizeof(std::uint32_t);
}

/// The cloud's colour as bytes.
struct Colour {
  std::vector<std::size_t> fields; ///< The fields that hold it, if there is one
  std::vector<Field> channels;     ///< Red, green, blue and perhaps alpha
};

Colour
findSeparateColour(const Table& table, const std::vector<Scalar>& types)
{
  const auto triple = findColours(table.fields);
  if (!triple)
    return {};
  Colour colour{{triple->begin(), triple->end()}, {}};
  for (std::size_t i = 0; i < table.fields.size() && colour.fields.size() == 3; ++i)
    if (table.fields[i].name == "alpha" && types[i] == Scalar::UInt8 &&
        table.fields[i].count == 1)
      colour.fields.push_back(i);
  for (const std::size_t field : colour.fields) {
    if (types[field] != Scalar::UInt8)
      return {};
    colour.channels.push_back(table.fields[field]);
  }
  return colour;
}

/// The fourth byte of `rgb` counts as alpha unless it is zero throughout.
Colour
unpackColour(const Table& table, std::size_t packed)
{
  const Field& field = table.fields[packed];
  Colour colour{{packed}, {}};
  for (const std::size_t byte : channel_bytes)
    colour.channels.push_back({"", Scalar::UInt8, 1, field.offset + byte});
  bool has_alpha = field.name == "rgba";
  for (std::size_t row = 0; row < table.size() && !has_alpha; ++row)
    has_alpha = table.value(row, colour.channels.back()) != 0;
  if (!has_alpha)
    colour.channels.pop_back();
  return colour;
}

Colour
findColour(const Table& table, const std::vector<Scalar>& types, CloudFormat format)
{
  const auto packed =
      std::find_if(table.fields.begin(), table.fields.end(), isPackedColour);
  if (packed == table.fields.end())
    return findSeparateColour(table, types);
  return format == CloudFormat::Ply ? unpackColour(table, packed - table.fields.begin())
                                    : Colour{};
}

class Planner {
public:
  Planner(const Table& input, CloudFormat format, const AddedFields& added)
  : input_(input)
  , format_(format)
  , added_(added)
  , types_(narrowTypes(input))
  , colour_(findColour(input, types_, format))
  , fixed_names_(input.fields.size())
  {
    for (const AddedField& field : added)
      taken_.insert(field.name);
    fixNames(findCoordinates(input.fields), coordinate_names);
    fixNames(findNormals(input.fields),
             format == CloudFormat::Pcd ? pcd_normal_names : ply_normal_names);
    if (!colour_.fields.empty()) { // PCL's PLY reader turns the channels into these too
      taken_.insert(channel_names.begin(),
                    channel_names.begin() + colour_.channels.size());
      taken_.insert({"rgb", "rgba"});
    }
    for (const Field& field : input.fields)
      input_names_.insert(field.name);
  }

  OutputFields
  plan()
  {
    for (std::size_t i = 0; i < input_.fields.size(); ++i)
      if (std::find(colour_.fields.begin(), colour_.fields.end(), i) ==
          colour_.fields.end())
        addField(i);
      else if (i == colour_.fields.front())
        addColour();
    for (const AddedField& field : added_)
      output_.table.addField(field.name, field.type);
    output_.table.width = input_.width;
    output_.table.height = input_.height;
    output_.table.viewpoint = input_.viewpoint;
    output_.table.origin = input_.origin;
    return output_;
  }

private:
  void
  fixNames(const std::optional<Triple>& triple, const Names& names)
  {
    for (std::size_t axis = 0; triple && axis < 3; ++axis)
      taken_.insert(fixed_names_[(*triple)[axis]] = names[axis]);
  }

  /// Reserves and returns the name, with a number appended if it is taken. A name that
  /// occurs in the input is available only to the field that had it, given as `former`.
  std::string
  freeName(const std::string& wanted, std::string_view former = {})
  {
    const auto is_free = [&](const std::string& name) {
      return taken_.count(name) == 0 &&
             (name == former || input_names_.count(name) == 0);
    };
    std::string name = wanted;
    for (int number = 2; !is_free(name); ++number)
      name = wanted + "_" + std::to_string(number);
    taken_.insert(name);
    return name;
  }

  void
  add(const std::string& name, const Field& from, Scalar type)
  {
    output_.transfers.push_back(
        {from.type, type, from.offset, output_.table.row_bytes, from.count});
    output_.table.addField(name, type, from.count);
  }

  void
  addField(std::size_t index)
  {
    const Field& field = input_.fields[index];
    std::string name = fixed_names_[index];
    const bool makes_way =
        std::any_of(added_.begin(), added_.end(), [&](const AddedField& own) {
          return own.name == field.name;
        });
    if (name.empty())
      name = freeName(makes_way ? "input_" + field.name : safeName(field.name),
                      field.name);
    if (makes_way)
      output_.renamed.push_back({field.name, name});

    const Scalar type = types_[index];
    if (format_ == CloudFormat::Pcd)
      add(name, field, type);
    else if (!fixed_names_[index].empty() &&
             (type == Scalar::Int64 || type == Scalar::UInt64))
      add(name, field, Scalar::Double); // Coordinates cannot be split
    else if (field.count == 1)
      addPlyValue(name, field, type);
    else // PCL misplaces the fields that follow a list
      for (std::size_t i = 0; i < field.count; ++i)
        addPlyValue(freeName(name + "_" + std::to_string(i)),
                    {"", field.type, 1, field.offset + i * sizeOf(field.type)},
                    type);
  }

  void
  addPlyValue(const std::string& name, const Field& from, Scalar type)
  {
    if (type == Scalar::Int64 || type == Scalar::UInt64) {
      const Scalar high = type == Scalar::Int64 ? Scalar::Int32 : Scalar::UInt32;
      add(freeName(name + "_low"),
          {"", Scalar::UInt32, 1, from.offset},
          Scalar::UInt32);
      add(freeName(name + "_high"), {"", high, 1, from.offset + sizeOf(high)}, high);
    }
    else
      add(name,
          from,
          type == Scalar::UInt8 && isChannelName(name) ? Scalar::UInt16 : type);
  }

  void
  addColour()
  {
    const std::vector<Field>& channels = colour_.channels;
    if (format_ == CloudFormat::Ply) {
      for (std::size_t i = 0; i < channels.size(); ++i)
        add(channel_names[i], channels[i], Scalar::UInt8);
      return;
    }
    for (std::size_t i = 0; i < channels.size(); ++i)
      output_.transfers.push_back({channels[i].type,
                                   Scalar::UInt8,
                                   channels[i].offset,
                                   output_.table.row_bytes + channel_bytes[i],
                                   1});
    const bool has_alpha = channels.size() == channel_names.size();
    output_.table.addField(has_alpha ? "rgba" : "rgb",
                           has_alpha ? Scalar::UInt32 : Scalar::Float);
  }

  const Table& input_;
  CloudFormat format_;
  const AddedFields& added_;
  std::vector<Scalar> types_;
  Colour colour_;
  std::vector<std::string> fixed_names_; ///< Set for coordinates and normals
  std::set<std::string> input_names_;
  std::set<std::string> taken_;
  OutputFields output_;
};

} // namespace

OutputFields
planOutputFields(const Table& input, CloudFormat format, const AddedFields& added)
{
  return Planner(input, format, added).plan();
}

} // namespace vsa_pcl::io
