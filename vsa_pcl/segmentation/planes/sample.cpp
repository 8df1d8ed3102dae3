// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/scan/rings.h>
#include <vsa_pcl/scan/scan_lines.h>
#include <vsa_pcl/segmentation/planes/sample.h>

namespace vsa_pcl {
namespace {

Lists
linkSamples(const Scan& scan,
            const BoxTree& tree,
            const Indices& rows,
            double tolerance,
            const Neighbourhood& neighbourhood)
{
  if (scan.sensor == Sensor::spinning && neighbourhood.radius == 0 &&
      !neighbourhood.search)
    if (auto along_rings = findRingNeighbours(tree.points(),
                                              scan.viewpoint.position.cast<float>(),
                                              scan.viewpoint.axis,
                                              neighbourhood.count,
                                              static_cast<float>(tolerance)))
      return std::move(*along_rings);
  Lists neighbours = findNeighbours(tree, rows, neighbourhood);
  if (neighbourhood.radius == 0)
    linkScanLines(tree, tolerance, scan.scale.in_lines, neighbours);
  return neighbours;
}

} // namespace

Sample
takeSample(const Scan& scan, const PlanePlan& plan, const Neighbourhood& neighbourhood)
{
  const std::size_t count = (scan.rows.size() + plan.stride - 1) / plan.stride;
  Sample sample{{Points(count), Normals(count)}, {}, {}, {}};
  Indices rows(count);
  forEachIndex(count, [&](Index s) {
    rows[s] = scan.rows[s * plan.stride];
    sample.cloud.points[s] = scan.sites()[s * plan.stride];
    sample.cloud.normals[s] = scan.normalOf(s * plan.stride);
  });
  if (!plan.weights.empty())
    for (Index s = 0; s < count; ++s)
      sample.cloud.weights.push_back(plan.weights[s * plan.stride]);
  const BoxTree& tree =
      plan.stride > 1 ? sample.tree.emplace(sample.cloud.points) : scan.tree;
  sample.graph =
      symmetric(linkSamples(scan, tree, rows, plan.tolerance, neighbourhood));

  if (plan.stride > 1 && !plan.spans_gaps)
    sample.gaps
        .emplace(scan.tree, tree.points(), plan.stride, scan.scale.noise, sample.graph)
        .filter(sample.graph);
  return sample;
}

} // namespace vsa_pcl
