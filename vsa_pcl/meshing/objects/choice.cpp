// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/triangle_tree.h>
#include <vsa_pcl/geometry/triangulation.h>
#include <vsa_pcl/meshing/faces/check.h>
#include <vsa_pcl/meshing/objects/solids.h>

namespace vsa_pcl::objects {
namespace {

/// It admits a tenth of outliers, or a bulge of half the scale.
constexpr double max_misfit = 0.2;

/// The mean squared distance of a body's points from a solid, in units of `scale`. None
/// counts for more than 1.
double
misfitOf(const Solid& solid, const Body& body, double scale)
{
  constexpr std::size_t sample_size = 1000;
  Vertices sample;
  for (std::size_t n = 0; n < body.points.size();
       n += 1 + body.points.size() / sample_size)
    sample.push_back(body.points[n]);
  double sum = 0;
  for (const double distance :
       findDistances(solid.mesh.vertices, triangulate(solid.mesh).polygons, sample))
    sum += std::min(std::pow(distance / scale, 2), 1.0);
  return sum / sample.size();
}

/// A carton is still a box if it bulges a little.
bool
fitsLoosely(const Solid& box, const Body& body)
{
  constexpr double bulge_per_length = 0.06;
  constexpr double bulge_per_width = 0.3;
  const Vertices& at = box.mesh.vertices;
  const Eigen::Vector3d sides(
      (at[1] - at[0]).norm(), (at[3] - at[0]).norm(), (at[4] - at[0]).norm());
  const double bulge =
      std::min(bulge_per_length * sides.maxCoeff(), bulge_per_width * sides.minCoeff());
  return misfitOf(box, body, std::max(body.tolerance, bulge)) < max_misfit;
}

bool
isValid(const std::optional<Solid>& solid)
{
  return solid && !findDefect(solid->mesh, Guarantee::solid);
}

} // namespace

Solid
chooseSolid(const Body& body)
{
  const auto misfit = [&](const Solid& solid) {
    return misfitOf(solid, body, body.tolerance);
  };
  Solid box = fitUprightBox(body);
  if (std::optional<Solid> leaning = fitLeaningBox(body);
      leaning && 2 * misfit(*leaning) < misfit(box))
    box = std::move(*leaning);
  const bool may_be_box = isRectangular(body, box) && !body.is_seen_through(box.mesh);
  if (std::optional<Solid> round = fitRevolution(body);
      isValid(round) &&
      misfit(*round) < std::min(max_misfit, may_be_box ? misfit(box) : 1) &&
      !body.is_seen_through(round->mesh))
    return std::move(*round);
  if (may_be_box && fitsLoosely(box, body))
    return box;
  if (std::optional<Solid> field = fitHeightField(body); isValid(field))
    return std::move(*field);
  box.doubt = "the points enclose no space, and only a box around them is given";
  return box;
}

} // namespace vsa_pcl::objects
