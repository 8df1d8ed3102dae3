// SPDX-License-Identifier: BSD-3-Clause
#include <test/meshing/helpers.h>

#include <map>

namespace vsa_pcl::test {

Meshing
meshWith(const Cloud& cloud,
         const Labels& labels,
         const MeshSettings& settings,
         unsigned threads)
{
  Context context{threads};
  const Scan prepared = prepare({cloud.points, cloud.normals}, context);
  return mesh(prepared, fitLabels(prepared, labels, context), settings, context);
}

Meshing
meshWith(const Cloud& cloud, const Labels& labels, MeshMethod method)
{
  MeshSettings settings;
  settings.method = method;
  return meshWith(cloud, labels, settings);
}

Meshing
segmentAndMesh(const Points& points, MeshMethod method)
{
  Context context;
  const Scan prepared = prepare({points}, context);
  return mesh(prepared, segment(prepared, {}, context), {method}, context);
}

double
volumeOf(const Mesh& mesh)
{
  double volume = 0;
  for (const Indices& polygon : mesh.polygons)
    volume += areaVector(mesh.vertices, polygon).dot(mesh.vertices[polygon[0]]) / 3;
  return volume;
}

double
volumeOf(const Shape& shape)
{
  double volume = 0;
  for (const auto& face : shape)
    for (const Polygon& polygon : face)
      volume += areaVector(polygon, allIndices(polygon.size())).dot(polygon[0]) / 3;
  return volume;
}

int
eulerOf(const Mesh& mesh)
{
  std::set<std::pair<Index, Index>> edges;
  for (const Indices& polygon : mesh.polygons)
    for (const auto& [a, b] : edgesOf(polygon))
      edges.insert(std::minmax(a, b));
  return static_cast<int>(mesh.vertices.size() + mesh.polygons.size() - edges.size());
}

double
creaseLengthOf(const Mesh& mesh)
{
  std::map<std::pair<Index, Index>, Label> regions;
  double length = 0;
  for (std::size_t p = 0; p < mesh.polygons.size(); ++p)
    for (const auto& [a, b] : edgesOf(mesh.polygons[p]))
      if (regions.emplace(std::minmax(a, b), mesh.regions[p]).first->second !=
          mesh.regions[p])
        length += (mesh.vertices[a] - mesh.vertices[b]).norm();
  return length;
}

double
borderLengthOf(const Mesh& mesh)
{
  std::set<Edge> edges;
  for (const Indices& polygon : mesh.polygons)
    for (const auto& [a, b] : edgesOf(polygon))
      if (edges.erase({b, a}) == 0)
        edges.emplace(a, b);
  double length = 0;
  for (const auto& [a, b] : edges)
    length += (mesh.vertices[a] - mesh.vertices[b]).norm();
  return length;
}

Shape
voxelShape(const std::set<Voxel>& voxels,
           const std::array<std::vector<double>, 3>& ticks)
{
  std::map<std::array<int, 3>, std::vector<Polygon>> faces;
  for (const Voxel& voxel : voxels)
    for (int axis = 0; axis < 3; ++axis)
      for (const int side : {0, 1}) {
        Voxel beside = voxel;
        beside[axis] += 2 * side - 1;
        if (voxels.count(beside) > 0)
          continue;
        Eigen::Vector3d corner;
        Eigen::Matrix3d sides = Eigen::Matrix3d::Zero();
        for (int k = 0; k < 3; ++k) {
          corner[k] = ticks[k][voxel[k]];
          sides(k, k) = ticks[k][voxel[k] + 1] - corner[k];
        }
        faces[{axis, voxel[axis] + side, side}].push_back(
            rectangle(corner + side * sides.col(axis),
                      sides.col((axis + 2 - side) % 3),
                      sides.col((axis + 1 + side) % 3)));
      }
  Shape shape;
  for (const auto& [plane, face] : faces)
    shape.push_back(face);
  return shape;
}

} // namespace vsa_pcl::test
