// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/gather.h>
#include <vsa_pcl/meshing/solid/details.h>
#include <vsa_pcl/meshing/solid/pins.h>
#include <vsa_pcl/meshing/solid/support_planes.h>
#include <vsa_pcl/search/morton_order.h>
#include <vsa_pcl/segmentation/segmentation.h>

#include <map>

namespace vsa_pcl::solid {
namespace {

constexpr Index min_detail_size = 10;
/// If the outliers represent more than this fraction of the patches' area, they
/// are clutter.
constexpr double max_outliers = 0.15;
/// In tolerances. Thinner pins are sought first, since they may stand close together. A
/// still thicker pin has regions all around it.
constexpr double pin_radii[] = {1.5, 2.3};

PlanarPatch&
addPatch(Scene& scene, const PlaneBasis& basis)
{
  PlanarPatch& patch = scene.patches.emplace_back();
  patch.basis = basis;
  return patch;
}

void
addSurfel(Scene& scene, const Eigen::Vector3d& point, double area)
{
  PlanarPatch& patch = scene.patches.back();
  patch.moments.add(point);
  patch.coverage.surfels.push_back({patch.basis.flatten(point), area, scene.spacing});
  patch.coverage.area += area;
  scene.area += area;
}

/// Adds patches for a pin's four sides, and for each end that does not stand on
/// a patch.
void
addPin(Scene& scene, const Pin& pin, const std::array<bool, 2>& is_end_free)
{
  const int steps =
      static_cast<int>(std::ceil(2 * pin.half_sizes.z() / scene.tolerance));
  for (int axis = 0; axis < 3; ++axis)
    for (const int side : {-1, 1}) {
      if (axis == 2 && !is_end_free[side > 0 ? 1 : 0])
        continue;
      const Eigen::Vector3d normal = side * pin.axes.col(axis);
      const Eigen::Vector3d centre = pin.centre + pin.half_sizes[axis] * normal;
      addPatch(scene, {centre, normal}).is_pin = true;
      const double area = 4 * pin.half_sizes.prod() / pin.half_sizes[axis];
      const int count = axis == 2 ? 1 : steps;
      for (int step = 0; step < count; ++step)
        addSurfel(scene,
                  centre + (2 * step + 1.0 - count) / count * pin.half_sizes.z() *
                               pin.axes.col(2),
                  area / count);
    }
}

/// The outliers and the points of the narrow patches, in Morton order.
struct Candidates {
  explicit Candidates(const Scene& scene)
  : points(scene.outliers)
  , patches(points.size(), no_index)
  {
    for (Index p = 0; p < scene.patches.size(); ++p) {
      const Points& own = scene.patches[p].points;
      points.insert(points.end(), own.begin(), own.end());
      patches.resize(points.size(), p);
    }
    keep(mortonOrder(points));
  }

  void
  keep(const Indices& kept)
  {
    points = gather(points, kept);
    patches = gather(patches, kept);
  }

  Points points;
  Indices patches;
};

/// Adds a pin, unless three patches form its sides already, or it lies along a face as
/// a rounded edge does. The patches that lie on the pin lose their coverage. Returns
/// whether the pin was added.
bool
tryPin(Scene& scene,
       const Pin& pin,
       const Candidates& candidates,
       const Contacts& contacts)
{
  std::map<Index, std::size_t> counts;
  for (const Index i : pin.points)
    ++counts[candidates.patches[i]];
  Indices sides;
  for (const auto& [p, count] : counts)
    if (p != no_index && 2 * count > scene.patches[p].points.size())
      sides.push_back(p);
  const double reach = pin.half_sizes.head<2>().norm() + scene.spacing;
  const auto is_free = [&](double fraction) {
    return !contacts.hasPatchNear(
        pin.centre + fraction * pin.half_sizes.z() * pin.axes.col(2),
        reach + (std::abs(fraction) == 1 ? 2 * scene.spacing : 0));
  };
  constexpr double few_outliers = 0.1; // With more outliers, the sides may not close up
  const bool has_sides =
      sides.size() > 2 && counts[no_index] < few_outliers * pin.points.size();
  if (has_sides || is_free(-0.5) + is_free(0) + is_free(0.5) < 2)
    return false;
  for (const Index p : sides) {
    scene.area -= scene.patches[p].coverage.area;
    scene.patches[p].coverage = {};
  }
  addPin(scene, pin, {is_free(-1), is_free(1)});
  return true;
}

/// Finds and adds the pins. Their points are no longer outliers.
void
addPins(Scene& scene, const Contacts& contacts)
{
  Candidates candidates(scene);
  for (const double radius : pin_radii) {
    Indices rest = allIndices(candidates.points.size());
    for (const Pin& pin :
         findPins(candidates.points, radius * scene.tolerance, 2 * scene.spacing))
      if (tryPin(scene, pin, candidates, contacts))
        for (const Index i : pin.points)
          rest[i] = no_index;
    rest.erase(std::remove(rest.begin(), rest.end(), no_index), rest.end());
    candidates.keep(rest);
  }
  scene.outliers.clear();
  for (Index i = 0; i < candidates.points.size(); ++i)
    if (candidates.patches[i] == no_index)
      scene.outliers.push_back(candidates.points[i]);
}

/// Segments the outliers again, at the finest tolerance that the noise allows.
void
addFinerPatches(Scene& result, const Scene& scene)
{
  constexpr double in_noises = 3;
  constexpr double finest = 0.45; // In tolerances
  constexpr double coarsest = 0.7;
  Settings settings;
  settings.tolerance = std::max(in_noises * noiseOf(scene), finest * scene.tolerance);
  settings.min_size = min_detail_size;
  if (result.outliers.size() < min_detail_size ||
      settings.tolerance > coarsest * scene.tolerance)
    return;
  const Points outliers = std::exchange(result.outliers, {});
  const Regions regions = findRegions(makeScan({outliers}), settings, {});
  std::vector<Indices> members(regions.list.size());
  for (Index i = 0; i < outliers.size(); ++i)
    if (regions.labels[i] == unassigned)
      result.outliers.push_back(outliers[i]);
    else
      members[regions.labels[i]].push_back(i);
  for (Index r = 0; r < members.size(); ++r) {
    addPatch(result, regions.list[r].plane).rms_residual =
        std::sqrt(regions.list[r].mean_squared_error);
    for (const Index i : members[r])
      addSurfel(result, outliers[i].cast<double>(), scene.outlier_area);
  }
}

} // namespace

std::optional<Scene>
addDetails(const Scene& scene, const Contacts& contacts)
{
  const bool has_narrow =
      std::any_of(scene.patches.begin(), scene.patches.end(), [](const PlanarPatch& p) {
        return !p.points.empty();
      });
  if ((scene.outliers.size() < min_detail_size && !has_narrow) ||
      scene.outliers.size() * scene.outlier_area > max_outliers * scene.area)
    return std::nullopt;
  Scene result = scene;
  addPins(result, contacts);
  addFinerPatches(result, scene);
  return result;
}

} // namespace vsa_pcl::solid
