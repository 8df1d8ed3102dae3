// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/meshing/solid/support_planes.h>

#include <map>

namespace vsa_pcl::solid {
namespace {

/// A shared plane may add this deviation, in noises, or else in tolerances.
constexpr double added_noises = 0.5;
constexpr double added_tolerances = 0.02;
constexpr double least_cosine = 0.98;
constexpr double parallel_cosine = 1 - 1e-15; ///< A regular plane may not tilt
/// A plane is drawn out beyond its points by so many spacings and tolerances, to meet
/// its neighbours across a rounded or unlabelled edge.
constexpr double reach = 1.5;

void
addVotes(SupportPlane& plane, const Scene& scene)
{
  for (const Index r : plane.primitives)
    for (const Surfel& surfel : scene.primitives[r].footprint.surfels)
      if (surfel.area > 0)
        plane.votes.push_back(
            {plane.frame.project(scene.primitives[r].frame.lift(surfel.at)),
             static_cast<float>(surfel.area),
             static_cast<float>(reach * (surfel.spacing + scene.tolerance)),
             r});
}

} // namespace

double
noiseOf(const Scene& scene)
{
  std::vector<double> roughnesses;
  for (const Primitive& primitive : scene.primitives)
    if (primitive.region != unassigned)
      roughnesses.push_back(primitive.roughness);
  return quantile(roughnesses, 0.25);
}

SupportPlanes
findSupportPlanes(const Scene& scene, double simplicity)
{
  const std::vector<Primitive>& primitives = scene.primitives;
  Indices order = allIndices(primitives.size());
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) {
    return primitives[a].footprint.area > primitives[b].footprint.area;
  });
  const double noise = noiseOf(scene);
  const double allowed =
      simplicity *
      std::pow(std::max(added_noises * noise, added_tolerances * scene.tolerance), 2);

  SupportPlanes planes;
  std::vector<Moments> sums;
  std::map<Index, std::size_t> choices; // For each plane of the primitives
  const auto sharedWith = [&](std::size_t p, const Primitive& primitive) -> PlaneBasis {
    Moments sum = sums[p];
    return primitives[planes[p].primitives[0]].is_regular
               ? planes[p].frame
               : PlaneBasis((sum += primitive.moments).plane());
  };
  for (const Index r : order) {
    const Primitive& primitive = primitives[r];
    if (primitive.is_pin) {
      planes.push_back({SupportPlane::pin, primitive.frame, {r}});
      sums.emplace_back();
      continue;
    }
    choices.erase(no_index); // A detail shares its plane with none by itself
    const auto [chosen, is_first] = choices.emplace(primitive.plane, planes.size());
    std::size_t& best = chosen->second;
    double least = allowed;
    for (std::size_t p = 0; is_first && p < planes.size(); ++p) {
      const PlaneBasis& own = planes[p].frame;
      if (planes[p].kind == SupportPlane::pin ||
          std::abs(own.normal.dot(primitive.frame.normal)) <
              (primitive.is_regular ? parallel_cosine : least_cosine) ||
          std::abs(own.height(primitive.frame.centre)) > 2 * scene.tolerance)
        continue;
      const PlaneBasis shared = sharedWith(p, primitive);
      const double added =
          std::max(sums[p].meanSquaredHeight(shared) - sums[p].meanSquaredHeight(own),
                   primitive.moments.meanSquaredHeight(shared) -
                       std::pow(primitive.roughness, 2));
      if (added < least) {
        least = added;
        best = p;
      }
    }
    if (best == planes.size()) {
      planes.push_back({SupportPlane::seen, primitive.frame});
      sums.push_back(primitive.moments);
    }
    else {
      planes[best].frame = sharedWith(best, primitive);
      sums[best] += primitive.moments;
    }
    planes[best].primitives.push_back(r);
  }
  for (SupportPlane& plane : planes)
    addVotes(plane, scene);
  return planes;
}

} // namespace vsa_pcl::solid
