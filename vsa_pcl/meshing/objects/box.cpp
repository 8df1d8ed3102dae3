// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/geometry/angles.h>
#include <vsa_pcl/geometry/hull.h>
#include <vsa_pcl/geometry/rectangle.h>
#include <vsa_pcl/meshing/objects/solids.h>

namespace vsa_pcl::objects {
namespace {

/// The cosine of 12 degrees. A carton's faces bulge, and a depth camera tilts them.
constexpr double aligned_cosine = 0.978;

/// A smaller face is a flap, a bevel or noise.
bool
isMajor(const Body::Face& face, const Body& body)
{
  constexpr double min_share = 0.03;
  return face.points.size() > min_share * body.points.size();
}

bool
isSide(const Body::Face& face, const Body& body)
{
  return isMajor(face, body) && face.plane.normal.head<2>().norm() > aligned_cosine;
}

/// The box's axes, as columns: from its sides or, if none was seen, from its outline.
Eigen::Matrix3d
findBoxAxes(const Body& body)
{
  // Four times the angle is the same for all four sides.
  Eigen::Vector2d sum = Eigen::Vector2d::Zero();
  for (const Body::Face& face : body.faces)
    if (isSide(face, body)) {
      const double angle = 4 * angleOf(face.plane.normal.head<2>());
      sum += std::pow(face.points.size(), 2) *
             Eigen::Vector2d(std::cos(angle), std::sin(angle));
    }
  const auto rectangle = findSmallestRectangle(body.hull);
  const double angle =
      sum.isZero(0) ? angleOf(rectangle[1] - rectangle[0]) : angleOf(sum) / 4;
  return Eigen::AngleAxisd(angle, Eigen::Vector3d::UnitZ()).toRotationMatrix();
}

/// Where the faces that run along a direction end. Their outermost point would be too
/// far by the noise, and short by a part of the spacing. But they are sampled evenly,
/// so their quantiles extrapolate to the edge.
double
findEnd(const Body& body, const Eigen::Vector3d& direction)
{
  constexpr double step = 0.04;
  std::vector<double> offsets;
  for (const Body::Face& face : body.faces)
    if (isMajor(face, body) && std::abs(face.plane.normal.dot(direction)) < 0.5)
      for (const Eigen::Vector3d& point : face.points)
        offsets.push_back(point.dot(direction));
  if (offsets.empty())
    return quantile(body.points, 1 - step / 4, [&](const Eigen::Vector3d& point) {
      return point.dot(direction);
    });
  const double outer = quantile(offsets, 1 - step);
  const double inner = quantile(offsets, 1 - 3 * step);
  // An occluded face may reach the edge only with a narrow strip.
  const double last = quantile(offsets, 1 - step / 20);
  return std::clamp(outer + (outer - inner) / 2,
                    last - body.tolerance / 2,
                    last + body.tolerance / 2);
}

struct Bound {
  double offset = 0;
  Label region = unassigned;
};

Bound
findBound(const Body& body, const Eigen::Vector3d& direction)
{
  constexpr double reach_tolerances = 2;
  const double end = findEnd(body, direction);
  for (const Body::Face& face : body.faces)
    if (const double offset = face.plane.centre.dot(direction);
        isMajor(face, body) && face.plane.normal.dot(direction) > aligned_cosine &&
        offset > end - reach_tolerances * body.tolerance)
      return {offset, face.region};
  return {end};
}

} // namespace

Solid
fitBox(const Body& body)
{
  const Eigen::Matrix3d axes = findBoxAxes(body);
  const Bound top = findBound(body, axes.col(2));
  std::array<Bound, 4> sides{findBound(body, axes.col(0)),
                             findBound(body, axes.col(1)),
                             findBound(body, -axes.col(0)),
                             findBound(body, -axes.col(1))};
  for (std::size_t s = 0; s < 2; ++s) { // A lone face gets a thickness
    Bound& far = sides[s].region == unassigned ? sides[s] : sides[s + 2];
    far.offset +=
        std::max(0.0, body.tolerance / 2 - sides[s].offset - sides[s + 2].offset);
  }

  Mesh mesh{{}, {{3, 2, 1, 0}, {4, 5, 6, 7}}, {unassigned, top.region}};
  const double x[] = {sides[0].offset, -sides[2].offset};
  const double y[] = {sides[1].offset, -sides[3].offset};
  for (const double z : {0.0, std::max(top.offset, body.tolerance)})
    for (const auto& [i, j] : {std::pair(0, 1), {0, 0}, {1, 0}, {1, 1}})
      mesh.vertices.emplace_back(axes * Eigen::Vector3d(x[i], y[j], z));
  int unseen = 0;
  for (Index s = 0; s < sides.size(); ++s) {
    mesh.polygons.push_back({s, (s + 1) % 4, 4 + (s + 1) % 4, 4 + s});
    mesh.regions.push_back(sides[s].region);
    unseen += sides[s].region == unassigned;
  }

  Solid solid{ObjectShape::box, std::move(mesh), "the base"};
  const bool has_top = top.region != unassigned;
  if (!has_top)
    solid.inferred += unseen > 0 ? ", the top" : " and the top";
  if (unseen > 0)
    solid.inferred +=
        " and " + std::to_string(unseen) + (unseen == 1 ? " side" : " sides");
  solid.inferred += " of a box";
  if (!has_top && unseen > 2)
    solid.doubt = "at most one side and no top was seen";
  return solid;
}

bool
isRectangular(const Body& body)
{
  constexpr double min_fill = 0.87; // An ellipse fills 0.785 of its rectangle
  const auto rectangle = findSmallestRectangle(body.hull);
  if (areaOf(body.hull) >= min_fill * areaOf({rectangle.begin(), rectangle.end()}))
    return true;
  // Otherwise a part of it is hidden, and two orthogonal sides must tell.
  const Eigen::Matrix3d axes = findBoxAxes(body);
  const auto hasSide = [&](int axis) {
    return findBound(body, axes.col(axis)).region != unassigned ||
           findBound(body, -axes.col(axis)).region != unassigned;
  };
  return hasSide(0) && hasSide(1);
}

} // namespace vsa_pcl::objects
