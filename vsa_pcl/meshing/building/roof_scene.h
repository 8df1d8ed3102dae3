// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/meshing/building/survey.h>

namespace vsa_pcl::building {

/// In spacings. No wider gap in a roof is covered by its footprint.
constexpr double max_roof_gap = 8;

inline Plane
horizontalPlane(double height)
{
  return {{0, 0, height}, Eigen::Vector3d::UnitZ()};
}

/// A plane that may cover some of the plan.
struct Roof {
  Plane plane;            ///< It faces up
  Index patch = no_index; ///< The town's, unless it is a guess
  Indices points = {};
  Coverage coverage = {}; ///< As seen from above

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

/// An upright primitive.
struct Wall {
  Index patch;
  Eigen::Vector2d normal;
  Indices points;
};

/// What is known of a lot. It is moved and scaled so that its plan lies in the unit
/// disc.
struct RoofScene {
  /// The first two roofs are no building's: the ground is the roof of the outside, and
  /// the ceiling is just above the highest point.
  static constexpr Index outside = 0;
  static constexpr Index ceiling = 1;
  static constexpr Index first_roof = 2;

  enum Kind : std::uint8_t { on_roof, on_wall, on_ground, outlier };

  struct Point {
    Eigen::Vector3d at;
    double area = 0; ///< Of the plan that it stands for
    Index roof = no_index;
    Kind kind = outlier;
    /// It has strays above it and below, whereas a roof hides what is below.
    bool is_in_crown = false;
  };

  Eigen::Vector3d origin; ///< About the town's
  double unit = 1;
  std::vector<Point> points;
  PlanTree tree;
  std::vector<Roof> roofs;
  std::vector<Wall> walls;
  double area = 0;    ///< Of the roofs' footprints
  double spacing = 0; ///< The usual gap on them
  double tolerance = 0;
  bool is_ground_guessed = false;

  Eigen::Vector3d
  fromSurvey(const Eigen::Vector3d& point) const
  {
    return (point - origin) / unit;
  }

  /// That this share of some points stays below.
  double
  heightQuantile(const Indices& some, double fraction) const
  {
    return quantile(some, fraction, [&](Index i) { return points[i].at.z(); });
  }

  /// What is within this of the ground lies on it.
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

  /// No roof comes lower, so that every wall has some height.
  double
  lowestEaves() const
  {
    return elevationOf(outside) + spacing / 4;
  }
};

/// Throws Failure, with what follows "since", if the lot has no roof above its ground.
/// If it `is_wanted`, any points that cover an area give a roof.
RoofScene
describeComponent(const Survey& survey, const Indices& component, bool force_roof);

} // namespace vsa_pcl::building
