// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/scan/sites.h>
#include <vsa_pcl/search/tree_search.h>
#include <vsa_pcl/segmentation/given_labels.h>
#include <vsa_pcl/segmentation/labelling.h>

namespace vsa_pcl {

Segmentation
describeLabels(const CloudView& input, Labels labels, const Eigen::Vector3f& viewpoint)
{
  const Sites sites = findSites(input.points);
  std::vector<Moments> moments;
  for (std::size_t row = 0; row < labels.size(); ++row) {
    if (!isValid(input.points[row]))
      labels[row] = unassigned;
    if (labels[row] == unassigned)
      continue;
    moments.resize(std::max<std::size_t>(moments.size(), labels[row] + 1));
    moments[labels[row]].add(input.points[row].cast<double>() - sites.origin);
  }

  Labelling labelling;
  for (const Moments& sums : moments)
    labelling.planes.push_back({sums.centroid() + sites.origin, sums.plane().normal});
  TreeSearch search;
  labelling.borders = findBorders(buildGraph(sites.points, sites.rows, {}, search),
                                  gather(labels, sites.rows),
                                  static_cast<Label>(moments.size()));
  labelling.estimated_normals.assign(
      labels.size(),
      Eigen::Vector3f::Constant(std::numeric_limits<float>::quiet_NaN()));
  labelling.labels = std::move(labels);
  Settings settings;
  settings.viewpoint = viewpoint;
  return summarise(std::move(labelling), input, settings);
}

} // namespace vsa_pcl
