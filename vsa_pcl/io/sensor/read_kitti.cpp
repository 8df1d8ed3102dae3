// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/readers.h>
#include <vsa_pcl/io/sensor/float_stride.h>
#include <vsa_pcl/io/stream/limits.h>

#include <cmath>

// A .bin file is an array of floats without a header. KITTI has four per point,
// nuScenes five, and other data sets three, six or more.
namespace vsa_pcl::io {
namespace {

constexpr std::size_t kitti_stride = 4;
constexpr std::size_t nuscenes_stride = 5;
/// With more floats per point, the first three are too seldom the coordinates.
constexpr std::size_t max_guessed_stride = 6;
constexpr const char* stride_advice =
    "give -columns one name for each float of a point, as in -columns "
    "x,y,z,intensity,ring";

/// Returns whether the floats form points of four whose last value is in [0, max].
bool
hasIntensitiesUpTo(const std::vector<char>& floats, float max)
{
  constexpr std::size_t point_bytes = kitti_stride * sizeof(float);
  if (floats.size() % point_bytes != 0)
    return false;
  for (std::size_t end = point_bytes; end <= floats.size(); end += point_bytes)
    if (const auto value = load<float>(&floats[end - sizeof(float)]);
        value < 0 || value > max)
      return false;
  return true;
}

bool
hasNoNegativeIntensity(const std::vector<char>& floats)
{
  return hasIntensitiesUpTo(floats, std::numeric_limits<float>::infinity());
}

/// Returns whether a file whose period is unclear, or a multiple of four, has KITTI's
/// intensities or a size that no other usual stride divides.
bool
resemblesKitti(const std::vector<char>& floats, std::optional<std::size_t> period)
{
  const std::size_t count = floats.size() / sizeof(float);
  if (period)
    return *period % kitti_stride == 0 && hasIntensitiesUpTo(floats, 1);
  return hasIntensitiesUpTo(floats, 1) ||
         (count % 3 != 0 && count % nuscenes_stride != 0 &&
          hasNoNegativeIntensity(floats));
}

std::size_t
chooseStride(const Input& input, std::size_t names, Table& table)
{
  // A smaller file, such as one object cut out of a sweep, need not show a period.
  constexpr std::size_t min_periodic_bytes = 1024;
  const std::optional<std::size_t> period = estimateStride(table.data);
  const bool is_kitti = period == kitti_stride || resemblesKitti(table.data, period);
  const std::string finding =
      period ? "it seems to have " + std::to_string(*period) + " floats per point"
             : "its number of floats per point is unclear";
  const auto warn = [&](const std::string& text) {
    table.warnings.push_back(input.name() + ": " + text + "; " + stride_advice);
  };
  // Three names may also rename just the coordinates of a KITTI file.
  if (names >= kitti_stride || (names == 3 && !is_kitti)) {
    if (period && period != names)
      warn(finding + ", but is read with " + std::to_string(names));
    return names;
  }
  if (is_kitti) {
    if (period != kitti_stride && table.data.size() >= min_periodic_bytes)
      warn(finding + ", but it resembles a KITTI file and is read with 4");
    else if (names == 0 && !hasNoNegativeIntensity(table.data))
      warn("its four floats per point are taken for x, y, z and intensity, although "
           "some intensities are negative");
    return kitti_stride;
  }
  if (!period || *period > max_guessed_stride)
    input.fail(finding +
               (period ? ", or to hold doubles; " : ", or it is cut short; ") +
               stride_advice);
  warn(finding + ", and the first three are taken for x, y and z");
  return *period;
}

/// Other bytes, such as halves of doubles, often give enormous floats.
void
refuseOtherData(const Input& input, const Table& table)
{
  constexpr double max_coordinate = 1e15;
  constexpr double max_share = 0.05;
  double enormous = 0;
  for (std::size_t row = 0; row < table.size(); ++row)
    for (std::size_t axis = 0; axis < 3; ++axis)
      if (const double value = std::abs(table.value(row, table.fields[axis]));
          value > max_coordinate && value < std::numeric_limits<float>::max())
        ++enormous;
  if (enormous > max_share * 3 * static_cast<double>(table.size()))
    input.fail("its values are not coordinates in 32-bit floats, which a .bin file "
               "must hold");
}

} // namespace

Table
readKitti(Input& input, const ReadOptions& options)
{
  if (input.remaining() % sizeof(float) != 0)
    input.fail("it is cut short, or is not an array of 32-bit floats");
  Table table;
  table.data = input.readBlock(input.remaining(), 1, "bytes");
  const std::size_t stride =
      chooseStride(input, std::min(options.columns.size(), max_fields), table);
  for (const char* name : {"x", "y", "z"})
    table.addField(name, Scalar::Float);
  if (stride == kitti_stride || stride == nuscenes_stride)
    table.addField("intensity", Scalar::Float);
  while (table.fields.size() < stride)
    table.addField("column_" + std::to_string(table.fields.size() + 1), Scalar::Float);
  if (table.data.size() % table.row_bytes != 0)
    input.fail("it is cut short, or does not have " + std::to_string(stride) +
               " floats per point; " + stride_advice);
  table.width = table.data.size() / table.row_bytes;
  checkPointCount(input, table.width);
  if (options.columns.empty())
    refuseOtherData(input, table);
  nameFields(input, options, table.fields);
  return table;
}

} // namespace vsa_pcl::io
