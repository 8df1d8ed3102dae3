// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/segmentation/regular_planes.h>

namespace vsa_pcl {
namespace {

/// A plane may move on its points by so many standard errors, and by this share of
/// their noise. Their errors are not independent, and no one can tell such a move.
constexpr double standard_errors = 4;
constexpr double noise_share = 0.35;
/// No plane turns further, however small its region.
constexpr double largest_sine = 0.087;

/// What it costs to move a region's plane. It can afford 1.
struct Budget {
  Budget(const Region& region, Index number) : label(number), plane(region.plane)
  {
    const double rounding = std::numeric_limits<float>::epsilon() *
                            std::sqrt(region.sums.second.trace() / region.size);
    // On a clean face, the few points that it took from its neighbours tilt its plane.
    const double variance =
        std::max(region.noise * region.noise, region.mean_squared_error);
    per_shift = 1 / (variance * (noise_share * noise_share +
                                 standard_errors * standard_errors / region.size) +
                     rounding * rounding);
    plane.centre = plane.project(region.centroid);
    const Eigen::Matrix3d within =
        Eigen::Matrix3d::Identity() - plane.normal * plane.normal.transpose();
    per_turn = per_shift * within * region.sums.covariance() * within +
               within / (largest_sine * largest_sine);
    sureness = principalAxes(per_turn).variances[1];
  }

  double
  costOf(const Eigen::Vector3d& normal) const
  {
    return normal.dot(per_turn * normal);
  }

  double
  costOf(const Plane& other) const
  {
    return costOf(other.normal) + per_shift * std::pow(other.height(plane.centre), 2);
  }

  Index label;
  Plane plane;
  double per_shift;
  Eigen::Matrix3d per_turn;
  double sureness; ///< Of its normal, the way that it turns most easily
};

/// Regions that are parallel.
struct Direction {
  bool
  affords(const Eigen::Vector3d& other) const
  {
    return std::all_of(members.begin(), members.end(), [&](const Budget* member) {
      return member->costOf(other) <= 1;
    });
  }

  std::vector<const Budget*> members; ///< The surest first
  Eigen::Matrix3d per_turn;           ///< Of all together
  Eigen::Vector3d normal;
};

/// Each region joins the direction that costs it least, if all can afford their mean.
std::vector<Direction>
findDirections(const std::vector<Budget>& budgets)
{
  constexpr double halfway = 4; // The cost of going twice as far as one can afford
  std::vector<Direction> directions;
  for (const Budget& budget : budgets) {
    Direction* best = nullptr;
    double least = halfway;
    for (Direction& direction : directions)
      if (const double cost = budget.costOf(direction.normal); cost < least) {
        least = cost;
        best = &direction;
      }
    if (best != nullptr)
      if (const Eigen::Vector3d mean =
              principalAxes(best->per_turn + budget.per_turn).directions.col(0);
          budget.costOf(mean) <= 1 && best->affords(mean)) {
        best->members.push_back(&budget);
        best->per_turn += budget.per_turn;
        best->normal = mean;
        continue;
      }
    directions.push_back({{&budget}, budget.per_turn, budget.plane.normal});
  }
  return directions;
}

/// The cheapest normal that is square to another, if the direction can afford it.
std::optional<Eigen::Vector3d>
squareTo(const Eigen::Vector3d& other, const Direction& direction)
{
  if (std::abs(other.dot(direction.normal)) > largest_sine)
    return std::nullopt;
  const Eigen::Vector3d aside = other.cross(direction.normal).normalized();
  const Eigen::Vector3d nearest = aside.cross(other);
  const Eigen::Vector3d pull = direction.per_turn * aside;
  const Eigen::Vector3d normal =
      (nearest - pull.dot(nearest) / pull.dot(aside) * aside).normalized();
  return direction.affords(normal) ? std::optional(normal) : std::nullopt;
}

/// The surest direction stays. Those that can be square to it follow, then those that
/// can be square to them, and so on. Each is square to two before it if it can be, as
/// a wall is to the floor and to another wall.
void
makeSquare(std::vector<Direction>& directions)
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
            is_placed[d] ? std::nullopt : squareTo(first, directions[d]);
        if (!normal)
          continue;
        directions[d].normal = *normal;
        for (const Index second : placed)
          if (const Eigen::Vector3d both = first.cross(directions[second].normal);
              std::abs(normal->dot(directions[second].normal)) < largest_sine &&
              both.norm() > distinct_sine && directions[d].affords(both.normalized())) {
            directions[d].normal = both.normalized();
            break;
          }
        is_placed[d] = true;
        placed.push_back(d);
      }
    }
  }
}

/// Gives the members their planes: each takes the first that it can afford, or starts
/// one.
void
placePlanes(const Direction& direction, Regions& regions)
{
  std::vector<const Budget*> leaders;
  for (const Budget* member : direction.members) {
    const auto planeOf = [&](const Budget* leader) {
      return Plane{leader->plane.centre, direction.normal};
    };
    auto leader =
        std::find_if(leaders.begin(), leaders.end(), [&](const Budget* other) {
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
        std::abs(region.plane.height(scan.pointOf(entry) + scan.origin));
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
  std::vector<Budget> budgets;
  for (Index label = 0; label < regions.list.size(); ++label)
    if (regions.list[label].size > 0 && regions.list[label].sums.spansPlane())
      budgets.emplace_back(regions.list[label], label);
  std::stable_sort(
      budgets.begin(), budgets.end(), [](const Budget& a, const Budget& b) {
        return a.sureness > b.sureness;
      });
  std::vector<Direction> directions = findDirections(budgets);
  makeSquare(directions);
  for (const Direction& direction : directions)
    placePlanes(direction, regions);
  remeasure(scan, regions);
}

} // namespace vsa_pcl
