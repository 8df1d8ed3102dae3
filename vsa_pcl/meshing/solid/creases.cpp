// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/solid/creases.h>
#include <vsa_pcl/meshing/solid/octants.h>

namespace vsa_pcl::solid {
namespace {

/// An endpoint of a crease. The crease runs along the cross product of its
/// planes' normals.
struct End {
  std::array<Index, 2> planes; ///< In ascending order
  double position;
  bool is_start;
  Index vertex;
  Index left_boundary;
  Index right_boundary;

  bool
  operator<(const End& other) const
  {
    return std::tie(planes, position, is_start) <
           std::tie(other.planes, other.position, other.is_start);
  }
};

/// Adds the endpoints of the creases at a vertex. A half-line from the vertex is a
/// crease if one of the four octants around it differs from the other three.
void
addEnds(const PlaneIntersection& intersection,
        unsigned pattern,
        Index vertex,
        const ExactPlanes& planes,
        std::vector<End>& ends)
{
  for (unsigned third = 0; third < 3; ++third) {
    const unsigned i = third == 0 ? 1 : 0;
    const unsigned j = third == 2 ? 1 : 2;
    const Index first = intersection.planes[i];
    const Index second = intersection.planes[j];
    const Eigen::Vector3d along = planes[first].normal.cross(planes[second].normal);
    for (const bool is_in_front : {false, true}) {
      const unsigned around = octants::around(third, is_in_front);
      const unsigned filled = octants::count(pattern & around);
      if (filled % 2 == 0)
        continue;
      const bool is_convex = filled == 1;
      const unsigned odd = octants::first(around & (is_convex ? pattern : ~pattern));
      const auto boundary = [&](unsigned k) {
        return 2 * intersection.planes[k] +
               (is_convex == (octants::sideOf(odd, k) > 0) ? 1 : 0);
      };
      const bool is_first_left =
          is_convex == (octants::sideOf(odd, i) == octants::sideOf(odd, j));
      ends.push_back(
          {{first, second},
           along.normalized().dot(intersection.at),
           is_in_front == (planes[intersection.planes[third]].normal.dot(along) > 0),
           vertex,
           boundary(is_first_left ? i : j),
           boundary(is_first_left ? j : i)});
    }
  }
}

} // namespace

Model
traceCreases(const CellComplex& complex,
             const Occupancy& occupancy,
             const ExactPlanes& planes)
{
  Model model;
  for (Index p = 0; p < planes.size(); ++p)
    for (const double sign : {1, -1})
      model.boundaries.push_back({{planes[p].centre, sign * planes[p].normal}, {}, p});

  std::vector<End> ends;
  for (const CellVertex& vertex : complex.vertices)
    if (const unsigned pattern = vertex.pattern(occupancy);
        octants::isCorner(pattern)) {
      addEnds(vertex.intersection, pattern, model.vertices.size(), planes, ends);
      model.vertices.push_back(vertex.intersection.at);
    }
  std::sort(ends.begin(), ends.end());
  for (std::size_t e = 0; e + 1 < ends.size(); e += 2) {
    const Index from = ends[e].vertex;
    const Index to = ends[e + 1].vertex;
    model.boundaries[ends[e].left_boundary].edges.emplace_back(from, to);
    model.boundaries[ends[e].right_boundary].edges.emplace_back(to, from);
  }
  return model;
}

} // namespace vsa_pcl::solid
