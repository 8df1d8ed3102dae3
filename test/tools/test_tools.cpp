// SPDX-License-Identifier: BSD-3-Clause
#include <test/tools/fixture.h>

namespace vsa_pcl::test {
namespace {

TEST_F(Tools, SegmentWritesLabelsAndAReportInTheFilesCoordinates)
{
  ASSERT_EQ(run("pcl_vsa_segment cube.csv l.ply --report r.json"), 0) << err;
  EXPECT_THAT(out, HasSubstr("Regions:  6"));
  EXPECT_THAT(out, HasSubstr("(chosen)"));
  EXPECT_EQ(err, "");
  const Labels labels = labelsIn("l.ply");
  EXPECT_TRUE(findsTheFaces(cube, labels));

  const nlohmann::json json = report();
  EXPECT_EQ(json["version"], 1);
  EXPECT_EQ(json["points"], 3000);
  EXPECT_NEAR(json["bounds"][0][1].get<double>(), corner.y(), 0.01);
  EXPECT_GT(json["seconds"]["segment"].get<double>(), 0);
  const io::Table table = io::readCloud(path("l.ply"));
  const io::Geometry geometry(table);
  for (std::size_t row = 0; row < labels.size(); ++row)
    if (labels[row] != unassigned) {
      const auto plane =
          json["regions"][labels[row]]["plane"].get<std::vector<double>>();
      ASSERT_NEAR(Eigen::Vector4d(plane.data()).dot(geometry.point(row).homogeneous()),
                  0,
                  json["settings"]["tolerance"].get<double>());
    }
}

TEST_F(Tools, BlankPixelsDoNotCountAsLeftOver)
{
  std::ofstream file(path("frame.pcd"));
  file << "FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nWIDTH 120\nHEIGHT 90\nPOINTS 10800\n"
          "DATA ascii\n";
  for (int line = 0; line < 90; ++line)
    for (int column = 0; column < 120; ++column) {
      const double depth = column < 48 ? 0 : 200.0 / (100 + line);
      file << depth * (column - 59.5) / 100 << ' ' << depth * (line - 44.5) / 100 << ' '
           << depth << '\n';
    }
  file.close();
  ASSERT_EQ(run("pcl_vsa_segment frame.pcd l.pcd"), 0) << err;
  EXPECT_THAT(out, HasSubstr("a depth frame with 4320 blank pixels"));
  EXPECT_THAT(out, HasSubstr("with 100.0% of the"));
  EXPECT_EQ(err, "");
}

TEST_F(Tools, PassEveryOptionOn)
{
  const std::vector<std::pair<std::string, nlohmann::json>> cases{
      {"-tolerance 0.01 -regions 6 -min_size 20 -max_size 900 -neighbours 10 -threads "
       "1",
       {{"tolerance", 0.01},
        {"regions", 6},
        {"min_size", 20},
        {"max_size", 900},
        {"neighbours", 10},
        {"threads", 1}}},
      {"-regions 6 -radius 0.1 -search flann",
       {{"search", "flann"}, {"tolerance", nullptr}, {"radius", 0.1}}},
      {"-eta 5 -seeds 9 -random_seed 3 -iteration classical -max_iterations 20",
       {{"eta", 5},
        {"seeds", 9},
        {"random_seed", 3},
        {"iteration", "classical"},
        {"max_iterations", 20}}},
      {"-eta 0.01 -weights area -no_split", {{"weights", "area"}, {"split", false}}},
      {"-eta_for 0,0,100 -weight_field mass -viewpoint -1,2,3",
       {{"eta", 0}, {"weights", "field"}}}};
  for (const auto& [options, expected] : cases) {
    SCOPED_TRACE(options);
    ASSERT_EQ(run("pcl_vsa_segment cube.csv l.pcd -report r.json " + options), 0)
        << err;
    EXPECT_TRUE(findsTheFaces(cube, labelsIn("l.pcd")));
    for (const auto& [key, value] : expected.items())
      EXPECT_EQ(report()["settings"][key], value) << key;
  }
  ASSERT_EQ(run("pcl_vsa_segment cube.csv l.pcd -report r.json -seed_points 0 "
                "-no_merge -eta 1e9"),
            0);
  EXPECT_EQ(report()["regions"].size(), 1U);
}

TEST_F(Tools, TellWhatWasChosenAndWarnIfMuchIsLeftOut)
{
  ASSERT_EQ(run("pcl_vsa_segment cube.csv l.pcd -report r.json"), 0);
  EXPECT_THAT(out, HasSubstr("(measured)"));
  EXPECT_EQ(err, "");
  const nlohmann::json region = report()["regions"][0];
  EXPECT_NEAR(region["noise"].get<double>(), 0.001, 0.0002);
  EXPECT_GE(region["tolerance"], region["max_distance"]);

  ASSERT_EQ(run("pcl_vsa_segment cube.csv l.pcd -report r.json -noise_field mass"), 0);
  EXPECT_EQ(report()["regions"][0]["noise"], 2);
  const std::string size = std::to_string(region["size"].get<int>() - 5);
  ASSERT_EQ(run("pcl_vsa_segment cube.csv l.pcd -tolerance 0.005 -min_size " + size),
            0);
  EXPECT_THAT(err, HasSubstr("-min_size below " + size));
}

TEST_F(Tools, MeshWritesEveryFormat)
{
  for (const std::string format : {"ply", "obj", "vtk", "off"}) {
    ASSERT_EQ(run("pcl_vsa_mesh cube.csv m." + format +
                  " -method intersection -report r.json"),
              0)
        << err;
    EXPECT_THAT(out, HasSubstr("6 polygons on 8 vertices, closed"));
    EXPECT_EQ(report()["mesh"]["closed"], true);
    EXPECT_GT(fs::file_size(path("m." + format)), 0U);
  }
  ASSERT_EQ(run("pcl_vsa_mesh cube.csv m.ply -method optimization -normal_weight 5000 "
                "-save_labels l.pcd"),
            0);
  EXPECT_TRUE(findsTheFaces(cube, labelsIn("l.pcd")));
  const io::Table mesh = io::readCloud(path("m.ply"));
  ASSERT_EQ(mesh.size(), 8U);
  for (std::size_t row = 0; row < 8; ++row)
    EXPECT_LT((((io::Geometry(mesh).point(row) - corner).array() - 0.5).abs() - 0.5)
                  .abs()
                  .maxCoeff(),
              0.003);
}

TEST_F(Tools, MeshTheExampleScene)
{
  ASSERT_EQ(run("vsa_example_scene"), 0);
  std::ofstream(path("scene.xyz")) << out;
  ASSERT_EQ(run("pcl_vsa_mesh scene.xyz m.ply"), 0) << err;
  EXPECT_THAT(out, HasSubstr("29 polygons on 33 vertices, closed"));
}

TEST_F(Tools, RefuseBadUsageAndBadFilesAndLeaveNothing)
{
  const std::vector<std::tuple<std::string, int, std::string>> cases{
      {"segment cube.csv", 2, "output"},
      {"segment cube.csv l.pcd extra", 2, "extra"},
      {"segment cube.csv l.txt", 2, ".pcd or .ply"},
      {"segment cube.csv l.pcd -tolerence 1", 2, "tolerence"},
      {"segment cube.csv l.pcd -tolerance 1,5", 2, "-tolerance"},
      {"segment cube.csv l.pcd -tolerance", 2, "tolerance"},
      {"segment cube.csv l.pcd -eta nan", 2, "-eta"},
      {"segment cube.csv l.pcd -regions -3", 2, "-regions"},
      {"segment cube.csv l.pcd -eta 5 -regions 6", 2, "-seeds"},
      {"segment cube.csv l.pcd -no_merge", 2, "-eta"},
      {"segment cube.csv l.pcd -seed_points 3000", 2, "0 to 2999"},
      {"segment cube.csv l.pcd -eta 1 -weight_field weight", 2, "mass"},
      {"segment cube.csv l.pcd -noise_field sigma", 2, "mass"},
      {"segment cube.csv l.pcd -noise_field mass -tolerance 1", 2, "-noise_field"},
      {"segment cube.csv l.pcd -report ./cube.csv", 2, "is the input"},
      {"segment cube.csv l.pcd -report l.pcd", 2, "two outputs"},
      {"segment missing.pcd l.pcd", 1, "missing.pcd"},
      {"segment cube.csv nowhere/l.pcd", 1, "nowhere"},
      {"mesh cube.csv m.fbx", 2, ".vtk"},
      {"mesh cube.csv m.ply -method best", 2, "intersection"},
      {"mesh cube.csv m.ply -regions 2 -method optimization -report r.json",
       1,
       "no face"}};
  for (const auto& [command, status, cause] : cases) {
    EXPECT_EQ(run("pcl_vsa_" + command), status) << command;
    EXPECT_THAT(err, HasSubstr(cause));
    EXPECT_EQ(fileCount(), 1) << command;
  }
}

TEST_F(Tools, WarnOfACloudTooSmallForARegion)
{
  std::ofstream(path("three.xyz")) << "0 0 0\n1 0 0\n0 1 0\n";
  EXPECT_EQ(run("pcl_vsa_segment three.xyz l.pcd"), 0);
  EXPECT_THAT(err, HasSubstr("no planar region"));
  EXPECT_EQ(labelsIn("l.pcd"), Labels(3, unassigned));
  EXPECT_EQ(run("pcl_vsa_mesh three.xyz m.ply"), 1);
  EXPECT_THAT(err, HasSubstr("no face"));
}

TEST_F(Tools, ShowTheirHelp)
{
  EXPECT_EQ(run("pcl_vsa_segment -help"), 0);
  EXPECT_THAT(out, HasSubstr("-eta E"));
  EXPECT_EQ(run("pcl_vsa_mesh --help"), 0);
  EXPECT_THAT(out, HasSubstr("-method M"));
}

TEST_F(Tools, TheChosenOriginIgnoresStraysAndAFarOneIsWarnedOf)
{
  std::ofstream(path("cube.csv"), std::ios::app) << "0,0,0,0,0,1,2\n";
  ASSERT_EQ(run("pcl_vsa_segment cube.csv l.pcd -origin auto -report r.json"), 0)
      << err;
  EXPECT_EQ(err, "");
  for (int axis = 0; axis < 3; ++axis)
    EXPECT_NEAR(report()["origin"][axis].get<double>(), corner[axis], 2);
  ASSERT_EQ(run("pcl_vsa_segment cube.csv l.pcd -origin 0,0,0"), 0);
  EXPECT_THAT(err, HasSubstr("lose digits"));
}

TEST_F(Tools, DegreesAreWarnedOf)
{
  std::ofstream(path("a.xyz"))
      << "8.90001 49.9 310\n8.90003 49.90002 312\n8.9 49.9 315\n";
  ASSERT_EQ(run("pcl_vsa_segment a.xyz l.pcd"), 0);
  EXPECT_THAT(err, HasSubstr("may be in degrees"));
}

} // namespace
} // namespace vsa_pcl::test
