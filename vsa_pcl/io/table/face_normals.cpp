// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/table/face_normals.h>
#include <vsa_pcl/io/table/field_names.h>
#include <vsa_pcl/io/table/geometry.h>

#include <Eigen/Geometry>

namespace vsa_pcl::io {

std::vector<Eigen::Vector3f>
normalsFromFaces(const Table& vertices, const Faces& faces)
{
  const Geometry geometry(vertices);
  std::vector<Eigen::Vector3d> sums(vertices.size(), Eigen::Vector3d::Zero());
  faces.forEachPolygon([&](const std::uint32_t* first, const std::uint32_t* last) {
    // The signed areas of a triangle fan give the right sum for a concave polygon too.
    const Eigen::Vector3d apex = geometry.point(*first);
    Eigen::Vector3d area = Eigen::Vector3d::Zero();
    for (const std::uint32_t* corner = first + 2; corner < last; ++corner)
      area += (geometry.point(corner[-1]) - apex).cross(geometry.point(*corner) - apex);
    if (area.allFinite())
      for (; first != last; ++first)
        sums[*first] += area;
  });

  std::vector<Eigen::Vector3f> normals;
  normals.reserve(sums.size());
  for (const Eigen::Vector3d& sum : sums)
    normals.emplace_back(sum.normalized().cast<float>());
  return normals;
}

void
addFaces(Faces faces, Table& vertices)
{
  if (!faces.indices.empty() && !findNormals(vertices.fields))
    vertices.normals_from_faces = normalsFromFaces(vertices, faces);
  if (faces.faults > 0)
    vertices.warnings.push_back(
        faces.first_fault +
        (faces.faults > 1
             ? "; " + std::to_string(faces.faults) + " faces have such faults"
             : "") +
        "; all points are read");
  vertices.faces = std::move(faces);
}

} // namespace vsa_pcl::io
