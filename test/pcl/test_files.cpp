// SPDX-License-Identifier: BSD-3-Clause
#include <test/pcl/helpers.h>

#include <pcl/io/vsa_io.h>

#include <filesystem>
#include <fstream>
#include <iomanip>

namespace vsa_pcl::test {
namespace {

using ::testing::HasSubstr;

/// Has a cube of side 1 at map coordinates, with z in feet. Its first face is of
/// class 1.
class Files : public ::testing::Test {
protected:
  Files()
  {
    std::string pattern = std::filesystem::temp_directory_path() / "vsa_pcl_XXXXXX";
    folder = mkdtemp(pattern.data());
    std::ofstream file(path("cube.csv"));
    file << "x_m,y_m,z_ft,intensity,red,green,blue,classification\n"
         << std::fixed << std::setprecision(5);
    for (std::size_t i = 0; i < cube.faces.size(); ++i) {
      const Eigen::Vector3d point = filePoint(i);
      file << point.x() << ',' << point.y() << ',' << point.z() << ',' << i
           << ",65535,25700,0," << (cube.faces[i] == 0 ? 1 : 6) << '\n';
    }
  }

  ~Files() override
  {
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
  }

  std::string
  path(const char* name) const
  {
    return (folder / name).string();
  }

  Eigen::Vector3d
  filePoint(std::size_t i) const
  {
    return (cube.cloud.points[i].cast<double>() + middle)
        .cwiseQuotient(Eigen::Vector3d(1, 1, foot));
  }

  static constexpr double foot = 0.3048;
  const Eigen::Vector3d middle{492818.039, 5527515.847, 312.5};
  const Sampling cube = cubeScan();
  std::filesystem::path folder;
  pcl::PointCloud<pcl::PointXYZ>::Ptr cloud{new pcl::PointCloud<pcl::PointXYZ>};
  pcl::vsa::CloudInfo info;
};

TEST_F(Files, FootprintsFollowTheCloudsOrigin)
{
  ASSERT_EQ(pcl::vsa::loadCloud(path("cube.csv"), *cloud, info), 0);
  std::ofstream(path("f.geojson"))
      << R"({"type":"Feature","id":"007","geometry":{"type":"Polygon","coordinates":)"
         R"([[[492817.6,5527515.5],[492818.4,5527515.5],[492818.4,5527516.2]]]}})";
  std::vector<pcl::vsa::Footprint> footprints;
  ASSERT_EQ(loadFootprints(path("f.geojson"), footprints, info), 0);
  EXPECT_THAT(
      messagesOf([&] { EXPECT_EQ(loadFootprints(path("cube.csv"), footprints), -1); }),
      HasSubstr("JSON needs"));
  pcl::ProxyMesher<pcl::PointXYZ> mesher;
  mesher.setInputCloud(cloud);
  mesher.setSegments(clustersOf(cube.faces));
  mesher.setMethod(pcl::vsa::MeshMethod::BUILDING);
  mesher.setFootprints(footprints);
  pcl::PolygonMesh mesh;
  messagesOf([&] { mesher.reconstruct(mesh); });
  const pcl::vsa::Building building = mesher.getBuildings().at(0);
  EXPECT_EQ(building.id, mesher.getFootprints().at(0).id);
  EXPECT_NEAR(building.volume / building.height, 0.28, 0.005);
  EXPECT_FALSE(building.is_fallback);
}

TEST_F(Files, LoadCloudKeepsMapCoordinatesToATenthOfAMillimetre)
{
  ASSERT_EQ(pcl::vsa::loadCloud(path("cube.csv"), *cloud, info), 0);
  ASSERT_EQ(cloud->size(), cube.faces.size());
  EXPECT_TRUE(cloud->is_dense);
  EXPECT_LT((info.getOrigin() - filePoint(0)).norm(), 5);
  for (std::size_t i = 0; i < cloud->size(); ++i) {
    const Eigen::Vector3d point = (*cloud)[i].getVector3fMap().cast<double>();
    ASSERT_LT((info.toFile(point) - filePoint(i)).norm(), 1e-4);
    ASSERT_LT((info.fromFile(filePoint(i)) - point).norm(), 1e-4);
    ASSERT_LT((point - info.fromFile({0, 0, 0}) - middle).norm(), 0.9);
    ASSERT_EQ(info.getClasses()[i], cube.faces[i] == 0 ? 1 : 6);
  }
}

TEST_F(Files, LoadCloudFillsTheFieldsOfThePointType)
{
  pcl::PointCloud<pcl::PointXYZI> bright;
  ASSERT_EQ(pcl::vsa::loadCloud(path("cube.csv"), bright, info), 0);
  EXPECT_EQ(bright[77].intensity, 77);
  pcl::PointCloud<pcl::PointXYZRGB> coloured;
  ASSERT_EQ(pcl::vsa::loadCloud(path("cube.csv"), coloured, info), 0);
  EXPECT_EQ(coloured[77].rgba, 0xFFFF6400U);

  std::ofstream(path("grid.pcd"))
      << "VERSION 0.7\nFIELDS x y z nx ny nz label\nSIZE 8 8 8 4 4 4 4\n"
         "TYPE F F F F F F I\nCOUNT 1 1 1 1 1 1 1\nWIDTH 1\nHEIGHT 2\n"
         "VIEWPOINT 1 2 3 0 1 0 0\nPOINTS 2\nDATA ascii\n"
         "4 5 6 0 1 0 9\nnan nan nan 0 0 1 -1\n";
  pcl::PointCloud<pcl::PointXYZLNormal> grid;
  EXPECT_THAT(messagesOf([&] { pcl::vsa::loadCloud(path("grid.pcd"), grid, info); }),
              HasSubstr("1 values of 'label' don't fit"));
  ASSERT_EQ(grid.height, 2U);
  EXPECT_FALSE(grid.is_dense);
  EXPECT_EQ(grid[0].getVector3fMap(), Eigen::Vector3f(4, 5, 6));
  EXPECT_EQ(grid[0].getNormalVector3fMap(), Eigen::Vector3f(0, 1, 0));
  EXPECT_EQ(grid[0].label, 9U);
  EXPECT_EQ(grid[1].label, 0U);
  EXPECT_EQ(grid.sensor_origin_, Eigen::Vector4f(1, 2, 3, 0));
  EXPECT_EQ(grid.sensor_orientation_.x(), 1);
  EXPECT_THAT(info.getWarnings(), ::testing::SizeIs(1));
}

TEST_F(Files, ABadFileOrOptionIsNamedAndChangesNothing)
{
  cloud->resize(3);
  pcl::vsa::LoadOptions options;
  const auto refusal = [&](const char* name) {
    return messagesOf(
        [&] { EXPECT_EQ(pcl::vsa::loadCloud(path(name), *cloud, info, options), -1); });
  };
  EXPECT_THAT(refusal("none.las"), HasSubstr("none.las: cannot open"));
  options.units = {"yards and a bit"};
  EXPECT_THAT(refusal("cube.csv"), HasSubstr("units takes"));
  EXPECT_EQ(cloud->size(), 3U);
  EXPECT_TRUE(info.getOrigin().isZero());
}

TEST_F(Files, TheCloudInfoChoosesClassesAndFitsOnlyItsOwnCloud)
{
  pcl::vsa::LoadOptions options;
  options.classes = {"6"};
  ASSERT_EQ(pcl::vsa::loadCloud(path("cube.csv"), *cloud, info, options), 0);
  pcl::VariationalShapeSegmentation<pcl::PointXYZ> vsa;
  vsa.setInputCloud(cloud);
  vsa.setCloudInfo(info);
  std::vector<pcl::PointIndices> clusters;
  vsa.extract(clusters);
  EXPECT_EQ(clusters.size(), 5U);

  cloud->resize(2000);
  EXPECT_THAT(messagesOf([&] { vsa.extract(clusters); }),
              HasSubstr("is for 3000 points, but the cloud has 2000"));
  EXPECT_TRUE(clusters.empty());
}

TEST_F(Files, SaveMeshRefusesCityJsonWithAnotherUpDirection)
{
  pcl::ProxyMesher<pcl::PointXYZ> mesher;
  mesher.setInputCloud(toPcl<pcl::PointXYZ>(cube.cloud));
  mesher.setSegments(clustersOf(cube.faces));
  mesher.setMethod(pcl::vsa::MeshMethod::BUILDING);
  mesher.setUpDirection(0, 1, 0);
  pcl::PolygonMesh mesh;
  mesher.reconstruct(mesh);
  const std::string city = path("mesh.city.json");
  EXPECT_THAT(messagesOf([&] { EXPECT_EQ(saveMesh(city, mesher, info), -1); }),
              HasSubstr("CityJSON has z up"));
  EXPECT_FALSE(std::filesystem::exists(city));
}

TEST_F(Files, SaveMeshWritesInTheCoordinatesAndUnitsOfTheFile)
{
  ASSERT_EQ(pcl::vsa::loadCloud(path("cube.csv"), *cloud, info), 0);
  pcl::ProxyMesher<pcl::PointXYZ> mesher;
  const auto refusal = [&](const char* name) {
    return messagesOf([&] { EXPECT_EQ(saveMesh(path(name), mesher, info), -1); });
  };
  EXPECT_THAT(refusal("mesh.ply"), HasSubstr("no mesh"));
  mesher.setInputCloud(cloud);
  mesher.setSegments(clustersOf(cube.faces));
  pcl::PolygonMesh mesh;
  mesher.reconstruct(mesh);
  EXPECT_THAT(refusal("mesh.jpg"), HasSubstr("is written as"));
  EXPECT_THAT(refusal("mesh.city.json"), HasSubstr("CityJSON holds buildings"));
  EXPECT_THAT(refusal("none/mesh.ply"), HasSubstr("folder does not exist"));
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder), {}), 1);

  ASSERT_EQ(saveMesh(path("mesh.ply"), mesher, info), 0);
  ASSERT_EQ(saveMesh(path("planes.csv"), mesher, info), 0);
  pcl::vsa::LoadOptions centroids;
  centroids.columns = {"_", "_", "_", "x", "y", "z"};
  for (const auto& [name, options, count, reach] :
       {std::tuple("mesh.ply", pcl::vsa::LoadOptions(), 8U, std::sqrt(0.75)),
        std::tuple("planes.csv", centroids, 6U, 0.5)}) {
    messagesOf([&, file = path(name), &chosen = options] {
      ASSERT_EQ(pcl::vsa::loadCloud(file, *cloud, info, chosen), 0);
    });
    ASSERT_EQ(cloud->size(), count);
    for (const pcl::PointXYZ& point : *cloud) {
      Eigen::Vector3d place = info.toFile(point.getVector3fMap().cast<double>());
      place.z() *= foot;
      EXPECT_NEAR((place - middle).norm(), reach, 0.005) << name;
    }
  }
}

} // namespace
} // namespace vsa_pcl::test
