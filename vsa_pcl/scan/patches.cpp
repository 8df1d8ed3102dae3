// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/scan/patches.h>

namespace vsa_pcl {
namespace {

/// Enough points to tell noise, and few enough to fit between the creases of a sparse
/// scan.
constexpr std::size_t patch_size = 16;
/// In a tiny cloud they shrink, so that it still holds so many.
constexpr std::size_t least_patches = 20;
constexpr std::size_t least_patch_size = 8;
/// A patch is picked from so many points around its centre in Morton order, with no
/// search.
constexpr std::size_t window_size = 96;

} // namespace

Patches
takePatches(const Points& points, std::size_t stride, std::size_t most)
{
  const std::size_t count = points.size() / stride;
  const std::size_t window = std::min(window_size, count);
  const std::size_t size =
      std::min(std::clamp(count / least_patches, least_patch_size, patch_size), count);
  Patches patches(std::min(most, count));
  std::vector<std::pair<float, std::size_t>> near(window);
  for (std::size_t p = 0; p < patches.size(); ++p) {
    const std::size_t middle = (2 * p + 1) * count / (2 * patches.size());
    const std::size_t first =
        std::min(middle - std::min(middle, window / 2), count - window);
    const Eigen::Vector3f& centre = points[middle * stride];
    for (std::size_t i = 0; i < window; ++i)
      near[i] = {(points[(first + i) * stride] - centre).squaredNorm(),
                 (first + i) * stride};
    std::partial_sort(near.begin(), near.begin() + size, near.end());

    Moments moments;
    std::vector<Eigen::Vector3d> offsets(size);
    for (std::size_t i = 0; i < size; ++i)
      moments.add(offsets[i] = (points[near[i].second] - centre).cast<double>());
    const PrincipalAxes axes = moments.principalAxes();
    const Eigen::Vector3d spread = axes.variances.cwiseSqrt();
    patches[p] = {centre.cast<double>(),
                  std::move(offsets),
                  axes.directions.col(0),
                  spread[0],
                  spread[1],
                  spread[2]};
  }
  return patches;
}

} // namespace vsa_pcl
