// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/geometry/triangle_tree.h>
#include <vsa_pcl/meshing/building/building.h>
#include <vsa_pcl/meshing/building/cadastre.h>
#include <vsa_pcl/meshing/building/components.h>
#include <vsa_pcl/meshing/building/elevations.h>
#include <vsa_pcl/meshing/building/tiles.h>

#include <map>

namespace vsa_pcl::building {
namespace {

/// A smaller component is noise, and is skipped without a warning.
constexpr std::size_t min_component_points = 12;

/// The last resort within a footprint, for points that cover no area.
void
raiseFootprint(Component& component, const Survey& survey)
{
  const double top =
      quantile(component.points, 0.5, [&](Index i) { return survey.points[i].z(); });
  const std::optional<double> ground = findKnownGround(survey, component.points, {});
  if (ground && top > *ground + survey.spacing)
    if (std::optional<Model> prism = makePrism(component.rings, *ground, top)) {
      component.model = std::move(*prism);
      component.is_fallback = true;
      component.failure.clear();
    }
}

void
reconstruct(Component& component,
            const Survey& survey,
            double simplicity,
            bool force_roof)
{
  try {
    const RoofScene scene = describeComponent(survey, component, force_roof);
    reconstructBuilding(component, survey, scene, simplicity);
  } catch (const Failure& failure) {
    component.failure = component.footprint != nullptr
                            ? "its points show no roof above the ground"
                            : failure.what();
    if (component.footprint != nullptr)
      raiseFootprint(component, survey);
  }
}

/// Takes the points that lie well beside a component's solid out of it, and returns
/// them in connected groups. Such a group may be a wall that was joined to a roof in
/// vain, or a shed that was not worth its vertices beside a block.
std::vector<Indices>
detachRemainders(Component& component, const Survey& survey)
{
  constexpr double far_spacings = 3;
  // A group that begins right at that distance is a rim of the solid, and stays.
  Vertices floor = component.model.vertices;
  Vertices places = gather(survey.points, component.points);
  for (Vertices* points : {&floor, &places})
    for (Eigen::Vector3d& point : *points)
      point.z() = 0;
  std::vector<Indices> triangles;
  for (const Face& face : component.model.faces)
    if (face.boundary == RoofScene::outside)
      triangles.insert(triangles.end(), face.triangles.begin(), face.triangles.end());
  if (triangles.empty())
    return {};
  const std::vector<double> distances = findDistances(floor, triangles, places);
  Indices far;
  for (Index n = 0; n < distances.size(); ++n)
    if (distances[n] > far_spacings * survey.spacing)
      far.push_back(n);
  const Indices roots =
      connectCells(gather(places, far), far_spacings * survey.spacing / 2);
  std::map<Index, Indices> groups;
  for (Index n = 0; n < far.size(); ++n)
    groups[roots[n]].push_back(far[n]);

  std::vector<Indices> remainders;
  for (const auto& [root, group] : groups)
    if (group.size() >= min_component_points &&
        quantile(group, 0, [&](Index n) { return distances[n]; }) >
            (far_spacings + 1) * survey.spacing) {
      remainders.push_back(gather(component.points, group));
      for (const Index n : group)
        component.points[n] = no_index;
    }
  component.points.erase(
      std::remove(component.points.begin(), component.points.end(), no_index),
      component.points.end());
  return remainders;
}

/// Returns the pairs of components whose floors overlap, each with the
/// smaller second.
Edges
findOverlaps(const std::vector<Component>& components)
{
  Vertices vertices;
  std::vector<Indices> triangles;
  Indices component_of;
  for (Index l = 0; l < components.size(); ++l) {
    const auto first = static_cast<Index>(vertices.size());
    for (const Eigen::Vector3d& vertex : components[l].model.vertices)
      vertices.emplace_back(vertex.x(), vertex.y(), 0);
    for (const Face& face : components[l].model.faces)
      if (face.boundary == RoofScene::outside)
        for (const Indices& triangle : face.triangles)
          triangles.push_back(
              {first + triangle[0], first + triangle[1], first + triangle[2]});
    component_of.resize(triangles.size(), l);
  }
  Edges overlaps;
  if (!triangles.empty())
    for (const auto& [a, b] : findSelfIntersections(vertices, triangles))
      if (component_of[a] != component_of[b])
        overlaps.emplace_back(std::minmax(component_of[a], component_of[b]));
  return overlaps;
}

/// A building that was extended over a gap may overlap its neighbour. Both are
/// then reconstructed again as one component. If that overlaps a third, the
/// smaller is dropped.
void
resolveOverlaps(std::vector<Component>& components,
                const Survey& survey,
                double simplicity)
{
  const Edges overlaps = findOverlaps(components);
  if (overlaps.empty())
    return;
  DisjointSets sets(components.size());
  for (const auto& [a, b] : overlaps)
    sets.unite(a, b);
  std::vector<bool> has_grown(components.size());
  for (Index l = 0; l < components.size(); ++l)
    if (const Index root = sets.find(l); root != l) {
      const Component part = std::exchange(components[l], {});
      components[root].points.insert(
          components[root].points.end(), part.points.begin(), part.points.end());
      components[root].model = {};
      has_grown[root] = true;
    }
  forEachJob(components.size(), [&](std::size_t l) {
    if (has_grown[l])
      reconstruct(components[l], survey, simplicity, true);
  });
  for (const auto& [larger, smaller] : findOverlaps(components)) {
    components[smaller].model = {};
    components[smaller].failure = "it would overlap a larger one";
  }
}

} // namespace

std::vector<Component>
reconstructComponents(const Survey& survey,
                      const MeshSettings& settings,
                      const Progress& progress)
{
  std::vector<Component> components;
  if (settings.footprints)
    components = divideByFootprints(survey, *settings.footprints);
  else
    for (Indices& points : findComponents(survey))
      if (components.empty() || points.size() >= min_component_points)
        components.push_back({std::move(points)});
  progress(0.1);

  const auto build = [&](std::size_t l) {
    if (components[l].failure.empty())
      reconstruct(components[l],
                  survey,
                  settings.simplicity,
                  settings.footprints || components.size() == 1);
  };
  // A component with most of the points runs alone, so that it has all the threads.
  const std::size_t first =
      !components.empty() && 2 * components[0].points.size() > survey.points.size() ? 1
                                                                                    : 0;
  if (first > 0)
    build(0);
  forEachJob(
      components.size() - first,
      [&](std::size_t l) { build(first + l); },
      progress.part(0.1, 1));
  if (settings.footprints)
    return components;
  const std::size_t count = components.size();
  for (std::size_t l = 0; l < count; ++l)
    for (Indices& points : detachRemainders(components[l], survey))
      components.push_back({std::move(points)});
  forEachJob(components.size() - count, [&](std::size_t l) { build(count + l); });
  resolveOverlaps(components, survey, settings.simplicity);
  return components;
}

} // namespace vsa_pcl::building
