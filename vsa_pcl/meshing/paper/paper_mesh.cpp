// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/paper/optimization.h>
#include <vsa_pcl/meshing/paper/paper_mesh.h>
#include <vsa_pcl/meshing/paper/star_faces.h>

#include <Eigen/Geometry>

namespace vsa_pcl {
namespace {

/// Returns the sites' labels, without those of regions that have no plane. Collinear
/// points define a plane only if they have normals.
Labels
labelSitesOnPlanes(const Scan& scan, const Regions& regions)
{
  std::vector<bool> has_plane;
  has_plane.reserve(regions.list.size());
  for (const Region& region : regions.list)
    has_plane.push_back(region.sums.spansPlane() || !scan.normals.empty());
  Labels labels = labelSites(scan, regions.labels);
  for (Label& label : labels)
    if (label != unassigned && !has_plane[label])
      label = unassigned;
  return labels;
}

/// Returns half the longest side of the labelled points' bounding box, which is 1 for
/// the unit sphere.
double
sizeOfModel(const Points& points, const Labels& labels)
{
  Eigen::AlignedBox3f box;
  for (Index i = 0; i < points.size(); ++i)
    if (labels[i] != unassigned)
      box.extend(points[i]);
  return box.isEmpty() ? 1 : box.sizes().maxCoeff() / 2;
}

} // namespace

Mesh
buildPaperMesh(const Scan& scan,
               const Regions& regions,
               const MeshSettings& settings,
               const Progress& progress)
{
  std::vector<Plane> proxies;
  proxies.reserve(regions.list.size());
  for (const Region& region : regions.list)
    proxies.push_back(
        {region.plane.project(region.centroid) - scan.origin, region.plane.normal});
  const Labels labels = labelSitesOnPlanes(scan, regions);
  const double unit = sizeOfModel(scan.sites(), labels);

  const Graph graph = buildGraph(scan.tree, scan.rows, settings.neighbourhood);
  progress(0.4);
  std::vector<Corner> corners = findCorners(scan.sites(), graph, labels, proxies);
  progress(0.8);
  if (settings.method != MeshMethod::intersection)
    optimizeCorners(corners, proxies, unit, settings.normal_weight);
  Mesh mesh = makeStarFaces(corners, proxies, unit);
  require(
      !mesh.polygons.empty(),
      "There is no face: no region has three vertices at which it meets two others.");
  orient(mesh);
  for (Eigen::Vector3d& vertex : mesh.vertices)
    vertex += scan.origin;
  return mesh;
}

} // namespace vsa_pcl
