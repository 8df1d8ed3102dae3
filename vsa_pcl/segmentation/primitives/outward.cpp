// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/segmentation/primitives/outward.h>

namespace vsa_pcl::primitives {

void
faceOutwardIfObject(const Scan& scan,
                    const Labels& labels,
                    const NoiseField& noise,
                    Regions& regions)
{
  // A room has clutter, and the spacing of its points grows with their range.
  constexpr double least_labelled = 0.97;
  constexpr double most_unevenness = 1.6;  // Between the lowest and the highest decile
  constexpr double most_mean_normal = 0.1; // It is zero on a closed surface
  constexpr std::size_t sample_size = 4000;
  const Viewpoint& viewpoint = scan.viewpoint;
  if (!scan.normals.empty() || scan.sensor != Sensor::none ||
      !viewpoint.stations.empty() || !(viewpoint.position + scan.origin).isZero(0))
    return;
  Indices sites = everyNth(labels.size(), 1 + labels.size() / sample_size);
  // Outliers are no clutter, since they have few points around them.
  constexpr std::size_t near_count = 6;
  constexpr double near_spacings = 2.5;
  const auto reach = static_cast<float>(near_spacings * scan.scale.spacing);
  std::vector<BoxTree::Hit> hits;
  const auto isOutlier = [&](Index site) {
    if (labels[site] != unassigned)
      return false;
    scan.tree.search(scan.sites()[site], near_count, reach * reach, hits);
    return hits.size() < near_count;
  };
  sites.erase(std::remove_if(sites.begin(), sites.end(), isOutlier), sites.end());
  Eigen::Vector3d normals = Eigen::Vector3d::Zero();
  double flux = 0;
  double labelled = 0;
  for (const Index site : sites)
    if (labels[site] != unassigned) {
      const Region& region = regions.list[labels[site]];
      const Eigen::Vector3d normal =
          region.curved
              ? region.curved->surface.normalAt(scan.pointOf(site) + scan.origin)
              : region.plane.normal;
      normals += normal;
      flux += normal.dot(scan.pointOf(site) - scan.scale.middle);
      ++labelled;
    }
  const auto spacingAt = [&](double share) {
    return quantile(sites, share, [&](Index site) { return noise[site].spacing; });
  };
  if (flux >= 0 || labelled < least_labelled * sites.size() ||
      normals.norm() > most_mean_normal * labelled ||
      spacingAt(0.9) > most_unevenness * spacingAt(0.1))
    return;
  for (Region& region : regions.list) {
    region.plane.normal *= -1;
    if (region.curved)
      region.curved->surface = region.curved->surface.flipped();
  }
}

} // namespace vsa_pcl::primitives
