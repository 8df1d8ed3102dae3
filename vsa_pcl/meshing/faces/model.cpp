// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/faces/polygons.h>

namespace vsa_pcl {

Indices
fillBoundaries(Model& model, Promise promise)
{
  constexpr std::size_t boundaries_per_job = 8;
  std::vector<std::vector<Face>> faces(model.boundaries.size());
  Indices faults =
      collect<Index>(faces.size(), boundaries_per_job, [&](Index b, Indices& some) {
        if (!model.boundaries[b].edges.empty())
          faces[b] = fillBoundary(model.vertices, model.boundaries[b], some);
      });
  model.faces.clear();
  for (Index boundary = 0; boundary < faces.size(); ++boundary)
    for (Face& face : faces[boundary])
      model.faces.emplace_back(std::move(face)).boundary = boundary;
  if (faults.empty())
    if (const auto fault =
            findFault(toMesh(model.vertices, model.faces, false), promise))
      return fault->vertices.empty() ? Indices{0} : fault->vertices;
  return faults;
}

} // namespace vsa_pcl
