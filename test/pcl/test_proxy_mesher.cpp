// SPDX-License-Identifier: BSD-3-Clause
#include <test/pcl/helpers.h>
#include <tools/apps/synthetic/objects.h>

#include <pcl/common/io.h>
#include <pcl/conversions.h>
#include <pcl/segmentation/region_growing.h>
#include <pcl/surface/proxy_mesher.h>

namespace vsa_pcl::test {
namespace {

using ::testing::HasSubstr;
using Mesher = pcl::ProxyMesher<pcl::PointNormal>;

template <typename PointT>
void
expectCube(pcl::vsa::MeshMethod method)
{
  const Sampling cube = cubeScan();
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

TEST(ProxyMesher, MeasuresACartonOnAFloor)
{
  std::mt19937 random(1);
  const Eigen::Affine3d camera = lookFrom({0, -0.9, 0.8}, {0, 0, 0});
  const Sampling frame =
      viewShapes({squareFloor(3), carton({0.3, 0.2, 0.15}, {0, 0, 0}, 30)},
                 camera,
                 DepthNoise::white,
                 random);
  const auto cloud = toPcl<pcl::PointXYZ>(frame.cloud);
  pcl::VariationalShapeSegmentation<pcl::PointXYZ> vsa;
  vsa.setInputCloud(cloud);
  std::vector<pcl::PointIndices> clusters;
  vsa.extract(clusters);
  pcl::ProxyMesher<pcl::PointXYZ> mesher;
  mesher.setSegmentation(vsa);
  mesher.setMethod(pcl::vsa::MeshMethod::OBJECTS);
  pcl::PolygonMesh mesh;
  EXPECT_EQ(messagesOf([&] { mesher.reconstruct(mesh); }), "");

  const pcl::vsa::Object object = mesher.getObjects().at(0);
  EXPECT_EQ(object.shape, pcl::vsa::ObjectShape::BOX);
  EXPECT_LT((object.box.size - Eigen::Vector3d(0.3, 0.2, 0.15)).norm(), 0.005);
  EXPECT_LT((object.box.centre - camera * Eigen::Vector3d(0, 0, 0.075)).norm(), 0.003);
  EXPECT_GT(frame.faces[object.indices.at(object.indices.size() / 2)], 0);
  const pcl::vsa::Support support = mesher.getSupports().at(object.support);
  EXPECT_TRUE(support.is_floor);
  EXPECT_NEAR(support.plane[3], 0.8, 0.002);
  EXPECT_EQ(vsa.getProxies()[support.segments.back()].plane_group, 0);
  EXPECT_EQ(mesher.getEdges().size(), 3U);
  EXPECT_GT(mesher.getMeasures().unsupported, 0.3);

  const pcl::index_t index = clusters[1].indices[0];
  const pcl::vsa::Proxy& proxy = vsa.getProxies()[1];
  EXPECT_NEAR(vsa.getDistances().at(index),
              proxy.normal.dot((*cloud)[index].getVector3fMap().cast<double>()) +
                  proxy.offset,
              1e-6);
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

TEST(ProxyMesher, MeasuresSlopesFromItsOwnUpDirectionOrTheSegmenters)
{
  const Sampling cube = cubeScan();
  const auto cloud = toPcl<pcl::PointNormal>(cube.cloud);
  const auto expect_slopes = [](Mesher& mesher) {
    pcl::PolygonMesh mesh;
    mesher.reconstruct(mesh);
    ASSERT_EQ(mesher.getSegmentShapes().size(), 6U);
    for (const pcl::vsa::SegmentShape& shape : mesher.getSegmentShapes())
      EXPECT_NEAR(shape.slope, std::abs(shape.normal.z()) > 0.5 ? 90 : 45, 0.2);
  };
  Mesher mesher;
  mesher.setInputCloud(cloud);
  mesher.setSegments(clustersOf(cube.faces));
  mesher.setUpDirection(1, 1, 0);
  expect_slopes(mesher);

  pcl::VariationalShapeSegmentation<pcl::PointNormal> vsa;
  vsa.setInputCloud(cloud);
  vsa.setUpDirection(2, 2, 0);
  std::vector<pcl::PointIndices> clusters;
  vsa.extract(clusters);
  Mesher other;
  for (Mesher* one : {&mesher, &other}) {
    one->setSegmentation(vsa);
    expect_slopes(*one);
  }
  other.setUpDirection(0, 0, 1);
  pcl::PolygonMesh mesh;
  EXPECT_THAT(messagesOf([&] { other.reconstruct(mesh); }),
              HasSubstr("another up direction"));
}

TEST(ProxyMesher, GivesRegularFacesIfItOrTheSegmenterIsAsked)
{
  pcl::VariationalShapeSegmentation<pcl::PointNormal> vsa;
  std::mt19937 random(1);
  vsa.setInputCloud(
      toPcl<pcl::PointNormal>(scan(box({1, 1, 1}), 6000, 0.002, random).cloud));
  for (const int asked : {0, 1, 2}) {
    Mesher mesher;
    vsa.setRegularization(asked == 1);
    mesher.setRegularization(asked == 2);
    std::vector<pcl::PointIndices> clusters;
    vsa.extract(clusters);
    mesher.setSegmentation(vsa);
    pcl::PolygonMesh mesh;
    mesher.reconstruct(mesh);
    ASSERT_EQ(mesh.polygons.size(), 6U);
    const auto isExact = [](const auto& planes) {
      return std::all_of(planes.begin(), planes.end(), [&](const auto& plane) {
        return plane.normal.cross(planes[0].normal).norm() *
                   std::abs(plane.normal.dot(planes[0].normal)) <
               1e-12;
      });
    };
    EXPECT_EQ(isExact(vsa.getProxies()), vsa.getRegularization());
    EXPECT_EQ(isExact(mesher.getSegmentShapes()),
              vsa.getRegularization() || mesher.getRegularization());
  }
  vsa.setRegularization(true);
  vsa.setMaxRegionError(10);
  std::vector<pcl::PointIndices> clusters;
  EXPECT_THAT(messagesOf([&] { vsa.extract(clusters); }), HasSubstr("made regular"));
}

TEST(ProxyMesher, PassesOverEmptyTinyAndRepeatedSegments)
{
  const Sampling cube = cubeScan();
  std::vector<pcl::PointIndices> segments = clustersOf(cube.faces);
  segments.push_back(segments[0]);
  segments.insert(segments.begin(), 2, {});
  segments[1].indices = {0};
  pcl::ProxyMesher<pcl::PointXYZ> mesher;
  mesher.setInputCloud(toPcl<pcl::PointXYZ>(cube.cloud));
  mesher.setSegments(segments);
  pcl::PolygonMesh mesh;
  EXPECT_THAT(messagesOf([&] { mesher.reconstruct(mesh); }),
              HasSubstr("lacks region 1, since"));
  EXPECT_TRUE(mesher.isClosed());
  EXPECT_EQ(mesher.getPolygonSegments(), (pcl::Indices{2, 3, 4, 5, 6, 7}));
  const std::vector<pcl::vsa::SegmentShape> shapes = mesher.getSegmentShapes();
  ASSERT_EQ(shapes.size(), segments.size());
  for (std::size_t s = 0; s < shapes.size(); ++s)
    EXPECT_NEAR(shapes[s].area, s >= 2 && s <= 7 ? 1 : 0, 0.01);
}

TEST(ProxyMesher, SaysWhatItChoseAndMeasuresTheMesh)
{
  const Sampling cube = cubeScan();
  std::vector<pcl::PointIndices> segments = clustersOf(cube.faces);
  Mesher mesher;
  mesher.setInputCloud(toPcl<pcl::PointNormal>(cube.cloud));
  mesher.setSegments(segments);
  mesher.setTriangulation(true);
  pcl::PolygonMesh mesh;
  mesher.reconstruct(mesh);
  EXPECT_EQ(mesher.getUsedMethod(), pcl::vsa::MeshMethod::SOLID);
  EXPECT_THAT(mesher.getMethodReason(), HasSubstr("closed object"));
  EXPECT_GT(mesher.getUsedDistanceThreshold(), 0);
  EXPECT_EQ(mesh.polygons.size(), 12U);
  EXPECT_NEAR(mesher.getMeasures().volume, 1, 0.002);
  EXPECT_NEAR(mesher.getMeasures().area, 6, 0.01);
  EXPECT_LT(mesher.getMeasures().mean_distance, 0.002);

  mesher.setTriangulation(false);
  mesher.setIndices(pcl::make_shared<pcl::Indices>(segments[0].indices));
  mesher.reconstruct(mesh);
  EXPECT_EQ(mesher.getUsedMethod(), pcl::vsa::MeshMethod::SURFACE);
  EXPECT_THAT(mesher.getMethodReason(), HasSubstr("open"));
  EXPECT_EQ(mesh.polygons.size(), 1U);
  EXPECT_EQ(mesher.getMeasures().volume, 0);
}

TEST(ProxyMesher, TakesASegmentersWholeResult)
{
  // A house on a map, whose floats are 3 cm apart there.
  std::mt19937 random(1);
  Sampling house = scan(gabledHouse(12, 8, 5, 8), 4000, 0.03, random);
  house.transform(Eigen::Affine3d(Eigen::Translation3d(300000, 400000, 300)));
  const auto cloud = toPcl<pcl::PointXYZ>(house.cloud);
  pcl::ProxyMesher<pcl::PointXYZ> mesher;
  std::vector<pcl::vsa::Proxy> proxies;
  std::vector<pcl::PointIndices> clusters;
  {
    pcl::VariationalShapeSegmentation<pcl::PointXYZ> vsa;
    vsa.setInputCloud(cloud);
    vsa.setDistanceThreshold(0.15);
    vsa.extract(clusters);
    proxies = vsa.getProxies();
    mesher.setSegmentation(vsa);
  }
  cloud->clear();
  pcl::PolygonMesh mesh;
  mesher.reconstruct(mesh);
  EXPECT_EQ(mesh.header, cloud->header);
  EXPECT_EQ(mesher.getSegments().size(), 6U);
  EXPECT_NEAR(mesher.getUsedDistanceThreshold(), 0.15, 1e-9);
  const std::vector<pcl::vsa::SegmentShape> shapes = mesher.getSegmentShapes();
  ASSERT_EQ(shapes.size(), 6U);
  for (std::size_t s = 0; s < 6; ++s) {
    const pcl::Indices& indices = clusters[s].indices;
    EXPECT_GT(shapes[s].normal.dot(proxies[s].normal), 0.9999);
    EXPECT_GT(std::count_if(indices.begin(),
                            indices.end(),
                            [&](pcl::index_t i) {
                              return proxies[s].normal.dot(
                                         house.cloud.normals[i].cast<double>()) > 0.99;
                            }),
              0.9 * indices.size());
  }

  mesher.setInputCloud(toPcl<pcl::PointXYZ>(house.cloud));
  mesher.setIndices(pcl::make_shared<pcl::Indices>(clusters[0].indices));
  mesher.reconstruct(mesh);
  EXPECT_EQ(mesher.getPolygonSegments(), pcl::Indices{0});
}

TEST(ProxyMesher, ReportsProgressAndCancels)
{
  const Sampling cube = cubeScan();
  Mesher mesher;
  mesher.setInputCloud(toPcl<pcl::PointNormal>(cube.cloud));
  mesher.setSegments(clustersOf(cube.faces));
  pcl::PolygonMesh mesh;
  for (const double last : {1.0, 0.5}) {
    mesher.setProgressCallback([=](pcl::vsa::Stage stage, double share) {
      return stage != pcl::vsa::Stage::MESH || share <= last;
    });
    EXPECT_EQ(messagesOf([&] { mesher.reconstruct(mesh); }), "");
    EXPECT_EQ(mesh.polygons.size(), last == 1 ? 6U : 0U);
  }
}

TEST(ProxyMesher, GivesALidNoSegment)
{
  Sampling cube = cubeScan();
  std::vector<pcl::PointIndices> segments = clustersOf(cube.faces);
  for (const pcl::index_t i : segments.back().indices)
    cube.cloud.points[i].setConstant(std::numeric_limits<float>::quiet_NaN());
  Mesher mesher;
  mesher.setInputCloud(toPcl<pcl::PointNormal>(cube.cloud));
  mesher.setSegments(segments);
  mesher.setMethod(pcl::vsa::MeshMethod::SOLID);
  pcl::PolygonMesh mesh;
  mesher.reconstruct(mesh);
  EXPECT_THAT(mesher.getPolygonSegments(),
              ::testing::UnorderedElementsAre(0, 1, 2, 3, 4, pcl::UNAVAILABLE));
  EXPECT_TRUE(mesher.getCrackPolygons().empty());
}

TEST(ProxyMesher, GivesEachPolygonOfASurfaceASegment)
{
  // Terraces whose steps are too low to be faces leave cracks between them.
  std::mt19937 random(1);
  Shape terraces;
  for (int step = 0; step < 4; ++step)
    terraces.push_back({rectangle({1.0 * step, 0, 0.02 * step}, {1, 0, 0}, {0, 2, 0})});
  const Sampling ground = scan(terraces, 12000, 0.001, random);
  Mesher mesher;
  mesher.setInputCloud(toPcl<pcl::PointNormal>(ground.cloud));
  mesher.setSegments(clustersOf(ground.faces));
  mesher.setDistanceThreshold(0.01);
  for (const bool as_triangles : {false, true}) {
    mesher.setTriangulation(as_triangles);
    pcl::PolygonMesh mesh;
    mesher.reconstruct(mesh);
    ASSERT_EQ(mesher.getUsedMethod(), pcl::vsa::MeshMethod::SURFACE);
    const pcl::Indices segments = mesher.getPolygonSegments();
    const pcl::Indices cracks = mesher.getCrackPolygons();
    ASSERT_EQ(segments.size(), mesh.polygons.size());
    ASSERT_GE(cracks.size(), 3U);
    for (std::size_t p = 0; p < segments.size(); ++p) {
      double low = 1;
      double high = -1;
      for (const pcl::index_t vertex : mesh.polygons[p].vertices) {
        const double above = mesher.getVertices()[vertex].z() - 0.02 * segments[p];
        low = std::min(low, std::abs(above));
        high = std::max(high, std::abs(above));
      }
      EXPECT_LT(low, 0.003) << "It does not touch its segment";
      EXPECT_EQ(high > 0.01,
                std::binary_search(
                    cracks.begin(), cracks.end(), static_cast<pcl::index_t>(p)));
    }
  }
}

TEST(ProxyMesher, GivesPlanarRegions)
{
  const Sampling cube = cubeScan();
  std::vector<pcl::PointIndices> segments = clustersOf(cube.faces);
  segments.emplace_back();
  Mesher mesher;
  mesher.setInputCloud(toPcl<pcl::PointNormal>(cube.cloud));
  mesher.setSegments(segments);
  pcl::PolygonMesh mesh;
  mesher.reconstruct(mesh);
  const auto regions = mesher.getPlanarRegions();
  ASSERT_EQ(regions.size(), 7U);
  EXPECT_TRUE(regions[6].getContour().empty());
  for (std::size_t s = 0; s < 6; ++s) {
    const Eigen::Vector3f normal = cube.cloud.normals[segments[s].indices[0]];
    EXPECT_EQ(regions[s].getCount(), segments[s].indices.size());
    EXPECT_LT((regions[s].getCentroid() - normal / 2).norm(), 0.06);
    EXPECT_NEAR(regions[s].getCovariance().trace(), 1.0 / 6, 0.02);
    EXPECT_LT((regions[s].getCoefficients().head<3>() - normal).norm(), 0.002);
    EXPECT_NEAR(regions[s].getCoefficients()[3], -0.5, 0.002);
    ASSERT_EQ(regions[s].getContour().size(), 4U);
    for (const pcl::PointNormal& corner : regions[s].getContour())
      EXPECT_NEAR(corner.getVector3fMap().dot(normal), 0.5, 0.002);
  }
}

TEST(ProxyMesher, MeshesTheClustersOfRegionGrowing)
{
  // At its defaults, it takes the whole side of a drum for one cluster.
  std::mt19937 random(1);
  Polygon corners;
  for (int k = 0; k < 40; ++k)
    for (const double z : {0, 1})
      corners.emplace_back(std::cos(k * M_PI / 20), std::sin(k * M_PI / 20), z);
  const auto cloud =
      toPcl<pcl::PointNormal>(scan(convexHull(corners), 20000, 0.001, random).cloud);
  const auto normals = pcl::make_shared<pcl::PointCloud<pcl::Normal>>();
  pcl::copyPointCloud(*cloud, *normals);
  pcl::RegionGrowing<pcl::PointNormal, pcl::Normal> growing;
  growing.setInputCloud(cloud);
  growing.setInputNormals(normals);
  std::vector<pcl::PointIndices> clusters;
  growing.extract(clusters);
  ASSERT_EQ(clusters.size(), 3U);

  Mesher mesher;
  mesher.setInputCloud(cloud);
  mesher.setSegments(clusters);
  pcl::PolygonMesh mesh;
  mesher.reconstruct(mesh);
  EXPECT_TRUE(mesher.isClosed());
  EXPECT_NEAR(mesher.getMeasures().volume, M_PI, 0.04);
}

TEST(ProxyMesher, NamesTheCauseOfMisuseAndGivesNothing)
{
  const Sampling cube = cubeScan();
  const std::vector<pcl::PointIndices> segments = clustersOf(cube.faces);
  pcl::PointIndices outside;
  outside.indices = {3000};
  const std::vector<std::pair<std::string, std::function<void(Mesher&)>>> cases{
      {"No input cloud", [](auto& m) { m.setInputCloud(nullptr); }},
      {"cloud is empty",
       [](auto& m) {
         m.setInputCloud(pcl::make_shared<pcl::PointCloud<pcl::PointNormal>>());
       }},
      {"Call its extract",
       [](auto& m) {
         m.setSegmentation(pcl::VariationalShapeSegmentation<pcl::PointNormal>());
       }},
      {"no segments", [](auto& m) { m.setSegments({}); }},
      {"index 3000 is out of range", [&](auto& m) { m.setSegments({outside}); }},
      {"no face",
       [&](auto& m) {
         m.setMethod(pcl::vsa::MeshMethod::OPTIMIZATION);
         m.setSegments({segments[0], segments[1]});
       }},
      {"enclose no solid",
       [&](auto& m) {
         m.setMethod(pcl::vsa::MeshMethod::SOLID);
         m.setSegments({segments[0]});
       }},
      {"distance threshold", [](auto& m) { m.setDistanceThreshold(-1); }},
      {"simplicity", [](auto& m) { m.setSimplicity(0); }},
      {"method", [](auto& m) { m.setMethod(static_cast<pcl::vsa::MeshMethod>(7)); }},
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
