// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/meshing/building/assembly.h>
#include <vsa_pcl/meshing/building/components.h>
#include <vsa_pcl/meshing/building/quality.h>
#include <vsa_pcl/meshing/faces/polygons.h>
#include <vsa_pcl/meshing/omissions.h>
#include <vsa_pcl/meshing/shapes.h>

#include <map>

namespace vsa_pcl {
namespace building {
namespace {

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

/// Assembles the components' buildings into one mesh.
class Assembly {
public:
  Assembly(Meshing& result, const Survey& survey, bool as_triangles)
  : result_(result)
  , survey_(survey)
  , as_triangles_(as_triangles)
  , is_used_(survey.points.size())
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
    measureQuality(result_.buildings.end() - shells.size(), shells, component, survey_);
    for (const Index i : component.points)
      is_used_[i] = true;
  }

  /// Completes the result, and returns the mesh as triangles.
  Mesh
  finish(const Regions& regions)
  {
    result_.shapes = findShapes(all_, survey_.scene, regions.list.size());
    addOmissions(regions);
    for (const Eigen::Vector3d& vertex : all_.vertices)
      result_.mesh.vertices.push_back(survey_.scene.inCloud(vertex));
    triangles_.vertices = result_.mesh.vertices;
    return std::move(triangles_);
  }

private:
  /// The terrain, and what lies in no footprint, is counted and not named.
  void
  addOmissions(const Regions& regions)
  {
    Regions wanted{{}, regions.list, {}};
    for (Region& region : wanted.list)
      region.size = survey_.has_terrain || result_.has_footprints ? 0 : region.size;
    for (Index i = 0; i < is_used_.size(); ++i)
      if (result_.has_footprints && !is_used_[i])
        ++result_.stray_points;
      else if (survey_.patches[i] != unassigned)
        ++wanted.list[survey_.scene.patches[survey_.patches[i]].region].size;
    result_.terrain_points = survey_.terrain_points;
    result_.omissions =
        findOmissions(all_, MeshMethod::building, survey_.scene, wanted);
  }

  void
  addBuilding(const Component& component, const std::vector<Face>& faces)
  {
    Building& building = result_.buildings.emplace_back();
    building.first_polygon = result_.kinds.size();
    building.is_ground_guessed = component.is_ground_guessed;
    building.is_fallback = component.is_fallback;
    building.id = component.footprint != nullptr
                      ? component.footprint->id
                      : "building_" + std::to_string(result_.buildings.size());
    if (component.footprint != nullptr)
      building.attributes = component.footprint->attributes;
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
  std::vector<bool> is_used_; ///< For each point, whether a building has it
  Model all_;                 ///< Each face has its own boundary, without edges
  Mesh triangles_;
};

FailedBuilding
describeFailure(const Component& component, const Survey& survey)
{
  Eigen::Vector3d centroid = Eigen::Vector3d::Zero();
  for (const Index i : component.points)
    centroid += survey.points[i] / component.points.size();
  if (component.points.empty() && !component.rings.empty())
    centroid.head<2>() = component.rings[0][0];
  return {survey.scene.inCloud(centroid),
          static_cast<Index>(component.points.size()),
          component.failure,
          component.footprint != nullptr ? component.footprint->id : ""};
}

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
  const std::vector<Component> components =
      reconstructComponents(survey, settings, progress.part(0, 0.9));

  result.has_footprints = settings.footprints != nullptr;
  Assembly assembly(result, survey, settings.as_triangles);
  for (const Component& component : components)
    if (!component.model.faces.empty())
      assembly.add(component);
    else if (!component.failure.empty())
      result.failed_buildings.push_back(describeFailure(component, survey));
  if (result.buildings.empty() && result.has_footprints)
    throw NoBuilding("No footprint gives a building: '" + components[0].footprint->id +
                         "' gives none since " + components[0].failure +
                         (components[0].points.empty()
                              ? ". Are they in the cloud's coordinate system?"
                              : "."),
                     components[0].failure);
  if (result.buildings.empty())
    throw NoBuilding(components[0].failure);
  result.method = MeshMethod::building;
  result.tolerance = survey.scene.tolerance;
  return assembly.finish(regions);
}

} // namespace vsa_pcl
