// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/renumbering.h>

#include <algorithm>

namespace vsa_pcl {
namespace {

void
relabel(Label& label, const Indices& new_labels)
{
  if (label != unassigned)
    label = static_cast<Label>(new_labels[label]);
}

void
relabel(Indices& ascending, const Indices& new_labels)
{
  ascending = gather(new_labels, ascending);
  std::sort(ascending.begin(), ascending.end());
}

void
sortPolygonsByRegion(Mesh& mesh)
{
  Indices order = allIndices(mesh.polygons.size());
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) {
    return mesh.regions[a] < mesh.regions[b];
  });
  mesh.polygons = gather(mesh.polygons, order);
  mesh.regions = gather(mesh.regions, order);
}

Indices
inversePermutation(const Indices& order)
{
  return scatter(allIndices(order.size()), order, order.size(), no_index);
}

} // namespace

Indices
orderBySize(const Regions& regions)
{
  Indices order = allIndices(regions.list.size());
  Indices first_rows(order.size(), no_index);
  for (Index row = regions.labels.size(); row-- > 0;)
    if (const Label label = regions.labels[row]; label != unassigned)
      first_rows[label] = row;
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) {
    return std::pair(regions.list[b].size, first_rows[a]) <
           std::pair(regions.list[a].size, first_rows[b]);
  });
  return order;
}

Regions
renumber(const Regions& regions, const Indices& order)
{
  const Indices new_labels = inversePermutation(order);
  Regions result = regions;
  result.list = gather(regions.list, order);
  for (Label& label : result.labels)
    relabel(label, new_labels);
  for (Region& region : result.list)
    relabel(region.neighbours, new_labels);
  return result;
}

void
restoreLabels(Meshing& meshing, const Indices& order)
{
  const Indices positions = inversePermutation(order);
  meshing.planes = gather(meshing.planes, positions);
  if (!meshing.shapes.empty())
    meshing.shapes = gather(meshing.shapes, positions);
  for (Omission& omission : meshing.omissions)
    relabel(omission.regions, order);
  for (Building& building : meshing.buildings)
    for (Building::Face& face : building.faces)
      relabel(face.region, order);
  for (Support& support : meshing.objects.supports) {
    relabel(support.group, order);
    relabel(support.regions, order);
  }
  for (Mesh* mesh : {&meshing.mesh, &meshing.triangles}) {
    for (Label& label : mesh->regions)
      relabel(label, order);
    if (meshing.buildings.empty() && meshing.objects.list.empty())
      sortPolygonsByRegion(*mesh);
  }
}

} // namespace vsa_pcl
