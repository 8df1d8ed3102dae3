// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/scan/hierarchy.h>

namespace vsa_pcl {

Hierarchy
buildHierarchy(const Points& points,
               double tolerance,
               bool spans_stripes,
               const Progress& progress)
{
  // A leaf this flat is worth no closer look.
  constexpr double negligible = 0.4;
  Hierarchy all{findLeaves(points, negligible * tolerance), spans_stripes, {}, {}, {}};
  progress(0.2);
  Quantization quantization = findQuantization(points, all.leaves);
  all.links = linkLeaves(points, all.leaves, quantization, spans_stripes);
  // Levels that the user wants told apart are no noise.
  for (float& quantum : quantization.quanta)
    quantum = tolerance > 0 && quantum > 2 * tolerance ? 0 : quantum;
  progress(0.4);
  all.clusters = clusterLeaves(all.leaves, all.links, quantization);
  progress(0.8);
  all.scales =
      measureLocalScale(points, all.leaves, all.links, quantization, all.clusters);
  return all;
}

double
measureUsualNoise(const Points& points)
{
  constexpr std::size_t parts = 8;
  constexpr std::size_t part_size = 2048;
  Points some;
  for (std::size_t part = 0; part < parts; ++part) {
    const std::size_t first = points.size() * part / parts;
    const std::size_t end =
        std::min(first + part_size, points.size() * (part + 1) / parts);
    some.insert(some.end(), points.begin() + first, points.begin() + end);
  }
  if (some.empty())
    return 0;
  return quantile(buildHierarchy(some, 0, true).scales,
                  0.5,
                  [](const LocalScale& scale) { return scale.noise; });
}

} // namespace vsa_pcl
