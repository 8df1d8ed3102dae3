// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/omissions.h>

#include <map>

namespace vsa_pcl {
namespace {

/// For each region, the cause of its omission, or null if it is in the mesh.
using Causes = std::vector<const char*>;

std::vector<Omission>
group(const Causes& causes, const Regions& regions)
{
  std::map<std::string, Indices> groups;
  for (Index region = 0; region < causes.size(); ++region)
    if (causes[region] != nullptr && regions.list[region].size > 0)
      groups[causes[region]].push_back(region);
  std::vector<Omission> omissions;
  omissions.reserve(groups.size());
  for (auto& [cause, list] : groups)
    omissions.push_back({cause, std::move(list)});
  return omissions;
}

} // namespace

std::vector<Omission>
findOmissions(const Model& model,
              MeshMethod method,
              const Scene& scene,
              const Regions& regions)
{
  Causes causes(regions.list.size(), "the points cover no area of a plane");
  if (method != MeshMethod::surface) {
    for (const PlanarPatch& patch : scene.patches)
      causes[patch.region] = method == MeshMethod::solid
                                 ? "the points are too far from the solid, on a thin "
                                   "pin, or on the face of a "
                                   "larger region"
                                 : "the points are too far from the solid, or on the "
                                   "face of a larger region";
    for (const Face& face : model.faces)
      if (face.region != unassigned)
        causes[face.region] = nullptr;
    return group(causes, regions);
  }

  // A surface has one boundary for each patch. A region is reported if any of its
  // patches is lost.
  constexpr double min_fraction = 0.1; // A smaller remnant counts as lost
  std::vector<double> areas(scene.patches.size());
  for (const Face& face : model.faces)
    if (face.region != unassigned) {
      areas[face.boundary] += areaOf(model.vertices, face);
      causes[face.region] = nullptr;
    }
  for (std::size_t p = 0; p < areas.size(); ++p)
    if (areas[p] < min_fraction * scene.patches[p].coverage.area)
      causes[scene.patches[p].region] =
          "the outline lies on other faces, or could not be made a simple polygon";
  return group(causes, regions);
}

std::vector<Omission>
findOmissions(const Mesh& mesh, const Regions& regions)
{
  Causes causes(regions.list.size(),
                "fewer than three vertices are shared with two other regions");
  for (const Label region : mesh.regions)
    causes[region] = nullptr;
  return group(causes, regions);
}

} // namespace vsa_pcl
