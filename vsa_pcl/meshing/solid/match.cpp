// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/triangle_tree.h>
#include <vsa_pcl/meshing/faces/polygons.h>
#include <vsa_pcl/meshing/measures.h>
#include <vsa_pcl/meshing/solid/match.h>

namespace vsa_pcl {
namespace {

constexpr std::size_t sample_size = 2000;

/// Returns surfels at equal steps of cumulative area.
Vertices
sampleOf(const Scene& scene)
{
  Vertices sample;
  double area = 0;
  for (const PlanarPatch& patch : scene.patches)
    for (const Surfel& surfel : patch.coverage.surfels)
      for (area += surfel.area; sample.size() * scene.area < area * sample_size;)
        sample.push_back(patch.basis.lift(surfel.at));
  return sample;
}

} // namespace

Match
findMatch(const Model& model, const Scene& scene, const Contacts& contacts)
{
  if (model.faces.empty())
    return {};
  const Mesh triangles = toMesh(model.vertices, model.faces, true);
  const auto fraction = [](const auto& items, const auto& counts) {
    return static_cast<double>(std::count_if(items.begin(), items.end(), counts)) /
           items.size();
  };
  return {
      fraction(
          findDistances(model.vertices, triangles.polygons, sampleOf(scene)),
          [&](double distance) { return distance < scene.tolerance + scene.spacing; }),
      fraction(sampleTriangles(triangles.vertices, triangles.polygons, sample_size),
               [&](const Eigen::Vector3d& point) { return contacts.isNear(point); })};
}

} // namespace vsa_pcl
