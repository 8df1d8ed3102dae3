// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/scan/image.h>

#include <atomic>
#include <numeric>

namespace vsa_pcl {
namespace {

/// Whether the first comes before the second along a Morton curve.
bool
precedes(const Image::Place& a, const Image::Place& b)
{
  const int x = a.x() ^ b.x();
  const int y = a.y() ^ b.y();
  return y < x && y < (x ^ y) ? a.x() < b.x() : a.y() < b.y();
}

/// Calls `visit(row, column, line)` for each pixel of a grid. Those of a tile come in
/// order, on one thread.
template <typename Visit>
void
forEachPixel(const Grid& grid, const Visit& visit)
{
  forEachIndex(grid.height, std::size_t{2} * Image::tile_side, [&](int line) {
    for (std::size_t column = 0; column < grid.width; ++column)
      visit(static_cast<Index>(line * grid.width + column),
            static_cast<int>(column),
            line);
  });
}

} // namespace

Image::Image(const Camera& camera)
: camera_(camera)
, tiles_((Place(camera.size.width, camera.size.height) - 1) / (2 * tile_side) + 1)
, ranks_(tiles_.prod())
, starts_(ranks_.size() * tile_quads + 1)
{
  for (int y = 0; y < tiles_.y(); ++y)
    for (int x = 0; x < tiles_.x(); ++x)
      corners_.emplace_back(x * tile_side, y * tile_side);
  std::sort(corners_.begin(), corners_.end(), precedes);
  for (Index tile = 0; tile < corners_.size(); ++tile)
    ranks_[corners_[tile].y() / tile_side * tiles_.x() +
           corners_[tile].x() / tile_side] = tile;
}

std::optional<Image>
Image::ofGrid(const VectorView& points, const Camera& camera, Indices& rows)
{
  constexpr float within = 0.45F; // Of the pixel's middle. So no two points are equal
  Image image(camera);
  Indices& starts = image.starts_;
  const Eigen::Matrix3f projection = camera.projection.cast<float>();
  const Eigen::Vector3f eye = camera.eye.cast<float>();
  std::atomic<bool> has_stray = false;
  std::atomic<bool> has_miss = false;
  enum Kind : std::uint8_t { invalid, pixel, miss };
  std::vector<Kind> kinds(points.size());
  forEachPixel(camera.size, [&](Index row, int column, int line) {
    const Eigen::Vector3f point = points[row];
    const Eigen::Vector3f ray = projection * (point - eye);
    if (std::abs(ray.x() - (column + 0.5F) * ray.z()) < within * ray.z() &&
        std::abs(ray.y() - (line + 0.5F) * ray.z()) < within * ray.z() &&
        isValid(point)) {
      kinds[row] = pixel;
      ++starts[image.quadAt({column / 2, line / 2})];
    }
    else if (isMiss(point)) {
      kinds[row] = miss;
      has_miss.store(true, std::memory_order_relaxed);
    }
    else if (isValid(point))
      has_stray.store(true, std::memory_order_relaxed);
  });
  // Each quad's end, from which it is filled backward.
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  if (has_stray || starts.back() < least_pixels)
    return std::nullopt;
  rows.resize(starts.back());
  forEachPixel(camera.size, [&](Index row, int column, int line) {
    if (kinds[row] == pixel)
      rows[--starts[image.quadAt({column / 2, line / 2})]] = row;
  });
  for (Index row = 0; has_miss && row < points.size(); ++row)
    if (kinds[row] == miss)
      rows.push_back(row);
  return image;
}

Image
Image::ofLattice(const Points& points, const Camera& camera, Indices& order)
{
  Image image(camera);
  Indices& starts = image.starts_;
  Indices quads(points.size());
  forEachIndex(points.size(), [&](Index i) {
    const Eigen::Vector3d ray = camera.see(points[i]);
    quads[i] = ray.z() > 0 ? image.quadAt((ray.head<2>() / (2 * ray.z()))
                                              .cast<int>()
                                              .array()
                                              .max(0)
                                              .min(image.size() - 1))
                           : starts.size() - 1;
  });
  for (const Index quad : quads)
    ++starts[quad];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  order.resize(points.size());
  for (Index i = 0; i < points.size(); ++i)
    order[--starts[quads[i]]] = i;
  return image;
}

} // namespace vsa_pcl
