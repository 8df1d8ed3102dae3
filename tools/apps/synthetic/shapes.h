// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/points.h>

#include <Eigen/Geometry>

#include <random>

// Shapes with known faces, and simulated scans of them.

namespace vsa_pcl::synthetic {

/// A convex polygon, anticlockwise as seen from outside.
using Polygon = std::vector<Eigen::Vector3d>;
/// A face, which consists of one or more coplanar polygons.
using Panel = std::vector<Polygon>;
using Shape = std::vector<Panel>;

struct Sampling {
  Cloud cloud;
  Labels faces; ///< The true face of each point, or `unassigned` for an outlier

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
convexHull(const Polygon& vertices);

Shape
box(const Eigen::Vector3d& sizes);

Shape
tetrahedron();

Shape
octahedron();

Shape
dodecahedron();

/// Returns a frustum over a polygon with `sides` edges, with random proportions.
Shape
randomFrustum(int sides, std::mt19937& random);

/// Returns a hip roof of four faces, open below.
Shape
hipRoof(double length, double width, double height);

/// Returns two roof faces, two long walls and two gable ends, centred on the z axis,
/// with no floor.
Shape
gabledHouse(double length, double width, double eaves, double ridge);

/// Returns a closed prism: a staircase profile in x and z, extruded along y by `depth`.
Shape
stairs(int steps, double run, double rise, double depth);

/// Samples a shape uniformly at random. The points have their true normals, and
/// Gaussian noise along them.
Sampling
scan(const Shape& shape, std::size_t count, double noise, std::mt19937& random);

/// Returns the first hit of each ray from the origin, with noise along the ray and
/// no normals.
Sampling
castRays(const Shape& shape,
         const std::vector<Eigen::Vector3d>& rays,
         double noise,
         std::mt19937& random);

/// Returns evenly spread points on the unit sphere, on a Fibonacci lattice.
Cloud
sphere(std::size_t count);

/// Returns the model of the paper's Section 6.2.3. It has 80 evenly spread points on
/// each face, with noise of a quarter of the mean distance to the 12
/// nearest neighbours.
Sampling
noisyDodecahedron(std::mt19937& random);

/// Returns uniformly random points in the unit cube, with no normals.
Cloud
randomCloud(std::size_t count, std::mt19937& random);

Eigen::Affine3d
randomRotation(std::mt19937& random);

} // namespace vsa_pcl::synthetic
