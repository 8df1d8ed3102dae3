// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/faces.h>

namespace vsa_pcl {

/// Returns the point with the least sum of squared distances from the planes. Along
/// directions that the planes hardly constrain, it stays near `start`.
Eigen::Vector3d
findLeastSquaresPoint(const std::vector<PlaneBasis>& planes,
                      const Eigen::Vector3d& start);

/// Makes the faces planar. More than three planes seldom meet in a point, so this moves
/// the vertices and the boundaries' planes as little as possible until each vertex lies
/// on all its planes. That is the paper's Equation 9, solved by damped Gauss-Newton
/// steps. The model must be of about unit size.
///
/// Returns the vertices that could not be placed, or only by shifting a plane with a
/// fixed normal by more than `max_shift`.
Indices
planarize(Vertices& vertices, std::vector<Boundary>& boundaries, double max_shift);

} // namespace vsa_pcl
