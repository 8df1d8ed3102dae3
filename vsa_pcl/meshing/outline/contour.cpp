// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/contour.h>

namespace vsa_pcl {
namespace {

/// A straight border of randomly sampled points jitters by about this many spacings.
constexpr double jitter_spacings = 0.95;
/// Vertices may lie beyond the error bound, so the bound is only this fraction of
/// the tolerance.
constexpr double bound_tolerances = 0.7;
/// No error bound exceeds these fractions of its contour's width and size, so that
/// strips don't collapse and small things keep their shape.
constexpr double width_fraction = 0.6;
constexpr double size_fraction = 0.17;

/// The size of the largest spur, in error bounds.
constexpr double max_spur_width = 0.8;
constexpr double max_spur_length = 5;

/// Returns the surfels that lie on no spur. Where a region's plane continues through
/// its neighbour's points, the region takes a thin line of them. That gives it an
/// outward spur, and the neighbour an inward one.
std::vector<Surfel>
withoutSpurs(const Contour& contour)
{
  const std::vector<Surfel>& surfels = contour.surfels;
  const std::size_t count = surfels.size() - 1;
  const auto at = [&](std::size_t i) -> const Eigen::Vector2d& {
    return surfels[i < count ? i : i - count].at;
  };
  std::vector<double> steps(count);
  for (std::size_t i = 0; i < count; ++i)
    steps[i] = (at(i + 1) - at(i)).norm();
  std::vector<bool> is_spur(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double neck =
        std::min(max_spur_width * contour.error_bounds[i], contour.width / 2);
    std::size_t end = i;
    double length = 0;
    double twice_area = 0;
    for (std::size_t j = i + 1; j < i + count / 3; ++j) {
      length += steps[(j - 1) % count];
      twice_area += cross(at(j - 1) - at(i), at(j) - at(i));
      if (length > 2 * max_spur_length * contour.error_bounds[i])
        break;
      if (length > 3 * neck && (at(j) - at(i)).squaredNorm() < neck * neck &&
          std::abs(twice_area) < neck * length)
        end = j;
    }
    for (; i + 1 < end; ++i)
      is_spur[(i + 1) % count] = true;
  }
  std::vector<Surfel> kept;
  for (std::size_t i = 0; i < count; ++i)
    if (!is_spur[i])
      kept.push_back(surfels[i]);
  return kept;
}

} // namespace

Contour
measureContour(std::vector<Surfel> surfels, double tolerance, double simplicity)
{
  Eigen::Vector2d centroid = Eigen::Vector2d::Zero();
  for (const Surfel& surfel : surfels)
    centroid += surfel.at / surfels.size();
  std::rotate(surfels.begin(),
              std::max_element(surfels.begin(),
                               surfels.end(),
                               [&](const Surfel& a, const Surfel& b) {
                                 return (a.at - centroid).squaredNorm() <
                                        (b.at - centroid).squaredNorm();
                               }),
              surfels.end());
  surfels.push_back(surfels.front());

  Contour contour;
  double length = 0;
  for (std::size_t i = 1; i < surfels.size(); ++i) {
    contour.area += cross(surfels[i - 1].at - centroid, surfels[i].at - centroid) / 2;
    length += (surfels[i].at - surfels[i - 1].at).norm();
  }
  contour.width = 2 * std::abs(contour.area) / length;
  for (const Surfel& surfel : surfels)
    contour.error_bounds.push_back(
        std::min({std::sqrt(simplicity) * std::max(bound_tolerances * tolerance,
                                                   jitter_spacings * surfel.spacing),
                  width_fraction * contour.width,
                  size_fraction * std::sqrt(std::abs(contour.area))}));
  contour.surfels = std::move(surfels);
  return contour;
}

Contour
makeContour(std::vector<Surfel> ring, double tolerance, double simplicity)
{
  const Contour whole = measureContour(std::move(ring), tolerance, simplicity);
  ring = withoutSpurs(whole);
  const double area = areaOf(ring, [](const Surfel& surfel) { return surfel.at; });
  return area / whole.area > 0.5
             ? measureContour(std::move(ring), tolerance, simplicity)
             : whole;
}

} // namespace vsa_pcl
