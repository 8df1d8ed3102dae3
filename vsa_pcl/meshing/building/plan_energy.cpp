// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/building/cadastre.h>
#include <vsa_pcl/meshing/building/plan_energy.h>

#include <boost/container/small_vector.hpp>

namespace vsa_pcl::building {
namespace {

/// The cost of a unit of roof area without points, where a unit on its points gains
/// about 1.
constexpr double uncovered_cost = 0.6;
/// The costs of a crease and of a wall that are one spacing long, in squares of
/// the spacing.
constexpr double crease_cost = 0.05;
constexpr double step_cost = 0.3;
/// No point supports a wall on the arrangement's outer boundary, so it costs more than
/// wide eaves gain.
constexpr double exterior_wall_cost = 3;
/// A point's robust loss is one half at this many spacings from the roof.
constexpr double far_spacings = 1;

/// An outlier's loss is truncated at this value, since a far point, such as a tree's,
/// fits no label. The outlier still cancels this fraction of the cost of the roof under
/// it. So a roof's corner may be occluded, but a tree's crown adds no wing.
constexpr double truncation = 0.7;
constexpr double hidden_fraction = 0.7;

/// Detail is judged against both the spacing and the size of the building. A
/// vertex's penalty is this fraction of their product, clamped to this range in
/// squares of the spacing.
constexpr double vertex_fraction = 0.02;
constexpr double min_vertex_penalty = 0.4;
constexpr double max_vertex_penalty = 15;
/// Those penalties must also straighten the outline. Within a given footprint they only
/// judge steps in the roof, and are this fraction.
constexpr double given_fraction = 0.25;
constexpr double non_manifold_factor = 1000;

/// A roof may extend beyond its points by this fraction of its size plus this
/// many spacings.
constexpr double roof_growth = 0.5;
constexpr double roof_margin = 4;

} // namespace

PlanEnergy::PlanEnergy(const RoofScene& scene,
                       const Arrangement& plan,
                       double simplicity)
: scene_(scene)
, plan_(plan)
, far_(std::max(far_spacings * scene.spacing, 2 * scene.tolerance))
, detail_cost_(scene.footprint.empty() ? 1 : given_fraction)
, vertex_penalty_(detail_cost_ * simplicity * scene.spacing *
                  std::clamp(vertex_fraction * std::sqrt(scene.area),
                             min_vertex_penalty * scene.spacing,
                             max_vertex_penalty * scene.spacing))
, choices_(plan.cells.size(), {{RoofScene::outside, 0}})
{
  std::vector<Eigen::AlignedBox2d> extents(scene.roofs.size());
  for (Index r = RoofScene::first_roof; r < extents.size(); ++r) {
    if (scene.roofs[r].points.empty())
      continue;
    for (const Index i : scene.roofs[r].points)
      extents[r].extend(scene.points[i].at.head<2>());
    const double margin =
        roof_growth * extents[r].diagonal().norm() + roof_margin * scene.spacing;
    extents[r].min().array() -= margin;
    extents[r].max().array() += margin;
  }
  constexpr std::size_t cells_per_job = 256;
  forEachIndex(plan.cells.size(), cells_per_job, [&](Index cell) {
    if (cell != Arrangement::exterior)
      addChoices(cell, extents);
  });
}

void
PlanEnergy::addChoices(Index cell, const std::vector<Eigen::AlignedBox2d>& extents)
{
  Points2 corners;
  Eigen::AlignedBox2d box;
  plan_.forEachEdge(
      cell, [&](Index edge) { box.extend(corners.emplace_back(plan_.start(edge))); });
  const auto add = [&](Index roof) {
    choices_[cell].push_back(
        {roof, uncovered_cost * areaOf(corners) + pointCost(cell, scene_.roofs[roof])});
  };
  const bool is_given = !scene_.footprint.empty();
  const Eigen::Vector2d sum =
      std::accumulate(corners.begin(), corners.end(), Eigen::Vector2d(0, 0));
  if (is_given && !isInside(scene_.footprint, sum / corners.size()))
    return;
  if (is_given) {
    choices_[cell].clear();
    add(scene_.roofs.size() - 1);
  }
  bool needs_ceiling = false;
  for (Index r = RoofScene::first_roof; r < extents.size(); ++r) {
    if (!extents[r].intersects(box))
      continue;
    Eigen::AlignedBox1d heights;
    for (const Eigen::Vector2d& corner : corners)
      heights.extend(Eigen::Matrix<double, 1, 1>(scene_.roofs[r].heightAt(corner)));
    if (heights.max()[0] > scene_.elevationOf(RoofScene::ceiling) + same_height)
      needs_ceiling = true;
    else if (heights.min()[0] > scene_.lowestEaves() - same_height)
      add(r);
  }
  if (needs_ceiling && scene_.elevationOf(RoofScene::ceiling) > scene_.lowestEaves())
    add(RoofScene::ceiling);
}

/// Returns how much more the cell's points cost with this roof than with `outside`.
double
PlanEnergy::pointCost(Index cell, const Roof& roof) const
{
  const auto loss = [&](const Plane& plane, const Eigen::Vector3d& point) {
    const double distance = std::abs(plane.signedDistance(point));
    return distance / (distance + far_);
  };
  double cost = 0;
  for (const Index i : plan_.cells[cell].points) {
    const RoofScene::Point& point = scene_.points[i];
    const double own = loss(roof.plane, point.at);
    if (point.kind == RoofScene::on_ground)
      cost += point.area * own;
    else if (point.kind == RoofScene::on_roof)
      cost += point.area * (own - 1 - uncovered_cost);
    else if (point.is_in_crown)
      cost -= point.area * hidden_fraction * uncovered_cost;
    else {
      const double outside = loss(scene_.roofs[RoofScene::outside].plane, point.at);
      cost += point.area * (std::min(own, truncation) - std::min(outside, truncation) -
                            hidden_fraction * uncovered_cost);
    }
  }
  return cost;
}

void
PlanEnergy::requireRoof(Index cell)
{
  choices_[cell][0].cost = non_manifold_factor / 2 * vertex_penalty_;
}

double
PlanEnergy::dataCost(Index cell, Index roof) const
{
  for (const Choice& choice : choices_[cell])
    if (choice.roof == roof)
      return choice.cost;
  return forbidden;
}

std::array<double, 2>
PlanEnergy::stepsAt(Index edge, Index left, Index right) const
{
  const auto step = [&](const Eigen::Vector2d& place) {
    return scene_.roofs[left].heightAt(place) - scene_.roofs[right].heightAt(place);
  };
  return {step(plan_.start(edge)), step(plan_.end(edge))};
}

double
PlanEnergy::smoothnessCost(Index edge, Index left, Index right) const
{
  if (left == right)
    return 0;
  const double strip = (plan_.end(edge) - plan_.start(edge)).norm() * scene_.spacing;
  if (std::min(plan_.edges[edge].cell, plan_.across(edge)) == Arrangement::exterior)
    return exterior_wall_cost * strip;
  // Even a low step adds a face, so the cost saturates quickly with the height.
  const auto [first, last] = stepsAt(edge, left, right);
  const double step =
      std::min(1.0, 2 * (std::abs(first) + std::abs(last)) / scene_.spacing);
  return strip * (crease_cost + step * detail_cost_ * step_cost *
                                    plan_.lines[plan_.edges[edge].line].wall_cost);
}

double
PlanEnergy::crossingCost(Index edge, Index left, Index right) const
{
  const auto [first, last] = stepsAt(edge, left, right);
  return std::min(first, last) < -same_height && std::max(first, last) > same_height
             ? vertex_penalty_
             : 0;
}

double
PlanEnergy::vertexCost(Index edge, const RoofLabels& labels) const
{
  struct Sector {
    Index roof;
    Index line; ///< The line on which the sector ends
    double height;
  };
  boost::container::small_vector<Sector, 8> sectors;
  plan_.forEachAround(edge, [&](Index own) {
    if (const Index roof = labels[plan_.edges[own].cell];
        roof != labels[plan_.across(own)])
      sectors.push_back({roof,
                         plan_.edges[own].line,
                         scene_.roofs[roof].heightAt(plan_.start(edge))});
  });
  if (sectors.empty() || (sectors.size() == 2 && sectors[0].line == sectors[1].line))
    return 0;

  int heights = 0;
  int turns = 0; // The local extrema of the height around the vertex
  bool is_roof_twice = false;
  double first_rise = 0;
  double last_rise = 0;
  for (auto own = sectors.begin(); own != sectors.end(); ++own) {
    heights += std::none_of(sectors.begin(), own, [&](const Sector& other) {
      return std::abs(other.height - own->height) < same_height;
    });
    is_roof_twice =
        is_roof_twice || std::any_of(sectors.begin(), own, [&](const Sector& other) {
          return other.roof == own->roof;
        });
    const double rise =
        (own + 1 == sectors.end() ? sectors.front() : own[1]).height - own->height;
    if (std::abs(rise) < same_height)
      continue;
    turns += std::exchange(last_rise, rise) * rise < 0;
    first_rise = first_rise == 0 ? rise : first_rise;
  }
  turns += last_rise * first_rise < 0;
  return vertex_penalty_ * (turns > 2 || is_roof_twice ? non_manifold_factor : heights);
}

} // namespace vsa_pcl::building
