// SPDX-License-Identifier: BSD-3-Clause
#include <test/tools/fixture.h>

namespace vsa_pcl::test {
namespace {

using ::testing::ContainsRegex;

class MeshTool : public Tools {
protected:
  /// A wall of 4 by 3 with a window of 1 by 1, labelled 7, and a floor of 4 by 2,
  /// labelled 30, at map coordinates.
  MeshTool()
  {
    std::mt19937 random(1);
    const Sampling room = scan({{rectangle({0, 0, 0}, {4, 0, 0}, {0, 0, 3})},
                                {rectangle({0, -2, 0}, {4, 0, 0}, {0, 2, 0})}},
                               20000,
                               0.002,
                               random);
    std::ofstream file(path("room.csv"));
    file << "x,y,z,Label\n" << std::fixed << std::setprecision(4);
    for (std::size_t i = 0; i < room.faces.size(); ++i) {
      const Eigen::Vector3d point = room.cloud.points[i].cast<double>();
      if ((point - Eigen::Vector3d(1.5, 0, 1.5)).cwiseAbs().maxCoeff() < 0.5)
        continue;
      for (const double value : point + corner)
        file << value << ',';
      file << (room.faces[i] == 0 ? 7 : 30) << '\n';
    }
  }
};

TEST_F(MeshTool, ReportsRegularPlanes)
{
  for (const std::string labels : {"", " -use_labels"}) {
    ASSERT_EQ(run("pcl_vsa_mesh room.csv m.obj -regularize -report r.json" + labels), 0)
        << err;
    const nlohmann::json json = report();
    EXPECT_EQ(json["settings"]["regularize"], true);
    double cosine = 0;
    for (std::size_t k = 0; k < 3; ++k)
      cosine += json["regions"][0]["plane"][k].get<double>() *
                json["regions"][1]["plane"][k].get<double>();
    EXPECT_NEAR(cosine, 0, 1e-14);
  }
}

TEST_F(MeshTool, ReportsASolid)
{
  ASSERT_EQ(run("pcl_vsa_mesh cube.csv m.obj -triangles -simplicity 2 -report r.json"),
            0)
      << err;
  EXPECT_THAT(out, HasSubstr("12 polygons on 8 vertices, closed, by solid"));
  EXPECT_THAT(out, HasSubstr("closed object"));
  EXPECT_THAT(contents(path("m.obj")),
              ContainsRegex("g region_6\nf [1-8 ]{5}\nf [1-8 ]{5}\n$"));
  const nlohmann::json json = report();
  EXPECT_EQ(json["settings"]["method"], "solid");
  EXPECT_EQ(json["settings"]["simplicity"], 2);
  EXPECT_EQ(json["settings"]["triangles"], true);
  EXPECT_NEAR(json["mesh"]["volume"].get<double>(), 1, 0.002);
  EXPECT_NEAR(json["mesh"]["area"].get<double>(), 6, 0.01);
  EXPECT_NEAR(json["mesh"]["mean_distance"].get<double>(), 0.0008, 0.0001);
  for (const nlohmann::json& region : json["regions"]) {
    EXPECT_NEAR(region["area"].get<double>(), 1, 0.002);
    ASSERT_EQ(region["outlines"][0]["outer"].size(), 4U);
    for (const nlohmann::json& vertex : region["outlines"][0]["outer"])
      EXPECT_NEAR(std::abs(vertex[1].get<double>() - corner.y() - 0.5), 0.5, 0.001);
  }
}

TEST_F(MeshTool, MeshesAFilesOwnLabelsAndTabulatesThePlanes)
{
  ASSERT_EQ(run("pcl_vsa_mesh room.csv m.obj -use_labels -csv p.csv -report r.json"), 0)
      << err;
  EXPECT_THAT(out, HasSubstr("open, by surface"));
  EXPECT_THAT(contents(path("m.obj")), ContainsRegex("g region_7\n.*g region_30\n"));
  const nlohmann::json json = report();
  EXPECT_EQ(json["mesh"]["volume"], nullptr);
  const nlohmann::json& wall = json["regions"][0];
  EXPECT_EQ(wall["label"], 7);
  EXPECT_EQ(wall["neighbours"], nlohmann::json::array({30}));
  EXPECT_NEAR(wall["area"].get<double>(), 11, 0.2);
  EXPECT_NEAR(wall["slope"].get<double>(), 90, 0.1);
  EXPECT_NEAR(wall["azimuth"].get<double>(), 180, 0.1);
  EXPECT_EQ(wall["outlines"][0]["holes"].size(), 1U);

  const std::string ring = R"(\((4928[0-9.]+ 55275[0-9.]+ 31[0-9.]+,?){5,7}\))";
  EXPECT_THAT(
      contents(path("p.csv")),
      ::testing::MatchesRegex("label,points,[a-z_,]+,WKT,dip_direction,plane_group\r\n"
                              R"(7,[-0-9.e,]+"MULTIPOLYGON Z \(\()" +
                              ring + "," + ring +
                              "\\)\\)\",[0-9.e]+,7\r\n"
                              R"(30,[-0-9.e,]+"MULTIPOLYGON Z \(\()" +
                              ring + "\\)\\)\",[0-9.e]+,30\r\n"));
}

TEST_F(MeshTool, PaintsDistancesFromBlueToRed)
{
  ASSERT_EQ(run("pcl_vsa_mesh cube.csv m.stl -save_labels l.ply -distances -paint"), 0)
      << err;
  EXPECT_THAT(out, HasSubstr("Colours:  blue is 0.002"));
  const io::Table table = io::readCloud(path("l.ply"));
  const auto valueOf = [&](std::size_t row, const std::string& name) {
    return table.value(
        row,
        *std::find_if(table.fields.begin(),
                      table.fields.end(),
                      [&](const io::Field& field) { return field.name == name; }));
  };
  for (std::size_t row = 0; row < table.size(); ++row)
    if (const double distance = valueOf(row, "distance"); !std::isnan(distance)) {
      EXPECT_EQ(valueOf(row, distance > 0 ? "red" : "blue"), 255);
      EXPECT_NEAR(valueOf(row, "green"),
                  std::max(0.0, 255 * (1 - std::abs(distance) / 0.0026)),
                  25);
    }
  EXPECT_EQ(run("pcl_vsa_mesh cube.csv m.stl -distances"), 2);
}

TEST_F(MeshTool, GivesTheSameFrontsAsTheOtherToolOnAMap)
{
  std::mt19937 random(1);
  std::ofstream file(path("house.xyz"));
  for (const Eigen::Vector3f& point :
       scan(gabledHouse(12, 8, 5, 8), 4000, 0.02, random).cloud.points)
    file << (point.cast<double>() + corner).transpose().format(12) << '\n';
  file.close();
  for (const std::string options : {"", " -viewpoint 492818,5527515,324"}) {
    ASSERT_EQ(run("pcl_vsa_segment house.xyz l.pcd -report r.json" + options), 0)
        << err;
    const nlohmann::json segmented = report();
    EXPECT_EQ(segmented["settings"]["seen_from"],
              options.empty() ? "sky" : "viewpoint");
    ASSERT_EQ(run("pcl_vsa_mesh house.xyz m.ply -report r.json" + options), 0) << err;
    ASSERT_EQ(segmented["regions"].size(), 6U);
    for (std::size_t r = 0; r < 6; ++r) {
      const auto plane = segmented["regions"][r]["plane"].get<std::vector<double>>();
      EXPECT_EQ(report()["regions"][r]["plane"], plane);
      EXPECT_LT(Eigen::Vector4d(plane.data())
                    .dot((corner + Eigen::Vector3d(0, 0, 2)).homogeneous()),
                -3);
    }
  }
}

TEST_F(MeshTool, RefusesWhatCannotBeDoneAndLeavesNothing)
{
  const std::vector<std::tuple<std::string, int, std::string>> cases{
      {"cube.csv m.ply -use_labels", 1, "no field 'label'"},
      {"room.csv m.ply -use_labels -regions 2", 2, "-regions"},
      {"room.csv m.ply -regularize -method intersection", 2, "-regularize"},
      {"room.csv m.ply -regularize -eta 5", 2, "-regularize"},
      {"room.csv m.ply -simplicity 101", 2, "0.01 to 100"},
      {"room.csv m.ply -simplicity 2 -method intersection", 2, "-simplicity"},
      {"room.csv m.ply -csv p.csv -method optimization", 2, "-csv"},
      {"room.csv m.ply -csv room.csv", 2, "is the input"},
      {"room.csv m.ply -save_labels l.las", 2, "only if the input is"},
      {"a.las m.ply -save_labels l.las -paint", 2, "would change the records"},
      {"room.csv m.ply -method solid -max_size 9000 -csv p.csv",
       1,
       "enclose no solid"}};
  for (const auto& [arguments, status, cause] : cases) {
    EXPECT_EQ(run("pcl_vsa_mesh " + arguments), status) << arguments;
    EXPECT_THAT(err, HasSubstr(cause));
    EXPECT_EQ(fileCount(), 2) << arguments;
  }
}

} // namespace
} // namespace vsa_pcl::test
