// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/search/graph.h>

namespace vsa_pcl {

/// False for a normal that is zero or not finite.
inline bool
isUsable(const Eigen::Vector3f& normal)
{
  const double squared_length = normal.cast<double>().squaredNorm();
  return squared_length > 0 && std::isfinite(squared_length);
}

/// The given normal of a row at unit length, or zero if it has no usable one.
inline Eigen::Vector3f
givenNormal(const VectorView& normals, Index row)
{
  if (normals.empty() || !isUsable(normals[row]))
    return Eigen::Vector3f::Zero();
  const Eigen::Vector3d normal = normals[row].cast<double>();
  return (normal * (1 / normal.norm())).cast<float>();
}

inline bool
isMissing(const Eigen::Vector3f& normal)
{
  return normal.squaredNorm() == 0;
}

/// Replaces each missing normal by that of the plane through the points within two
/// edges of the graph. Its sign is arbitrary. Returns the points that got one.
Indices
estimateMissingNormals(Cloud& cloud, const Graph& graph);

/// Turns the estimated normals to agree with their neighbours, starting from the given
/// ones. A piece of the cloud with none given is turned, as a whole, to the viewpoint.
void
orientNormals(Cloud& cloud,
              const Graph& graph,
              const Indices& estimated,
              const Eigen::Vector3f& viewpoint);

} // namespace vsa_pcl
