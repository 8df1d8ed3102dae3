// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/building/plan_energy.h>

#include <boost/container/small_vector.hpp>

namespace vsa_pcl::building {
namespace {

/// Roof over no points costs this, where roof on its points earns about 1.
constexpr double bare_price = 0.6;
/// For a length of one spacing, in squares on the spacing.
constexpr double crease_price = 0.05;
constexpr double step_price = 0.3;
/// No point speaks for a wall on the plan's rim. It costs more than wide eaves earn.
constexpr double rim_price = 3;
/// A point is half missed at so many spacings from the roof.
constexpr double far_spacings = 1;

/// A stray that is missed by more is lost either way, as a tree's is. It still pays
/// this share of the roof under it, so that a corner may be hidden, but a crown adds no
/// wing.
constexpr double lost = 0.7;
constexpr double hidden_share = 0.7;

/// Detail is judged beside the spacing and the size of the building alike: a corner
/// costs this share of their product, but from so few to so many squares on the
/// spacing.
constexpr double corner_share = 0.02;
constexpr double cheapest_corner = 0.4;
constexpr double dearest_corner = 15;
constexpr double pinch_corners = 1000;

/// A roof may be drawn out beyond its points by this share of its size, and so many
/// spacings.
constexpr double roof_growth = 0.5;
constexpr double roof_margin = 4;

} // namespace

PlanEnergy::PlanEnergy(const Roofscape& scape,
                       const Arrangement& plan,
                       double simplicity)
: scape_(scape)
, plan_(plan)
, far_(std::max(far_spacings * scape.spacing, 2 * scape.tolerance))
, corner_price_(simplicity * scape.spacing *
                std::clamp(corner_share * std::sqrt(scape.area),
                           cheapest_corner * scape.spacing,
                           dearest_corner * scape.spacing))
, choices_(plan.cells.size(), {{Roofscape::outside, 0}})
{
  std::vector<Eigen::AlignedBox2d> reaches(scape.roofs.size());
  for (Index r = Roofscape::first_roof; r < reaches.size(); ++r) {
    for (const Index i : scape.roofs[r].points)
      reaches[r].extend(scape.points[i].at.head<2>());
    const double margin =
        roof_growth * reaches[r].diagonal().norm() + roof_margin * scape.spacing;
    reaches[r].min().array() -= margin;
    reaches[r].max().array() += margin;
  }
  for (Index cell = Arrangement::beyond + 1; cell < plan.cells.size(); ++cell)
    addChoices(cell, reaches);
}

void
PlanEnergy::addChoices(Index cell, const std::vector<Eigen::AlignedBox2d>& reaches)
{
  Points2 corners;
  Eigen::AlignedBox2d box;
  plan_.forEachSide(
      cell, [&](Index side) { box.extend(corners.emplace_back(plan_.start(side))); });
  const auto add = [&](Index roof) {
    choices_[cell].push_back(
        {roof, bare_price * areaOf(corners) + misfitOf(cell, scape_.roofs[roof])});
  };
  bool needs_ceiling = false;
  for (Index r = Roofscape::first_roof; r < reaches.size(); ++r) {
    if (!reaches[r].intersects(box))
      continue;
    Eigen::AlignedBox1d heights;
    for (const Eigen::Vector2d& corner : corners)
      heights.extend(Eigen::Matrix<double, 1, 1>(scape_.roofs[r].heightAt(corner)));
    if (heights.max()[0] > scape_.levelOf(Roofscape::ceiling) + same_height)
      needs_ceiling = true;
    else if (heights.min()[0] > scape_.lowestEaves() - same_height)
      add(r);
  }
  if (needs_ceiling && scape_.levelOf(Roofscape::ceiling) > scape_.lowestEaves())
    add(Roofscape::ceiling);
}

/// How much worse the cell's points are off with this roof than outside.
double
PlanEnergy::misfitOf(Index cell, const Roof& roof) const
{
  const auto miss = [&](const Plane& plane, const Eigen::Vector3d& point) {
    const double distance = std::abs(plane.height(point));
    return distance / (distance + far_);
  };
  double misfit = 0;
  for (const Index i : plan_.cells[cell].points) {
    const Roofscape::Point& point = scape_.points[i];
    const double own = miss(roof.plane, point.at);
    if (point.kind == Roofscape::on_ground)
      misfit += point.area * own;
    else if (point.kind == Roofscape::on_roof)
      misfit += point.area * (own - 1 - bare_price);
    else if (point.is_in_crown)
      misfit -= point.area * hidden_share * bare_price;
    else {
      const double outside = miss(scape_.roofs[Roofscape::outside].plane, point.at);
      misfit += point.area * (std::min(own, lost) - std::min(outside, lost) -
                              hidden_share * bare_price);
    }
  }
  return misfit;
}

void
PlanEnergy::demandRoof(Index cell)
{
  choices_[cell][0].cost = pinch_corners / 2 * corner_price_;
}

double
PlanEnergy::cellCost(Index cell, Index roof) const
{
  for (const Choice& choice : choices_[cell])
    if (choice.roof == roof)
      return choice.cost;
  return forbidden;
}

std::array<double, 2>
PlanEnergy::stepsAt(Index side, Index left, Index right) const
{
  const auto step = [&](const Eigen::Vector2d& place) {
    return scape_.roofs[left].heightAt(place) - scape_.roofs[right].heightAt(place);
  };
  return {step(plan_.start(side)), step(plan_.end(side))};
}

double
PlanEnergy::sideCost(Index side, Index left, Index right) const
{
  if (left == right)
    return 0;
  const double strip = (plan_.end(side) - plan_.start(side)).norm() * scape_.spacing;
  if (std::min(plan_.sides[side].cell, plan_.across(side)) == Arrangement::beyond)
    return rim_price * strip;
  // Even a low step is a face more.
  const auto [first, last] = stepsAt(side, left, right);
  const double step =
      std::min(1.0, 2 * (std::abs(first) + std::abs(last)) / scape_.spacing);
  return strip *
         (crease_price + step * step_price * plan_.lines[plan_.sides[side].line].price);
}

double
PlanEnergy::crossingCost(Index side, Index left, Index right) const
{
  const auto [first, last] = stepsAt(side, left, right);
  return std::min(first, last) < -same_height && std::max(first, last) > same_height
             ? corner_price_
             : 0;
}

double
PlanEnergy::cornerCost(Index side, const Roofing& roofing) const
{
  struct Sector {
    Index roof;
    Index line; ///< On which it ends
    double height;
  };
  boost::container::small_vector<Sector, 8> sectors;
  plan_.forEachAround(side, [&](Index own) {
    if (const Index roof = roofing[plan_.sides[own].cell];
        roof != roofing[plan_.across(own)])
      sectors.push_back({roof,
                         plan_.sides[own].line,
                         scape_.roofs[roof].heightAt(plan_.start(side))});
  });
  if (sectors.empty() || (sectors.size() == 2 && sectors[0].line == sectors[1].line))
    return 0;

  int heights = 0;
  int turns = 0; // Of the height, once around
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
  return corner_price_ * (turns > 2 || is_roof_twice ? pinch_corners : heights);
}

} // namespace vsa_pcl::building
