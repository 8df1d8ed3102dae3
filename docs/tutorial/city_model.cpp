// SPDX-License-Identifier: BSD-3-Clause
#include <pcl/io/vsa_io.h>

int
main(int argc, char** argv)
{
  if (argc != 3) {
    PCL_ERROR("Usage: city_model TILE.las OUTPUT.city.json\n");
    return 2;
  }
  const auto cloud = pcl::make_shared<pcl::PointCloud<pcl::PointXYZ>>();
  pcl::vsa::CloudInfo info; // The origin, units, coordinate system and classes
  if (pcl::vsa::loadCloud(argv[1], *cloud, info) != 0)
    return 1;

  pcl::VariationalShapeSegmentation<pcl::PointXYZ> vsa;
  vsa.setInputCloud(cloud);
  vsa.setCloudInfo(info);
  vsa.setForBuildings(true);
  std::vector<pcl::PointIndices> roofs;
  vsa.extract(roofs);

  pcl::ProxyMesher<pcl::PointXYZ> mesher;
  mesher.setSegmentation(vsa);
  mesher.setMethod(pcl::vsa::MeshMethod::BUILDING);
  pcl::PolygonMesh mesh;
  mesher.reconstruct(mesh);
  return pcl::vsa::saveMesh(argv[2], mesher, info) == 0 ? 0 : 1;
}
