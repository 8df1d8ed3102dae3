// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/geometry/triangle_tree.h>
#include <vsa_pcl/meshing/building/assembly.h>
#include <vsa_pcl/meshing/building/building.h>
#include <vsa_pcl/meshing/faces/polygons.h>
#include <vsa_pcl/meshing/omissions.h>
#include <vsa_pcl/meshing/shapes.h>

#include <map>

namespace vsa_pcl {
namespace building {
namespace {

/// A smaller component is noise, and is skipped without a warning.
constexpr std::size_t min_component_points = 12;

struct Component {
  Indices points;
  Model model = {};
  bool is_ground_guessed = false;
  std::string failure = {};
};

void
reconstruct(Component& component,
            const Survey& survey,
            double simplicity,
            bool force_roof)
{
  try {
    const RoofScene scene = describeComponent(survey, component.points, force_roof);
    component.model = reconstructBuilding(survey, scene, simplicity);
    component.is_ground_guessed = scene.is_ground_guessed;
  } catch (const Failure& failure) {
    component.failure = failure.what();
  }
}

/// Returns the pairs of components whose footprints overlap, each with the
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
  for (const auto& [larger, smaller] : findOverlaps(components))
    components[smaller] = {
        components[smaller].points, {}, false, "it would overlap a larger one"};
}

/// Returns the faces of each shell (connected component) of a model.
std::vector<std::vector<Face>>
findShells(const Model& model)
{
  DisjointSets sets(model.vertices.size());
  for (const Face& face : model.faces)
    for (const Indices& triangle : face.triangles)
      sets.unite(sets.unite(triangle[0], triangle[1]), triangle[2]);
  std::map<Index, std::size_t> numbers;
  std::vector<std::vector<Face>> shells;
  for (const Face& face : model.faces) {
    const std::size_t shell =
        numbers.emplace(sets.find(face.rings[0][0]), shells.size()).first->second;
    shells.resize(numbers.size());
    shells[shell].push_back(face);
  }
  return shells;
}

/// Sets the number of points and the RMS distance of each of a component's buildings.
/// Each point counts for the nearest building.
void
measureFit(std::vector<Building>::iterator first,
           const std::vector<std::vector<Face>>& shells,
           const Component& component,
           const Survey& survey)
{
  const Vertices points = gather(survey.points, component.points);
  std::vector<std::pair<double, std::size_t>> nearest(
      points.size(), {std::numeric_limits<double>::infinity(), 0});
  for (std::size_t s = 0; s < shells.size(); ++s) {
    const std::vector<double> distances =
        findDistances(component.model.vertices,
                      toMesh(component.model.vertices, shells[s], true).polygons,
                      points);
    for (std::size_t i = 0; i < points.size(); ++i)
      nearest[i] = std::min(nearest[i], {distances[i], s});
  }
  for (const auto& [distance, shell] : nearest) {
    ++first[shell].size;
    first[shell].rms_distance += distance * distance;
  }
  for (std::size_t s = 0; s < shells.size(); ++s)
    first[s].rms_distance =
        std::sqrt(first[s].rms_distance / std::max<Index>(first[s].size, 1));
}

/// Assembles the components' buildings into one mesh.
class Assembly {
public:
  Assembly(Meshing& result, const Survey& survey, bool as_triangles)
  : result_(result)
  , survey_(survey)
  , as_triangles_(as_triangles)
  {}

  void
  add(const Component& component)
  {
    std::vector<std::vector<Face>> shells = findShells(component.model);
    for (std::vector<Face>& faces : shells) {
      std::stable_sort(faces.begin(), faces.end(), [](const Face& a, const Face& b) {
        return a.region < b.region;
      });
      addBuilding(component, faces);
    }
    measureFit(result_.buildings.end() - shells.size(), shells, component, survey_);
  }

  /// Completes the result, and returns the mesh as triangles.
  Mesh
  finish(const Regions& regions)
  {
    result_.shapes = findShapes(all_, survey_.scene, regions.list.size());
    result_.omissions =
        findOmissions(all_, MeshMethod::building, survey_.scene, regions);
    for (const Eigen::Vector3d& vertex : all_.vertices)
      result_.mesh.vertices.push_back(survey_.scene.inCloud(vertex));
    triangles_.vertices = result_.mesh.vertices;
    return std::move(triangles_);
  }

private:
  void
  addBuilding(const Component& component, const std::vector<Face>& faces)
  {
    Building& building = result_.buildings.emplace_back();
    building.first_polygon = result_.kinds.size();
    building.is_ground_guessed = component.is_ground_guessed;
    const std::size_t first_vertex = all_.vertices.size();
    std::map<Index, Index> numbers;
    for (Face face : faces) {
      for (std::vector<Indices>* lists : {&face.rings, &face.triangles})
        for (Indices& list : *lists)
          for (Index& vertex : list) {
            const auto [known, is_new] = numbers.emplace(vertex, all_.vertices.size());
            if (is_new)
              all_.vertices.push_back(component.model.vertices[vertex]);
            vertex = known->second;
          }
      all_.boundaries.push_back({component.model.boundaries[face.boundary].basis, {}});
      face.boundary = all_.boundaries.size() - 1;
      addFace(building, all_.faces.emplace_back(std::move(face)));
    }
    building.polygon_count = result_.kinds.size() - building.first_polygon;
    const auto [low, high] =
        std::minmax_element(all_.vertices.begin() + first_vertex,
                            all_.vertices.end(),
                            [](const auto& a, const auto& b) { return a.z() < b.z(); });
    building.ground = survey_.scene.inCloud(*low).dot(survey_.scene.up);
    building.height = high->z() - low->z();
  }

  void
  addFace(Building& building, const Face& face)
  {
    constexpr double vertical = 1e-6;
    const double up = all_.boundaries[face.boundary].basis.normal.z();
    const FaceKind kind = up > vertical    ? FaceKind::roof
                          : up < -vertical ? FaceKind::ground
                                           : FaceKind::wall;
    building.faces.push_back({kind, face.region, {}});
    for (const Indices& ring : face.rings) {
      Vertices& corners = building.faces.back().rings.emplace_back();
      for (const Index vertex : ring)
        corners.push_back(survey_.scene.inCloud(all_.vertices[vertex]));
    }
    for (const Indices& t : face.triangles)
      building.volume +=
          areaVector(all_.vertices, t).z() *
          (all_.vertices[t[0]] + all_.vertices[t[1]] + all_.vertices[t[2]]).z() / 3;

    const auto append = [&](Mesh& mesh, const std::vector<Indices>& polygons) {
      mesh.polygons.insert(mesh.polygons.end(), polygons.begin(), polygons.end());
      mesh.regions.resize(mesh.polygons.size(), face.region);
    };
    append(result_.mesh, cutIntoPolygons(all_.vertices, face));
    append(triangles_, face.triangles);
    result_.kinds.resize((as_triangles_ ? triangles_ : result_.mesh).polygons.size(),
                         kind);
  }

  Meshing& result_;
  const Survey& survey_;
  bool as_triangles_;
  Model all_; ///< Each face has its own boundary, without edges
  Mesh triangles_;
};

} // namespace
} // namespace building

Mesh
meshBuildings(Meshing& result,
              const Scan& scan,
              const Regions& regions,
              const MeshSettings& settings,
              const Progress& progress)
{
  using namespace building;
  const Survey survey = describeSurvey(scan, regions, settings);
  std::vector<Component> components;
  for (Indices& points : findComponents(survey))
    if (components.empty() || points.size() >= min_component_points)
      components.push_back({std::move(points)});
  progress(0.1);
  const auto build = [&](std::size_t l) {
    reconstruct(components[l], survey, settings.simplicity, components.size() == 1);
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
      progress.part(0.1, 0.9));
  resolveOverlaps(components, survey, settings.simplicity);

  Assembly assembly(result, survey, settings.as_triangles);
  for (const Component& component : components)
    if (!component.model.faces.empty())
      assembly.add(component);
    else if (!component.failure.empty()) {
      Eigen::Vector3d centroid = Eigen::Vector3d::Zero();
      for (const Index i : component.points)
        centroid += survey.points[i] / component.points.size();
      result.failed_buildings.push_back({survey.scene.inCloud(centroid),
                                         static_cast<Index>(component.points.size()),
                                         component.failure});
    }
  if (result.buildings.empty())
    throw std::invalid_argument("The points give no building, since " +
                                components[0].failure + ".");
  result.method = MeshMethod::building;
  result.tolerance = survey.scene.tolerance;
  return assembly.finish(regions);
}

} // namespace vsa_pcl
