// SPDX-License-Identifier: BSD-3-Clause
#include <test/tools/fixture.h>
#include <vsa_pcl/io/stream/words.h>

namespace vsa_pcl::test {
namespace {

class SurveyFiles : public Tools {
protected:
  static constexpr double foot = 0.3048;

  /// A roof of 20 by 20 m, with two sides of 30 degrees, and z in feet.
  void
  writeRoof(const std::string& header) const
  {
    std::ofstream file(path("roof.csv"));
    file << header << '\n' << std::fixed << std::setprecision(3);
    std::mt19937 random(1);
    std::uniform_real_distribution<double> along(-10, 10);
    std::normal_distribution<double> noise(0, 0.01);
    for (int i = 0; i < 3000; ++i) {
      const double x = along(random);
      const double z = corner.z() - std::abs(x) * std::tan(M_PI / 6) + noise(random);
      file << corner.x() + x << ',' << corner.y() + along(random) << ',' << z / foot
           << ',' << (x < 0 ? 2 : 6) << '\n';
    }
  }

  void
  expectTheRoof(const std::string& command)
  {
    SCOPED_TRACE(command);
    ASSERT_EQ(run("pcl_vsa_mesh " + command + " m.ply -report r.json -csv t.csv"), 0)
        << err;
    EXPECT_THAT(out, HasSubstr("x and y in m, z in ft"));
    const nlohmann::json json = report();
    EXPECT_EQ(json["units"], (nlohmann::json{{"xy", "m"}, {"z", "ft"}}));
    ASSERT_EQ(json["regions"].size(), 2U);
    const auto vector = [](const nlohmann::json& list) {
      return Eigen::Vector3d(
          list[0].get<double>(), list[1].get<double>(), list[2].get<double>());
    };
    for (const nlohmann::json& region : json["regions"]) {
      EXPECT_NEAR(region["slope"].get<double>(), 30, 0.1);
      EXPECT_NEAR(region["area"].get<double>(), 231, 7);
      EXPECT_NEAR(region["noise"].get<double>(), 0.0087, 0.001);
      EXPECT_NEAR(vector(region["centroid"]).z() * foot, corner.z() - 2.89, 0.2);
      for (const nlohmann::json& points :
           {region["outlines"][0]["outer"], region["rectangle"]})
        for (const nlohmann::json& point : points)
          EXPECT_NEAR(vector(region["plane"]).dot(vector(point)),
                      -region["plane"][3].get<double>(),
                      0.03);
      EXPECT_THAT(contents(path("t.csv")),
                  HasSubstr(io::toText(vector(region["outlines"][0]["outer"][0]))));
    }
    const io::Table mesh = io::readCloud(path("m.ply"));
    double top = 0;
    for (std::size_t row = 0; row < mesh.size(); ++row)
      top = std::max(top, io::Geometry(mesh).point(row).z());
    EXPECT_NEAR(top, corner.z() / foot, 0.1);
  }
};

TEST_F(SurveyFiles, HeightsInFeetGiveTrueSlopesAndKeepTheirCoordinates)
{
  writeRoof("X [m],Y [m],Z [ft],class");
  expectTheRoof("roof.csv -save_labels l.pcd");
  expectTheRoof("l.pcd -use_labels");
  ASSERT_EQ(run("pcl_vsa_mesh roof.csv m.ply -units m -report r.json"), 0);
  EXPECT_NEAR(report()["regions"][0]["slope"].get<double>(), 62.2, 0.2);
  writeRoof("x,y,z,class");
  expectTheRoof("roof.csv -units m,ft");
}

TEST_F(SurveyFiles, PointsOfOtherClassesKeepTheirRowsWithLabelZero)
{
  writeRoof("x,y,z,classification");
  ASSERT_EQ(run("pcl_vsa_segment roof.csv l.pcd -classes 6 -report r.json"), 0) << err;
  const io::Table input = io::readCloud(path("roof.csv"));
  const Labels labels = labelsIn("l.pcd");
  ASSERT_EQ(labels.size(), input.size());
  std::size_t others = 0;
  for (std::size_t row = 0; row < labels.size(); ++row)
    others += input.value(row, input.fields[3]) != 6 && labels[row] == unassigned;
  EXPECT_EQ(report()["left_out"], others);
  EXPECT_NEAR(others, 1500, 100);
  EXPECT_EQ(report()["regions"].size(), 1U);
  EXPECT_EQ(err, "");

  ASSERT_EQ(run("pcl_vsa_segment roof.csv l.pcd -classes 9"), 0);
  EXPECT_THAT(err, HasSubstr("its classes are 2, 6"));
}

TEST_F(SurveyFiles, DeclaredDegreesAreWarnedOfOnLevelLandToo)
{
  std::ofstream(path("a.csv")) << "x [deg],y [deg],z [m]\n8.9,49.9,3\n8.91,49.92,3\n";
  ASSERT_EQ(run("pcl_vsa_segment a.csv l.pcd"), 0);
  EXPECT_THAT(err, HasSubstr("are in degrees"));
  ASSERT_EQ(run("pcl_vsa_segment a.csv l.pcd -units m"), 0);
  EXPECT_THAT(err, testing::Not(HasSubstr("degrees")));
}

TEST_F(SurveyFiles, EachRegionFacesTheScannerThatSawIt)
{
  // Two walls, at x = 2 and x = 5, seen from x = 0 and from x = 7.
  std::ofstream file(path("a.ptx"));
  std::mt19937 random(1);
  std::normal_distribution<double> noise(0, 0.002);
  for (const int scan : {0, 1}) {
    file << "40\n30\n"
         << 7 * scan << ' ' << 9 * scan << " 0\n1 0 0\n0 1 0\n0 0 1\n"
         << "1 0 0 0\n0 1 0 0\n0 0 1 0\n"
         << 7 * scan << ' ' << 9 * scan << " 0 1\n";
    for (int column = 0; column < 40; ++column)
      for (int row = 0; row < 30; ++row)
        file << 2 - 4 * scan + noise(random) << ' ' << 0.05 * column - 1 << ' '
             << 0.05 * row - 1 << " 0.5\n";
  }
  file.close();
  ASSERT_EQ(run("pcl_vsa_segment a.ptx l.pcd -report r.json"), 0) << err;
  const nlohmann::json regions = report()["regions"];
  ASSERT_EQ(regions.size(), 2U);
  for (const nlohmann::json& region : regions)
    EXPECT_NEAR(
        region["plane"][0].get<double>(), region["centroid"][0] < 3 ? -1 : 1, 0.01);
}

TEST_F(SurveyFiles, ACadMeshIsAdvisedToBeSampledAndThenGivesItsFaces)
{
  std::ofstream(path("a.off"))
      << "OFF\n8 6 0\n0 0 0\n2 0 0\n2 1 0\n0 1 0\n0 0 1\n2 0 1\n"
         "2 1 1\n0 1 1\n4 3 2 1 0\n4 4 5 6 7\n4 0 1 5 4\n"
         "4 1 2 6 5\n4 2 3 7 6\n4 3 0 4 7\n";
  run("pcl_vsa_mesh a.off m.ply");
  EXPECT_THAT(err, HasSubstr("add -sample"));
  ASSERT_EQ(run("pcl_vsa_mesh a.off m.ply -sample 5000 -report r.json"), 0) << err;
  EXPECT_EQ(err, "");
  EXPECT_EQ(report()["mesh"]["polygons"], 6);
  EXPECT_NEAR(report()["mesh"]["volume"].get<double>(), 2, 0.001);
}

TEST_F(SurveyFiles, BadOptionsAreBadUsage)
{
  for (const std::string options : {"-classes roof",
                                    "-units furlong",
                                    "-units degree",
                                    "-units m,m,m",
                                    "-sample 0",
                                    "-intrinsics 1,1,0,0",
                                    "-depth_scale 5000"}) {
    EXPECT_EQ(run("pcl_vsa_segment cube.csv l.pcd " + options), 2) << options;
    EXPECT_THAT(err, HasSubstr(options.substr(0, options.find(' '))));
  }
  EXPECT_EQ(run("pcl_vsa_segment a.png l.pcd -intrinsics 0,1,2,3"), 2);
  EXPECT_EQ(run("pcl_vsa_segment cube.csv l.laz"), 2);
}

} // namespace
} // namespace vsa_pcl::test
