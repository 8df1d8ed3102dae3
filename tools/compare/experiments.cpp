// SPDX-License-Identifier: BSD-3-Clause
#include <tools/compare/experiments.h>
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/search/tree_search.h>
#include <vsa_pcl/segmentation/segmentation.h>

namespace vsa_pcl::compare {
namespace {

Cloud
inUnitCube(const CloudView& vertices)
{
  Cloud cloud;
  Eigen::AlignedBox3f box;
  for (Index i = 0; i < vertices.points.size(); ++i)
    if (const Eigen::Vector3f normal = givenNormal(vertices.normals, i);
        isValid(vertices.points[i]) && !isMissing(normal)) {
      cloud.points.push_back(vertices.points[i]);
      cloud.normals.push_back(normal);
      box.extend(vertices.points[i]);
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
               const CloudView& vertices,
               const GrowingSettings& growing,
               double global_eta)
{
  const Cloud cloud = inUnitCube(vertices);
  const CloudView view{cloud.points, cloud.normals};
  const auto run = [&](std::optional<double> eta, std::size_t seed_count) {
    Settings settings;
    settings.paper.max_error = eta;
    settings.paper.seed_count = static_cast<int>(seed_count);
    settings.paper.classical = !eta;
    TreeSearch search;
    return scoreAsPaper(view, segment(view, settings, search).labels);
  };
  const PaperScore pcl = scoreAsPaper(
      view, growRegions(Subject(view, Eigen::Vector3f::Zero()), growing).labels);
  const std::size_t regions = pcl.sizes.size();
  return {input,
          {pcl, run({}, regions), run(pcl.l21 / regions, 0), run(global_eta, 0)}};
}

} // namespace vsa_pcl::compare
