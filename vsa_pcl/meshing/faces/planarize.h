// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/faces.h>

namespace vsa_pcl {

/// The point nearest to all the planes. Along directions that they hardly fix, it stays
/// near `start`.
Eigen::Vector3d
findLeastSquaresPoint(const std::vector<PlaneBasis>& planes,
                      const Eigen::Vector3d& start);

/// More than three planes seldom meet in a point. As in the paper's Equation 9, this
/// moves the vertices and the boundaries' planes as little as it can, until each vertex
/// is on all its planes. The model must be of about unit size. Returns the vertices
/// that it could not place, or only by shifting a plane that keeps its direction by
/// more than `most_shift`.
Indices
planarize(Vertices& vertices, std::vector<Boundary>& boundaries, double max_shift);

} // namespace vsa_pcl
