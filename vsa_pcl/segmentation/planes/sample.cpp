// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/scan/scan_lines.h>
#include <vsa_pcl/segmentation/planes/sample.h>

namespace vsa_pcl {

Sample
takeSample(const CloudView& input,
           const Sites& sites,
           const Scale& scale,
           const PlanePlan& plan,
           const Neighbourhood& neighbourhood,
           Search& search)
{
  const std::size_t count = (sites.points.size() + plan.stride - 1) / plan.stride;
  Sample sample{{Points(count), Normals(count)}, {}, {}};
  Indices rows(count);
  forEachIndex(count, [&](Index s) {
    rows[s] = sites.rows[s * plan.stride];
    sample.cloud.points[s] = sites.points[s * plan.stride];
    sample.cloud.normals[s] = givenNormal(input.normals, rows[s]);
  });
  Lists neighbours = findNeighbours(sample.cloud.points, rows, neighbourhood, search);
  if (neighbourhood.radius == 0)
    linkScanLines(sample.cloud.points, plan.tolerance, scale.in_lines, neighbours);
  sample.graph = symmetric(neighbours);
  return sample;
}

} // namespace vsa_pcl
