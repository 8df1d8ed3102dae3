// SPDX-License-Identifier: BSD-3-Clause
#include <test/pcl/helpers.h>

#include <pcl/conversions.h>
#include <pcl/surface/proxy_mesher.h>

namespace vsa_pcl::test {
namespace {

using ::testing::HasSubstr;
using Mesher = pcl::ProxyMesher<pcl::PointNormal>;

template <typename PointT>
void
expectCube(pcl::vsa::MeshMethod method)
{
  const Scan cube = cubeScan();
  const auto cloud = toPcl<PointT>(cube.cloud);
  pcl::ProxyMesher<PointT> mesher;
  mesher.setInputCloud(cloud);
  mesher.setSegments(clustersOf(cube.faces));
  mesher.setMethod(method);
  pcl::PolygonMesh mesh;
  static_cast<pcl::PCLSurfaceBase<PointT>&>(mesher).reconstruct(mesh);
  EXPECT_EQ(mesh.header, cloud->header);
  EXPECT_EQ(mesh.polygons.size(), 6U);
  EXPECT_TRUE(mesher.isClosed());
  pcl::PointCloud<pcl::PointXYZ> vertices;
  pcl::fromPCLPointCloud2(mesh.cloud, vertices);
  ASSERT_EQ(vertices.size(), 8U);
  for (const pcl::PointXYZ& vertex : vertices)
    EXPECT_LT((vertex.getArray3fMap().abs() - 0.5F).abs().maxCoeff(), 0.002F);

  pcl::PointCloud<PointT> points;
  std::vector<pcl::Vertices> polygons;
  mesher.reconstruct(points, polygons);
  ASSERT_EQ(points.size(), 8U);
  EXPECT_EQ(points.header, cloud->header);
  EXPECT_EQ(points[7].z, vertices[7].z);
  EXPECT_EQ(polygons.at(5).vertices, mesh.polygons.at(5).vertices);
}

TEST(ProxyMesher, IsPrecompiledForTheUsualTypes)
{
  using pcl::vsa::MeshMethod;
  expectCube<pcl::PointXYZ>(MeshMethod::AUTO);
  expectCube<pcl::PointXYZI>(MeshMethod::INTERSECTION);
  expectCube<pcl::PointXYZRGB>(MeshMethod::OPTIMIZATION);
  expectCube<pcl::PointXYZRGBA>(MeshMethod::AUTO);
  expectCube<pcl::PointNormal>(MeshMethod::INTERSECTION);
  expectCube<pcl::PointXYZINormal>(MeshMethod::OPTIMIZATION);
  expectCube<pcl::PointXYZRGBNormal>(MeshMethod::AUTO);
}

TEST(ProxyMesher, PassesOverEmptyTinyAndRepeatedSegments)
{
  const Scan cube = cubeScan();
  std::vector<pcl::PointIndices> segments = clustersOf(cube.faces);
  segments.push_back(segments[0]);
  segments.insert(segments.begin(), 2, {});
  segments[1].indices = {0};
  pcl::ProxyMesher<pcl::PointXYZ> mesher;
  mesher.setInputCloud(toPcl<pcl::PointXYZ>(cube.cloud));
  mesher.setSegments(segments);
  pcl::PolygonMesh mesh;
  mesher.reconstruct(mesh);
  EXPECT_TRUE(mesher.isClosed());
  EXPECT_EQ(mesher.getPolygonSegments(), (pcl::Indices{2, 3, 4, 5, 6, 7}));
}

TEST(ProxyMesher, NamesTheCauseOfMisuseAndGivesNothing)
{
  const Scan cube = cubeScan();
  const std::vector<pcl::PointIndices> segments = clustersOf(cube.faces);
  pcl::PointIndices outside;
  outside.indices = {3000};
  const std::vector<std::pair<std::string, std::function<void(Mesher&)>>> cases{
      {"No input cloud", [](auto& m) { m.setInputCloud(nullptr); }},
      {"cloud is empty",
       [](auto& m) {
         m.setInputCloud(pcl::make_shared<pcl::PointCloud<pcl::PointNormal>>());
       }},
      {"no segments", [](auto& m) { m.setSegments({}); }},
      {"index 3000 is out of range", [&](auto& m) { m.setSegments({outside}); }},
      {"no face",
       [&](auto& m) {
         m.setSegments({segments[0], segments[1]});
       }},
      {"no face", [&](auto& m) { m.setSegments({pcl::PointIndices()}); }},
      {"normal weight", [](auto& m) { m.setNormalWeight(-1); }},
      {"neighbours", [](auto& m) { m.setNumberOfNeighbours(0); }}};
  for (const auto& [cause, misuse] : cases) {
    Mesher mesher;
    mesher.setInputCloud(toPcl<pcl::PointNormal>(cube.cloud));
    mesher.setSegments(segments);
    pcl::PolygonMesh mesh;
    mesher.reconstruct(mesh);
    misuse(mesher);
    const std::string message = messagesOf([&] { mesher.reconstruct(mesh); });
    EXPECT_THAT(message, HasSubstr("[pcl::ProxyMesher::reconstruct] "));
    EXPECT_THAT(message, HasSubstr(cause));
    EXPECT_TRUE(mesh.polygons.empty() && mesh.cloud.data.empty() && !mesher.isClosed());
  }
}

} // namespace
} // namespace vsa_pcl::test
