// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/exact.h>
#include <vsa_pcl/meshing/solid/exact_planes.h>

namespace vsa_pcl::solid {
namespace {

using Coefficients = std::array<std::int64_t, 4>;

/// With this scale, the determinant of four planes stays below 2^127.
constexpr double scale = 1 << 29;
constexpr std::int64_t perturbation = 512;

/// Returns the intersection of three planes in homogeneous coordinates.
std::array<exact::Wide, 4>
solve(const Coefficients& a, const Coefficients& b, const Coefficients& c)
{
  const auto minor = [&](std::size_t i, std::size_t j, std::size_t k) {
    return exact::determinant(
        {a[i], a[j], a[k]}, {b[i], b[j], b[k]}, {c[i], c[j], c[k]});
  };
  return {-minor(3, 1, 2), -minor(0, 3, 2), -minor(0, 1, 3), minor(0, 1, 2)};
}

} // namespace

Index
ExactPlanes::add(const PlaneBasis& basis)
{
  Coefficients& plane = coefficients_.emplace_back();
  for (int k = 0; k < 4; ++k)
    plane[k] = std::llround(scale * (k < 3 ? basis.normal[k]
                                           : -basis.normal.dot(basis.centre))) +
               static_cast<std::int64_t>(random_() % (2 * perturbation)) - perturbation;
  const Eigen::Vector3d normal(plane[0], plane[1], plane[2]);
  bases_.emplace_back(-plane[3] * normal / normal.squaredNorm(), normal.normalized());
  return size() - 1;
}

PlaneIntersection
ExactPlanes::intersect(Index a, Index b, Index c) const
{
  const auto [x, y, z, w] = solve(coefficients_[a], coefficients_[b], coefficients_[c]);
  return {{a, b, c},
          Eigen::Vector3d(
              static_cast<double>(x), static_cast<double>(y), static_cast<double>(z)) /
              static_cast<double>(w)};
}

bool
ExactPlanes::isExactlyInFront(const PlaneIntersection& intersection, Index plane) const
{
  const auto [a, b, c] = intersection.planes;
  const auto point = solve(coefficients_[a], coefficients_[b], coefficients_[c]);
  exact::Wide sum = 0;
  for (std::size_t k = 0; k < 4; ++k)
    sum += point[k] * coefficients_[plane][k];
  return exact::sign(sum) == exact::sign(point[3]);
}

} // namespace vsa_pcl::solid
