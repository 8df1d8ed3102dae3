// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/faces/polygons.h>

namespace vsa_pcl {

Indices
fillSheets(Model& model, Promise promise)
{
  Indices faults;
  model.faces.clear();
  for (Index sheet = 0; sheet < model.sheets.size(); ++sheet)
    if (!model.sheets[sheet].edges.empty())
      for (Face& face : fillSheet(model.vertices, model.sheets[sheet], faults)) {
        face.sheet = sheet;
        model.faces.push_back(std::move(face));
      }
  if (faults.empty())
    if (const auto fault =
            findFault(toMesh(model.vertices, model.faces, false), promise))
      return fault->vertices.empty() ? Indices{0} : fault->vertices;
  return faults;
}

} // namespace vsa_pcl
