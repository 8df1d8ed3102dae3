// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/text/guess_columns.h>

#include <algorithm>
#include <cmath>

namespace vsa_pcl::io {
namespace {

/// Normals that were rounded to two decimals are this close to unit length.
constexpr double unit_tolerance = 0.02;
/// Scanners leave a few normals that are not normalized.
constexpr double min_unit_share = 0.9;
/// Fewer rows may well ascend by chance.
constexpr std::size_t min_numbered_rows = 4;
/// Point numbers restart in files that were concatenated.
constexpr double min_ascending_share = 0.9;

using Names = std::array<const char*, 3>;
constexpr Names normal_names{"nx", "ny", "nz"};
constexpr Names colour_names{"red", "green", "blue"};

std::vector<std::size_t>
unnamedFields(const Table& table)
{
  std::vector<std::size_t> unnamed;
  for (std::size_t i = 0; i < table.fields.size(); ++i)
    if (table.fields[i].name.empty())
      unnamed.push_back(i);
  return unnamed;
}

bool
startsUnnamedTriple(const Table& table, std::size_t first)
{
  return first + 3 <= table.fields.size() &&
         std::all_of(&table.fields[first],
                     &table.fields[first] + 3,
                     [](const Field& field) { return field.name.empty(); });
}

void
nameTriple(Table& table, std::size_t first, const Names& names)
{
  for (std::size_t i = 0; i < names.size(); ++i)
    table.fields[first + i].name = names[i];
}

/// Properties of the values in three columns, ignoring rows that are zero or
/// not finite.
struct Vectors {
  bool are_unit = false;
  bool have_negative = false;
  bool are_bytes = true;
};

Vectors
summariseTriple(const Table& table, std::size_t first)
{
  Vectors vectors;
  double rows = 0, unit_rows = 0;
  for (std::size_t row = 0; row < table.size(); ++row) {
    Eigen::Array3d values;
    for (std::size_t i = 0; i < 3; ++i)
      values[i] = table.value(row, table.fields[first + i]);
    const double length = values.matrix().norm();
    if (length == 0 || !std::isfinite(length))
      continue;
    ++rows;
    unit_rows += std::abs(length - 1) <= unit_tolerance ? 1 : 0;
    vectors.have_negative = vectors.have_negative || (values < 0).any();
    vectors.are_bytes =
        vectors.are_bytes &&
        (values >= 0 && values <= UINT8_MAX && values == values.floor()).all();
  }
  vectors.are_unit = unit_rows > min_unit_share * rows;
  return vectors;
}

/// Returns whether the column taken for x is probably a point number. That requires a
/// spare column after z, and integers in x that mostly ascend or, if y or z has
/// decimals, are all different.
bool
startsWithPointNumbers(const Table& table)
{
  const auto x = std::find_if(table.fields.begin(),
                              table.fields.end(),
                              [](const Field& field) { return field.name == "x"; });
  if (table.size() < min_numbered_rows || table.fields.end() - x <= 3 ||
      !x[3].name.empty())
    return false;
  const auto is_whole = [&](std::size_t row, const Field& field) {
    return table.value(row, field) == std::floor(table.value(row, field));
  };
  std::vector<double> values;
  double rises = 0;
  bool has_decimals = false;
  for (std::size_t row = 0; row < table.size(); ++row) {
    if (!is_whole(row, *x))
      return false;
    rises += row > 0 && table.value(row, *x) > values.back() ? 1 : 0;
    has_decimals = has_decimals || !is_whole(row, x[1]) || !is_whole(row, x[2]);
    values.push_back(table.value(row, *x));
  }
  if (rises >= min_ascending_share * (values.size() - 1))
    return true;
  std::sort(values.begin(), values.end());
  return has_decimals &&
         std::adjacent_find(values.begin(), values.end()) == values.end();
}

void
guessNormals(const Input& input, Table& table)
{
  std::optional<std::size_t> doubtful;
  for (const std::size_t first : unnamedFields(table)) {
    if (!startsUnnamedTriple(table, first))
      continue;
    const Vectors vectors = summariseTriple(table, first);
    if (vectors.are_unit && vectors.have_negative) {
      nameTriple(table, first, normal_names);
      return;
    }
    if (vectors.are_unit && !doubtful)
      doubtful = first;
  }
  if (doubtful)
    table.warnings.push_back(
        input.name() + ": columns " + std::to_string(*doubtful + 1) + " to " +
        std::to_string(*doubtful + 3) +
        " could be normals or colours, and are not used; "
        "if they are normals, say so with -columns, as in -columns x,y,z,nx,ny,nz");
}

} // namespace

void
guessColumns(const Input& input, Table& table)
{
  if (startsWithPointNumbers(table))
    input.fail(
        "the first column of numbers looks like a point's number, so it may not "
        "be x; name the columns with -columns, as in -columns id,x,y,z or -columns "
        "x,y,z");

  const std::string extension = extensionOf(input.name());
  const bool is_xyzn = extension == ".xyzn";
  if ((is_xyzn || extension == ".xyzrgb") && startsUnnamedTriple(table, 3))
    nameTriple(table, 3, is_xyzn ? normal_names : colour_names);
  if (!is_xyzn)
    guessNormals(input, table);

  std::vector<std::size_t> unnamed = unnamedFields(table);
  if (extension == ".pts" && unnamed.size() % 3 == 1) {
    table.fields[unnamed.front()].name = "intensity";
    unnamed.erase(unnamed.begin());
  }
  if (unnamed.size() == 3 && startsUnnamedTriple(table, unnamed.front())) {
    const Vectors vectors = summariseTriple(table, unnamed.front());
    if (vectors.are_bytes && !vectors.are_unit)
      nameTriple(table, unnamed.front(), colour_names);
  }
}

} // namespace vsa_pcl::io
