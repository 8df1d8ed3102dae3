// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/readers.h>
#include <vsa_pcl/io/table/vertex_fields.h>

#include <png.h>

#include <algorithm>
#include <cmath>

namespace vsa_pcl::io {
namespace {

/// The maximum compression ratio of deflate.
constexpr std::size_t max_deflate_ratio = 1032;

/// Owns libpng's state. The simplified API is avoided because it would apply gamma
/// correction to the depths.
class PngReader {
public:
  explicit PngReader(Input& input)
  : png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, &input, fail, ignore))
  , info_(png_create_info_struct(png_))
  {
    if (png_ == nullptr || info_ == nullptr)
      throw std::bad_alloc();
    png_set_read_fn(png_, &input, read);
    png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
  }
  PngReader(const PngReader&) = delete;
  PngReader&
  operator=(const PngReader&) = delete;

  ~PngReader()
  {
    png_destroy_read_struct(&png_, &info_, nullptr);
  }

  Grid
  readHeader(const Input& input)
  {
    png_read_info(png_, info_);
    const bool is_grey = png_get_color_type(png_, info_) == PNG_COLOR_TYPE_GRAY;
    const int bits = png_get_bit_depth(png_, info_);
    if (!is_grey || bits != 16)
      input.fail(
          "a depth image has one channel of 16 bits, but this has " +
          (is_grey ? std::to_string(bits) + " bits" : "colours or transparency"));
    const Grid grid{png_get_image_width(png_, info_),
                    png_get_image_height(png_, info_)};
    checkPointCount(input, grid.width * grid.height);
    if (grid.width * grid.height * sizeof(std::uint16_t) >
        max_deflate_ratio * input.remaining())
      input.failAtByte("the file is too short for its " + std::to_string(grid.width) +
                       " by " + std::to_string(grid.height) + " pixels");
    return grid;
  }

  std::vector<std::uint16_t>
  readDepths(const Grid& grid)
  {
    std::vector<std::uint16_t> depths(grid.width * grid.height);
    std::vector<png_bytep> rows(grid.height);
    for (std::size_t row = 0; row < grid.height; ++row)
      rows[row] = reinterpret_cast<png_bytep>(&depths[row * grid.width]);
    png_set_swap(png_);
    png_read_image(png_, rows.data());
    png_read_end(png_, nullptr);
    return depths;
  }

private:
  /// libpng needs no unwinding of its own, so the exception may pass through it.
  static void
  fail(png_structp png, png_const_charp cause)
  {
    static_cast<const Input*>(png_get_error_ptr(png))
        ->failAtByte("it is damaged, or not a PNG file (libpng: " + inQuotes(cause) +
                     ")");
  }

  static void
  ignore(png_structp /*png*/, png_const_charp /*warning*/)
  {}

  static void
  read(png_structp png, png_bytep bytes, std::size_t count)
  {
    static_cast<Input*>(png_get_io_ptr(png))
        ->read(reinterpret_cast<char*>(bytes), count);
  }

  png_structp png_;
  png_infop info_;
};

/// Cameras write one of the two ends of their range where they saw nothing.
bool
isMeasured(std::uint16_t depth)
{
  return depth != 0 && depth != UINT16_MAX;
}

/// Returns the depth units per metre. RealSense and ROS state the reciprocal, which is
/// recognisable because no camera has a unit longer than a metre.
double
chooseDepthScale(const Input& input, double given, std::vector<std::string>& warnings)
{
  if (!std::isnormal(given) || given < 0)
    input.fail("-depth_scale must be a positive number");
  if (given >= 1)
    return given;
  warnings.push_back(input.name() + ": -depth_scale is below 1, so " + toText(given) +
                     " is taken for metres per unit, which is " + toText(1 / given) +
                     " units per metre");
  return 1 / given;
}

void
warnOfFarScene(const Input& input,
               const std::vector<std::uint16_t>& depths,
               double depth_scale,
               std::vector<std::string>& warnings)
{
  constexpr double max_range = 300; // In metres, beyond depth cameras and most lidars
  const auto is_far = [&](std::uint16_t depth) {
    return isMeasured(depth) && depth > max_range * depth_scale;
  };
  if (2 * std::count_if(depths.begin(), depths.end(), is_far) >
      std::count_if(depths.begin(), depths.end(), isMeasured))
    warnings.push_back(input.name() + ": most depths are over " + toText(max_range) +
                       " m; -depth_scale takes the units per metre, such as 1000 for "
                       "millimetres");
}

} // namespace

Table
readPng(Input& input, const ReadOptions& options)
{
  PngReader reader(input);
  const Grid grid = reader.readHeader(input);
  if (!options.camera)
    input.fail("a depth image needs its camera: add -intrinsics FX,FY,CX,CY, and "
               "-depth_scale if it is not in millimetres");
  const std::vector<std::uint16_t> depths = reader.readDepths(grid);

  const DepthCamera& camera = *options.camera;
  Table table = vertexTable(Scalar::Float);
  table.width = grid.width;
  table.height = grid.height;
  table.system = {metre, metre};
  const double depth_scale =
      chooseDepthScale(input, camera.depth_scale, table.warnings);
  warnOfFarScene(input, depths, depth_scale, table.warnings);
  table.data.resize(table.size() * table.row_bytes);
  for (std::size_t pixel = 0; pixel < depths.size(); ++pixel) {
    const double z = isMeasured(depths[pixel])
                         ? depths[pixel] / depth_scale
                         : std::numeric_limits<double>::quiet_NaN();
    const std::size_t row = pixel / grid.width;
    const std::size_t column = pixel % grid.width;
    store(std::array{static_cast<float>((column - camera.cx) / camera.fx * z),
                     static_cast<float>((row - camera.cy) / camera.fy * z),
                     static_cast<float>(z)},
          &table.data[pixel * table.row_bytes]);
  }
  nameFields(input, options, table.fields);
  return table;
}

} // namespace vsa_pcl::io
