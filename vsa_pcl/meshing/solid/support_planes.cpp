// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/meshing/solid/support_planes.h>

#include <map>

namespace vsa_pcl::solid {
namespace {

/// A shared plane may add the larger of these deviations: a multiple of the noise, and
/// one of the tolerance.
constexpr double added_noises = 0.5;
constexpr double added_tolerances = 0.02;
constexpr double min_cosine = 0.98;
constexpr double parallel_cosine = 1 - 1e-15; ///< A regularised plane may not tilt
/// A plane extends beyond its points by this many spacings plus tolerances, to meet its
/// neighbours across a rounded or unlabelled edge.
constexpr double extension = 1.5;
/// A facet has samples up to its edges, and many neighbours within a spacing.
constexpr double facet_extension = 0.8;

void
addSamples(SupportPlane& plane, const Scene& scene)
{
  for (const Index r : plane.patches)
    for (const Surfel& surfel : scene.patches[r].coverage.surfels)
      if (surfel.area > 0)
        plane.samples.push_back(
            {plane.basis.project(scene.patches[r].basis.lift(surfel.at)),
             static_cast<float>(surfel.area),
             static_cast<float>((scene.patches[r].facet ? facet_extension : extension) *
                                (surfel.spacing + scene.tolerance)),
             r});
}

} // namespace

double
noiseOf(const Scene& scene)
{
  std::vector<double> residuals;
  for (const PlanarPatch& patch : scene.patches)
    if (patch.region != unassigned)
      residuals.push_back(patch.rms_residual);
  return quantile(residuals, 0.25);
}

SupportPlanes
findSupportPlanes(const Scene& scene, double simplicity)
{
  const std::vector<PlanarPatch>& patches = scene.patches;
  Indices order = allIndices(patches.size());
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) {
    return patches[a].coverage.area > patches[b].coverage.area;
  });
  const double noise = noiseOf(scene);
  const double allowed =
      simplicity *
      std::pow(std::max(added_noises * noise, added_tolerances * scene.tolerance), 2);

  SupportPlanes planes;
  std::vector<Moments> sums;
  std::map<Index, std::size_t> choices; // From PlanarPatch::plane to the support plane
  const auto sharedWith = [&](std::size_t p, const PlanarPatch& patch) -> PlaneBasis {
    Moments sum = sums[p];
    return patches[planes[p].patches[0]].is_regular
               ? planes[p].basis
               : PlaneBasis((sum += patch.moments).plane());
  };
  for (const Index r : order) {
    const PlanarPatch& patch = patches[r];
    if (patch.is_pin || patch.facet) {
      planes.push_back(
          {patch.is_pin ? SupportPlane::pin : SupportPlane::facet, patch.basis, {r}});
      sums.emplace_back();
      continue;
    }
    choices.erase(no_index); // Details have no plane number to share
    const auto [chosen, is_first] = choices.emplace(patch.plane, planes.size());
    std::size_t& best = chosen->second;
    double minimum = allowed;
    for (std::size_t p = 0; is_first && p < planes.size(); ++p) {
      const PlaneBasis& own = planes[p].basis;
      if (SupportPlane::isDetail(planes[p].kind) ||
          std::abs(own.normal.dot(patch.basis.normal)) <
              (patch.is_regular ? parallel_cosine : min_cosine) ||
          std::abs(own.signedDistance(patch.basis.centre)) > 2 * scene.tolerance)
        continue;
      const PlaneBasis shared = sharedWith(p, patch);
      const double added = std::max(
          sums[p].meanSquaredDistance(shared) - sums[p].meanSquaredDistance(own),
          patch.moments.meanSquaredDistance(shared) - std::pow(patch.rms_residual, 2));
      if (added < minimum) {
        minimum = added;
        best = p;
      }
    }
    if (best == planes.size()) {
      planes.push_back({SupportPlane::scanned, patch.basis});
      sums.push_back(patch.moments);
    }
    else {
      planes[best].basis = sharedWith(best, patch);
      sums[best] += patch.moments;
    }
    planes[best].patches.push_back(r);
  }
  for (SupportPlane& plane : planes)
    addSamples(plane, scene);
  return planes;
}

} // namespace vsa_pcl::solid
