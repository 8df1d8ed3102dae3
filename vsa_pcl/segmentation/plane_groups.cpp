// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/gather.h>
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/search/morton_order.h>
#include <vsa_pcl/segmentation/plane_groups.h>

namespace vsa_pcl {
namespace {

/// The cosine of 10 degrees. A narrow strip is close to any plane through it.
constexpr double coplanar_cosine = 0.985;

bool
liesOn(const Region& region, const Plane& plane)
{
  return plane.normal.dot(region.plane.normal) > coplanar_cosine &&
         fitsPlane(region.centroid, region.sums.covariance(), region.tolerance, plane);
}

/// Finds the regions whose centroids are near a plane.
class CentroidTree {
public:
  CentroidTree(const std::vector<Region>& regions, const Indices& labels)
  : origin_(regions[labels[0]].centroid)
  {
    Points centroids;
    for (const Index label : labels) {
      centroids.emplace_back((regions[label].centroid - origin_).cast<float>());
      const double rounding =
          std::numeric_limits<float>::epsilon() * centroids.back().norm();
      reach_ = std::max(reach_, regions[label].tolerance + rounding);
    }
    const Indices order = mortonOrder(centroids);
    labels_ = gather(labels, order);
    tree_ = BoxTree(gather(centroids, order));
  }

  template <typename Visit>
  void
  visitNear(const Plane& plane, const Visit& visit) const
  {
    tree_.visitLeaves(
        [&](Index /*node*/, const Eigen::AlignedBox3f& floats) {
          const Eigen::AlignedBox3d box = floats.cast<double>();
          return std::abs(plane.signedDistance(box.center() + origin_)) <=
                 reach_ + plane.normal.cwiseAbs().dot(box.sizes()) / 2;
        },
        [&](const BoxTree::Node& leaf) {
          std::for_each(
              labels_.begin() + leaf.first, labels_.begin() + leaf.last, visit);
        });
  }

private:
  Eigen::Vector3d origin_;
  double reach_ = 0;
  Indices labels_;
  BoxTree tree_;
};

} // namespace

bool
fitsPlane(const Eigen::Vector3d& centroid,
          const Eigen::Matrix3d& covariance,
          double tolerance,
          const Plane& plane)
{
  // Noise alone gives about 0.2, and at 0.4 a percent of the points leave the
  // tolerance.
  constexpr double max_rms = 0.4;
  constexpr double rough_growth = 1.1;
  const double squares = plane.normal.dot(covariance * plane.normal) +
                         std::pow(plane.signedDistance(centroid), 2);
  return squares <= std::pow(max_rms * tolerance, 2) ||
         squares <= rough_growth * principalAxes(covariance).variances[0];
}

Labels
findPlaneGroups(const std::vector<Region>& regions)
{
  Indices order;
  for (Index label = 0; label < regions.size(); ++label)
    if (regions[label].hasPlane())
      order.push_back(label);
  Labels groups(regions.size(), unassigned);
  if (order.empty())
    return groups;
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) {
    return regions[a].size > regions[b].size;
  });

  const CentroidTree tree(regions, order);
  for (const Index largest : order) {
    checkCancelled();
    if (groups[largest] != unassigned)
      continue;
    groups[largest] = static_cast<Label>(largest);
    // The plane is fitted again as the group grows, and so reaches further pieces.
    Plane plane = regions[largest].plane;
    const Eigen::Vector3d origin = regions[largest].centroid;
    Moments sums;
    const auto add = [&](const Region& region) {
      sums.add(region.centroid - origin, region.size, region.sums.covariance());
    };
    add(regions[largest]);
    for (double before = 0; std::exchange(before, sums.weight) < sums.weight;) {
      tree.visitNear(plane, [&](Index other) {
        if (groups[other] == unassigned && liesOn(regions[other], plane)) {
          groups[other] = groups[largest];
          add(regions[other]);
        }
      });
      const Plane fitted = sums.plane();
      plane = {fitted.centre + origin,
               std::copysign(1.0, fitted.normal.dot(plane.normal)) * fitted.normal};
    }
  }
  return groups;
}

} // namespace vsa_pcl
