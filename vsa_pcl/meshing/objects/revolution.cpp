// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/geometry/angles.h>
#include <vsa_pcl/geometry/rectangle.h>
#include <vsa_pcl/meshing/objects/solids.h>

namespace vsa_pcl::objects {
namespace {

constexpr Index sectors = 32;
/// A shorter arc, in radians, hardly determines its centre.
constexpr double min_arc = 1.6;
constexpr std::size_t min_slice_points = 12;

/// The points that are on no horizontal face, in horizontal slices from the bottom up.
std::vector<Vertices>
cutIntoSlices(const Body& body, double height)
{
  constexpr double max_slices = 24;
  constexpr double flat_cosine = 0.985;
  const auto count =
      static_cast<std::size_t>(std::clamp(height / body.tolerance, 1.0, max_slices));
  std::vector<const Plane*> lids;
  for (const Body::Face& face : body.faces)
    if (std::abs(face.plane.normal.z()) > flat_cosine)
      lids.push_back(&face.plane);
  std::vector<Vertices> slices(count);
  for (const Eigen::Vector3d& point : body.points)
    if (point.z() > 0 && point.z() < height &&
        std::none_of(lids.begin(), lids.end(), [&](const Plane* lid) {
          return std::abs(lid->signedDistance(point)) < body.tolerance / 2;
        }))
      slices[std::min(static_cast<std::size_t>(count * point.z() / height), count - 1)]
          .push_back(point);
  slices.erase(std::remove_if(slices.begin(),
                              slices.end(),
                              [](const Vertices& slice) {
                                return slice.size() < min_slice_points;
                              }),
               slices.end());
  return slices;
}

/// Fits |p|^2 = 2 c . p + d + e z, with one centre c, and with d and e for each slice.
Eigen::Vector2d
fitAxis(const std::vector<Vertices>& slices)
{
  Eigen::Matrix4d total = Eigen::Matrix4d::Zero();
  for (const Vertices& slice : slices) {
    Eigen::Vector4d mean = Eigen::Vector4d::Zero();
    Eigen::Matrix4d scatter = Eigen::Matrix4d::Zero();
    for (const Eigen::Vector3d& point : slice) {
      const Eigen::Vector4d terms(
          point.x(), point.y(), point.z(), point.head<2>().squaredNorm());
      mean += terms / slice.size();
      scatter += terms * terms.transpose();
    }
    scatter -= slice.size() * mean * mean.transpose();
    total += scatter;
    if (scatter(2, 2) > 0)
      total -= scatter.col(2) * scatter.row(2) / scatter(2, 2);
  }
  return total.topLeftCorner<2, 2>().inverse() * total.topRightCorner<2, 1>() / 2;
}

/// The radius and the height of a slice's middle.
Eigen::Vector2d
profileOf(const Vertices& slice, const Eigen::Vector2d& axis)
{
  return {
      quantile(slice,
               0.5,
               [&](const Eigen::Vector3d& p) { return (p.head<2>() - axis).norm(); }),
      quantile(slice, 0.5, [](const Eigen::Vector3d& p) { return p.z(); })};
}

/// Fits again to the better part of each slice, which leaves out a handle or a spout.
Eigen::Vector2d
fitAxisRobustly(const std::vector<Vertices>& slices)
{
  constexpr int rounds = 4;
  constexpr double kept_share = 0.8;
  Eigen::Vector2d axis = fitAxis(slices);
  for (int round = 0; round < rounds && axis.allFinite(); ++round) {
    std::vector<Vertices> kept;
    for (const Vertices& slice : slices) {
      const auto errorOf =
          [&, radius = profileOf(slice, axis).x()](const Eigen::Vector3d& point) {
            return std::abs((point.head<2>() - axis).norm() - radius);
          };
      const double limit = 2 * quantile(slice, kept_share, errorOf);
      std::copy_if(
          slice.begin(),
          slice.end(),
          std::back_inserter(kept.emplace_back()),
          [&](const Eigen::Vector3d& point) { return errorOf(point) <= limit; });
    }
    axis = fitAxis(kept);
  }
  return axis;
}

/// Continues a profile to the support and to the top. It may narrow there, as a ball
/// does, and it widens only over the half slice that its last points stand for.
void
closeProfile(Points2& profile, double height, const Body& body)
{
  const auto end =
      [&](const Eigen::Vector2d& last, const Eigen::Vector2d& inner, double z) {
        const double step = std::abs(last.y() - inner.y());
        const double change = step > 0 ? (last.x() - inner.x()) / step : 0;
        const double reach = std::abs(z - last.y());
        return Eigen::Vector2d(
            std::max(last.x() + change * (change > 0 ? std::min(reach, step) : reach),
                     body.tolerance / 4),
            z);
      };
  const std::size_t next = std::min<std::size_t>(1, profile.size() - 1);
  const Eigen::Vector2d bottom = end(profile[0], profile[next], 0);
  profile.push_back(end(profile.back(), profile.rbegin()[next], height));
  profile.insert(profile.begin(), bottom);
}

/// Whether the wall's own points lie on the profile, and span about its diameter. A
/// flat top lies on any solid that is wide enough, and a tilted plane on a wide cone.
bool
isPlausible(const Points2& profile,
            const Eigen::Vector2d& axis,
            const std::vector<Vertices>& slices,
            const Body& body)
{
  constexpr double max_radius_per_span = 0.62;
  constexpr double min_share = 0.85;
  constexpr double near_tolerances = 0.75;
  const auto rectangle = findSmallestRectangle(body.hull);
  if (quantile(profile, 1, [](const Eigen::Vector2d& point) { return point.x(); }) >
      max_radius_per_span * (rectangle[1] - rectangle[0]).norm())
    return false;
  std::size_t count = 0;
  std::size_t near = 0;
  for (std::size_t s = 0; s < slices.size(); ++s)
    for (const Eigen::Vector3d& point : slices[s]) {
      const Eigen::Vector2d place((point.head<2>() - axis).norm(), point.z());
      ++count;
      near += std::min(distanceFromSegment(place, profile[s], profile[s + 1]),
                       distanceFromSegment(place, profile[s + 1], profile[s + 2])) <
              near_tolerances * body.tolerance;
    }
  return near >= min_share * count;
}

/// Removes the vertices that lie within `limit` of the line that replaces them.
Points2
simplifyProfile(const Points2& profile, double limit)
{
  Points2 kept{profile[0]};
  std::size_t start = 0;
  for (std::size_t last = 2; last < profile.size(); ++last)
    for (std::size_t n = start + 1; n < last; ++n)
      if (distanceFromSegment(profile[n], profile[start], profile[last]) > limit) {
        kept.push_back(profile[start = last - 1]);
        break;
      }
  kept.push_back(profile.back());
  return kept;
}

Mesh
revolve(const Points2& profile, const Eigen::Vector2d& axis)
{
  const double sector = full_turn / sectors;
  const double same_area = std::sqrt(sector / std::sin(sector));
  Mesh mesh;
  for (const Eigen::Vector2d& point : profile)
    for (Index s = 0; s < sectors; ++s)
      mesh.vertices.emplace_back(
          axis.x() + same_area * point.x() * std::cos(s * sector),
          axis.y() + same_area * point.x() * std::sin(s * sector),
          point.y());
  const Indices all = allIndices(mesh.vertices.size());
  mesh.polygons = {{all.rend() - sectors, all.rend()},
                   {all.end() - sectors, all.end()}};
  for (Index v = 0; v + sectors < all.size(); ++v) {
    const Index next = v - v % sectors + (v + 1) % sectors;
    mesh.polygons.push_back({v, next, next + sectors, v + sectors});
  }
  mesh.regions.assign(mesh.polygons.size(), unassigned);
  return mesh;
}

} // namespace

std::optional<Solid>
fitRevolution(const Body& body)
{
  constexpr double outliers = 0.002;
  constexpr double profile_tolerances = 0.1;
  const double height = quantile(
      body.smoothed, 1 - outliers, [](const Eigen::Vector3d& p) { return p.z(); });
  const std::vector<Vertices> slices = cutIntoSlices(body, height);
  if (slices.empty())
    return std::nullopt;
  const Eigen::Vector2d axis = fitAxisRobustly(slices);
  if (!axis.allFinite())
    return std::nullopt;

  Points2 profile;
  std::vector<double> angles;
  for (const Vertices& slice : slices) {
    profile.push_back(profileOf(slice, axis));
    for (const Eigen::Vector3d& point : slice)
      angles.push_back(angleOf(point.head<2>() - axis));
  }
  constexpr double stray_angles = 0.02;
  const double arc = findAngleRange(std::move(angles), stray_angles).size;
  if (arc < min_arc)
    return std::nullopt;
  closeProfile(profile, height, body);
  if (!isPlausible(profile, axis, slices, body))
    return std::nullopt;
  profile =
      simplifyProfile(profile, profile_tolerances * body.tolerance * body.simplicity);
  const auto degrees = std::lround(360 * (1 - arc / full_turn));
  // A wall that just ends may go on beyond the image, unless it is a container's rim.
  const bool is_closed =
      2 * profile.back().x() <
          quantile(
              profile, 1, [](const auto& point) { return point.x(); }) ||
      std::any_of(body.faces.begin(), body.faces.end(), [&](const Body::Face& face) {
        return face.plane.normal.z() > 0.9 &&
               face.plane.centre.z() > height - 2 * body.tolerance;
      });
  return Solid{ObjectShape::round,
               revolve(profile, axis),
               degrees < 20 ? "the base of a solid of revolution"
                            : "the base and " + std::to_string(degrees) +
                                  " degrees of a solid of revolution",
               is_closed || arc > 0.6 * full_turn ? "" : "the top was not seen"};
}

} // namespace vsa_pcl::objects
