// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/triangle_tree.h>
#include <vsa_pcl/meshing/measures.h>

#include <algorithm>

namespace vsa_pcl {
namespace {

/// The mean distance of so many points is within a percent or two of that of all.
constexpr std::size_t sample_size = 10000;

Vertices
sampleOf(const VectorView& cloud)
{
  std::size_t valid = 0;
  for (std::size_t row = 0; row < cloud.size(); ++row)
    valid += isValid(cloud[row]) ? 1 : 0;
  Vertices sample;
  for (std::size_t row = 0, seen = 0; row < cloud.size(); ++row)
    if (isValid(cloud[row]) && seen++ * sample_size >= sample.size() * valid)
      sample.emplace_back(cloud[row].cast<double>());
  return sample;
}

} // namespace

MeshMeasures
measure(const Mesh& triangles, const VectorView& cloud)
{
  MeshMeasures measures;
  const Vertices& vertices = triangles.vertices;
  for (const Indices& triangle : triangles.polygons) {
    const Eigen::Vector3d area = areaVector(vertices, triangle);
    measures.area += area.norm();
    measures.volume += area.dot(vertices[triangle[0]] - vertices[0]) / 3;
  }
  if (!isClosed(triangles))
    measures.volume = 0;
  const std::vector<double> distances =
      findDistances(vertices, triangles.polygons, sampleOf(cloud));
  measures.mean_distance =
      std::accumulate(distances.begin(), distances.end(), 0.0) / distances.size();
  measures.max_distance = *std::max_element(distances.begin(), distances.end());
  return measures;
}

} // namespace vsa_pcl
