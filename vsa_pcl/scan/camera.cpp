// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/scan/camera.h>

#include <Eigen/Eigenvalues>

namespace vsa_pcl {
namespace {

/// A point, and the middle of its pixel.
struct Probe {
  Eigen::Vector3d point;
  Eigen::Vector2d pixel;
};

std::vector<Probe>
takeProbes(const VectorView& points, const Grid& grid)
{
  constexpr std::size_t wanted = 128;
  constexpr std::size_t most_tries = 32 * wanted;
  constexpr double golden = 0.6180339887; // Its multiples fall in step with no width
  std::vector<Probe> probes;
  for (std::size_t n = 0; n < most_tries && probes.size() < wanted; ++n) {
    const double turns = golden * n;
    const auto row =
        static_cast<std::size_t>((turns - std::floor(turns)) * points.size());
    const std::size_t line = row / grid.width;
    if (const Eigen::Vector3f point = points[row];
        isValid(point) && !isMiss(point) && point != points[row > 0 ? row - 1 : 1] &&
        point != points[row + 1 < points.size() ? row + 1 : row - 1])
      probes.push_back({point.cast<double>(), {row % grid.width + 0.5, line + 0.5}});
  }
  return probes.size() == wanted ? probes : std::vector<Probe>();
}

/// The direct linear transformation. A sensor's noise lies along its rays, and so does
/// not disturb it. If the eye is held, it stands at `centre`.
std::optional<Camera>
fitCamera(const std::vector<Probe>& probes,
          const Grid& grid,
          const Eigen::Vector3d& centre,
          bool is_held)
{
  // The rays of a height map are parallel, and meet only by rounding.
  constexpr double furthest = 300; // In mean distances from the centre
  using Equation = Eigen::Matrix<double, 12, 1>;
  double unit = 0;
  for (const Probe& probe : probes)
    unit += (probe.point - centre).norm() / probes.size();
  const Eigen::Array2d half(grid.width / 2.0, grid.height / 2.0);
  Eigen::Matrix<double, 12, 12> squares = Eigen::Matrix<double, 12, 12>::Zero();
  for (const Probe& probe : probes)
    for (const Eigen::Index axis : {0, 1}) {
      Eigen::Vector4d point(0, 0, 0, is_held ? 0 : 1);
      point.head<3>() = (probe.point - centre) / unit;
      Equation equation = Equation::Zero();
      equation.segment<4>(4 * axis) = point;
      equation.tail<4>() = (1 - probe.pixel[axis] / half[axis]) * point;
      squares += equation * equation.transpose();
    }
  if (is_held)
    for (const Eigen::Index unused : {3, 7, 11})
      squares(unused, unused) = probes.size();
  const Eigen::SelfAdjointEigenSolver<decltype(squares)> solver(squares);
  constexpr double rounding = 1e-8; // Flat ground fits many cameras as well as that
  if (!(solver.eigenvalues()[1] > rounding * probes.size()))
    return std::nullopt;
  const Equation best = solver.eigenvectors().col(0);
  const Eigen::Matrix<double, 3, 4, Eigen::RowMajor> matrix(best.data());

  Camera camera{centre, matrix.leftCols<3>(), grid};
  if (!is_held)
    camera.eye -= unit * camera.projection.inverse() * matrix.col(3);
  for (const Eigen::Index axis : {0, 1})
    camera.projection.row(axis) =
        half[axis] * (camera.projection.row(axis) + camera.projection.row(2));
  camera.projection /=
      std::copysign(camera.projection.row(2).norm(),
                    camera.projection.row(2).dot(probes[0].point - camera.eye));
  if (camera.projection.allFinite() && (camera.eye - centre).norm() < furthest * unit)
    return camera;
  return std::nullopt;
}

} // namespace

std::optional<Camera>
calibrate(const VectorView& points, const Grid& grid, const Eigen::Vector3d& eye)
{
  constexpr double exact = 0.05;     // In pixels
  constexpr double distorted = 0.01; // Of the width. Any more, and it is no pinhole
  if (std::min(grid.width, grid.height) <= 1)
    return std::nullopt;
  const std::vector<Probe> probes = takeProbes(points, grid);
  if (probes.empty())
    return std::nullopt;
  const auto errorOf = [&](const Camera& camera, double share) {
    return quantile(probes, share, [&](const Probe& probe) {
      const Eigen::Vector3d ray = camera.see(probe.point.cast<float>());
      return ray.z() > 0 ? (ray.hnormalized() - probe.pixel).norm() : grid.width;
    });
  };
  // A frame of one bare wall does not tell where it was seen from.
  if (std::optional<Camera> held = fitCamera(probes, grid, eye, true);
      held && errorOf(*held, 1) < exact)
    return held;
  Eigen::Vector3d middle = Eigen::Vector3d::Zero();
  for (const Probe& probe : probes)
    middle += probe.point / probes.size();
  const std::optional<Camera> camera = fitCamera(probes, grid, middle, false);
  return camera && errorOf(*camera, 0.5) < distorted * grid.width ? camera
                                                                  : std::nullopt;
}

} // namespace vsa_pcl
