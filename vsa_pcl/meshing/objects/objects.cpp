// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/objects/modelling.h>
#include <vsa_pcl/meshing/objects/objects.h>
#include <vsa_pcl/meshing/shapes.h>
#include <vsa_pcl/segmentation/vertical.h>

#include <map>

namespace vsa_pcl {
namespace objects {
namespace {

/// The directions that may be up, most likely first.
Vertices
listVerticals(const Scan& scan, const Regions& regions)
{
  if (scan.has_up)
    return {scan.up};
  const std::optional<Eigen::Vector3d> cameras = findCamerasUp(scan, regions);
  const auto plane = std::find_if(regions.list.begin(),
                                  regions.list.end(),
                                  [](const Region& region) { return !region.curved; });
  Vertices verticals{cameras.value_or(scan.up)};
  if (plane != regions.list.end() && !scan.viewpoint.is_sky)
    verticals.insert(verticals.end(), {plane->plane.normal, -plane->plane.normal});
  return verticals;
}

/// Whether next to nothing was seen below a plane.
bool
isLowest(const Plane& plane, double tolerance, const Pieces& pieces)
{
  constexpr double below_tolerances = 5;
  constexpr double max_share = 0.005;
  constexpr std::size_t sample_size = 10000;
  const std::size_t step = 1 + pieces.labels.size() / sample_size;
  std::size_t below = 0;
  for (Index site = 0; site < pieces.labels.size(); site += step)
    if (pieces.labels[site] != unassigned &&
        plane.signedDistance(pieces.at(site)) < -below_tolerances * tolerance)
      below += step;
  return below < max_share * pieces.labels.size();
}

/// The planes that carry an object, and the floor. The largest is first.
std::vector<Support>
listSupports(const Pieces& pieces,
             const Surroundings& surroundings,
             const std::vector<Cluster>& clusters)
{
  std::map<Label, Support> by_group;
  for (const Base& base : surroundings.bases)
    if (const Piece& piece = pieces.list[base.pieces[0]];
        isLowest(surroundings.planes[piece.group], piece.tolerance, pieces)) {
      for (const Index p : base.pieces)
        if (const Label group = pieces.list[p].group;
            group == piece.group ||
            std::any_of(clusters.begin(), clusters.end(), [&](const Cluster& cluster) {
              return cluster.support == group;
            }))
          by_group[group].is_floor = true;
      break;
    }
  for (const Cluster& cluster : clusters)
    by_group.emplace(cluster.support, Support());
  for (Index p = 0; p < pieces.regions.list.size(); ++p)
    if (const auto found = by_group.find(pieces.list[p].group); found != by_group.end())
      found->second.regions.push_back(p);

  std::vector<Support> supports;
  for (auto& [group, support] : by_group) {
    support.group = group;
    support.plane = surroundings.planes[group];
    const PlaneBasis basis(support.plane);
    for (const Eigen::Vector2d& vertex :
         findHull(pieces, sitesOf(pieces, support.regions), basis))
      support.hull.push_back(basis.lift(vertex));
    supports.push_back(std::move(support));
  }
  return supports;
}

void
appendSolid(Mesh& mesh, const Mesh& solid)
{
  const auto first = static_cast<Index>(mesh.vertices.size());
  mesh.vertices.insert(
      mesh.vertices.end(), solid.vertices.begin(), solid.vertices.end());
  mesh.regions.insert(mesh.regions.end(), solid.regions.begin(), solid.regions.end());
  for (const Indices& polygon : solid.polygons)
    for (Index& vertex : mesh.polygons.emplace_back(polygon))
      vertex += first;
}

/// Gives each row the label of its site, and counts the rows of each object.
void
labelRows(Objects& found, const Labels& of_sites, Label left_out, const Scan& scan)
{
  found.labels.assign(scan.row_count, unassigned);
  for (Index entry = 0; entry < scan.entryCount(); ++entry)
    if (const Label label = of_sites[scan.siteOf(entry)]; label == left_out)
      ++found.left_out;
    else if (label != unassigned)
      ++found.list[found.labels[scan.rowOf(entry)] = label].size;
}

} // namespace
} // namespace objects

Mesh
meshObjects(Meshing& result,
            const Scan& scan,
            const Regions& regions,
            const MeshSettings& settings,
            const Progress& progress)
{
  using namespace objects;
  require(usualTolerance(regions) > 0,
          "There is no support: the cloud has no segments.");
  const Pieces pieces = findPieces(scan, regions, settings.tolerance);
  progress(0.4);
  Surroundings surroundings;
  Clustering clustering;
  const Vertices verticals = listVerticals(scan, regions);
  for (std::size_t v = 0; v < verticals.size() && clustering.clusters.empty(); ++v) {
    surroundings = findSurroundings(pieces, verticals[v]);
    clustering = findClusters(pieces, surroundings);
    result.objects.is_up_doubtful = v > 0 && !scan.viewpoint.sees_all;
  }
  const std::vector<Cluster>& clusters = clustering.clusters;
  require(!clusters.empty(),
          surroundings.bases.empty() && scan.has_up
              ? "There is no support: no plane faces the up direction."
              : "No object stands on a supporting plane. The cloud must show the floor "
                "or the table too, and its viewpoint must be above them. Small objects "
                "may need a smaller tolerance.");

  const FreeSpace free_space(scan);
  std::vector<Modelled> models(clusters.size());
  forEachJob(
      models.size(),
      [&](std::size_t c) {
        models[c] = modelCluster(
            clusters[c], pieces, surroundings, free_space, settings.simplicity);
      },
      progress.part(0.6, 1));
  Indices order = allIndices(models.size());
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) {
    return models[a].object.volume > models[b].object.volume;
  });

  Objects& found = result.objects;
  found.up = surroundings.plan.normal;
  found.supports = listSupports(pieces, surroundings, clusters);
  Labels of_sites(pieces.labels.size(), unassigned);
  Mesh triangles;
  for (const Index c : order) {
    for (const Index site : clusters[c].sites)
      of_sites[site] = static_cast<Label>(found.list.size());
    Object& object = found.list.emplace_back(std::move(models[c].object));
    while (found.supports[object.support].group != clusters[c].support)
      ++object.support;
    const Mesh& written = settings.as_triangles ? triangles : result.mesh;
    object.first_polygon = written.polygons.size();
    appendSolid(result.mesh, models[c].mesh);
    appendSolid(triangles, models[c].triangles);
    object.polygon_count = written.polygons.size() - object.first_polygon;
  }
  const auto left_out = static_cast<Label>(found.list.size());
  for (const Index site : clustering.left_out)
    of_sites[site] = left_out;
  labelRows(found, of_sites, left_out, scan);

  result.method = MeshMethod::objects;
  result.tolerance =
      settings.tolerance > 0 ? settings.tolerance : usualTolerance(regions);
  result.shapes = findShapes(result.mesh, regions, scan.up);
  return triangles;
}

} // namespace vsa_pcl
