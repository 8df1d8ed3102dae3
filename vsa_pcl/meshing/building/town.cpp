// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/geometry/triangle_tree.h>
#include <vsa_pcl/meshing/building/building.h>
#include <vsa_pcl/meshing/building/town.h>
#include <vsa_pcl/meshing/faces/polygons.h>
#include <vsa_pcl/meshing/omissions.h>
#include <vsa_pcl/meshing/shapes.h>

#include <map>

namespace vsa_pcl {
namespace building {
namespace {

/// Fewer points that stand apart are noise, and not worth a word.
constexpr std::size_t fewest_points = 12;

struct Lot {
  Indices points;
  Model model = {};
  bool is_ground_guessed = false;
  std::string failure = {};
};

void
raise(Lot& lot,
      const Town& town,
      double simplicity,
      bool is_wanted,
      const Progress& poll = {})
{
  try {
    const Roofscape scape = describeLot(town, lot.points, is_wanted);
    lot.model = raiseBuilding(town, scape, simplicity, poll);
    lot.is_ground_guessed = scape.is_ground_guessed;
  } catch (const Failure& failure) {
    lot.failure = failure.what();
  }
}

/// The pairs of lots whose floors overlap, as seen from above. The smaller comes
/// second.
Edges
findOverlaps(const std::vector<Lot>& lots)
{
  Vertices vertices;
  std::vector<Indices> triangles;
  Indices owners;
  for (Index l = 0; l < lots.size(); ++l) {
    const auto first = static_cast<Index>(vertices.size());
    for (const Eigen::Vector3d& vertex : lots[l].model.vertices)
      vertices.emplace_back(vertex.x(), vertex.y(), 0);
    for (const Face& face : lots[l].model.faces)
      if (face.boundary == Roofscape::outside)
        for (const Indices& triangle : face.triangles)
          triangles.push_back(
              {first + triangle[0], first + triangle[1], first + triangle[2]});
    owners.resize(triangles.size(), l);
  }
  Edges overlaps;
  if (!triangles.empty())
    for (const auto& [a, b] : findCrossings(vertices, triangles))
      if (owners[a] != owners[b])
        overlaps.emplace_back(std::minmax(owners[a], owners[b]));
  return overlaps;
}

/// A building that has grown over a gap may overlap its neighbour. They are then made
/// again as one lot, and if that overlaps a third, the smaller is given up.
void
partOverlaps(std::vector<Lot>& lots, const Town& town, double simplicity)
{
  const Edges overlaps = findOverlaps(lots);
  if (overlaps.empty())
    return;
  DisjointSets sets(lots.size());
  for (const auto& [a, b] : overlaps)
    sets.unite(a, b);
  std::vector<bool> has_grown(lots.size());
  for (Index l = 0; l < lots.size(); ++l)
    if (const Index root = sets.find(l); root != l) {
      const Lot part = std::exchange(lots[l], {});
      lots[root].points.insert(
          lots[root].points.end(), part.points.begin(), part.points.end());
      lots[root].model = {};
      has_grown[root] = true;
    }
  forEachJob(lots.size(), [&](std::size_t l) {
    if (has_grown[l])
      raise(lots[l], town, simplicity, true);
  });
  for (const auto& [larger, smaller] : findOverlaps(lots))
    lots[smaller] = {lots[smaller].points, {}, false, "it would overlap a larger one"};
}

/// The faces of each piece of a model.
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

/// Each point counts for the nearest of the lot's buildings.
void
measureFit(std::vector<Building>::iterator first,
           const std::vector<std::vector<Face>>& shells,
           const Lot& lot,
           const Town& town)
{
  const Vertices points = gather(town.points, lot.points);
  std::vector<std::pair<double, std::size_t>> nearest(
      points.size(), {std::numeric_limits<double>::infinity(), 0});
  for (std::size_t s = 0; s < shells.size(); ++s) {
    const std::vector<double> distances =
        findDistances(lot.model.vertices,
                      toMesh(lot.model.vertices, shells[s], true).polygons,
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

/// Puts the lots' buildings together as one mesh.
class Assembly {
public:
  Assembly(Meshing& result, const Town& town, bool as_triangles)
  : result_(result)
  , town_(town)
  , as_triangles_(as_triangles)
  {}

  void
  add(const Lot& lot)
  {
    std::vector<std::vector<Face>> shells = findShells(lot.model);
    for (std::vector<Face>& faces : shells) {
      std::stable_sort(faces.begin(), faces.end(), [](const Face& a, const Face& b) {
        return a.region < b.region;
      });
      addBuilding(lot, faces);
    }
    measureFit(result_.buildings.end() - shells.size(), shells, lot, town_);
  }

  /// Returns the mesh as triangles.
  Mesh
  finish(const Regions& regions)
  {
    result_.shapes = findShapes(all_, town_.scene, regions.list.size());
    result_.omissions = findOmissions(all_, MeshMethod::building, town_.scene, regions);
    for (const Eigen::Vector3d& vertex : all_.vertices)
      result_.mesh.vertices.push_back(town_.scene.inCloud(vertex));
    triangles_.vertices = result_.mesh.vertices;
    return std::move(triangles_);
  }

private:
  void
  addBuilding(const Lot& lot, const std::vector<Face>& faces)
  {
    Building& building = result_.buildings.emplace_back();
    building.first_polygon = result_.kinds.size();
    building.is_ground_guessed = lot.is_ground_guessed;
    const std::size_t first_vertex = all_.vertices.size();
    std::map<Index, Index> numbers;
    for (Face face : faces) {
      for (std::vector<Indices>* lists : {&face.rings, &face.triangles})
        for (Indices& list : *lists)
          for (Index& vertex : list) {
            const auto [known, is_new] = numbers.emplace(vertex, all_.vertices.size());
            if (is_new)
              all_.vertices.push_back(lot.model.vertices[vertex]);
            vertex = known->second;
          }
      all_.boundaries.push_back({lot.model.boundaries[face.boundary].frame, {}});
      face.boundary = all_.boundaries.size() - 1;
      addFace(building, all_.faces.emplace_back(std::move(face)));
    }
    building.polygon_count = result_.kinds.size() - building.first_polygon;
    const auto [low, high] =
        std::minmax_element(all_.vertices.begin() + first_vertex,
                            all_.vertices.end(),
                            [](const auto& a, const auto& b) { return a.z() < b.z(); });
    building.ground = town_.scene.inCloud(*low).z();
    building.height = high->z() - low->z();
  }

  void
  addFace(Building& building, const Face& face)
  {
    constexpr double upright = 1e-6;
    const double up = all_.boundaries[face.boundary].frame.normal.z();
    const FaceKind kind = up > upright    ? FaceKind::roof
                          : up < -upright ? FaceKind::ground
                                          : FaceKind::wall;
    building.faces.push_back({kind, face.region, {}});
    for (const Indices& ring : face.rings) {
      Vertices& corners = building.faces.back().rings.emplace_back();
      for (const Index vertex : ring)
        corners.push_back(town_.scene.inCloud(all_.vertices[vertex]));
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
  const Town& town_;
  bool as_triangles_;
  Model all_; ///< With a boundary for each face, which has no edges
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
  const Town town = describeTown(scan, regions, settings);
  std::vector<Lot> lots;
  for (Indices& points : findLots(town))
    if (lots.empty() || points.size() >= fewest_points)
      lots.push_back({std::move(points)});
  progress(0.1);
  // Only this thread may ask whether to go on. A lot with most of the points may take
  // long.
  const std::size_t first =
      !lots.empty() && 2 * lots[0].points.size() > town.points.size() ? 1 : 0;
  if (first > 0)
    raise(
        lots[0], town, settings.simplicity, lots.size() == 1, progress.part(0.1, 0.1));
  forEachJob(
      lots.size() - first,
      [&](std::size_t l) {
        raise(lots[first + l], town, settings.simplicity, lots.size() == 1);
      },
      progress.part(0.1, 0.9));
  partOverlaps(lots, town, settings.simplicity);

  Assembly assembly(result, town, settings.as_triangles);
  for (const Lot& lot : lots)
    if (!lot.model.faces.empty())
      assembly.add(lot);
    else if (!lot.failure.empty()) {
      Eigen::Vector3d middle = Eigen::Vector3d::Zero();
      for (const Index i : lot.points)
        middle += town.points[i] / lot.points.size();
      result.failed_buildings.push_back({town.scene.inCloud(middle),
                                         static_cast<Index>(lot.points.size()),
                                         lot.failure});
    }
  if (result.buildings.empty())
    throw std::invalid_argument("The points give no building, since " +
                                lots[0].failure + ".");
  result.method = MeshMethod::building;
  result.tolerance = town.scene.tolerance;
  return assembly.finish(regions);
}

} // namespace vsa_pcl
