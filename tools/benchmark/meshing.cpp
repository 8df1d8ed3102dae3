// SPDX-License-Identifier: BSD-3-Clause
#include <tools/benchmark/methods.h>
#include <tools/benchmark/stages.h>
#include <tools/cli/stopwatch.h>

#include <pcl/segmentation/variational_shape_segmentation.h>
#include <pcl/surface/proxy_mesher.h>

#include <cstdio>

namespace vsa_pcl::benchmark {
namespace {

using pcl::vsa::MeshMethod;

/// Segments the cloud into so many regions, or as it likes with 0, and prints a row for
/// each mesher.
void
timeMeshers(const char* name, const PclCloud::Ptr& cloud, unsigned regions, int rounds)
{
  pcl::VariationalShapeSegmentation<pcl::PointNormal> vsa;
  vsa.setInputCloud(cloud);
  vsa.setNumberOfRegions(regions);
  std::vector<pcl::PointIndices> clusters;
  vsa.extract(clusters);

  pcl::ProxyMesher<pcl::PointNormal> mesher;
  mesher.setSegmentation(vsa);
  for (const MeshMethod method : {MeshMethod::SOLID, MeshMethod::SURFACE}) {
    mesher.setMethod(method);
    pcl::PolygonMesh mesh;
    const Run run = medianOf(rounds, [&] {
      cli::Stopwatch watch;
      mesher.reconstruct(mesh);
      return Run{watch.lap(), {}, {}};
    });
    std::printf("%-12s %-8s %8zu %8.3f %9zu %9zu\n",
                name,
                method == MeshMethod::SOLID ? "solid" : "surface",
                clusters.size(),
                run.seconds,
                mesh.polygons.size(),
                mesher.getVertices().size());
  }
}

} // namespace

void
timeMeshing(std::size_t count, int rounds)
{
  std::printf("\nMeshes of %zu points\n%-21s %8s %8s %9s %9s\n",
              count,
              "",
              "regions",
              "seconds",
              "polygons",
              "vertices");
  timeMeshers("the scene", makeScene(count), 0, rounds);
  for (const unsigned regions : {100, 1000})
    timeMeshers("a ball", makeBall(count), regions, rounds);
  for (const unsigned regions : {100, 1000})
    timeMeshers("blocks", makeBlocks(count, regions), 0, rounds);
}

} // namespace vsa_pcl::benchmark
