// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/stopwatch.h>
#include <tools/benchmark/methods.h>
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/scan/scan.h>

#include <pcl/segmentation/variational_shape_segmentation.h>

namespace vsa_pcl::benchmark {

Labels
labelsOf(const std::vector<pcl::PointIndices>& clusters, std::size_t size)
{
  Labels labels(size, unassigned);
  for (std::size_t c = 0; c < clusters.size(); ++c)
    for (const pcl::index_t i : clusters[c].indices)
      labels[i] = static_cast<Label>(c);
  return labels;
}

Run
runOurs(const PclCloud::Ptr& cloud,
        const Limits& limits,
        unsigned threads,
        std::optional<double> eta)
{
  pcl::VariationalShapeSegmentation<pcl::PointNormal> vsa;
  vsa.setInputCloud(cloud);
  vsa.setDistanceThreshold(limits.tolerance);
  vsa.setMinClusterSize(limits.min_size);
  vsa.setNumberOfThreads(threads);
  vsa.setMaxRegionError(eta);

  std::array<double, 3> stages{};
  std::size_t running = 0;
  cli::Stopwatch watch;
  vsa.setProgressCallback([&](pcl::vsa::Stage stage, double /*share*/) {
    stages.at(running) += watch.lap();
    running = static_cast<std::size_t>(stage);
    return true;
  });
  std::vector<pcl::PointIndices> clusters;
  vsa.extract(clusters);
  stages.at(running) += watch.lap();
  return {stages[0] + stages[1] + stages[2], labelsOf(clusters, cloud->size()), stages};
}

double
estimateOurNormals(PclCloud& cloud, unsigned neighbours)
{
  cli::Stopwatch watch;
  const Scan scan =
      makeScan({VectorView(cloud[0].data, cloud.size(), sizeof cloud[0])});
  Cloud sorted{scan.sites(), Normals(scan.rows.size(), Eigen::Vector3f::Zero())};
  estimateMissingNormals(sorted, buildGraph(scan.tree, scan.rows, {neighbours}));
  for (Index entry = 0; entry < scan.entryCount(); ++entry)
    cloud[scan.rowOf(entry)].getNormalVector3fMap() =
        sorted.normals[scan.siteOf(entry)];
  return watch.lap();
}

} // namespace vsa_pcl::benchmark
