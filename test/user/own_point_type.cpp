// SPDX-License-Identifier: BSD-3-Clause
#define PCL_NO_PRECOMPILE
#include <pcl/search/box_tree.h>
#include <pcl/segmentation/variational_shape_segmentation.h>
#include <pcl/surface/proxy_mesher.h>

#include <iostream>
#include <random>

/// Not padded and not aligned, unlike PCL's own.
struct TimedPoint {
  double time;
  float z;
  float x;
  float y;

#if PCL_VERSION_COMPARE(>=, 1, 14, 0) // PCL's own SurfaceReconstruction needs it
  Eigen::Vector3f
  getVector3fMap() const
  {
    return {x, y, z};
  }
#endif
};

// NOLINTNEXTLINE
POINT_CLOUD_REGISTER_POINT_STRUCT(
    TimedPoint, (double, time, time)(float, z, z)(float, x, x)(float, y, y))

/// Segments and meshes a cube, and fails unless that gives the cube.
int
main() // NOLINT(bugprone-exception-escape)
{
  const auto cloud = pcl::make_shared<pcl::PointCloud<TimedPoint>>();
  std::mt19937 random(1);
  std::uniform_real_distribution<float> share(0, 1);
  for (int i = 0; i < 3000; ++i) {
    std::array<float, 3> at{share(random), share(random), share(random)};
    at[i % 3] = i % 2 + 0.002F * share(random);
    cloud->push_back({0.1 * i, at[2], at[0], at[1]});
  }

  pcl::VariationalShapeSegmentation<TimedPoint> vsa;
  vsa.setInputCloud(cloud);
  vsa.setSearchMethod(pcl::make_shared<pcl::search::BoxTree<TimedPoint>>());
  std::vector<pcl::PointIndices> clusters;
  vsa.extract(clusters);

  pcl::ProxyMesher<TimedPoint> mesher;
  mesher.setInputCloud(cloud);
  mesher.setSegments(clusters);
  pcl::PolygonMesh mesh;
  mesher.reconstruct(mesh);

  const double volume = mesher.getMeasures().volume;
  std::cout << clusters.size() << " regions, " << mesh.polygons.size()
            << " polygons, volume " << volume << '\n';
  const bool is_cube = clusters.size() == 6 && mesh.polygons.size() == 6 &&
                       std::abs(volume - 1) < 0.01 &&
                       vsa.getLabeledCloud()->back().z == cloud->back().z;
  return is_cube ? 0 : 1;
}
