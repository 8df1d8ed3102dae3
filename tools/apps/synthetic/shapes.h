// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/points.h>

#include <Eigen/Geometry>

#include <random>

// Shapes whose faces are known, and scans of them.

namespace vsa_pcl::synthetic {

/// Convex, and anticlockwise from outside.
using Polygon = std::vector<Eigen::Vector3d>;
/// A face: one or more polygons in one plane.
using Panel = std::vector<Polygon>;
using Shape = std::vector<Panel>;

struct Sampling {
  Cloud cloud;
  Labels faces; ///< Of each point, or unassigned for a stray

  void
  append(const Sampling& other);

  void
  transform(const Eigen::Affine3d& motion);

  void
  shuffle(std::mt19937& random);
};

Polygon
rectangle(const Eigen::Vector3d& corner,
          const Eigen::Vector3d& u,
          const Eigen::Vector3d& v);

Shape
convexHull(const Polygon& corners);

Shape
box(const Eigen::Vector3d& sizes);

Shape
tetrahedron();

Shape
octahedron();

Shape
dodecahedron();

/// A frustum over a polygon of so many sides, with random proportions.
Shape
randomFrustum(int sides, std::mt19937& random);

/// Four faces, open below.
Shape
hipRoof(double length, double width, double height);

/// Two roofs, two long walls and two gable ends about the z axis, with no floor.
Shape
gabledHouse(double length, double width, double eaves, double ridge);

/// A closed prism of this depth along y, on the outline of a staircase in x and z.
Shape
stairs(int steps, double run, double rise, double depth);

/// Uniformly random points with their true normals, and Gaussian noise along those.
Sampling
scan(const Shape& shape, std::size_t count, double noise, std::mt19937& random);

/// What a sensor at the origin sees along each ray, with noise along the ray and no
/// normals.
Sampling
castRays(const Shape& shape,
         const std::vector<Eigen::Vector3d>& rays,
         double noise,
         std::mt19937& random);

/// Evenly spread points on the unit sphere.
Cloud
sphere(std::size_t count);

/// The model of the paper's Section 6.2.3: 80 evenly spread points on each face, with
/// noise of a quarter of the mean distance to the 12 nearest neighbours.
Sampling
noisyDodecahedron(std::mt19937& random);

/// Points that fill the unit cube, with no normals.
Cloud
randomCloud(std::size_t count, std::mt19937& random);

Eigen::Affine3d
randomRotation(std::mt19937& random);

} // namespace vsa_pcl::synthetic
