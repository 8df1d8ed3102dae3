// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/meshing/faces/flatten.h>
#include <vsa_pcl/meshing/faces/polygons.h>
#include <vsa_pcl/meshing/outline/outlines.h>
#include <vsa_pcl/meshing/surface/cracks.h>
#include <vsa_pcl/meshing/surface/cutting.h>
#include <vsa_pcl/meshing/surface/mending.h>
#include <vsa_pcl/meshing/surface/surface.h>

namespace vsa_pcl {
namespace {

using namespace surface;

/// After so many attempts, a primitive at a fault loses all its joins at once.
constexpr int patient_attempts = 24;

CornerTable
traceCorners(const Scene& scene, const Contacts& contacts, double simplicity)
{
  auto outlines = traceOutlines(scene, contacts, simplicity, Seams::shared);
  cutCrossings(outlines, scene);
  return {outlines, scene};
}

/// Makes the faces, and tells the mender of all that is wrong with them. The whole
/// check comes last, as it is slow and knows no causes.
void
fillAndCheck(Stitching& stitching, const Scene& scene, Mender& mender)
{
  Model& model = stitching.model;
  const Vertices stitched = model.vertices;
  for (const Index vertex :
       flatten(model.vertices, model.boundaries, scene.tolerance / 4))
    mender.blameVertex(vertex);
  if (mender.hasBlamed())
    return;
  for (std::size_t v = 0; v < stitched.size(); ++v)
    stitching.moves[v] += (model.vertices[v] - stitched[v]).norm();
  for (const Index vertex : fillFaces(model))
    mender.blameVertex(vertex);
  const Indices strips = addStrips(stitching);
  for (const Crossing& crossing : findCrossings(model))
    mender.blame(crossing, strips);
  if (const auto fault = findTopologyFault(toMesh(model.vertices, model.faces, true),
                                           Promise::surface))
    for (const Index vertex : fault->vertices)
      mender.blameVertex(vertex);
  if (mender.hasBlamed())
    return;
  closeCracks(model, scene);
  if (const auto fault =
          findFault(toMesh(model.vertices, model.faces, false), Promise::surface)) {
    for (const Index vertex : fault->vertices)
      mender.blameVertex(vertex);
    if (!mender.hasBlamed())
      throw Failure("The surface has a fault that no join explains. Try a slightly "
                    "different tolerance.");
  }
}

} // namespace

Model
buildSurface(const Scene& scene,
             const Contacts& contacts,
             double simplicity,
             const Progress& progress)
{
  progress(0);
  const CornerTable table = traceCorners(scene, contacts, simplicity);
  std::vector<Join> joins = findJoins(table, scene);
  std::set<Index> dropped;
  // Each attempt gives something up, so they end.
  for (int attempt = 0;; ++attempt) {
    // Most scans take a few attempts.
    progress((attempt + 2.0) / (attempt + 6));
    Stitching stitching = stitch(table, joins, scene);
    Model& model = stitching.model;
    for (const Index primitive : dropped)
      model.boundaries[primitive].edges.clear();
    Mender mender(table, joins, stitching, attempt < patient_attempts);
    fillAndCheck(stitching, scene, mender);
    if (!mender.hasBlamed()) {
      for (Face& face : model.faces)
        if (face.boundary != no_index)
          face.region = scene.primitives[face.boundary].region;
      return std::move(model);
    }
    mender.mend(joins, dropped);
  }
}

} // namespace vsa_pcl
