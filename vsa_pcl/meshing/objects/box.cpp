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

/// The box's axes, as columns. They follow its sides, unless the outline clearly
/// contradicts those, as it does a narrow side that was seen at a grazing angle.
Eigen::Matrix3d
findBoxAxes(const Body& body, const Eigen::Vector3d& up)
{
  constexpr double max_excess_area = 1.1;
  const PlaneBasis plan(Eigen::Vector3d::Zero(), up);
  // Four times the angle is the same for all four sides.
  Eigen::Vector2d sum = Eigen::Vector2d::Zero();
  for (const Body::Face& face : body.faces)
    if (const Eigen::Vector2d normal = plan.flatten(face.plane.normal);
        isMajor(face, body) && normal.norm() > aligned_cosine)
      sum +=
          std::pow(face.points.size(), 2) *
          Eigen::Vector2d(std::cos(4 * angleOf(normal)), std::sin(4 * angleOf(normal)));

  Points2 points;
  for (const Eigen::Vector3d& point : body.smoothed)
    points.push_back(plan.flatten(point));
  const Points2 hull = findConvexHull(points);
  const auto areaAt = [&](double angle) {
    Eigen::AlignedBox2d box;
    for (const Eigen::Vector2d& vertex : hull)
      box.extend(Eigen::Rotation2Dd(-angle) * vertex);
    return box.volume();
  };
  const auto rectangle = findSmallestRectangle(hull);
  double angle = angleOf(rectangle[1] - rectangle[0]);
  if (!sum.isZero(0) && areaAt(angleOf(sum) / 4) <= max_excess_area * areaAt(angle))
    angle = angleOf(sum) / 4;
  const Eigen::Vector3d first = plan.lift({std::cos(angle), std::sin(angle)});
  return (Eigen::Matrix3d() << first, up.cross(first), up).finished();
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

/// The side that faces in a direction, unless much of the body lies beyond it. A side
/// that bulges has several faces.
Bound
findBound(const Body& body, const Eigen::Vector3d& direction)
{
  constexpr double reach_tolerances = 2;
  const double bulk = quantile(body.points, 0.9, [&](const Eigen::Vector3d& point) {
    return point.dot(direction);
  });
  Bound bound;
  double weight = 0;
  for (const Body::Face& face : body.faces)
    if (const double offset = face.plane.centre.dot(direction);
        isMajor(face, body) && face.plane.normal.dot(direction) > aligned_cosine &&
        offset > bulk - reach_tolerances * body.tolerance) {
      bound.region = weight > 0 ? bound.region : face.region;
      weight += face.points.size();
      bound.offset += (offset - bound.offset) * face.points.size() / weight;
    }
  return weight > 0 ? bound : Bound{findEnd(body, direction)};
}

void
describeBox(Solid& box)
{
  const Labels& regions = box.mesh.regions;
  const bool has_top = regions[1] != unassigned;
  const auto unseen = std::count(regions.begin() + 2, regions.end(), unassigned);
  box.inferred = "the base";
  if (!has_top)
    box.inferred += unseen > 0 ? ", the top" : " and the top";
  if (unseen > 0)
    box.inferred +=
        " and " + std::to_string(unseen) + (unseen == 1 ? " side" : " sides");
  box.inferred += " of a box";
  if (!has_top)
    box.doubt = "the top was not seen";
}

/// The box with its top toward `up` that rests on the support.
Solid
fitBox(const Body& body, const Eigen::Vector3d& up)
{
  const Eigen::Matrix3d axes = findBoxAxes(body, up);
  const Bound top = findBound(body, up);
  std::array<Bound, 4> sides{findBound(body, axes.col(0)),
                             findBound(body, axes.col(1)),
                             findBound(body, -axes.col(0)),
                             findBound(body, -axes.col(1))};
  for (std::size_t s = 0; s < 2; ++s) { // A lone face gets a thickness
    Bound& far = sides[s].region == unassigned ? sides[s] : sides[s + 2];
    far.offset +=
        std::max(0.0, body.tolerance / 2 - sides[s].offset - sides[s + 2].offset);
  }

  Vertices corners;
  const double x[] = {sides[0].offset, -sides[2].offset};
  const double y[] = {sides[1].offset, -sides[3].offset};
  double bottom = std::numeric_limits<double>::lowest(); // One corner is on the support
  for (const auto& [i, j] : {std::pair(0, 1), {0, 0}, {1, 0}, {1, 1}}) {
    corners.emplace_back(axes * Eigen::Vector3d(x[i], y[j], 0));
    bottom = std::max(bottom, -corners.back().z() / up.z());
  }
  Solid box{ObjectShape::box,
            {{}, {{3, 2, 1, 0}, {4, 5, 6, 7}}, {unassigned, top.region}}};
  box.up = up;
  for (const double z : {bottom, std::max(top.offset, bottom + body.tolerance / 2)})
    for (const Eigen::Vector3d& corner : corners)
      box.mesh.vertices.emplace_back(corner + z * up);
  for (Index s = 0; s < sides.size(); ++s) {
    box.mesh.polygons.push_back({s, (s + 1) % 4, 4 + (s + 1) % 4, 4 + s});
    box.mesh.regions.push_back(sides[s].region);
  }
  describeBox(box);
  return box;
}

bool
hasSide(const Solid& box)
{
  return std::count(box.mesh.regions.begin() + 2, box.mesh.regions.end(), unassigned) <
         4;
}

/// Whether most of the planar regions are parallel to a box's faces, and none of those
/// lies deep inside it.
bool
hasFacesOf(const Solid& box, const Body& body)
{
  constexpr double parallel_cosine = 0.95;
  constexpr double min_share = 0.7;
  constexpr double deep_tolerances = 3;
  const Vertices& at = box.mesh.vertices;
  double parallel = 0;
  double all = 0;
  for (const Body::Face& face : body.faces) {
    all += face.points.size();
    for (const Index corner : {1, 3, 4}) {
      const Eigen::Vector3d edge = at[corner] - at[0];
      if (std::abs(face.plane.normal.dot(edge)) < parallel_cosine * edge.norm())
        continue;
      parallel += face.points.size();
      const double offset = edge.normalized().dot(face.plane.centre - at[0]);
      if (isMajor(face, body) &&
          std::min(offset, edge.norm() - offset) > deep_tolerances * body.tolerance)
        return false;
    }
  }
  return parallel >= min_share * all;
}

/// The share of a box's base that lies outside the body's hull, and in which the
/// support was seen. Its rim does not count, where the sides meet the support.
double
shareOfBare(const Solid& box, const Body& body)
{
  constexpr int places = 24; // Along each side
  constexpr double rim_tolerances = 1.5;
  const Vertices& at = box.mesh.vertices;
  const auto step = [&](Index corner, int n) -> Eigen::Vector2d {
    const Eigen::Vector2d side = (at[corner] - at[0]).head<2>();
    const double rim = std::min(0.5, rim_tolerances * body.tolerance / side.norm());
    return (rim + (1 - 2 * rim) * (n + 0.5) / places) * side;
  };
  double bare = 0;
  for (int i = 0; i < places; ++i)
    for (int j = 0; j < places; ++j) {
      const Eigen::Vector2d place = at[0].head<2>() + step(1, i) + step(3, j);
      bare += depthInHull(body.hull, place) < 0 && body.is_bare(place, 0);
    }
  return bare / (places * places);
}

} // namespace

Solid
fitUprightBox(const Body& body)
{
  return fitBox(body, Eigen::Vector3d::UnitZ());
}

std::optional<Solid>
fitLeaningBox(const Body& body)
{
  constexpr double upright_cosine = 0.996; // Of 5 degrees
  constexpr double top_cosine = 0.7;
  const auto top =
      std::find_if(body.faces.begin(), body.faces.end(), [&](const Body::Face& face) {
        return isMajor(face, body) && face.plane.normal.z() > top_cosine;
      });
  if (top == body.faces.end() || top->plane.normal.z() > upright_cosine)
    return std::nullopt;
  const Eigen::Vector3d& up = top->plane.normal;
  Solid box = fitBox(body, up);
  // The sides of a ramp, or those under a sloping lid, run on to the support.
  constexpr double outliers = 0.005;
  const double lowest =
      quantile(body.points, outliers, [&](const Eigen::Vector3d& point) {
        return up.dot(point - box.mesh.vertices[0]);
      });
  if (lowest < -body.tolerance)
    return std::nullopt;
  if (!hasSide(box))
    box.doubt = "it leans, and nothing shows its thickness";
  return box;
}

bool
isRectangular(const Body& body, const Solid& box)
{
  constexpr double max_bare = 0.01;
  if (!hasFacesOf(box, body) || shareOfBare(box, body) > max_bare)
    return false;
  constexpr double min_fill = 0.87; // An ellipse fills 0.785 of its rectangle
  const Vertices corners(box.mesh.vertices.begin(), box.mesh.vertices.begin() + 4);
  if (areaOf(body.hull) >= min_fill * areaVector(corners, allIndices(4)).z())
    return true;
  // Otherwise it needs a flat side and two corners, and the rest is hidden. A
  // circle stays 0.21 of its width from the corners.
  constexpr double inset = 0.15;
  const double width =
      std::min((corners[1] - corners[0]).norm(), (corners[2] - corners[1]).norm());
  const auto isReached = [&](const Eigen::Vector3d& corner) {
    return depthInHull(body.hull, corner.head<2>()) > -inset * width;
  };
  return hasSide(box) && std::count_if(corners.begin(), corners.end(), isReached) >= 2;
}

} // namespace vsa_pcl::objects
