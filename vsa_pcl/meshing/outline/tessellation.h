// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/angles.h>
#include <vsa_pcl/geometry/plane_basis.h>
#include <vsa_pcl/geometry/primitive.h>

namespace vsa_pcl {

/// Cuts a surface of revolution into a regular grid of trapezoids: *sectors* about its
/// axis and *bands* along its meridian. They lie partly inside the surface and partly
/// outside, so that they enclose the same volume.
class Tessellation {
public:
  /// The points tell which part of the surface is needed. No trapezoid is further from
  /// the surface than `deviation`. A sphere is cut about `pole`.
  Tessellation(const Primitive& surface,
               const std::vector<Eigen::Vector3d>& points,
               double deviation,
               const Eigen::Vector3d& pole);

  /// Whether both go all the way round one axis, as a bore and its chamfer do.
  bool
  isCoaxial(const Tessellation& other) const;

  /// Takes the sectors of a coaxial tessellation, so that their edges meet.
  void
  adoptSectors(const Tessellation& other);

  /// If this is a pipe that goes on as the other's bend, takes that one's bands as its
  /// sectors. Returns whether it is.
  bool
  adoptBands(const Tessellation& bend);

  /// The greatest distance of its points from the axis.
  double
  radius() const
  {
    return radius_;
  }

  int
  sectors() const
  {
    return sectors_;
  }

  int
  bands() const
  {
    return bands_;
  }

  /// A point's position in the grid, in sectors and bands.
  Eigen::Vector2d
  locate(const Eigen::Vector3d& point) const;

  /// The shortest way between two positions in the grid.
  Eigen::Vector2d
  stepBetween(const Eigen::Vector2d& from, const Eigen::Vector2d& to) const;

  /// The lengths of a sector and of a band, at a position along the meridian.
  Eigen::Vector2d
  unitsAt(double band) const;

  /// The point at a position in the grid, on its trapezoid.
  Eigen::Vector3d
  pointAt(const Eigen::Vector2d& position) const;

  /// That of the trapezoid at a position. It faces as the surface does.
  PlaneBasis
  planeAt(const Eigen::Vector2d& position) const;

private:
  /// The direction from the axis to the edge between two sectors.
  Eigen::Vector3d
  spokeAt(double sector) const;

  /// The distance from the axis, and the position along it.
  Eigen::Vector2d
  meridianPoint(const Eigen::Vector3d& point) const;

  /// An angle about a circular meridian's centre, or a length along a straight one.
  double
  parameterOf(const Eigen::Vector2d& point) const;

  /// The vertex between two bands.
  Eigen::Vector2d
  meridianVertex(double band) const;

  Primitive surface_;
  double deviation_;
  double radius_ = 0;
  PlaneBasis across_; ///< Its normal is the axis
  Arc meridian_;
  AngleRange azimuths_;
  AngleRange parameters_; ///< See parameterOf()
  int sectors_ = 1;
  int bands_ = 1;
};

} // namespace vsa_pcl
