// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/compare/experiments.h>
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/vsa.h>

namespace vsa_pcl::compare {
namespace {

Cloud
inUnitCube(const Scan& vertices)
{
  Cloud cloud;
  Eigen::AlignedBox3f box;
  for (const Index entry : vertices.entriesOfRows())
    if (entry != no_index && !isMissing(vertices.normalOf(entry))) {
      cloud.points.push_back(vertices.sites()[vertices.siteOf(entry)]);
      cloud.normals.push_back(vertices.normalOf(entry));
      box.extend(cloud.points.back());
    }
  require(!cloud.points.empty() && box.sizes().maxCoeff() > 0,
          "-paper needs a mesh, or a cloud with normals");
  for (Eigen::Vector3f& point : cloud.points)
    point = (point - box.min()) / box.sizes().maxCoeff();
  return cloud;
}

} // namespace

Experiments
runExperiments(const std::string& input,
               const Scan& vertices,
               const GrowingSettings& growing,
               double global_eta)
{
  const Cloud cloud = inUnitCube(vertices);
  const ScanView view{cloud.points, cloud.normals};
  Context context;
  const Scan scan = prepare(view, context);
  const auto run = [&](std::optional<double> eta, std::size_t seed_count) {
    Settings settings;
    settings.paper.max_error = eta;
    settings.paper.seed_count = static_cast<int>(seed_count);
    settings.paper.classical = !eta;
    return scoreAsPaper(cloud, segment(scan, settings, context).labels);
  };
  const PaperScore pcl =
      scoreAsPaper(cloud, growRegions(Subject(view), growing).labels);
  const std::size_t regions = pcl.sizes.size();
  return {input,
          {pcl, run({}, regions), run(pcl.l21 / regions, 0), run(global_eta, 0)}};
}

} // namespace vsa_pcl::compare
