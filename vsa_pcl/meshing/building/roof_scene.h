// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/meshing/building/component.h>
#include <vsa_pcl/meshing/building/survey.h>

namespace vsa_pcl::building {

/// In spacings. A roof's coverage includes no wider gap.
constexpr double max_roof_gap = 8;

inline Plane
horizontalPlane(double height)
{
  return {{0, 0, height}, Eigen::Vector3d::UnitZ()};
}

/// A plane that may be the roof over some of the ground plan.
struct Roof {
  Plane plane;            ///< Its normal points up
  Index patch = no_index; ///< The survey's patch, or no_index if the roof is inferred
  Indices points = {};
  Coverage coverage = {}; ///< In the xy plane

  double
  heightAt(const Eigen::Vector2d& place) const
  {
    return plane.centre.z() + gradient().dot(place - plane.centre.head<2>());
  }

  Eigen::Vector2d
  gradient() const
  {
    return -plane.normal.head<2>() / plane.normal.z();
  }
};

/// A vertical or nearly vertical patch.
struct Wall {
  Index patch;
  Eigen::Vector2d normal;
  Indices points;
};

/// The roofs, walls and classified points of one component. Its coordinates are
/// translated and scaled so that its ground plan lies in the unit disc.
struct RoofScene {
  /// The first two roofs are special labels. `outside` is for cells without a building,
  /// and its plane is the ground. `ceiling` is a horizontal plane just above the
  /// highest roof point.
  static constexpr Index outside = 0;
  static constexpr Index ceiling = 1;
  static constexpr Index first_roof = 2;

  enum Kind : std::uint8_t { on_roof, on_wall, on_ground, outlier };

  struct Point {
    Eigen::Vector3d at;
    double area = 0; ///< The area of the plan that it represents
    Index roof = no_index;
    Kind kind = outlier;
    /// It has outliers both above and below it, as in a tree's crown. A roof would
    /// occlude what is below.
    bool is_in_crown = false;
  };

  Eigen::Vector3d origin = Eigen::Vector3d::Zero(); ///< In the survey's coordinates
  double unit = 1;
  std::vector<Point> points;
  PlanTree tree;
  std::vector<Roof> roofs;
  std::vector<Wall> walls;
  double area = 0;    ///< The total area of the roofs' coverage
  double spacing = 0; ///< The mean spacing on the roofs
  double tolerance = 0;
  bool is_ground_guessed = false;
  bool is_fallback =
      false;       ///< No roof was found, so a horizontal one covers all points
  Rings footprint; ///< As Component::rings

  Eigen::Vector3d
  fromSurvey(const Eigen::Vector3d& point) const
  {
    return (point - origin) / unit;
  }

  /// Returns the height below which this fraction of the points lies.
  double
  heightQuantile(const Indices& some, double fraction) const
  {
    return quantile(some, fraction, [&](Index i) { return points[i].at.z(); });
  }

  /// Returns the distance from the ground within which a point lies on it.
  double
  groundBand() const
  {
    return tolerance + spacing / 2;
  }

  double
  elevationOf(Index roof) const
  {
    return roofs[roof].plane.centre.z();
  }

  /// Returns the minimum height of a roof, which leaves every wall some height.
  double
  lowestEaves() const
  {
    return elevationOf(outside) + spacing / 4;
  }
};

/// Classifies a component's patches and points as roof, wall or ground, and infers the
/// roofs that have no region. With `force_roof`, any points that cover an area give a
/// roof. If there is no roof above the ground, throws Failure with a cause that can
/// follow "since".
RoofScene
describeComponent(const Survey& survey, const Component& component, bool force_roof);

} // namespace vsa_pcl::building
