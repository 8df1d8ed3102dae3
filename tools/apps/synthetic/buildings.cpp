// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/synthetic/buildings.h>
#include <tools/apps/synthetic/sensors.h>

namespace vsa_pcl::synthetic {
namespace {

void
addBlock(House& house,
         const Eigen::Vector2d& from,
         const Eigen::Vector2d& to,
         double height)
{
  Polygon vertices;
  for (const double x : {from.x(), to.x()})
    for (const double y : {from.y(), to.y()})
      vertices.insert(vertices.end(), {{x, y, 0}, {x, y, height}});
  place(house.shape, convexHull(vertices), Eigen::Affine3d::Identity());
  house.volume += (to - from).prod() * height;
}

} // namespace

House
randomHouse(HouseKind kind, std::mt19937& random)
{
  const auto between = [&](double low, double high) {
    return low + (high - low) * random() / std::mt19937::max();
  };
  const double x = between(6, 8);
  const double y = between(4, 5);
  const double eaves = between(3, 8);
  const double rise = between(3, 4.5);
  House house;
  switch (kind) {
  case HouseKind::flat:
    addBlock(house, {-x, -y}, {x, y}, eaves);
    house.faces = 6;
    break;
  case HouseKind::gabled:
  case HouseKind::dormer:
    house = {gabledHouse(2 * x, 2 * y, eaves, eaves + rise),
             4 * x * y * (eaves + rise / 2),
             7};
    if (kind == HouseKind::dormer) { // The dormer's flat roof runs into the slope
      const double volume = house.volume;
      addBlock(house, {-2.5, -0.8 * y}, {2.5, -0.2 * y}, eaves + 0.8 * rise);
      house.volume = volume + 5 * 0.6 * y * 0.6 * rise / 2;
      house.faces += 4;
    }
    break;
  case HouseKind::hipped:
    addBlock(house, {-x, -y}, {x, y}, eaves);
    place(house.shape,
          hipRoof(2 * x, 2 * y, rise),
          Eigen::Affine3d(Eigen::Translation3d(-x, -y, eaves)));
    house.volume += rise * 2 * y * (x - y / 3);
    house.faces = 9;
    break;
  case HouseKind::stepped:
    addBlock(house, {-x, -y}, {0, y}, eaves);
    addBlock(house, {0, -y}, {x, y}, eaves + rise);
    house.faces = 8;
    break;
  case HouseKind::l_shaped:
    addBlock(house, {-x, -x}, {x, 0}, eaves);
    addBlock(house, {-x, 0}, {0, x}, eaves);
    house.faces = 8;
    break;
  case HouseKind::courtyard:
    for (const double side : {-1, 1}) {
      const auto [low, high] = std::minmax({side * (y - 0.5), side * 9});
      addBlock(house, {-9, low}, {9, high}, eaves);
      addBlock(house, {low, 0.5 - y}, {high, y - 0.5}, eaves);
    }
    house.faces = 10;
  }
  Shape rotated;
  place(rotated,
        house.shape,
        Eigen::Affine3d(Eigen::AngleAxisd(between(0, M_PI), Eigen::Vector3d::UnitZ())));
  house.shape = std::move(rotated);
  return house;
}

Sampling
flyOver(const Shape& house, double spacing, std::mt19937& random)
{
  constexpr double altitude = 100;
  constexpr double side = 44; // The side of the scanned square
  constexpr double aside = 8; // The aircraft passes to one side, so that it sees a wall
  constexpr double noise = 0.03;
  Sampling both;
  for (const double angle : {0.0, M_PI / 2}) {
    const Eigen::Affine3d flight = Eigen::Translation3d(0, aside, 0) *
                                   Eigen::AngleAxisd(angle, Eigen::Vector3d::UnitZ());
    Shape below;
    place(below, house, flight);
    Sampling one = strip(below,
                         altitude,
                         side,
                         static_cast<int>(std::pow(side / spacing, 2) / 2),
                         noise,
                         random);
    one.transform(flight.inverse());
    both.cloud.points.insert(
        both.cloud.points.end(), one.cloud.points.begin(), one.cloud.points.end());
    both.faces.insert(both.faces.end(), one.faces.begin(), one.faces.end());
  }
  return both;
}

} // namespace vsa_pcl::synthetic
