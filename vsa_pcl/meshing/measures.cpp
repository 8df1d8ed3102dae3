// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/triangle_tree.h>
#include <vsa_pcl/meshing/measures.h>

#include <algorithm>

namespace vsa_pcl {
namespace {

/// The mean distance of a sample of this size is within a percent or two of the mean
/// over all points.
constexpr std::size_t sample_size = 10000;

Vertices
sampleOf(const Scan& scan)
{
  const std::size_t count = scan.entryCount();
  Vertices sample(std::min(sample_size, count));
  for (std::size_t i = 0; i < sample.size(); ++i)
    sample[i] = scan.pointOf(i * count / sample.size()) + scan.origin;
  return sample;
}

} // namespace

MeshMeasures
measure(const Mesh& triangles, const Scan& scan)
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
  measures.volume = std::abs(measures.volume); // It is negative for a room
  const std::vector<double> distances =
      findDistances(vertices, triangles.polygons, sampleOf(scan));
  measures.mean_distance =
      std::accumulate(distances.begin(), distances.end(), 0.0) / distances.size();
  measures.max_distance = *std::max_element(distances.begin(), distances.end());
  return measures;
}

} // namespace vsa_pcl
