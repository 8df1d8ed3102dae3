// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>
#include <vsa_pcl/geometry/plane_basis.h>
#include <vsa_pcl/meshing/objects/pieces.h>

namespace vsa_pcl::objects {

/// A *base* is a horizontal surface that is no object's top, such as the floor or a
/// table. Uneven ground is one base of several plane groups.
struct Base {
  Indices pieces; ///< The largest is first
  Points2 hull;   ///< In the plan
  std::size_t size = 0;
};

enum class Role {
  loose,    ///< It may belong to an object
  top,      ///< The same, and it is horizontal, so things may stand on it
  base,     ///< It is part of a base
  enclosure ///< It is a wall or a ceiling
};

/// What objects stand on and among.
struct Surroundings {
  PlaneBasis plan; ///< The largest horizontal plane, facing up
  /// 1, or -1 if the regions' normals point into the material, as they do when the
  /// viewpoint is wrong.
  double outward = 1;
  std::vector<Role> roles;   ///< For each piece
  std::vector<Base> bases;   ///< Widest first; none if no plane is horizontal
  std::vector<Plane> planes; ///< By the label of each plane group, facing up
};

Surroundings
findSurroundings(const Pieces& pieces, const Eigen::Vector3d& up);

/// The convex hull of some sites, projected onto a plane.
Points2
findHull(const Pieces& pieces, const Indices& sites, const PlaneBasis& plane);

/// At most a few hundred of some sites, in the cloud's coordinates.
Vertices
sampleSites(const Pieces& pieces, const Indices& sites);

/// Whether a plane group was seen beneath the inner points of a sample.
bool
isSeenBeneath(const Pieces& pieces,
              const Surroundings& surroundings,
              const Vertices& sample,
              Label group,
              double tolerance);

/// The sites of some pieces.
Indices
sitesOf(const Pieces& pieces, const Indices& some);

} // namespace vsa_pcl::objects
