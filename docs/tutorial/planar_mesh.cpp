// SPDX-License-Identifier: BSD-3-Clause
#include <pcl/io/pcd_io.h>
#include <pcl/io/ply_io.h>
#include <pcl/segmentation/variational_shape_segmentation.h>
#include <pcl/surface/proxy_mesher.h>

#include <cstdio>
#include <random>

using Cloud = pcl::PointCloud<pcl::PointXYZ>;

// A box of 4 by 3 by 2 metres, scanned with 5 mm of noise.
void
scanBox(Cloud& cloud)
{
  std::mt19937 random(1);
  std::uniform_real_distribution<float> share(0, 1);
  std::normal_distribution<float> noise(0, 0.005F);
  const Eigen::Vector3f size(4, 3, 2);
  for (int face = 0; face < 6; ++face) {
    const int across = face / 2;
    for (int i = 0; i < 1000 * (face + 2); ++i) {
      Eigen::Vector3f point;
      for (int axis = 0; axis < 3; ++axis)
        point[axis] = size[axis] * (axis == across ? face % 2 : share(random));
      point[across] += noise(random);
      cloud.emplace_back(point.x(), point.y(), point.z());
    }
  }
}

int
main(int argc, char** argv) // NOLINT(bugprone-exception-escape)
{
  const auto cloud = pcl::make_shared<Cloud>();
  if (argc < 2)
    scanBox(*cloud);
  else if (pcl::io::loadPCDFile(argv[1], *cloud) != 0)
    return 1;

  pcl::VariationalShapeSegmentation<pcl::PointXYZ> vsa;
  vsa.setInputCloud(cloud);
  std::vector<pcl::PointIndices> clusters;
  vsa.extract(clusters);
  if (clusters.empty())
    return 1;
  std::printf("%zu regions\n", clusters.size());

  pcl::ProxyMesher<pcl::PointXYZ> mesher;
  mesher.setSegmentation(vsa);
  pcl::PolygonMesh mesh;
  mesher.reconstruct(mesh);
  if (mesh.polygons.empty())
    return 1;
  std::printf("%zu polygons on %zu vertices\n",
              mesh.polygons.size(),
              mesher.getVertices().size());

  for (const pcl::vsa::SegmentShape& shape : mesher.getSegmentShapes())
    std::printf("area %4.1f, slope %2.0f\n", shape.area, shape.slope);
  if (mesher.isClosed())
    std::printf("volume %.1f\n", mesher.getMeasures().volume);

  return pcl::io::savePCDFileBinary("regions.pcd", *vsa.getColoredCloud()) != 0 ||
         pcl::io::savePLYFile("mesh.ply", mesh) != 0;
}
