// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/meshing/faces/planarize.h>
#include <vsa_pcl/meshing/faces/polygons.h>
#include <vsa_pcl/meshing/outline/outlines.h>
#include <vsa_pcl/meshing/surface/cracks.h>
#include <vsa_pcl/meshing/surface/cutting.h>
#include <vsa_pcl/meshing/surface/join_repair.h>
#include <vsa_pcl/meshing/surface/surface.h>

namespace vsa_pcl {
namespace {

using namespace surface;

/// After this many attempts, a patch with a defect loses all its joins at once.
constexpr int selective_attempts = 40;

CornerTable
traceCorners(const Scene& scene, const Contacts& contacts, double simplicity)
{
  auto outlines = traceOutlines(scene, contacts, simplicity, Seams::shared);
  cutIntersections(outlines, scene);
  return {outlines, scene};
}

/// Makes the faces, and reports their defects to `repair`.
void
fillAndCheck(Stitching& stitching, const Scene& scene, JoinRepair& repair)
{
  Model& model = stitching.model;
  const Vertices stitched = model.vertices;
  for (const Index vertex :
       planarize(model.vertices, model.boundaries, scene.tolerance / 4))
    repair.markVertex(vertex);
  if (repair.hasMarks())
    return;
  for (std::size_t v = 0; v < stitched.size(); ++v)
    stitching.displacements[v] += (model.vertices[v] - stitched[v]).norm();
  for (const Index vertex : fillFaces(model))
    repair.markVertex(vertex);
  const Indices strips = addStrips(stitching);
  for (const SelfIntersection& intersection : findSelfIntersections(model))
    repair.markIntersection(intersection, strips);
  if (const auto defect = findTopologyDefect(toMesh(model.vertices, model.faces, true),
                                             Guarantee::surface))
    for (const Index vertex : defect->vertices)
      repair.markVertex(vertex);
}

/// The full validation comes last, since it is slow and can't tell the causes.
void
finishAndValidate(Model& model, const Scene& scene, JoinRepair& repair)
{
  closeCracks(model, scene);
  if (const auto defect =
          findDefect(toMesh(model.vertices, model.faces, false), Guarantee::surface)) {
    for (const Index vertex : defect->vertices)
      repair.markVertex(vertex);
    if (!repair.hasMarks())
      throw Failure("The surface has a defect that could not be repaired. Try a "
                    "slightly different tolerance.");
  }
}

Indices
findJoinsOf(const std::vector<bool>& patches,
            const std::vector<Join>& joins,
            const CornerTable& table)
{
  Indices numbers;
  for (Index j = 0; j < joins.size(); ++j)
    if (!joins[j].is_removed && (patches[table.corners[joins[j].edges[0]].patch] ||
                                 patches[table.corners[joins[j].edges[1]].patch]))
      numbers.push_back(j);
  return numbers;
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
  // A repair is tried on the patches around the defects alone, until those have none.
  // Otherwise the place that needs most attempts would make all others repeat theirs.
  const std::vector<bool> all(scene.patches.size(), true);
  std::vector<bool> focus = all;
  // Each failed attempt weakens a join or drops a patch, so the loop ends.
  for (int failures = 0;;) {
    // Most scans take a few attempts.
    progress((failures + 2.0) / (failures + 6));
    const Indices numbers = findJoinsOf(focus, joins, table);
    std::vector<Join> tried = gather(joins, numbers);
    Stitching stitching = stitch(table, tried, focus, scene);
    Model& model = stitching.model;
    for (const Index patch : dropped)
      model.boundaries[patch].edges.clear();
    JoinRepair repair(table, tried, stitching, failures < selective_attempts);
    fillAndCheck(stitching, scene, repair);
    if (!repair.hasMarks() && focus == all)
      finishAndValidate(model, scene, repair);
    if (repair.hasMarks()) {
      ++failures;
      repair.apply(tried, dropped);
      for (std::size_t j = 0; j < tried.size(); ++j)
        joins[numbers[j]] = tried[j];
      focus = repair.findAffectedPatches();
    }
    else if (focus != all)
      focus = all;
    else {
      for (Face& face : model.faces)
        if (face.boundary != no_index)
          face.region = scene.patches[face.boundary].region;
      return std::move(model);
    }
  }
}

} // namespace vsa_pcl
