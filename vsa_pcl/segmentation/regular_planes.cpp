// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/segmentation/primitives/regular_shapes.h>
#include <vsa_pcl/segmentation/regular_planes.h>

#include <map>

namespace vsa_pcl {
namespace {

/// At its points, a plane may move by this many standard errors and by this fraction of
/// their noise. The second term is there because the points' errors are not
/// independent, and so small a move cannot be noticed.
constexpr double standard_errors = 4;
constexpr double noise_fraction = 0.35;
/// The sine of 5 degrees. No plane rotates further, however small its region.
constexpr double max_sine = 0.087;

/// The same limit as a squared Mahalanobis distance.
double
allowanceOf(const Region& region, const CurvedShape& shape)
{
  return standard_errors * standard_errors +
         noise_fraction * noise_fraction * region.size / shape.redundancy;
}

/// The quadratic cost of moving a region's plane, or of turning its axis, normalized so
/// that a move is allowed if it costs at most 1.
struct MoveCost {
  MoveCost(const Region& region, Index number) : label(number), plane(region.plane)
  {
    if (region.curved)
      weighAxis(*region.curved, allowanceOf(region, *region.curved));
    else
      weighPlane(region);
    per_rotation +=
        (Eigen::Matrix3d::Identity() - plane.normal * plane.normal.transpose()) /
        (max_sine * max_sine);
    confidence = principalAxes(per_rotation).variances[1];
  }

  void
  weighAxis(const CurvedShape& shape, double allowance)
  {
    plane = {shape.centre, shape.axis};
    const auto [variances, directions] = principalAxes(
        shape.covariance.block<3, 3>(Dimensions::axis_at, Dimensions::axis_at));
    constexpr double rounding = std::numeric_limits<float>::epsilon();
    for (const int across : {1, 2})
      per_rotation += directions.col(across) * directions.col(across).transpose() /
                      (allowance * variances[across] + rounding * rounding);
  }

  void
  weighPlane(const Region& region)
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
    per_rotation = per_shift * projector * region.sums.covariance() * projector;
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

  /// The sine of the furthest rotation that is allowed.
  double
  reach() const
  {
    return 1 / std::sqrt(confidence);
  }

  /// How far an allowed normal can move in any direction and still be allowed.
  double
  slackAt(const Eigen::Vector3d& normal) const
  {
    return (1 - std::sqrt(costOf(normal))) / std::sqrt(per_rotation.trace());
  }

  Index label;
  Plane plane;
  double per_shift = 0;
  Eigen::Matrix3d per_rotation = Eigen::Matrix3d::Zero();
  /// The cost of rotating the normal in its least constrained direction.
  double confidence;
};

/// A cluster of parallel regions.
class Direction {
public:
  explicit Direction(const MoveCost& move)
  : members{&move}
  , per_rotation(move.per_rotation)
  , normal(move.plane.normal)
  , due_{{move.slackAt(normal), &move}}
  {}

  bool
  allows(const Eigen::Vector3d& other) const
  {
    return std::all_of(members.begin(), members.end(), [&](const MoveCost* member) {
      return member->costOf(other) <= 1;
    });
  }

  /// Two normals that it allows are no further apart.
  double
  span() const
  {
    return 2 * members[0]->reach();
  }

  /// Adds a region, if it and every member allow the new mean normal.
  bool
  tryToAdd(const MoveCost& move)
  {
    const Eigen::Vector3d mean =
        principalAxes(per_rotation + move.per_rotation).directions.col(0);
    const double drift =
        drift_ + std::min((mean - normal).norm(), (mean + normal).norm());
    if (move.costOf(mean) > 1)
      return false;
    std::vector<const MoveCost*> checked{&move};
    auto end = due_.begin();
    for (; end != due_.end() && end->first <= drift; ++end)
      if (checked.emplace_back(end->second)->costOf(mean) > 1)
        return false;
    due_.erase(due_.begin(), end);
    for (const MoveCost* member : checked)
      due_.emplace(drift + member->slackAt(mean), member);
    members.push_back(&move);
    per_rotation += move.per_rotation;
    normal = mean;
    drift_ = drift;
    return true;
  }

  std::vector<const MoveCost*> members; ///< By descending confidence
  Eigen::Matrix3d per_rotation;         ///< The sum over all members
  Eigen::Vector3d normal;

private:
  double drift_ = 0; ///< The length of the path that the mean normal has taken
  /// The members, by the drift up to which they surely allow the mean.
  std::multimap<double, const MoveCost*> due_;
};

/// Clusters the normals greedily. Each region joins the direction that costs it least,
/// if every member allows the new mean normal. Otherwise it starts a new direction.
std::vector<Direction>
findDirections(const std::vector<MoveCost>& moves)
{
  constexpr double farthest = 2; // In allowed moves
  // Near normals have near keys. The axis is oblique, since many normals are
  // horizontal.
  const auto keyOf = [](const Eigen::Vector3d& normal) {
    return std::abs(normal.dot(Eigen::Vector3d(2, 3, 6))) / 7;
  };
  std::vector<Direction> directions;
  std::multimap<double, Index> by_key;
  for (const MoveCost& move : moves) {
    checkCancelled();
    const double key = keyOf(move.plane.normal);
    const double window = std::tan(std::asin(farthest * move.reach()));
    auto best = by_key.end();
    double min_cost = farthest * farthest;
    for (auto near = by_key.lower_bound(key - window);
         near != by_key.end() && near->first <= key + window;
         ++near)
      if (const double cost = move.costOf(directions[near->second].normal);
          cost < min_cost) {
        min_cost = cost;
        best = near;
      }
    Index joined = directions.size();
    if (best != by_key.end() && directions[best->second].tryToAdd(move))
      joined = by_key.extract(best).mapped();
    else
      directions.emplace_back(move);
    by_key.emplace(keyOf(directions[joined].normal), joined);
  }
  return directions;
}

/// Returns the cheapest normal that is orthogonal to `other`, if all members of the
/// direction allow it.
std::optional<Eigen::Vector3d>
orthogonalTo(const Eigen::Vector3d& other, const Direction& direction)
{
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
  struct Entry {
    Eigen::Vector3d normal;
    double span;
    Index number;
  };
  std::vector<Entry> waiting; // The most confident comes last
  for (Index d = directions.size(); d-- > 0;)
    waiting.push_back(
        {directions[d].normal, std::min(directions[d].span(), max_sine), d});
  while (!waiting.empty()) {
    std::vector<Eigen::Vector3d> placed{waiting.back().normal};
    waiting.pop_back();
    for (std::size_t next = 0; next < placed.size(); ++next) {
      checkCancelled();
      const Eigen::Vector3d first = placed[next];
      const auto place = [&](const Entry& entry) {
        if (std::abs(first.dot(entry.normal)) > entry.span)
          return false;
        Direction& direction = directions[entry.number];
        const auto normal = orthogonalTo(first, direction);
        if (!normal)
          return false;
        const auto second = std::find_if(
            placed.begin(), placed.end(), [&](const Eigen::Vector3d& other) {
              return std::abs(normal->dot(other)) < entry.span &&
                     first.cross(other).norm() > distinct_sine &&
                     direction.allows(first.cross(other).normalized());
            });
        direction.normal =
            second == placed.end() ? *normal : first.cross(*second).normalized();
        placed.push_back(direction.normal);
        return true;
      };
      waiting.erase(waiting.begin(),
                    std::remove_if(waiting.rbegin(), waiting.rend(), place).base());
    }
  }
}

/// Makes parallel regions coplanar. Each member takes the first existing plane that it
/// allows, or else starts a new plane.
void
makeCoplanar(const Direction& direction, Regions& regions)
{
  const auto planeOf = [&](const MoveCost* leader) {
    return Plane{leader->plane.centre, direction.normal};
  };
  std::multimap<double, const MoveCost*> leaders; // By offset
  for (const MoveCost* member : direction.members) {
    if (regions.list[member->label].curved)
      continue;
    const double offset = planeOf(member).offset();
    const double window = 1 / std::sqrt(member->per_shift);
    const MoveCost* leader = member; // The moves lie in memory by descending confidence
    for (auto near = leaders.lower_bound(offset - window);
         near != leaders.end() && near->first <= offset + window;
         ++near)
      if (member->costOf(planeOf(near->second)) <= 1)
        leader = std::min(leader, near->second);
    if (leader == member)
      leaders.emplace(offset, member);
    Region& region = regions.list[member->label];
    region.plane = {planeOf(leader).project(region.centroid),
                    std::copysign(1.0, direction.normal.dot(region.plane.normal)) *
                        direction.normal};
    region.regular_plane = leader->label;
  }
}

/// A shape's moves are linearised, which fails where its points hardly determine it.
/// One that has left its points gets its free fit back.
void
restoreMisfits(const Scan& scan, const std::vector<Region>& before, Regions& regions)
{
  constexpr double most_allowances = 3; // The axis has one of its own, and a margin
  std::vector<double> squares(before.size());
  for (Index entry = 0; entry < scan.entryCount(); ++entry) {
    checkCancelled(entry);
    if (const Label label = regions.labels[scan.rowOf(entry)];
        label != unassigned && before[label].curved)
      squares[label] += std::pow(
          regions.list[label].signedDistance(scan.pointOf(entry) + scan.origin), 2);
  }
  for (std::size_t label = 0; label < before.size(); ++label)
    if (const Region& region = before[label]; region.curved) {
      const double variance =
          std::max(region.mean_squared_error, std::pow(region.tolerance / 10, 2));
      const double allowed = most_allowances * allowanceOf(region, *region.curved) *
                             region.curved->redundancy * variance;
      if (!(squares[label] <= region.size * region.mean_squared_error + allowed))
        regions.list[label].curved = region.curved;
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
    checkCancelled(entry);
    Label& label = regions.labels[scan.rowOf(entry)];
    if (label == unassigned)
      continue;
    Region& region = regions.list[label];
    const double distance =
        std::abs(region.signedDistance(scan.pointOf(entry) + scan.origin));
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
  std::vector<primitives::RegularShape> shapes;
  for (Index label = 0; label < regions.list.size(); ++label)
    if (Region& region = regions.list[label];
        region.curved && !region.curved->hasAxis())
      shapes.push_back({&*region.curved,
                        allowanceOf(region, *region.curved),
                        Eigen::Vector3d::Zero()});
    else if (region.size > 0 && region.sums.spansPlane())
      moves.emplace_back(region, label);
  std::stable_sort(
      moves.begin(), moves.end(), [](const MoveCost& a, const MoveCost& b) {
        return a.confidence > b.confidence;
      });
  std::vector<Direction> directions = findDirections(moves);
  makeOrthogonal(directions);
  for (const Direction& direction : directions) {
    makeCoplanar(direction, regions);
    for (const MoveCost* member : direction.members)
      if (Region& region = regions.list[member->label]; region.curved)
        shapes.push_back(
            {&*region.curved, allowanceOf(region, *region.curved), direction.normal});
  }
  const std::vector<Region> before =
      shapes.empty() ? std::vector<Region>() : regions.list;
  makeShapesRegular(shapes);
  if (!shapes.empty())
    restoreMisfits(scan, before, regions);
  remeasure(scan, regions);
}

} // namespace vsa_pcl
