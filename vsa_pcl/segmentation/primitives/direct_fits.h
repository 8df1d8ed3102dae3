// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane_basis.h>
#include <vsa_pcl/geometry/primitive.h>

// Fits in closed form, as starts for RANSAC and for refine().
namespace vsa_pcl::primitives {

Arc
lineThrough(const Eigen::Vector2d& a, const Eigen::Vector2d& b);

/// The points must be distinct, but may be collinear.
Arc
circleThrough(const Eigen::Vector2d& a,
              const Eigen::Vector2d& b,
              const Eigen::Vector2d& c);

/// By the algebraic distance. The points must be centred.
Eigen::Vector2d
centreOfCircle(const Points2& points);

/// The sphere through four points, or the algebraic fit to more.
Primitive
sphereThrough(std::vector<Eigen::Vector3d> points);

/// The plane through three points, or the least-squares fit to more.
Primitive
planeThrough(const std::vector<Eigen::Vector3d>& points);

} // namespace vsa_pcl::primitives
