// SPDX-License-Identifier: BSD-3-Clause
#define PCL_NO_PRECOMPILE
#include <test/pcl/helpers.h>

#include <pcl/segmentation/variational_shape_segmentation.h>
#include <pcl/surface/proxy_mesher.h>

/// Not padded and not aligned, unlike PCL's own.
struct TimedPoint {
  double time;
  float z;
  float x;
  float y;
};

// NOLINTNEXTLINE
POINT_CLOUD_REGISTER_POINT_STRUCT(
    TimedPoint, (double, time, time)(float, z, z)(float, x, x)(float, y, y))

namespace vsa_pcl::test {
namespace {

TEST(OwnPointType, IsSegmentedAndMeshed)
{
  const Scan cube = cubeScan();
  const auto cloud = toPcl<TimedPoint>(cube.cloud);
  pcl::VariationalShapeSegmentation<TimedPoint> vsa;
  vsa.setInputCloud(cloud);
  std::vector<pcl::PointIndices> clusters;
  vsa.extract(clusters);
  EXPECT_TRUE(findsTheFaces(cube, labelsOf(clusters, cloud->size())));
  EXPECT_EQ(vsa.getLabeledCloud()->back().z, cloud->back().z);

  pcl::ProxyMesher<TimedPoint> mesher;
  mesher.setInputCloud(cloud);
  mesher.setSegments(clusters);
  pcl::PolygonMesh mesh;
  mesher.reconstruct(mesh);
  EXPECT_EQ(mesh.polygons.size(), 6U);
  EXPECT_TRUE(mesher.isClosed());
}

} // namespace
} // namespace vsa_pcl::test
