// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/own_labels.h>
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/io/stream/file_error.h>
#include <vsa_pcl/io/table/field_names.h>
#include <vsa_pcl/io/table/geometry.h>

#include <charconv>

namespace vsa_pcl::cli {
namespace {

/// CGAL and PolyFit count from 0 in this field, and write -1 for none.
constexpr const char* cgal_field = "segment_index";

/// A negative label always means no region. So a negative -no_label only says that 0
/// is a region.
std::optional<std::uint32_t>
parseNone(const Arguments& arguments)
{
  const std::string word = *arguments.text("no_label");
  std::int64_t value = -1;
  const auto [end, error] =
      std::from_chars(word.data(), word.data() + word.size(), value);
  if (word != "none" &&
      (error != std::errc() || end != word.data() + word.size() || value > UINT32_MAX))
    arguments.refuse("no_label", "a whole number below 2^32, such as -1, or none");
  return value < 0 ? std::nullopt : std::optional(static_cast<std::uint32_t>(value));
}

const io::Field&
chooseField(const io::Source& source, const Arguments& arguments)
{
  const std::optional<std::string> name = arguments.text("label_field");
  const io::Field* field = findField(source, name.value_or("label"));
  if (field == nullptr && !name)
    field = findField(source, cgal_field);
  if (field == nullptr)
    throw io::FileError(
        source.path.string() + ": there is no field '" + name.value_or("label") +
        "' to take the regions from; -label_field takes one of " + listFields(source));
  if (field->count != 1)
    throw io::FileError(source.path.string() + ": the field '" + field->name +
                        "' has several values for each point, so it holds no labels");
  return *field;
}

/// Whether the points with a 0 look like a region: other points have a negative label,
/// or these lie on a plane, which unassigned points don't.
bool
isZeroARegion(const io::Source& source, const io::Field& field)
{
  constexpr double flat = 0.1; // Its thickness over its width
  constexpr double few_points = 8;
  const io::Geometry geometry(source.table);
  Moments zeros;
  bool has_negative = false;
  for (std::size_t row = 0; row < source.table.size(); ++row) {
    const double value = source.table.value(row, field);
    has_negative = has_negative || value < 0;
    if (value == 0 && isValid(geometry.point(row)))
      zeros.add(geometry.point(row) - source.bulk.center());
  }
  if (zeros.weight < few_points)
    return false;
  const Eigen::Vector3d variances = zeros.principalAxes().variances;
  return has_negative || variances[0] < flat * flat * variances[1];
}

} // namespace

std::vector<Option>
ownLabelOptions()
{
  return {{"use_labels",
           "",
           "Mesh the regions of the file's field 'label' or 'segment_index', as they "
           "stand"},
          {"label_field", "NAME", "The same with this field"},
          {"no_label",
           "V",
           "The value in that field for no region, or none (0, but -1 in "
           "'segment_index')"}};
}

bool
usesOwnLabels(const Arguments& arguments)
{
  const bool uses = arguments.has("use_labels") || arguments.has("label_field");
  if (arguments.has("no_label")) {
    parseNone(arguments);
    if (!uses)
      throw UsageError("-no_label belongs to -use_labels and -label_field");
  }
  return uses;
}

OwnLabels
readOwnLabels(const io::Source& source, const Arguments& arguments)
{
  const io::Field& field = chooseField(source, arguments);
  OwnLabels labels;
  labels.field = field.name;
  if (arguments.has("no_label"))
    labels.none = parseNone(arguments);
  else if (io::plainName(field.name) != io::plainName(cgal_field)) {
    labels.none = 0;
    if (isZeroARegion(source, field))
      labels.warning = "the points with 0 in '" + field.name +
                       "' look like a region, but are taken as having none; if its "
                       "labels count from 0, add -no_label none";
  }
  labels.shift = labels.none == 0U ? 0 : 1;

  labels.names.resize(source.table.size());
  for (std::size_t row = 0; row < labels.names.size(); ++row) {
    const double value = source.table.value(row, field);
    if (labels.none && value == *labels.none)
      ++labels.unlabelled;
    else if (value >= 0) {
      if (value != std::floor(value) || value + labels.shift > UINT32_MAX)
        throw io::FileError(source.path.string() + ": the label of point " +
                            std::to_string(row + 1) + " is not a whole number up to " +
                            std::to_string(UINT32_MAX - labels.shift) +
                            (value == UINT32_MAX
                                 ? "; if it means none, add -no_label 4294967295"
                                 : ""));
      labels.names[row] = static_cast<std::uint32_t>(value) + labels.shift;
    }
  }
  return labels;
}

std::string
describe(const OwnLabels& labels)
{
  std::string text = "the file's own labels in '" + labels.field + "'";
  if (labels.shift > 0)
    text += ", raised by 1 in the outputs";
  if (labels.unlabelled > 0)
    text += "; " + std::to_string(labels.unlabelled) + " points with " +
            std::to_string(*labels.none) + " have no region";
  return text;
}

} // namespace vsa_pcl::cli
