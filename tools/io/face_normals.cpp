// SPDX-License-Identifier: BSD-3-Clause
#include <tools/io/face_normals.h>
#include <tools/io/field_names.h>
#include <tools/io/geometry.h>
#include <tools/io/words.h>

#include <Eigen/Geometry>

#include <cmath>

namespace vsa_pcl::io {

bool
Faces::addCorner(double index, std::size_t vertices)
{
  if (index < 0 || index >= static_cast<double>(vertices) || index != std::floor(index))
    return false;
  corners.push_back(static_cast<std::uint32_t>(index));
  return true;
}

std::string
whyNoCorner(double index, std::size_t vertices)
{
  return "a face has the vertex " + toText(index) + ", but the vertices are 0 to " +
         std::to_string(vertices - 1);
}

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

void
addNormalsIfMissing(const Faces& faces, Table& vertices)
{
  if (!faces.corners.empty() && !findNormals(vertices.fields))
    vertices.normals_from_faces = normalsFromFaces(vertices, faces);
}

} // namespace vsa_pcl::io
