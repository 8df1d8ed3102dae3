// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/paper/optimization.h>
#include <vsa_pcl/meshing/paper/paper_mesh.h>
#include <vsa_pcl/meshing/paper/star_faces.h>
#include <vsa_pcl/scan/sites.h>

#include <Eigen/Geometry>

namespace vsa_pcl {
namespace {

/// For each site, the label of its first row whose region has a plane.
Labels
labelSites(const Sites& sites,
           const Labels& labels,
           const std::vector<ProxyPlane>& proxies)
{
  const Lists site_rows = sites.allRows();
  Labels site_labels(sites.points.size(), unassigned);
  for (Index site = 0; site < site_labels.size(); ++site)
    for (const Index row : site_rows[site])
      if (labels[row] != unassigned && !proxies[labels[row]].normal.isZero(0)) {
        site_labels[site] = labels[row];
        break;
      }
  return site_labels;
}

/// Half the longest side of the box around the labelled points: 1 for the unit sphere.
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
buildPaperMesh(const CloudView& input,
               const Labels& labels,
               const MeshSettings& settings,
               Search& search)
{
  const Sites sites = findSites(input.points);
  std::vector<ProxyPlane> proxies =
      fitProxies(input, labels, sites.origin, settings.viewpoint.cast<double>());
  const Labels site_labels = labelSites(sites, labels, proxies);
  const double unit = sizeOfModel(sites.points, site_labels);
  const Graph graph =
      buildGraph(sites.points, sites.rows, settings.neighbourhood, search);

  std::vector<Corner> corners = findCorners(sites.points, graph, site_labels, proxies);
  if (settings.method != MeshMethod::intersection)
    optimizeCorners(corners, proxies, unit, settings.normal_weight);
  Mesh mesh = makeStarFaces(corners, proxies, unit);
  require(
      !mesh.polygons.empty(),
      "There is no face: no region has three corners at which it meets two others.");
  orient(mesh);
  for (Eigen::Vector3d& vertex : mesh.vertices)
    vertex += sites.origin;
  return mesh;
}

} // namespace vsa_pcl
