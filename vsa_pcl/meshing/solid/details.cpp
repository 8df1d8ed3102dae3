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

constexpr Index fewest_on_detail = 10;
/// Of the primitives' area. More strays are clutter.
constexpr double most_strays = 0.15;
/// In tolerances, thinner first since those may stand close. A thicker pin has regions
/// all round.
constexpr double pin_radii[] = {1.5, 2.3};

Primitive&
addPrimitive(Scene& scene, const PlaneBasis& frame)
{
  Primitive& primitive = scene.primitives.emplace_back();
  primitive.frame = frame;
  return primitive;
}

void
addSurfel(Scene& scene, const Eigen::Vector3d& point, double area)
{
  Primitive& primitive = scene.primitives.back();
  primitive.moments.add(point);
  primitive.footprint.surfels.push_back(
      {primitive.frame.flatten(point), area, scene.spacing});
  primitive.footprint.area += area;
  scene.area += area;
}

/// Four sides, and a cap on each end that does not stand on a primitive.
void
addPin(Scene& scene, const Pin& pin, const std::array<bool, 2>& is_end_free)
{
  const int steps = static_cast<int>(std::ceil(2 * pin.sizes.z() / scene.tolerance));
  for (int axis = 0; axis < 3; ++axis)
    for (const int side : {-1, 1}) {
      if (axis == 2 && !is_end_free[side > 0 ? 1 : 0])
        continue;
      const Eigen::Vector3d normal = side * pin.axes.col(axis);
      const Eigen::Vector3d middle = pin.middle + pin.sizes[axis] * normal;
      addPrimitive(scene, {middle, normal}).is_pin = true;
      const double area = 4 * pin.sizes.prod() / pin.sizes[axis];
      const int count = axis == 2 ? 1 : steps;
      for (int step = 0; step < count; ++step)
        addSurfel(scene,
                  middle + (2 * step + 1.0 - count) / count * pin.sizes.z() *
                               pin.axes.col(2),
                  area / count);
    }
}

/// The strays and the points of the narrow primitives, in Morton order.
struct Candidates {
  explicit Candidates(const Scene& scene)
  : points(scene.strays)
  , primitives(points.size(), no_index)
  {
    for (Index p = 0; p < scene.primitives.size(); ++p) {
      const Points& own = scene.primitives[p].points;
      points.insert(points.end(), own.begin(), own.end());
      primitives.resize(points.size(), p);
    }
    keep(mortonOrder(points));
  }

  void
  keep(const Indices& kept)
  {
    points = gather(points, kept);
    primitives = gather(primitives, kept);
  }

  Points points;
  Indices primitives;
};

/// Adds it, unless it has three sides already, or lies along a face as a rounded edge
/// does. The primitives that lie on it then lose their surface.
bool
tryPin(Scene& scene,
       const Pin& pin,
       const Candidates& candidates,
       const Contacts& contacts)
{
  std::map<Index, std::size_t> counts;
  for (const Index i : pin.points)
    ++counts[candidates.primitives[i]];
  Indices sides;
  for (const auto& [p, count] : counts)
    if (p != no_index && 2 * count > scene.primitives[p].points.size())
      sides.push_back(p);
  const double reach = pin.sizes.head<2>().norm() + scene.spacing;
  const auto is_free = [&](double share) {
    return !contacts.hasPrimitiveNear(
        pin.middle + share * pin.sizes.z() * pin.axes.col(2),
        reach + (std::abs(share) == 1 ? 2 * scene.spacing : 0));
  };
  constexpr double few_strays = 0.1; // With more, its sides may not close
  const bool has_sides =
      sides.size() > 2 && counts[no_index] < few_strays * pin.points.size();
  if (has_sides || is_free(-0.5) + is_free(0) + is_free(0.5) < 2)
    return false;
  for (const Index p : sides) {
    scene.area -= scene.primitives[p].footprint.area;
    scene.primitives[p].footprint = {};
  }
  addPin(scene, pin, {is_free(-1), is_free(1)});
  return true;
}

/// Their points are no longer strays.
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
  scene.strays.clear();
  for (Index i = 0; i < candidates.points.size(); ++i)
    if (candidates.primitives[i] == no_index)
      scene.strays.push_back(candidates.points[i]);
}

/// Segments the strays again, as finely as the noise allows.
void
addFinerPrimitives(Scene& result, const Scene& scene)
{
  constexpr double in_noises = 3;
  constexpr double finest = 0.45; // In tolerances
  constexpr double coarsest = 0.7;
  Settings settings;
  settings.tolerance = std::max(in_noises * noiseOf(scene), finest * scene.tolerance);
  settings.min_size = fewest_on_detail;
  if (result.strays.size() < fewest_on_detail ||
      settings.tolerance > coarsest * scene.tolerance)
    return;
  const Points strays = std::exchange(result.strays, {});
  const Regions regions = findRegions(makeScan({strays}), settings, {});
  std::vector<Indices> members(regions.list.size());
  for (Index i = 0; i < strays.size(); ++i)
    if (regions.labels[i] == unassigned)
      result.strays.push_back(strays[i]);
    else
      members[regions.labels[i]].push_back(i);
  for (Index r = 0; r < members.size(); ++r) {
    addPrimitive(result, regions.list[r].plane).roughness =
        std::sqrt(regions.list[r].mean_squared_error);
    for (const Index i : members[r])
      addSurfel(result, strays[i].cast<double>(), scene.stray_area);
  }
}

} // namespace

std::optional<Scene>
addDetails(const Scene& scene, const Contacts& contacts)
{
  const bool has_narrow =
      std::any_of(scene.primitives.begin(),
                  scene.primitives.end(),
                  [](const Primitive& p) { return !p.points.empty(); });
  if ((scene.strays.size() < fewest_on_detail && !has_narrow) ||
      scene.strays.size() * scene.stray_area > most_strays * scene.area)
    return std::nullopt;
  Scene result = scene;
  addPins(result, contacts);
  addFinerPrimitives(result, scene);
  return result;
}

} // namespace vsa_pcl::solid
