// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/instruction_set.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/scan/cells.h>

#include <array>

namespace vsa_pcl {
namespace {

constexpr Index quad_pixels = Image::quad_pixels;
constexpr Index least_quad_pixels = 2;
constexpr std::size_t tiles_per_job = 32;
/// A square with less of its pixels may reach across a hole.
constexpr double full_share = 0.7;
/// The residuals of a flat square, in noises.
constexpr double flat = 1.2;
/// Noise alone breaks up a quarter or two. More parts show an edge.
constexpr std::size_t most_parts = 10;
/// Any smaller, and its neighbours tell a cell's normal better than its pixels do.
constexpr int least_side_for_normal = 4;

/// Of up to 16 pixels. Their offsets from the first are small enough for floats.
Moments
sumFewPixels(const Eigen::Vector3f* sites, Index count, const ImageSpace& space)
{
  constexpr std::size_t width = 8; // Of the lanes that the compiler makes one vector of
  std::array<Eigen::Vector3f, 2 * width> padded;
  if (count < padded.size()) {
    std::fill(std::copy_n(sites, count, padded.begin()), padded.end(), sites[0]);
    sites = padded.data();
  }
  const Eigen::Vector3f origin = space.map(sites[0]);
  std::array<std::array<float, 2 * width>, 3> at;
  for (std::size_t n = 0; n < 2 * width; ++n) {
    const Eigen::Vector3f point = space.map(sites[n]);
    for (int axis = 0; axis < 3; ++axis)
      at[axis][n] = point[axis] - origin[axis];
  }
  const auto sum = [&](const auto& term) {
    std::array<float, width> lanes;
#pragma omp simd
    for (std::size_t n = 0; n < width; ++n)
      lanes[n] = term(n) + term(n + width);
    return double{((lanes[0] + lanes[4]) + (lanes[2] + lanes[6])) +
                  ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]))};
  };
  Moments sums{static_cast<double>(count)};
  Eigen::Vector3d offsets;
  for (int a = 0; a < 3; ++a) {
    offsets[a] = sum([&](std::size_t n) { return at[a][n]; });
    sums.first[a] = offsets[a] + sums.weight * origin[a];
    for (int b = 0; b <= a; ++b)
      sums.second(a, b) = sums.second(b, a) =
          sum([&](std::size_t n) { return at[a][n] * at[b][n]; }) +
          origin[a] * sums.first[b] + offsets[a] * origin[b];
  }
  return sums;
}

Moments
sumQuads(const Scan& frame, const ImageSpace& space, Index first, Index count)
{
  constexpr Index batch = 16;
  const Eigen::Vector3f* sites = frame.sites().data();
  const Index last = frame.image->start(first + count);
  Index site = frame.image->start(first);
  if (count == 1) {
    RunningSums few;
    for (; site < last; ++site) {
      const Eigen::Vector3f point = space.map(sites[site]);
      few.add(point.x(), point.y(), point.z());
    }
    return few.moments();
  }
  Moments sums;
  withWideVectors([&] {
    for (; site < last; site += batch)
      sums += sumFewPixels(sites + site, std::min(batch, last - site), space);
  });
  return sums;
}

/// The nearness as a function of the pixel, which has no error.
struct Slope {
  Slope(const Eigen::Matrix3d& covariance, double count)
  : rise(covariance.topLeftCorner<2, 2>().inverse() * covariance.topRightCorner<2, 1>())
  , variance(
        std::max(covariance(2, 2) - rise.dot(covariance.topRightCorner<2, 1>()), 0.0) *
        count / (count - 3))
  {}

  Eigen::Vector2d rise;
  double variance; ///< Of the residuals
};

bool
isFull(const Moments& sums, int side)
{
  return sums.weight > full_share * quad_pixels * side * side;
}

/// The sums of a tile without its outliers: a few pixels that are a jump away from its
/// plane. One in a few hundred would otherwise pass for the noise of most tiles.
Moments
sumInliers(const Scan& frame, const ImageSpace& space, Index tile)
{
  constexpr double clipped_deviations = 3;
  constexpr int most_passes = 8;
  const Index first = tile * Image::tile_quads;
  const Moments all = sumQuads(frame, space, first, Image::tile_quads);
  Moments sums = all;
  if (!isFull(all, Image::tile_side / 2))
    return sums;
  const Index end = frame.image->start(first + Image::tile_quads);
  for (int pass = 0; pass < most_passes; ++pass) {
    const Slope slope(sums.covariance(), sums.weight);
    const Eigen::Vector3f centroid = sums.centroid().cast<float>();
    const Eigen::Vector3f normal = (-slope.rise).homogeneous().cast<float>();
    const double limit = std::max<double>(
        steepest_slope, clipped_deviations * std::sqrt(slope.variance));
    Moments inliers = all;
    for (Index site = frame.image->start(first); site < end; ++site)
      if (const Eigen::Vector3f point = space.map(frame.sites()[site]);
          std::abs(normal.dot(point - centroid)) > limit)
        inliers.add(point.cast<double>(), -1);
    if (inliers.weight >= sums.weight)
      break;
    sums = inliers;
  }
  return sums;
}

struct Made {
  Cells::Square square;
  Eigen::Vector3f centroid;
  Eigen::Matrix3f covariance;
  Index size; ///< In quads
};

class CellMaker {
public:
  CellMaker(const Scan& frame,
            const ImageSpace& space,
            const ImageNoise& noise,
            Buffer<Made>& made)
  : frame_(frame)
  , space_(space)
  , noise_(noise)
  , made_(made)
  {}

  /// Adds the square as one cell if it is flat, or else its parts. Returns its sums.
  Moments
  add(Index first, int side)
  {
    const Index quarter = side * side / 4;
    const std::size_t before = made_.size();
    Moments sums;
    if (side == 2)
      sums = sumQuads(frame_, space_, first, 4);
    else
      for (Index n = 0; n < 4; ++n)
        sums += add(first + n * quarter, side / 2);
    if (made_.size() - before <= most_parts && isFull(sums, side))
      if (const Eigen::Matrix3d covariance = sums.covariance();
          isFlat(sums, covariance)) {
        made_.resize(before);
        keep({first, side}, sums, covariance);
        return sums;
      }
    if (side == 2 && sums.weight > 0)
      for (Index quad = first; quad < first + 4; ++quad)
        addQuad(quad);
    return sums;
  }

private:
  bool
  isFlat(const Moments& sums, const Eigen::Matrix3d& covariance) const
  {
    const Slope slope(covariance, sums.weight);
    const double limit = flat * noise_.at(sums.first.z() / sums.weight);
    return slope.variance < limit * limit &&
           slope.rise.squaredNorm() < steepest_slope * steepest_slope;
  }

  void
  addQuad(Index quad)
  {
    const Moments sums = sumQuads(frame_, space_, quad, 1);
    if (sums.weight < least_quad_pixels)
      return;
    if (const Eigen::Matrix3d covariance = sums.covariance();
        covariance(2, 2) < steepest_slope * steepest_slope / 2)
      keep({quad, 1}, sums, covariance);
  }

  void
  keep(const Cells::Square& square,
       const Moments& sums,
       const Eigen::Matrix3d& covariance)
  {
    const Index size =
        (static_cast<Index>(sums.weight) + quad_pixels - 1) / quad_pixels;
    made_.push_back(
        {square, sums.centroid().cast<float>(), covariance.cast<float>(), size});
  }

  const Scan& frame_;
  const ImageSpace& space_;
  const ImageNoise& noise_;
  Buffer<Made>& made_;
};

Graph
joinCells(const Cells& cells, const Image& image)
{
  const Points& points = cells.cloud.points;
  return collectLists(points.size(), [&](Index cell, Indices& items) {
    const std::size_t first = items.size();
    const auto look = [&](int x, int y, int dx, int dy) {
      Index other = cells.at(x, y);
      if (other == no_index && dx * dy == 0 &&
          image.pixelsAt({x, y}) < least_quad_pixels) // Across a crack
        other = cells.at(x + dx, y + dy);
      if (other != no_index &&
          std::find(items.begin() + first, items.end(), other) == items.end() &&
          !isJump(points[cell], points[other]))
        items.push_back(other);
    };
    const int side = cells.squares[cell].side;
    const Image::Place corner = image.placeOf(cells.squares[cell].first_quad);
    for (const int way : {-1, 1}) {
      const int out = way < 0 ? -1 : side;
      for (int along = 0; along < side; ++along) {
        look(corner.x() + along, corner.y() + out, 0, way);
        look(corner.x() + out, corner.y() + along, way, 0);
      }
      look(corner.x() - 1, corner.y() + out, -1, way);
      look(corner.x() + side, corner.y() + out, 1, way);
    }
  });
}

} // namespace

ImageNoise
measureTiles(const Scan& frame, const ImageSpace& space)
{
  constexpr Index most_tiles = 400;
  constexpr double quiet_share = 0.3;
  // Near things are smaller and rounder. So a lesser rise than this counts only in
  // part.
  constexpr double clear_rise = 2.2;
  const Index step =
      1 + frame.image->pixelCount() / (most_tiles * Image::tile_quads * quad_pixels);
  std::vector<Moments> sums(frame.image->tileCount() / step);
  forEachIndex(sums.size(), tiles_per_job, [&](Index n) {
    sums[n] = sumInliers(frame, space, n * step + n % step);
  });
  using Tile = std::pair<double, double>;
  std::vector<Tile> tiles;
  for (const Moments& own : sums)
    if (isFull(own, Image::tile_side / 2))
      tiles.emplace_back(own.centroid().z(),
                         std::sqrt(Slope(own.covariance(), own.weight).variance));
  if (tiles.size() < 3)
    return {};
  std::sort(tiles.begin(), tiles.end());
  const auto nearness = [](const Tile& tile) { return tile.first; };
  const auto residual = [](const Tile& tile) { return tile.second; };
  const double usual = quantile(tiles, 0.5, residual);
  const std::vector<Tile> far(tiles.begin(), tiles.begin() + tiles.size() / 3);
  const std::vector<Tile> near(tiles.end() - tiles.size() / 3, tiles.end());
  // The quiet tiles are flat, however many things stand about.
  const double rise =
      quantile(near, quiet_share, residual) / quantile(far, quiet_share, residual);
  const double sure_rise = std::min(rise, rise * rise / clear_rise);
  const double farthest = quantile(far, 0.5, nearness);
  if (!(sure_rise > 1 && std::isfinite(rise)))
    return {usual};
  const double growth = std::min(
      2.0, std::log(sure_rise) / std::log(quantile(near, 0.5, nearness) / farthest));
  return {usual * std::pow(farthest / quantile(tiles, 0.5, nearness), growth),
          farthest,
          growth};
}

bool
hasFineRelief(const Scan& frame, const ImageSpace& space)
{
  constexpr Index most_tiles = 100;
  constexpr double quiet_share = 0.35;
  // A small square keeps most of its tile's residual if that is white noise, and a
  // sixth if it is as smooth as a stereo camera's.
  constexpr double least_of_noise = 0.12;
  std::vector<double> shares;
  const Index count = frame.image->tileCount();
  for (Index tile = 0; tile < count; tile += 1 + count / most_tiles) {
    const Index first = tile * Image::tile_quads;
    const Moments whole = sumInliers(frame, space, tile);
    if (!isFull(whole, Image::tile_side))
      continue;
    const double variance = Slope(whole.covariance(), whole.weight).variance;
    for (Index quad = first; quad < first + Image::tile_quads;
         quad += Image::tile_quads / 4)
      if (const Moments part = sumQuads(frame, space, quad, 4);
          isFull(part, 2) && variance > 0)
        shares.push_back(Slope(part.covariance(), part.weight).variance / variance);
  }
  return !shares.empty() && std::sqrt(quantile(shares, quiet_share)) < least_of_noise;
}

Cells
makeCells(const Scan& frame, const ImageSpace& space, const ImageNoise& noise)
{
  const Image& image = *frame.image;
  const Buffer<Made> made = collect<Made>(
      image.tileCount(), tiles_per_job, [&](Index tile, Buffer<Made>& some) {
        CellMaker(frame, space, noise, some)
            .add(tile * Image::tile_quads, Image::tile_side);
      });
  Cells cells{{Points(made.size()),
               Normals(made.size()),
               Buffer<float>(made.size()),
               Buffer<Cell>(made.size()),
               Buffer<Eigen::Matrix3f>(made.size())},
              Buffer<Cells::Square>(made.size()),
              {image.size(), no_index},
              {}};
  forEachIndex(made.size(), [&](Index cell) {
    const auto& [square, centroid, covariance, size] = made[cell];
    cells.at.fillSquare(image.placeOf(square.first_quad), square.side, cell);
    cells.squares[cell] = square;
    cells.cloud.points[cell] = centroid;
    cells.cloud.cells[cell] = {
        size, static_cast<float>(size), static_cast<float>(square.side), cell};
    cells.cloud.covariances[cell] = covariance;
    cells.cloud.weights[cell] =
        static_cast<float>(std::pow(noise.least / noise.at(centroid.z()), 2));
    cells.cloud.normals[cell].setZero();
    if (square.side >= least_side_for_normal)
      cells.cloud.normals[cell] =
          (-Slope(covariance.cast<double>(), quad_pixels * size).rise)
              .homogeneous()
              .normalized()
              .cast<float>();
  });
  cells.graph = joinCells(cells, image);
  return cells;
}

} // namespace vsa_pcl
