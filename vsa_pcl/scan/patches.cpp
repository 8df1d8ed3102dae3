// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/scan/patches.h>

#include <array>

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
constexpr std::size_t patches_per_job = 32;

} // namespace

Patches
takePatches(const Points& points, std::size_t stride, std::size_t most)
{
  const std::size_t count = points.size() / stride;
  const std::size_t window = std::min(window_size, count);
  const std::size_t size =
      std::min(std::clamp(count / least_patches, least_patch_size, patch_size), count);
  Patches patches(std::min(most, count));
  forEachIndex(patches.size(), patches_per_job, [&](std::size_t p) {
    const std::size_t middle = (2 * p + 1) * count / (2 * patches.size());
    const std::size_t first =
        std::min(middle - std::min(middle, window / 2), count - window);
    const Eigen::Vector3f& centre = points[middle * stride];
    std::array<float, window_size> distances;
    for (std::size_t i = 0; i < window; ++i)
      distances[i] = (points[(first + i) * stride] - centre).squaredNorm();
    std::array<float, patch_size> nearest; // Kept in order with no branch
    nearest.fill(std::numeric_limits<float>::infinity());
    for (std::size_t i = 0; i < window; ++i) {
      const std::array<float, patch_size> before = nearest;
      nearest[0] = std::min(before[0], distances[i]);
      for (std::size_t rank = 1; rank < patch_size; ++rank)
        nearest[rank] =
            std::min(before[rank], std::max(before[rank - 1], distances[i]));
    }
    Moments moments;
    for (std::size_t i = 0; i < window && moments.weight < size; ++i)
      if (distances[i] <= nearest[size - 1])
        moments.add((points[(first + i) * stride] - centre).cast<double>());
    const Eigen::Vector3d spread = moments.principalAxes().variances.cwiseSqrt();
    patches[p] = {centre.cast<double>(),
                  size,
                  std::sqrt(nearest[size - 1] / nearest[2]),
                  spread[0],
                  spread[1],
                  spread[2]};
  });
  return patches;
}

} // namespace vsa_pcl
