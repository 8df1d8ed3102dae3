// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/geometry/triangle_tree.h>
#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/faces/polygons.h>

namespace vsa_pcl {

Indices
fillFaces(Model& model)
{
  constexpr std::size_t boundaries_per_job = 8;
  std::vector<std::vector<Face>> faces(model.boundaries.size());
  Indices defects =
      collect<Index>(faces.size(), boundaries_per_job, [&](Index b, Indices& some) {
        if (!model.boundaries[b].edges.empty())
          faces[b] = fillBoundary(model.vertices, model.boundaries[b], some);
      });
  model.faces.clear();
  for (Index boundary = 0; boundary < faces.size(); ++boundary)
    for (Face& face : faces[boundary])
      model.faces.emplace_back(std::move(face)).boundary = boundary;
  return defects;
}

std::vector<SelfIntersection>
findSelfIntersections(const Model& model, Index first)
{
  std::vector<Indices> triangles;
  Indices faces;
  for (Index f = 0; f < model.faces.size(); ++f) {
    const std::vector<Indices>& own = model.faces[f].triangles;
    triangles.insert(triangles.end(), own.begin(), own.end());
    faces.resize(triangles.size(), f);
  }
  std::vector<SelfIntersection> intersections;
  const auto start =
      std::lower_bound(faces.begin(), faces.end(), first) - faces.begin();
  if (!triangles.empty())
    for (const auto& [a, b] : findSelfIntersections(model.vertices, triangles, start))
      intersections.push_back({{faces[a], faces[b]}, {triangles[a], triangles[b]}});
  return intersections;
}

Indices
fillAndValidate(Model& model, Guarantee guarantee)
{
  Indices defects = fillFaces(model);
  if (defects.empty())
    if (const auto defect =
            findDefect(toMesh(model.vertices, model.faces, false), guarantee))
      return defect->vertices.empty() ? Indices{0} : defect->vertices;
  return defects;
}

} // namespace vsa_pcl
