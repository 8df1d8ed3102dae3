// SPDX-License-Identifier: BSD-3-Clause

// A program written against release 1.0, which calls all of its public interface. Add
// to it when that grows, and never change what it calls: users' programs do the same.
#include <pcl/io/vsa_io.h>
#include <pcl/search/box_tree.h>
#include <pcl/search/kdtree.h>
#include <pcl/segmentation/proxy_tracker.h>
#include <pcl/segmentation/variational_shape_segmentation.h>
#include <pcl/segmentation/vsa_types.h>
#include <pcl/surface/proxy_mesher.h>
#include <pcl/surface/vsa_mesh_types.h>

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <random>
#include <set>

namespace {

using ::testing::SizeIs;
using Segmenter = pcl::VariationalShapeSegmentation<pcl::PointNormal>;
using Mesher = pcl::ProxyMesher<pcl::PointNormal>;

constexpr int point_count = 3000;

/// The unit cube, with outward normals. Point i is on face i % 6.
template <typename PointT = pcl::PointNormal>
typename pcl::PointCloud<PointT>::Ptr
makeCube()
{
  auto cloud = pcl::make_shared<pcl::PointCloud<PointT>>(point_count, 1);
  std::mt19937 random(1);
  std::uniform_real_distribution<float> share(0, 1);
  for (int i = 0; i < point_count; ++i) {
    PointT& point = (*cloud)[i];
    if constexpr (pcl::traits::has_xyz_v<PointT>)
      for (int axis = 0; axis < 3; ++axis)
        point.data[axis] = axis == i % 3 ? i % 2 : share(random);
    if constexpr (pcl::traits::has_normal_v<PointT>)
      point.normal[i % 3] = i % 2 == 0 ? -1 : 1;
  }
  return cloud;
}

std::vector<pcl::PointIndices>
cubeFaces()
{
  std::vector<pcl::PointIndices> faces(6);
  for (int i = 0; i < point_count; ++i)
    faces[i % 6].indices.push_back(i);
  return faces;
}

template <typename Vsa>
std::vector<pcl::PointIndices>
extract(Vsa& vsa)
{
  std::vector<pcl::PointIndices> clusters;
  vsa.extract(clusters);
  return clusters;
}

TEST(Release1, SegmenterDefaults)
{
  const Segmenter::ConstPtr vsa = pcl::make_shared<Segmenter>();
  const pcl::vsa::SegmentationBase& base = *vsa;
  EXPECT_EQ(base.getDistanceThreshold(), 0);
  EXPECT_EQ(base.getNumberOfRegions(), 0);
  EXPECT_EQ(base.getMaxRegionError(), std::nullopt);
  EXPECT_EQ(base.getMinClusterSize(), 0U);
  EXPECT_GT(base.getMaxClusterSize(), 2'000'000'000U);
  EXPECT_EQ(base.getNumberOfNeighbours(), 8U);
  EXPECT_EQ(base.getRadiusSearch(), 0);
  EXPECT_FALSE(base.getViewPoint().has_value());
  EXPECT_EQ(base.getNumberOfThreads(), 0U);
  EXPECT_THAT(base.getSeeds(), SizeIs(0));
  EXPECT_EQ(base.getNumberOfSeeds(), 0);
  EXPECT_EQ(base.getRandomSeed(), 0U);
  EXPECT_EQ(base.getWeighting(), pcl::vsa::Weighting::UNIT);
  EXPECT_THAT(base.getPointWeights(), SizeIs(0));
  EXPECT_EQ(base.getIteration(), pcl::vsa::Iteration::SWITCH);
  EXPECT_TRUE(base.getSplitFlag());
  EXPECT_TRUE(base.getMergeFlag());
  EXPECT_EQ(base.getMaximumIterations(), 300);
  EXPECT_EQ(Segmenter::NormalConstPtr(vsa->getInputNormals()), nullptr);
  EXPECT_EQ(Segmenter::KdTreePtr(vsa->getSearchMethod()), nullptr);
}

TEST(Release1, SegmentsByDistance)
{
  const Segmenter::Ptr vsa = pcl::make_shared<Segmenter>();
  const auto indices = pcl::make_shared<pcl::Indices>();
  for (int i = 6; i < point_count; ++i)
    indices->push_back(i);
  const pcl::shared_ptr<Segmenter::KdTree> tree =
      pcl::make_shared<pcl::search::KdTree<pcl::PointNormal>>();
  std::set<pcl::vsa::Stage> stages;
  const pcl::vsa::ProgressCallback note = [&](pcl::vsa::Stage stage, double share) {
    stages.insert(stage);
    return share <= 1;
  };
  pcl::PCLBase<pcl::PointNormal>& base = *vsa;
  base.setInputCloud(makeCube());
  base.setIndices(indices);
  vsa->setSearchMethod(tree);
  vsa->setDistanceThreshold(0.01);
  vsa->setNumberOfRegions(6);
  vsa->setMinClusterSize(50);
  vsa->setMaxClusterSize(1000);
  vsa->setNumberOfNeighbours(10);
  vsa->setViewPoint(1, 2, 3);
  vsa->setNumberOfThreads(2);
  vsa->setProgressCallback(note);
  ASSERT_THAT(extract(*vsa), SizeIs(6));

  EXPECT_THAT(stages,
              testing::UnorderedElementsAre(pcl::vsa::Stage::NEIGHBOURS,
                                            pcl::vsa::Stage::NORMALS,
                                            pcl::vsa::Stage::REGIONS));
  EXPECT_EQ(vsa->getUsedDistanceThreshold(), 0.01);
  EXPECT_EQ(vsa->getUsedMinClusterSize(), 50U);
  const std::vector<std::uint32_t>& labels = vsa->getLabels();
  EXPECT_EQ(labels[0], 0U);
  const std::vector<pcl::Indices>& adjacency = vsa->getAdjacency();
  EXPECT_THAT(adjacency, testing::Each(SizeIs(4)));
  const std::vector<double>& energies = vsa->getEnergies();
  EXPECT_FALSE(energies.empty());

  const std::size_t top = labels[11] - 1;
  const pcl::vsa::Proxy& proxy = vsa->getProxies()[top];
  EXPECT_NEAR(proxy.normal.z(), 1, 1e-3);
  EXPECT_NEAR(proxy.offset, -1, 1e-3);
  EXPECT_NEAR(proxy.centroid.x(), 0.5, 0.05);
  EXPECT_NEAR(proxy.size, 499, 10);
  EXPECT_NEAR(proxy.l21_error, 0, 10);
  EXPECT_NEAR(proxy.mean_squared_error, 0, 1e-5);
  EXPECT_LE(proxy.max_distance, 0.01);
  const std::vector<pcl::ModelCoefficients> models = vsa->getModelCoefficients();
  EXPECT_NEAR(models[top].values[3], -1, 1e-3);

  pcl::PointIndices cluster;
  vsa->getSegmentFromPoint(11, cluster);
  EXPECT_THAT(cluster.indices, SizeIs(proxy.size));
  const pcl::PointCloud<pcl::PointXYZL>::Ptr labelled = vsa->getLabeledCloud();
  EXPECT_EQ((*labelled)[11].label, labels[11]);
  const pcl::PointCloud<pcl::PointXYZRGB>::Ptr coloured = vsa->getColoredCloud();
  EXPECT_EQ((*coloured)[0].r, 0x80);
}

TEST(Release1, SegmentsAsThePaperDoes)
{
  Segmenter vsa;
  vsa.setInputCloud(makeCube());
  vsa.setMaxRegionError(pcl::vsa::computeMaxRegionError(0.01, 0.01, 500));
  vsa.setNumberOfSeeds(20);
  vsa.setRandomSeed(7);
  vsa.setPointWeights(std::vector<float>(point_count, 2));
  vsa.setRadiusSearch(0.15);
  EXPECT_THAT(extract(vsa), SizeIs(6));

  vsa.setMaxRegionError(std::nullopt);
  vsa.setNumberOfSeeds(0);
  vsa.setPointWeights({});
  vsa.setSeeds({0, 1, 2, 3, 4, 5});
  vsa.setWeighting(pcl::vsa::Weighting::AREA);
  vsa.setIteration(pcl::vsa::Iteration::CLASSICAL);
  vsa.setSplitFlag(false);
  vsa.setMergeFlag(false);
  vsa.setMaximumIterations(10);
  EXPECT_THAT(extract(vsa), SizeIs(6));
}

TEST(Release1, MesherDefaults)
{
  const Mesher::ConstPtr mesher = pcl::make_shared<Mesher>();
  EXPECT_THAT(mesher->getSegments(), SizeIs(0));
  EXPECT_EQ(mesher->getMethod(), pcl::vsa::MeshMethod::AUTO);
  EXPECT_EQ(mesher->getDistanceThreshold(), 0);
  EXPECT_EQ(mesher->getSimplicity(), 1);
  EXPECT_FALSE(mesher->getTriangulation());
  EXPECT_EQ(mesher->getNormalWeight(), 0);
  EXPECT_EQ(mesher->getNumberOfNeighbours(), 8U);
  EXPECT_FALSE(mesher->getViewPoint().has_value());
  EXPECT_EQ(mesher->getNumberOfThreads(), 0U);
}

TEST(Release1, MeshesAndMeasures)
{
  const Mesher::Ptr mesher = pcl::make_shared<Mesher>();
  mesher->setSegments(cubeFaces());
  mesher->setDistanceThreshold(0.01);
  mesher->setSimplicity(2);
  mesher->setViewPoint(1, 2, 3);
  mesher->setNumberOfThreads(2);
  pcl::SurfaceReconstruction<pcl::PointNormal>& base = *mesher;
  base.setInputCloud(makeCube());
  pcl::PolygonMesh mesh;
  base.reconstruct(mesh);
  ASSERT_THAT(mesh.polygons, SizeIs(6));

  const std::vector<Eigen::Vector3d>& vertices = mesher->getVertices();
  EXPECT_THAT(vertices, SizeIs(8));
  EXPECT_EQ(mesher->getPolygonSegments(), pcl::Indices({0, 1, 2, 3, 4, 5}));
  EXPECT_TRUE(mesher->isClosed());
  EXPECT_EQ(mesher->getUsedMethod(), pcl::vsa::MeshMethod::SOLID);
  EXPECT_NE(mesher->getMethodReason(), std::string());
  EXPECT_NEAR(mesher->getUsedDistanceThreshold(), 0.01, 1e-9);
  const pcl::vsa::MeshMeasures measures = mesher->getMeasures();
  EXPECT_NEAR(measures.area, 6, 0.01);
  EXPECT_NEAR(measures.volume, 1, 0.01);
  EXPECT_LE(measures.mean_distance, measures.max_distance);

  const pcl::vsa::SegmentShape east = mesher->getSegmentShapes()[3];
  const pcl::vsa::Outline& outline = east.outlines[0];
  const pcl::vsa::Outline::Ring& ring = outline.outer;
  EXPECT_THAT(ring, SizeIs(4));
  EXPECT_THAT(outline.holes, SizeIs(0));
  EXPECT_NEAR(east.area, 1, 0.01);
  EXPECT_NEAR(east.normal.x(), 1, 1e-3);
  EXPECT_NEAR(east.rectangle[3].x(), 1, 1e-3);
  EXPECT_NEAR(east.slope, 90, 0.1);
  EXPECT_NEAR(east.azimuth, 90, 0.1);
  const pcl::PlanarRegion<pcl::PointNormal> region = mesher->getPlanarRegions()[3];
  EXPECT_THAT(region.getContour(), SizeIs(4));
}

TEST(Release1, MeshesByEachMethod)
{
  using pcl::vsa::MeshMethod;
  for (const MeshMethod method : {MeshMethod::INTERSECTION,
                                  MeshMethod::OPTIMIZATION,
                                  MeshMethod::SOLID,
                                  MeshMethod::SURFACE}) {
    Mesher mesher;
    mesher.setInputCloud(makeCube());
    mesher.setSegments(cubeFaces());
    mesher.setSearchMethod(pcl::make_shared<pcl::search::KdTree<pcl::PointNormal>>());
    mesher.setMethod(method);
    mesher.setTriangulation(true);
    mesher.setNormalWeight(method == MeshMethod::OPTIMIZATION ? 100 : 0);
    mesher.setNumberOfNeighbours(10);
    pcl::PointCloud<pcl::PointNormal> points;
    std::vector<pcl::Vertices> polygons;
    mesher.reconstruct(points, polygons);
    EXPECT_THAT(points, SizeIs(8));
    EXPECT_THAT(polygons, SizeIs(12));
  }
}

template <typename PointT>
class Release1Precompiled : public testing::Test {};
using PointTypes = testing::Types<pcl::PointXYZ,
                                  pcl::PointXYZI,
                                  pcl::PointXYZRGB,
                                  pcl::PointXYZRGBA,
                                  pcl::PointNormal,
                                  pcl::PointXYZINormal,
                                  pcl::PointXYZRGBNormal>;
TYPED_TEST_SUITE(Release1Precompiled, PointTypes, );

TYPED_TEST(Release1Precompiled, SegmentsMeshesAndSearches)
{
  const auto cloud = makeCube<TypeParam>();
  pcl::VariationalShapeSegmentation<TypeParam> alone;
  alone.setInputCloud(cloud);
  EXPECT_EQ(extract(alone).size(), 6U);
  pcl::VariationalShapeSegmentation<TypeParam, pcl::Normal> with_normals;
  with_normals.setInputCloud(cloud);
  with_normals.setInputNormals(makeCube<pcl::Normal>());

  pcl::ProxyMesher<TypeParam> mesher;
  mesher.setInputCloud(cloud);
  mesher.setSegments(extract(with_normals));
  pcl::PolygonMesh mesh;
  mesher.reconstruct(mesh);
  EXPECT_EQ(mesh.polygons.size(), 6U);

  using Tree = pcl::search::BoxTree<TypeParam>;
  const typename Tree::Ptr tree = pcl::make_shared<Tree>();
  tree->setInputCloud(cloud);
  const typename Tree::ConstPtr built = tree;
  pcl::Indices found;
  std::vector<float> distances;
  EXPECT_EQ(built->nearestKSearch((*cloud)[5], 3, found, distances), 3);
  EXPECT_EQ(built->radiusSearch((*cloud)[5], 2, found, distances), point_count);
  EXPECT_EQ(built->radiusSearch((*cloud)[5], 2, found, distances, 4), 4);
  tree->setInputCloud(cloud, pcl::make_shared<pcl::Indices>(1, 7));
  EXPECT_EQ(built->nearestKSearch((*cloud)[5], 3, found, distances), 1);
}

// What has been added since.

TEST(Additions, MesherTakesASegmentationAndReportsProgress)
{
  Segmenter vsa;
  vsa.setInputCloud(makeCube());
  extract(vsa);
  Mesher mesher;
  mesher.setSegmentation(vsa);
  std::set<pcl::vsa::Stage> stages;
  mesher.setProgressCallback([&](pcl::vsa::Stage stage, double /*share*/) {
    stages.insert(stage);
    return true;
  });
  pcl::PolygonMesh mesh;
  mesher.reconstruct(mesh);
  EXPECT_THAT(mesh.polygons, SizeIs(6));
  EXPECT_THAT(stages, testing::ElementsAre(pcl::vsa::Stage::MESH));
}

TEST(Release1_1, Buildings)
{
  const auto cloud = makeCube();
  Segmenter vsa;
  vsa.setInputCloud(cloud);
  std::vector<pcl::PointIndices> clusters;
  vsa.extract(clusters);

  Mesher mesher;
  mesher.setSegmentation(vsa);
  mesher.setMethod(pcl::vsa::MeshMethod::BUILDING);
  EXPECT_EQ(mesher.getGroundHeight(), std::nullopt);
  mesher.setGroundHeight(0.0);
  EXPECT_EQ(mesher.getGroundHeight(), 0.0);
  pcl::PolygonMesh mesh;
  mesher.reconstruct(mesh);
  EXPECT_EQ(mesher.getUsedMethod(), pcl::vsa::MeshMethod::BUILDING);

  const std::vector<pcl::vsa::Building> buildings = mesher.getBuildings();
  ASSERT_THAT(buildings, SizeIs(1));
  EXPECT_EQ(buildings[0].first_polygon, 0U);
  EXPECT_EQ(buildings[0].polygon_count, 6U);
  EXPECT_NEAR(buildings[0].ground_height, 0, 1e-6);
  EXPECT_NEAR(buildings[0].height, 1, 0.01);
  EXPECT_NEAR(buildings[0].volume, 1, 0.02);
  EXPECT_LT(buildings[0].rms_distance, 0.01);
  using pcl::vsa::FaceKind;
  const std::vector<FaceKind> kinds = mesher.getPolygonKinds();
  EXPECT_EQ(std::count(kinds.begin(), kinds.end(), FaceKind::ROOF), 1);
  EXPECT_EQ(std::count(kinds.begin(), kinds.end(), FaceKind::WALL), 4);
  EXPECT_EQ(std::count(kinds.begin(), kinds.end(), FaceKind::GROUND), 1);
  mesher.setGroundHeight(std::nullopt);
}

/// It compiles only while these members exist.
template <typename... Members>
void
pin(const Members&... /*members*/)
{}

TEST(Release1_2, SegmenterSettingsAndResults)
{
  using pcl::vsa::PrimitiveType;
  using pcl::vsa::Sensor;
  Segmenter vsa;
  vsa.setInputCloud(makeCube());
  vsa.setMaxDistanceThreshold(0.02);
  vsa.setPrimitiveTypes(pcl::vsa::allPrimitiveTypes());
  vsa.setForBuildings(false);
  vsa.setSensor(Sensor::NONE);
  vsa.setUpDirection(0, 0, 1);
  vsa.setCloudInfo(vsa.getCloudInfo());
  ASSERT_THAT(extract(vsa), SizeIs(6));
  EXPECT_EQ(vsa.getMaxDistanceThreshold(), 0.02);
  EXPECT_THAT(vsa.getPrimitiveTypes(), SizeIs(4));
  EXPECT_FALSE(vsa.getForBuildings());
  EXPECT_EQ(vsa.getSensor(), vsa.getUsedSensor());
  EXPECT_EQ(vsa.getUpDirection().z(), 1);
  EXPECT_THAT(vsa.getDistances(), SizeIs(point_count));
  const pcl::vsa::Primitive p = vsa.getPrimitives().at(0);
  EXPECT_EQ(p.type, PrimitiveType::PLANE);
  pin(p.centre,
      p.axis,
      p.radius,
      p.half_angle,
      p.minor_radius,
      p.axial_length,
      p.arc,
      p.concave);
  pin(p.centre_error,
      p.axis_error,
      p.radius_error,
      p.half_angle_error,
      p.minor_radius_error);
  pin(PrimitiveType::CYLINDER,
      PrimitiveType::SPHERE,
      PrimitiveType::CONE,
      PrimitiveType::TORUS);
  pin(Sensor::AUTO, Sensor::CAMERA, Sensor::SPINNING, Sensor::AIRBORNE);
  const pcl::vsa::Proxy proxy = vsa.getProxies().at(0);
  EXPECT_EQ(proxy.plane_group, 0);
  pin(proxy.slope, proxy.dip_direction);
  const pcl::vsa::Choices choices = vsa.getUsedChoices();
  vsa.setChoices(choices);
  EXPECT_EQ(vsa.getDistanceThreshold(), choices.distance_threshold);
  pin(choices.sensor, choices.min_cluster_size);
}

TEST(Release1_2, FilesFootprintsEdgesAndObjects)
{
  const std::string stem =
      ::testing::TempDir() + "vsa_release_" + std::to_string(std::random_device()());
  std::ofstream(stem + ".geojson")
      << R"({"type":"Feature","properties":{"key":"a"},"geometry":{"type":"Polygon",)"
      << R"("coordinates":[[[1000,0],[1001,0],[1001,1],[1000,1],[1000,0]]]}})";
  std::ofstream text(stem + ".xyz");
  const auto cube = makeCube();
  for (const pcl::PointNormal& point : *cube)
    text << 1000.0 + point.x << ' ' << point.y << ' ' << point.z << '\n';
  text.close();

  const auto cloud = pcl::make_shared<pcl::PointCloud<pcl::PointNormal>>();
  pcl::vsa::CloudInfo info;
  const pcl::vsa::LoadOptions o;
  pin(o.columns, o.classes, o.units, o.crs, o.sample, o.intrinsics, o.depth_scale);
  ASSERT_EQ(pcl::vsa::loadCloud(stem + ".xyz", *cloud, info, o), 0);
  EXPECT_EQ(info.fromFile(info.toFile({0, 0, 0})), Eigen::Vector3d::Zero());
  pin(info.getOrigin(), info.getClasses(), info.getWarnings());
  std::vector<pcl::vsa::Footprint> footprints;
  ASSERT_EQ(pcl::vsa::loadFootprints(stem + ".geojson", footprints, info, "key"), 0);
  pin(footprints.at(0).id, footprints[0].polygons, footprints[0].attributes);

  Segmenter vsa;
  vsa.setInputCloud(cloud);
  extract(vsa);
  Mesher mesher;
  mesher.setSegmentation(vsa);
  mesher.setSensor(mesher.getSensor());
  EXPECT_FALSE(mesher.getUpDirection());
  mesher.setUpDirection(0, 0, 1);
  mesher.setCloudInfo(mesher.getCloudInfo());
  pcl::PolygonMesh mesh;
  mesher.reconstruct(mesh);
  EXPECT_THAT(mesher.getCrackPolygons(), SizeIs(0));
  ASSERT_THAT(mesher.getEdges(), SizeIs(12));
  const pcl::vsa::Edge edge = mesher.getEdges()[0];
  pin(edge.segments, edge.ends, edge.angle, edge.is_convex);

  mesher.setMethod(pcl::vsa::MeshMethod::BUILDING);
  mesher.setFootprints(footprints);
  EXPECT_THAT(mesher.getFootprints(), SizeIs(1));
  mesher.reconstruct(mesh);
  const pcl::vsa::Building building = mesher.getBuildings().at(0);
  EXPECT_EQ(building.id, "a");
  pin(building.is_fallback, building.coverage, building.doubt);
  EXPECT_EQ(pcl::vsa::saveMesh(stem + ".city.json", mesher, info), 0);
  for (const char* extension : {".geojson", ".xyz", ".city.json"})
    EXPECT_TRUE(std::filesystem::remove(stem + extension));

  using pcl::vsa::ObjectShape;
  pin(pcl::vsa::MeshMethod::OBJECTS,
      ObjectShape::BOX,
      ObjectShape::ROUND,
      ObjectShape::IRREGULAR);
  EXPECT_THAT(mesher.getObjects(), SizeIs(0));
  EXPECT_THAT(mesher.getSupports(), SizeIs(0));
  const pcl::vsa::Object b;
  pin(b.indices, b.support, b.shape, b.box.centre, b.box.axes, b.box.size, b.volume);
  pin(b.unsupported, b.inferred, b.doubt, b.first_polygon, b.polygon_count);
  const pcl::vsa::Support support;
  pin(support.segments, support.plane, support.hull, support.is_floor);
}

TEST(Release1_2, Tracker)
{
  Segmenter vsa;
  const pcl::ProxyTracker::Ptr tracker = pcl::make_shared<pcl::ProxyTracker>();
  EXPECT_FALSE(tracker->update(vsa));
  vsa.setInputCloud(makeCube());
  extract(vsa);
  const Eigen::Affine3d pose(Eigen::Translation3d(10, 0, 0));
  EXPECT_TRUE(tracker->update(vsa, pose));
  EXPECT_FALSE(tracker->update(vsa));
  tracker->warmStart(vsa);
  tracker->warmStart(vsa, pose);
  extract(vsa);
  EXPECT_TRUE(tracker->update(vsa, pose));
  EXPECT_THAT(tracker->getIds(), ::testing::ElementsAre(1, 2, 3, 4, 5, 6));

  pcl::PolygonMesh mesh;
  ASSERT_THAT(tracker->getMap(mesh), SizeIs(6));
  EXPECT_GE(mesh.polygons.size(), 6U);
  for (const pcl::vsa::MapPlane& plane : tracker->getMap()) {
    EXPECT_NEAR(
        plane.normal.dot(Eigen::Vector3d(10.5, 0.5, 0.5)) + plane.offset, -0.5, 1e-4)
        << plane.id;
    EXPECT_EQ(plane.scans, 2U);
    EXPECT_THAT(plane.outlines.at(0).outer, SizeIs(4));
  }
  tracker->reset();
  EXPECT_TRUE(tracker->update(vsa));
  EXPECT_EQ(tracker->getIds().at(0), 7U);
  EXPECT_THAT(tracker->getMap(), SizeIs(0));
}

} // namespace
