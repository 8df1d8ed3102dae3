// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/scan/image.h>
#include <vsa_pcl/scan/lattice.h>

#include <Eigen/Geometry>

namespace vsa_pcl {
namespace {

using Pixels = Buffer<Eigen::Vector2f>;

/// No camera sees further from its axis: 70 degrees.
constexpr double widest_cosine = 0.34;
/// The image is counted in squares of about so many points.
constexpr double square_points = 512;
/// Squares on a border or a hole have fewer points, but none has many more than usual,
/// as it has where surfaces are sampled evenly and seen at a slant or behind each
/// other.
constexpr double most_crowding = 1.16;
/// A filter by voxels leaves more of the points than this in squares that are half
/// empty.
constexpr double thinned_share = 0.12;
/// How many of the points may share a small square with another.
struct Sharing {
  double side; ///< In pitches. Below 0.7, no two points of an exact lattice do
  double most;
};
/// Of random points, 22% share such a square.
constexpr Sharing at_any_depths{0.5, 0.1};
/// A floor's voxels also look like pixels from straight above, but for their jitter.
constexpr Sharing at_one_depth{0.65, 0.005};
/// So many points give a quantile well enough.
constexpr std::size_t probe_count = 2048;

/// Of every so many points. Empty unless the camera can see all but a few strays.
Pixels
project(const Points& points, const Camera& camera, std::size_t stride)
{
  const std::size_t count = (points.size() + stride - 1) / stride;
  Pixels pixels = collect<Eigen::Vector2f>(
      count, 2 * min_parallel_items, [&](std::size_t n, Pixels& some) {
        const Eigen::Vector3d ray = camera.see(points[n * stride]);
        if (ray.z() > 0 &&
            ray.z() * ray.z() > widest_cosine * widest_cosine * ray.squaredNorm())
          some.emplace_back(ray.hnormalized().cast<float>());
      });
  return count - pixels.size() > 2 + Image::stray_share * count ? Pixels()
                                                                : std::move(pixels);
}

Eigen::AlignedBox2f
boxOf(const Pixels& pixels)
{
  Eigen::AlignedBox2f box;
  for (const Eigen::Vector2f& pixel : pixels)
    box.extend(pixel);
  return box;
}

/// For some of the pixels, how many are in its square of a grid over the box.
std::vector<Index>
countAround(const Pixels& pixels, const Eigen::AlignedBox2f& box, float side)
{
  const auto squareOf = [&](const Eigen::Vector2f& pixel) {
    return ((pixel - box.min()) / side).cast<Index>().eval();
  };
  const auto last = squareOf(box.max());
  std::vector<Index> counts((last.x() + std::size_t{1}) * (last.y() + 1));
  const auto countAt = [&](const Eigen::Vector2f& pixel) -> Index& {
    const auto square = squareOf(pixel);
    return counts[square.y() * (last.x() + std::size_t{1}) + square.x()];
  };
  for (const Eigen::Vector2f& pixel : pixels)
    ++countAt(pixel);
  std::vector<Index> around;
  for (std::size_t i = 0; i < pixels.size(); i += 1 + pixels.size() / probe_count)
    around.push_back(countAt(pixels[i]));
  return around;
}

/// Whether some of the pixels show already that they are no lattice.
bool
areCrowded(const Pixels& some)
{
  constexpr double fewer_points = square_points / 8;
  constexpr double clear_crowding = 1.5; // Chance gives half of that excess
  const Eigen::AlignedBox2f box = boxOf(some);
  const double side = std::sqrt(box.volume() * fewer_points / some.size());
  if (!(side > 0 && box.sizes().minCoeff() > side))
    return true;
  const std::vector<Index> counts = countAround(some, box, static_cast<float>(side));
  return quantile(counts, 0.99) > clear_crowding * quantile(counts, 0.7);
}

/// Whether most points lie on a plane across an axis. Any even sampling of that is even
/// in an image too.
bool
areAtOneDepth(const Points& points, const Eigen::Vector3d& eye, Eigen::Index axis)
{
  constexpr double most_ratio = 1.03; // Of the quartiles
  const Indices probes = everyNth(points.size(), 1 + points.size() / probe_count);
  const auto depthOf = [&](Index i) { return std::abs(points[i][axis] - eye[axis]); };
  return quantile(probes, 0.75, depthOf) < most_ratio * quantile(probes, 0.25, depthOf);
}

/// Zero if the pixels are no lattice.
double
pitchOf(const Pixels& pixels, const Eigen::AlignedBox2f& box, const Sharing& sharing)
{
  constexpr double most_empty = 16; // The box over the part of it that has pixels
  const double side = std::sqrt(box.volume() * square_points / pixels.size());
  if (!(side > 0 && box.sizes().minCoeff() > side))
    return 0;
  const std::vector<Index> counts = countAround(pixels, box, static_cast<float>(side));
  const double full = quantile(counts, 0.7);
  if (quantile(counts, 0.99) > most_crowding * full ||
      quantile(counts, thinned_share) < full / 2 || full > most_empty * square_points)
    return 0;
  const double pitch = side / std::sqrt(full);
  return quantile(countAround(pixels, box, static_cast<float>(sharing.side * pitch)),
                  1 - sharing.most) == 1
             ? pitch
             : 0;
}

std::optional<Camera>
lookAlong(const Points& points,
          const Eigen::Vector3d& eye,
          const Eigen::Vector3d& axis,
          const Sharing& sharing)
{
  const Eigen::Vector3d right = axis.unitOrthogonal();
  Camera camera{eye, {}, {}};
  camera.projection << right.transpose(), axis.cross(right).transpose(),
      axis.transpose();
  if (const Pixels some =
          project(points, camera, 1 + points.size() / (2 * probe_count));
      some.empty() || areCrowded(some))
    return std::nullopt;
  const Pixels pixels = project(points, camera, 1);
  const Eigen::AlignedBox2f box = boxOf(pixels);
  const double pitch = pixels.empty() ? 0 : pitchOf(pixels, box, sharing);
  if (pitch == 0)
    return std::nullopt;
  for (const Eigen::Index side : {0, 1})
    camera.projection.row(side) = (camera.projection.row(side) -
                                   (box.min()[side] - pitch / 2) * axis.transpose()) /
                                  pitch;
  const Eigen::Vector2d size = box.sizes().cast<double>() / pitch;
  camera.size = {static_cast<std::size_t>(size.x()) + 2,
                 static_cast<std::size_t>(size.y()) + 2};
  return camera;
}

} // namespace

std::optional<Camera>
findLattice(const Points& points,
            const Eigen::Vector3d& eye,
            const Eigen::Vector3d& ahead)
{
  if (ahead.isZero(0))
    return std::nullopt;
  // A camera's frame has z ahead, and a robot's x. In any other, the given way has to
  // do.
  Eigen::Index axis = 0;
  ahead.cwiseAbs().maxCoeff(&axis);
  const Sharing sharing =
      areAtOneDepth(points, eye, axis) ? at_one_depth : at_any_depths;
  const std::optional<Camera> camera =
      lookAlong(points,
                eye,
                std::copysign(1, ahead[axis]) * Eigen::Vector3d::Unit(axis),
                sharing);
  return camera ? camera : lookAlong(points, eye, ahead.normalized(), sharing);
}

} // namespace vsa_pcl
