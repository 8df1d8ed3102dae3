// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/scan/depth_steps.h>

#include <optional>

namespace vsa_pcl {
namespace {

/// A patch thinner than this share of its width has no noise at all.
constexpr double noiseless = 1e-3;
constexpr double parallel = 0.9999;
/// Depths closer than this share of a patch's width are the same.
constexpr double same_depth = 0.02;
// A clean machined part has parallel faces too. These tell a depth camera from it:
constexpr double least_on_terraces = 0.25;
constexpr std::size_t least_terraces = 6;
constexpr double largest_step = 0.025; ///< Of the extent
constexpr double most_depths_in_patch = 7;

/// The normal that the most noiseless patches share.
std::optional<Eigen::Vector3d>
findAxis(const Patches& patches)
{
  std::vector<Eigen::Vector3d> normals;
  for (const Patch& patch : patches)
    if (patch.thickness < noiseless * patch.width && !patch.isLine())
      normals.push_back(patch.normal);
  std::optional<Eigen::Vector3d> axis;
  double most = least_on_terraces * patches.size();
  for (const Eigen::Vector3d& normal : normals)
    if (const double count = std::count_if(
            normals.begin(),
            normals.end(),
            [&](const auto& other) { return std::abs(other.dot(normal)) > parallel; });
        count > most) {
      most = count;
      axis = normal;
    }
  return axis;
}

/// The distinct values, ascending.
std::vector<double>
levelsOf(std::vector<double> values, double same)
{
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(),
                           values.end(),
                           [&](double a, double b) { return b - a <= same; }),
               values.end());
  return values;
}

/// From the level that holds this depth to the nearer of the two beside it.
double
stepAt(const std::vector<double>& levels, double depth)
{
  const auto above = std::upper_bound(levels.begin(), levels.end(), depth);
  const double up = above == levels.end() ? std::numeric_limits<double>::infinity()
                                          : above[0] - above[-1];
  return above == levels.begin() + 1 ? up : std::min(up, above[-1] - above[-2]);
}

} // namespace

double
findDepthStep(const Patches& patches, double extent)
{
  const std::optional<Eigen::Vector3d> axis = findAxis(patches);
  if (!axis)
    return 0;
  const double same =
      same_depth * quantile(patches, 0.5, [](const Patch& p) { return p.width; });
  std::vector<double> terraces;
  std::vector<std::vector<double>> flights;
  for (const Patch& patch : patches) {
    std::vector<double> depths;
    depths.reserve(patch.offsets.size());
    for (const Eigen::Vector3d& offset : patch.offsets)
      depths.push_back(offset.dot(*axis));
    depths = levelsOf(depths, same);
    if (depths.size() == 1)
      terraces.push_back(patch.centre.dot(*axis));
    else
      flights.push_back(depths);
  }
  const std::vector<double> levels = levelsOf(terraces, 5 * same);
  if (levels.size() < least_terraces)
    return 0;
  // Steps grow with the distance, and the far ones must fit in the tolerance too.
  const double step =
      quantile(terraces, 0.75, [&](double depth) { return stepAt(levels, depth); });

  // A part's walls are smooth, or sampled more finely than its steps are high.
  const bool has_walls =
      !flights.empty() &&
      (quantile(flights, 0.75, [](const auto& depths) { return depths.size(); }) >
           most_depths_in_patch ||
       quantile(flights, 0.9, [](const auto& depths) {
         return depths[1] - depths[0];
       }) < step / 3);
  return has_walls || step > largest_step * extent ? 0 : step;
}

} // namespace vsa_pcl
