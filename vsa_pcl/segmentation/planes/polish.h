// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/labelling.h>
#include <vsa_pcl/segmentation/planes/bridges.h>
#include <vsa_pcl/segmentation/planes/plane_plan.h>

namespace vsa_pcl {

/// Labels with their planes, about the cloud's origin.
struct PlanarRegions {
  Labels labels;
  std::vector<PlaneEnergy::Proxy> planes;

  /// With normals that are of unit length in doubles too.
  std::vector<Plane>
  planesInDoubles() const
  {
    std::vector<Plane> all;
    all.reserve(planes.size());
    for (const PlaneEnergy::Proxy& plane : planes)
      all.push_back(
          {plane.centre.cast<double>(), plane.normal.cast<double>().normalized()});
    return all;
  }
};

/// The energy of the last steps, in which the normals only break ties.
PlaneEnergy
distanceEnergy(const Cloud& cloud, const PlanePlan& plan);

/// The penalties that go with it: a point is unassigned exactly if it lies beyond the
/// tolerance.
Penalties
distancePenalties(const PlanePlan& plan);

/// Estimated normals bend round a crease, and so do the borders and planes found with
/// them. This settles both by distance, and makes the promises true: each region is
/// connected, large enough and within the tolerance of its plane, and there are as many
/// as were asked for if the cloud allows.
PlanarRegions
polish(const Partition<PlaneEnergy>& found,
       const PlanePlan& plan,
       const AddBridges& add_bridges);

/// Sets the least size and the tolerances of a labelling that has its planes, from the
/// nodes on which it was found.
void
setLimits(Labelling& labelling,
          const Labels& labels,
          const Cloud& nodes,
          const PlanePlan& plan);

} // namespace vsa_pcl
