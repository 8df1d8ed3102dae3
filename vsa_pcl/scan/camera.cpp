// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/scan/camera.h>

#include <Eigen/Eigenvalues>

namespace vsa_pcl {
namespace {

using Pixels = std::vector<Eigen::Vector2f>;

/// No camera sees further from its axis: 70 degrees.
constexpr double widest_cosine = 0.34;
/// The image is counted in cells of about so many sites, and needs so many cells.
constexpr double cell_sites = 512;
constexpr double least_cells = 8;
/// Cells on a border or a hole have fewer sites, but none has many more than usual, as
/// it has where surfaces are sampled evenly and seen at a slant or behind each other.
constexpr double most_crowding = 1.16;
/// Of a lattice's points none shares a square of half its pitch, and of random ones
/// 22%.
constexpr double most_sharing = 0.1;
/// So many sites give a quantile or a camera well enough.
constexpr std::size_t probes = 2048;

Camera
looking(const Eigen::Vector3d& eye, const Eigen::Vector3d& axis)
{
  const Eigen::Vector3d right = axis.unitOrthogonal();
  Camera camera{eye, {}};
  camera.axes << right.transpose(), axis.cross(right).transpose(), axis.transpose();
  return camera;
}

/// The direct linear transformation. A sensor's noise lies along its rays, and so does
/// not disturb it.
Camera
calibrate(const Scan& scan)
{
  using Equation = Eigen::Matrix<double, 12, 1>;
  const Scale& scale = scan.scale;
  const auto [width, height] = scan.grid;
  Eigen::Matrix<double, 12, 12> squares = Eigen::Matrix<double, 12, 12>::Zero();
  for (Index site = 0; site < scan.rows.size(); site += 1 + scan.rows.size() / probes) {
    const Eigen::Vector4d point =
        ((scan.pointOf(site) - scale.middle) / scale.extent).homogeneous();
    const std::size_t column = scan.rows[site] % width;
    const std::size_t line = scan.rows[site] / width;
    const Eigen::Vector2d pixel(2.0 * column / width - 1, 2.0 * line / height - 1);
    for (const Eigen::Index axis : {0, 1}) {
      Equation equation = Equation::Zero();
      equation.segment<4>(4 * axis) = point;
      equation.tail<4>() = -pixel[axis] * point;
      squares += equation * equation.transpose();
    }
  }
  const Equation best =
      Eigen::SelfAdjointEigenSolver<decltype(squares)>(squares).eigenvectors().col(0);
  const Eigen::Matrix<double, 3, 4, Eigen::RowMajor> projection(best.data());
  const Eigen::Matrix3d rays = projection.leftCols<3>();
  return looking(scale.middle - scale.extent * rays.inverse() * projection.col(3),
                 std::copysign(1, projection(2, 3)) * rays.row(2).normalized());
}

/// Empty unless the camera can see all the sites.
Pixels
project(const Points& sites, const Camera& camera)
{
  Pixels pixels;
  pixels.reserve(sites.size());
  for (const Eigen::Vector3f& site : sites) {
    const Eigen::Vector3d ray = camera.see(site);
    if (!(ray.z() > widest_cosine * ray.norm()))
      return {};
    pixels.emplace_back(ray.hnormalized().cast<float>());
  }
  return pixels;
}

/// For some of the pixels, how many are in its square of a grid over the box.
std::vector<Index>
countAround(const Pixels& pixels, const Eigen::AlignedBox2f& box, float side)
{
  const auto cellOf = [&](const Eigen::Vector2f& pixel) {
    return ((pixel - box.min()) / side).cast<std::size_t>().eval();
  };
  const auto last = cellOf(box.max());
  std::vector<Index> counts((last.x() + 1) * (last.y() + 1));
  const auto countAt = [&](const Eigen::Vector2f& pixel) -> Index& {
    const auto cell = cellOf(pixel);
    return counts[cell.y() * (last.x() + 1) + cell.x()];
  };
  for (const Eigen::Vector2f& pixel : pixels)
    ++countAt(pixel);
  std::vector<Index> around;
  for (std::size_t i = 0; i < pixels.size(); i += 1 + pixels.size() / probes)
    around.push_back(countAt(pixels[i]));
  return around;
}

bool
isLattice(const Pixels& pixels)
{
  constexpr double most_empty = 16; // The box over the part of it that has pixels
  Eigen::AlignedBox2f box;
  for (const Eigen::Vector2f& pixel : pixels)
    box.extend(pixel);
  if (box.isEmpty())
    return false;
  const double side = std::sqrt(box.volume() * cell_sites / pixels.size());
  if (!(side > 0 && box.sizes().minCoeff() > side))
    return false;
  const auto itself = [](Index count) { return static_cast<double>(count); };
  const std::vector<Index> counts = countAround(pixels, box, static_cast<float>(side));
  const double full = quantile(counts, 0.7, itself);
  if (quantile(counts, 0.99, itself) > most_crowding * full ||
      full > most_empty * cell_sites)
    return false;
  const auto half_pitch = static_cast<float>(side / std::sqrt(full) / 2);
  return quantile(countAround(pixels, box, half_pitch), 1 - most_sharing, itself) == 1;
}

} // namespace

std::optional<Camera>
findCamera(const Scan& scan)
{
  if (scan.rows.size() < least_cells * cell_sites || scan.scale.extent == 0)
    return std::nullopt;
  std::vector<Camera> cameras;
  const Eigen::Vector3d& eye = scan.viewpoint.position;
  if (!scan.viewpoint.is_sky && eye != scan.scale.middle) {
    // A camera's frame has z ahead, and a robot's x. In any other, the middle of the
    // view has to do.
    const Eigen::Vector3d ahead = (scan.scale.middle - eye).normalized();
    Eigen::Index axis = 0;
    ahead.cwiseAbs().maxCoeff(&axis);
    cameras = {
        looking(eye, std::copysign(1, ahead[axis]) * Eigen::Vector3d::Unit(axis)),
        looking(eye, ahead)};
  }
  if (std::min(scan.grid.width, scan.grid.height) > 1) {
    // The rays of a height map are parallel, and meet only by rounding.
    constexpr double furthest = 100; // In extents
    const Camera camera = calibrate(scan);
    if ((camera.eye - scan.scale.middle).norm() < furthest * scan.scale.extent)
      cameras.push_back(camera);
  }
  for (const Camera& camera : cameras)
    if (isLattice(project(scan.sites(), camera)))
      return camera;
  return std::nullopt;
}

} // namespace vsa_pcl
