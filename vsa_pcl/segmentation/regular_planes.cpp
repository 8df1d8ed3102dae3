// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/segmentation/regular_planes.h>

namespace vsa_pcl {
namespace {

/// At its points, a plane may move by this many standard errors and by this fraction of
/// their noise. The second term is there because the points' errors are not
/// independent, and so small a move cannot be noticed.
constexpr double standard_errors = 4;
constexpr double noise_fraction = 0.35;
/// The sine of 5 degrees. No plane rotates further, however small its region.
constexpr double max_sine = 0.087;

/// The quadratic cost of moving a region's plane, normalized so that a move is allowed
/// if it costs at most 1.
struct MoveCost {
  MoveCost(const Region& region, Index number) : label(number), plane(region.plane)
  {
    const double rounding = std::numeric_limits<float>::epsilon() *
                            std::sqrt(region.sums.second.trace() / region.size);
    // On a noise-free face, a few points taken from adjacent faces tilt the plane, so
    // the residual counts if it exceeds the noise.
    const double variance =
        std::max(region.noise * region.noise, region.mean_squared_error);
    per_shift = 1 / (variance * (noise_fraction * noise_fraction +
                                 standard_errors * standard_errors / region.size) +
                     rounding * rounding);
    plane.centre = plane.project(region.centroid);
    const Eigen::Matrix3d projector =
        Eigen::Matrix3d::Identity() - plane.normal * plane.normal.transpose();
    per_rotation = per_shift * projector * region.sums.covariance() * projector +
                   projector / (max_sine * max_sine);
    confidence = principalAxes(per_rotation).variances[1];
  }

  double
  costOf(const Eigen::Vector3d& normal) const
  {
    return normal.dot(per_rotation * normal);
  }

  double
  costOf(const Plane& other) const
  {
    return costOf(other.normal) +
           per_shift * std::pow(other.signedDistance(plane.centre), 2);
  }

  Index label;
  Plane plane;
  double per_shift;
  Eigen::Matrix3d per_rotation;
  /// The cost of rotating the normal in its least constrained direction.
  double confidence;
};

/// A cluster of parallel regions.
struct Direction {
  bool
  allows(const Eigen::Vector3d& other) const
  {
    return std::all_of(members.begin(), members.end(), [&](const MoveCost* member) {
      return member->costOf(other) <= 1;
    });
  }

  std::vector<const MoveCost*> members; ///< By descending confidence
  Eigen::Matrix3d per_rotation;         ///< The sum over all members
  Eigen::Vector3d normal;
};

/// Clusters the normals greedily. Each region joins the direction that costs it least,
/// if every member allows the new mean normal. Otherwise it starts a new direction.
std::vector<Direction>
findDirections(const std::vector<MoveCost>& moves)
{
  constexpr double max_candidate_cost = 4; // The cost of twice the allowed move
  std::vector<Direction> directions;
  for (const MoveCost& move : moves) {
    Direction* best = nullptr;
    double min_cost = max_candidate_cost;
    for (Direction& direction : directions)
      if (const double cost = move.costOf(direction.normal); cost < min_cost) {
        min_cost = cost;
        best = &direction;
      }
    if (best != nullptr)
      if (const Eigen::Vector3d mean =
              principalAxes(best->per_rotation + move.per_rotation).directions.col(0);
          move.costOf(mean) <= 1 && best->allows(mean)) {
        best->members.push_back(&move);
        best->per_rotation += move.per_rotation;
        best->normal = mean;
        continue;
      }
    directions.push_back({{&move}, move.per_rotation, move.plane.normal});
  }
  return directions;
}

/// Returns the cheapest normal that is orthogonal to `other`, if all members of the
/// direction allow it.
std::optional<Eigen::Vector3d>
orthogonalTo(const Eigen::Vector3d& other, const Direction& direction)
{
  if (std::abs(other.dot(direction.normal)) > max_sine)
    return std::nullopt;
  const Eigen::Vector3d tangent = other.cross(direction.normal).normalized();
  const Eigen::Vector3d nearest = tangent.cross(other);
  const Eigen::Vector3d pull = direction.per_rotation * tangent;
  const Eigen::Vector3d normal =
      (nearest - pull.dot(nearest) / pull.dot(tangent) * tangent).normalized();
  return direction.allows(normal) ? std::optional(normal) : std::nullopt;
}

/// Makes directions orthogonal in breadth-first order. The most confident direction
/// stays fixed. The directions that can be made orthogonal to it follow, then those
/// that can be made orthogonal to them, and so on. Where possible, a direction becomes
/// orthogonal to two earlier ones, as a wall is to the floor and to another wall.
void
makeOrthogonal(std::vector<Direction>& directions)
{
  constexpr double distinct_sine = 0.2;
  std::vector<bool> is_placed(directions.size());
  for (Index root = 0; root < directions.size(); ++root) {
    if (is_placed[root])
      continue;
    is_placed[root] = true;
    Indices placed{root};
    for (std::size_t next = 0; next < placed.size(); ++next) {
      const Eigen::Vector3d first = directions[placed[next]].normal;
      for (Index d = root; d < directions.size(); ++d) {
        const auto normal =
            is_placed[d] ? std::nullopt : orthogonalTo(first, directions[d]);
        if (!normal)
          continue;
        directions[d].normal = *normal;
        for (const Index second : placed)
          if (const Eigen::Vector3d both = first.cross(directions[second].normal);
              std::abs(normal->dot(directions[second].normal)) < max_sine &&
              both.norm() > distinct_sine && directions[d].allows(both.normalized())) {
            directions[d].normal = both.normalized();
            break;
          }
        is_placed[d] = true;
        placed.push_back(d);
      }
    }
  }
}

/// Makes parallel regions coplanar. Each member takes the first existing plane that it
/// allows, or else starts a new plane.
void
makeCoplanar(const Direction& direction, Regions& regions)
{
  std::vector<const MoveCost*> leaders;
  for (const MoveCost* member : direction.members) {
    const auto planeOf = [&](const MoveCost* leader) {
      return Plane{leader->plane.centre, direction.normal};
    };
    auto leader =
        std::find_if(leaders.begin(), leaders.end(), [&](const MoveCost* other) {
          return member->costOf(planeOf(other)) <= 1;
        });
    if (leader == leaders.end())
      leader = leaders.insert(leader, member);
    Region& region = regions.list[member->label];
    region.plane = {planeOf(*leader).project(region.centroid),
                    std::copysign(1.0, direction.normal.dot(region.plane.normal)) *
                        direction.normal};
    region.regular_plane = (*leader)->label;
  }
}

void
remeasure(const Scan& scan, Regions& regions)
{
  for (Region& region : regions.list) {
    region.sums = {};
    region.mean_squared_error = region.max_distance = 0;
  }
  for (Index entry = 0; entry < scan.entryCount(); ++entry) {
    Label& label = regions.labels[scan.rowOf(entry)];
    if (label == unassigned)
      continue;
    Region& region = regions.list[label];
    const double distance =
        std::abs(region.plane.signedDistance(scan.pointOf(entry) + scan.origin));
    if (regions.limit > 0 && distance > region.tolerance) {
      label = unassigned;
      continue;
    }
    region.sums.add(scan.pointOf(entry));
    region.mean_squared_error += distance * distance;
    region.max_distance = std::max(region.max_distance, distance);
  }
  for (Region& region : regions.list)
    if (region.size = static_cast<Index>(region.sums.weight); region.size > 0) {
      region.mean_squared_error /= region.size;
      region.centroid = region.sums.centroid() + scan.origin;
    }
}

} // namespace

void
makeRegular(const Scan& scan, Regions& regions)
{
  std::vector<MoveCost> moves;
  for (Index label = 0; label < regions.list.size(); ++label)
    if (regions.list[label].size > 0 && regions.list[label].sums.spansPlane())
      moves.emplace_back(regions.list[label], label);
  std::stable_sort(
      moves.begin(), moves.end(), [](const MoveCost& a, const MoveCost& b) {
        return a.confidence > b.confidence;
      });
  std::vector<Direction> directions = findDirections(moves);
  makeOrthogonal(directions);
  for (const Direction& direction : directions)
    makeCoplanar(direction, regions);
  remeasure(scan, regions);
}

} // namespace vsa_pcl
