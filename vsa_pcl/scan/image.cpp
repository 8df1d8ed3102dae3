// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/instruction_set.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/scan/image.h>

#include <array>
#include <cstring>
#include <numeric>
#include <tuple>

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

enum Kind : std::uint8_t { invalid, pixel, outside };

/// Of the points along one line of the grid.
void
classify(const VectorView& points, const Camera& camera, int line, Kind* kinds)
{
  constexpr float within = 0.45F; // Of the pixel's middle. So no two points are equal
  constexpr int batch = 64;
  const Eigen::Matrix3f projection = camera.projection.cast<float>();
  const Eigen::Vector3f eye = camera.eye.cast<float>();
  const auto width = static_cast<int>(camera.size.width);
  const std::size_t start = line * camera.size.width;
  for (int first = 0; first < width; first += batch) {
    // In two loops, of which the compiler vectorises the second.
    const int size = std::min(batch, width - first);
    std::array<std::array<float, batch>, 3> at;
    for (int n = 0; n < size; ++n) {
      const Eigen::Vector3f point = points[start + first + n];
      for (int axis = 0; axis < 3; ++axis)
        at[axis][n] = point[axis];
    }
    for (int n = 0; n < size; ++n) {
      const auto ray = [&](int row) {
        return projection(row, 0) * (at[0][n] - eye.x()) +
               projection(row, 1) * (at[1][n] - eye.y()) +
               projection(row, 2) * (at[2][n] - eye.z());
      };
      const float depth = ray(2);
      // As numbers, which need no branch.
      const auto below = [](float value, float limit) {
        return static_cast<int>(std::abs(value) < limit);
      };
      const int fits = below(ray(0) - (first + n + 0.5F) * depth, within * depth) &
                       below(ray(1) - (line + 0.5F) * depth, within * depth);
      const int is_valid = below(at[0][n], largest_coordinate) &
                           below(at[1][n], largest_coordinate) &
                           below(at[2][n], largest_coordinate);
      kinds[start + first + n] = static_cast<Kind>(is_valid * (outside - fits));
    }
  }
}

/// The rows that are valid but no pixel, with equal points next to each other. Nothing
/// if too many of them are strays.
std::optional<Indices>
findMisses(const VectorView& points, const Buffer<Kind>& kinds, Index pixels)
{
  Indices misses;
  Eigen::Vector3f blank = Eigen::Vector3f::Zero();
  const Kind* end = kinds.data() + kinds.size();
  for (const Kind* kind = kinds.data();
       (kind = static_cast<const Kind*>(std::memchr(kind, outside, end - kind))) !=
       nullptr;
       ++kind) {
    const auto row = static_cast<Index>(kind - kinds.data());
    // A pixel that saw nothing may hold any one point, such as zero before a move.
    if (row > 0 && points[row - 1] == points[row])
      blank = points[row];
    misses.push_back(row);
  }
  const auto others = std::stable_partition(
      misses.begin(), misses.end(), [&](Index row) { return points[row] == blank; });
  if (misses.end() - others > Image::stray_share * pixels)
    return std::nullopt;
  std::stable_sort(others, misses.end(), [&](Index a, Index b) {
    const Eigen::Vector3f p = points[a];
    const Eigen::Vector3f q = points[b];
    return std::tie(p.x(), p.y(), p.z()) < std::tie(q.x(), q.y(), q.z());
  });
  return misses;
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
  Image image(camera);
  Indices& starts = image.starts_;
  const auto width = static_cast<int>(camera.size.width);
  const auto height = static_cast<int>(camera.size.height);
  Buffer<Kind> kinds = uninitialized<Kind>(points.size());
  // Calls `visit(quad, row, left, right)` for the upper and lower half of each quad in
  // a line of tiles, with whether its two places hold a pixel.
  const auto forEachHalf = [&](int tile_line, const auto& visit) {
    constexpr int side = 2 * tile_side;
    for (int line = tile_line * side; line < std::min((tile_line + 1) * side, height);
         ++line)
      for (int first = 0; first < width; first += side) {
        constexpr std::array<Index, tile_side> steps{0, 1, 4, 5, 16, 17, 20, 21};
        const Index quad = image.quadAt({first / 2, line / 2});
        const Index row = static_cast<Index>(line) * width + first;
        const int count = std::min(side, width - first);
        for (int n = 0; n < count; n += 2)
          visit(quad + steps[n / 2],
                row + n,
                kinds[row + n] == pixel,
                n + 1 < count && kinds[row + n + 1] == pixel);
      }
  };
  forEachJob(image.tiles_.y(), [&](int tile_line) {
    const int first = tile_line * 2 * tile_side;
    for (int line = first; line < std::min<int>(first + 2 * tile_side, height); ++line)
      withWideVectors([&] { classify(points, camera, line, kinds.data()); });
    forEachHalf(tile_line, [&](Index quad, Index /*row*/, bool left, bool right) {
      starts[quad] += left + right;
    });
  });
  // Each quad's end, from which it is filled backward.
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  const std::optional<Indices> misses = findMisses(points, kinds, starts.back());
  if (!misses || starts.back() < least_pixels)
    return std::nullopt;
  rows = uninitialized<Index>(starts.back() + misses->size());
  std::copy(misses->begin(), misses->end(), rows.begin() + starts.back());
  forEachJob(image.tiles_.y(), [&](int tile_line) {
    forEachHalf(tile_line, [&](Index quad, Index row, bool left, bool right) {
      Index start = starts[quad];
      if (left)
        rows[--start] = row;
      if (right)
        rows[--start] = row + 1;
      starts[quad] = start;
    });
  });
  return image.isDense() ? std::optional(std::move(image)) : std::nullopt;
}

/// Cells need their pixels. A lidar's points in a camera's image leave most empty.
bool
Image::isDense() const
{
  constexpr Index square_quads = 4;
  constexpr Index least = 11; // Of its 16 pixels
  Index dense = 0;
  for (Index quad = 0; quad + 1 < starts_.size(); quad += square_quads) {
    const Index pixels = starts_[quad + square_quads] - starts_[quad];
    dense += pixels >= least ? pixels : 0;
  }
  return 2 * std::size_t{dense} > pixelCount();
}

Image
Image::ofLattice(const Points& points, const Camera& camera, Indices& order)
{
  Image image(camera);
  Indices& starts = image.starts_;
  Indices quads(points.size());
  forEachIndex(points.size(), [&](Index i) {
    const Eigen::Vector3d ray = camera.see(points[i]);
    const Eigen::Array2d place = ray.head<2>() / (2 * ray.z());
    quads[i] = ray.z() > 0 && (place >= 0 && place < image.size().cast<double>()).all()
                   ? image.quadAt(place.cast<int>())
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
