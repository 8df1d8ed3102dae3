// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/stopwatch.h>
#include <tools/apps/synthetic/buildings.h>
#include <tools/benchmark/methods.h>
#include <tools/benchmark/stages.h>

#include <pcl/segmentation/variational_shape_segmentation.h>
#include <pcl/surface/proxy_mesher.h>

#include <cstdio>

namespace vsa_pcl::benchmark {
namespace {

using pcl::vsa::MeshMethod;

/// Segments the cloud into `regions` regions, or into an automatic number if that is 0,
/// and prints a row for each mesher.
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

/// Times a town of houses of all kinds. The spacing is in metres.
void
timeTown(int count, double spacing, int rounds)
{
  constexpr int models = 5 * synthetic::house_kinds;
  constexpr float pitch = 30;
  std::mt19937 random(1);
  std::vector<Points> houses;
  for (int model = 0; model < models; ++model) {
    const auto kind = static_cast<synthetic::HouseKind>(model % synthetic::house_kinds);
    houses.push_back(
        synthetic::flyOver(randomHouse(kind, random).shape, spacing, random)
            .cloud.points);
  }
  const auto cloud = pcl::make_shared<PclCloud>();
  const int across = static_cast<int>(std::ceil(std::sqrt(count)));
  for (int house = 0; house < count; ++house) {
    const Eigen::Vector3i lot(house % across, house / across, 0);
    for (const Eigen::Vector3f& point : houses[house % models]) {
      cloud->emplace_back();
      cloud->back().getVector3fMap() = point + pitch * lot.cast<float>();
    }
  }

  pcl::VariationalShapeSegmentation<pcl::PointNormal> vsa;
  vsa.setInputCloud(cloud);
  vsa.setViewPoint(0, 0, 1e5F);
  vsa.setDistanceThreshold(0.15);
  vsa.setMinClusterSize(10);
  std::vector<pcl::PointIndices> clusters;
  pcl::ProxyMesher<pcl::PointNormal> mesher;
  mesher.setMethod(MeshMethod::BUILDING);
  mesher.setGroundHeight(0);
  pcl::PolygonMesh mesh;
  // Silences the warning that some walls' regions get no face.
  pcl::console::setVerbosityLevel(pcl::console::L_ERROR);
  const Run run = medianOf(rounds, [&] {
    cli::Stopwatch watch;
    vsa.extract(clusters);
    mesher.setSegmentation(vsa);
    mesher.reconstruct(mesh);
    return Run{watch.lap(), {}, {}};
  });
  std::printf("%9d %9zu %8.3f %9zu %9zu\n",
              count,
              cloud->size(),
              run.seconds,
              mesher.getBuildings().size(),
              mesh.polygons.size());
}

} // namespace

void
timeTowns(int rounds)
{
  std::printf("\nTowns, segmented and meshed\n%9s %9s %8s %9s %9s\n",
              "houses",
              "points",
              "seconds",
              "solids",
              "polygons");
  constexpr double spacing = 0.4;
  timeTown(100, spacing, rounds);
  timeTown(100, spacing / std::sqrt(10), rounds);
  timeTown(1000, spacing, rounds);
}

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
}

} // namespace vsa_pcl::benchmark
