// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/faces/polygons.h>

namespace vsa_pcl {

Indices
fillBoundaries(Model& model, Promise promise)
{
  Indices faults;
  model.faces.clear();
  for (Index boundary = 0; boundary < model.boundaries.size(); ++boundary)
    if (!model.boundaries[boundary].edges.empty())
      for (Face& face :
           fillBoundary(model.vertices, model.boundaries[boundary], faults)) {
        face.boundary = boundary;
        model.faces.push_back(std::move(face));
      }
  if (faults.empty())
    if (const auto fault =
            findFault(toMesh(model.vertices, model.faces, false), promise))
      return fault->vertices.empty() ? Indices{0} : fault->vertices;
  return faults;
}

} // namespace vsa_pcl
