// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/stopwatch.h>
#include <tools/benchmark/methods.h>
#include <tools/benchmark/stages.h>
#include <vsa_pcl/base/quantile.h>

#include <pcl/segmentation/proxy_tracker.h>
#include <pcl/segmentation/variational_shape_segmentation.h>
#include <pcl/surface/proxy_mesher.h>

#include <cstdio>

namespace vsa_pcl::benchmark {
namespace {

/// Times one object that repeatedly segments the same cloud, with no normals and
/// no settings.
template <typename Peer>
void
timeSensor(const char* name,
           const PclCloud::Ptr& cloud,
           int rounds,
           const char* peer_name,
           const Peer& peer)
{
  pcl::VariationalShapeSegmentation<pcl::PointNormal> vsa;
  std::vector<pcl::PointIndices> clusters;
  const auto ours = [&] {
    cli::Stopwatch watch;
    vsa.setInputCloud(cloud);
    vsa.extract(clusters);
    return Run{watch.lap(), {}, {}};
  };
  const double first = ours().seconds;
  const double later = medianOf(rounds, ours).seconds;
  pcl::ProxyMesher<pcl::PointNormal> mesher;
  mesher.setMethod(pcl::vsa::MeshMethod::SURFACE);
  mesher.setSegmentation(vsa);
  const double meshing = medianOf(rounds, [&] {
                           cli::Stopwatch watch;
                           pcl::PolygonMesh mesh;
                           mesher.reconstruct(mesh);
                           return Run{watch.lap(), {}, {}};
                         }).seconds;
  // Plain and tracked runs take turns, so that a drift of the machine affects both.
  pcl::ProxyTracker tracker;
  constexpr int scans = 31;
  std::vector<double> ratios(scans);
  for (double& ratio : ratios) {
    const double plain = ours().seconds;
    cli::Stopwatch watch;
    tracker.warmStart(vsa, Eigen::Affine3d::Identity());
    vsa.extract(clusters);
    tracker.update(vsa, Eigen::Affine3d::Identity());
    ratio = watch.lap() / plain;
  }
  const double theirs = medianOf(rounds, peer).seconds;
  std::printf("%-8s %8zu %8zu %8.4f %8.4f %8.4f %+7.0f%% %8.3f %9.1f  %s\n",
              name,
              cloud->size(),
              clusters.size(),
              first,
              later,
              meshing,
              100 * (quantile(ratios, 0.5) - 1),
              theirs,
              theirs / later,
              peer_name);
}

} // namespace

void
timeSensors(int rounds)
{
  std::printf("\nSensors, in seconds, with no normals and no settings\n%-8s %8s %8s "
              "%8s %8s %8s %8s %8s %9s\n",
              "",
              "points",
              "regions",
              "first",
              "later",
              "surface",
              "tracking",
              "peer",
              "speed-up");
  const PclCloud::Ptr frame = makeFrame();
  timeSensor("a frame",
             frame,
             rounds,
             "pcl::OrganizedMultiPlaneSegmentation and its normals",
             [&] { return runOrganized(*frame); });
  for (const auto& named :
       {std::pair("a sweep", makeSweep()), {"a town", makeTown()}}) {
    constexpr unsigned neighbours = 20;
    constexpr unsigned min_size = 50;
    const PclCloud::Ptr with_normals = named.second->makeShared();
    estimatePclNormals(with_normals, neighbours);
    timeSensor(named.first,
               named.second,
               rounds,
               "pcl::RegionGrowing, given its normals",
               [&] {
                 return runRegionGrowing(with_normals, {0, min_size});
               });
  }
}

} // namespace vsa_pcl::benchmark
