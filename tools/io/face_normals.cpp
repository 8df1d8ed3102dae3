// SPDX-License-Identifier: BSD-3-Clause
#include <tools/io/face_normals.h>
#include <tools/io/geometry.h>

#include <Eigen/Geometry>

namespace vsa_pcl::io {

std::vector<Eigen::Vector3f>
normalsFromFaces(const Table& vertices, const Faces& faces)
{
  const Geometry geometry(vertices);
  const auto corner = [&](std::size_t i) { return geometry.point(faces.corners[i]); };
  std::vector<Eigen::Vector3d> sums(vertices.size(), Eigen::Vector3d::Zero());
  std::size_t first = 0;
  for (const std::size_t end : faces.ends) {
    // The signed areas of a fan add up rightly for a concave polygon too.
    Eigen::Vector3d area = Eigen::Vector3d::Zero();
    for (std::size_t i = first + 2; i < end; ++i)
      area += (corner(i - 1) - corner(first)).cross(corner(i) - corner(first));
    if (area.allFinite())
      for (std::size_t i = first; i < end; ++i)
        sums[faces.corners[i]] += area;
    first = end;
  }

  std::vector<Eigen::Vector3f> normals;
  normals.reserve(sums.size());
  for (const Eigen::Vector3d& sum : sums)
    normals.emplace_back(sum.normalized().cast<float>());
  return normals;
}

} // namespace vsa_pcl::io
