// SPDX-License-Identifier: BSD-3-Clause
#include <test/tools/fixture.h>

namespace vsa_pcl::test {
namespace {

class OwnLabels : public Tools {
protected:
  /// The cube with its faces counted from `first`, and `none` on one point in ten.
  void
  write(const std::string& field, int first, const std::optional<std::int64_t>& none)
  {
    std::ofstream file(path("own.csv"));
    file << "x,y,z," << field << '\n';
    for (std::size_t i = 0; i < cube.faces.size(); ++i) {
      for (const float value : cube.cloud.points[i])
        file << value << ',';
      file << (none && i % 10 == 0 ? *none : cube.faces[i] + first) << '\n';
    }
  }

  std::vector<int>
  labelsWith(const std::string& options)
  {
    EXPECT_EQ(
        run("pcl_vsa_mesh own.csv m.ply -method surface -report r.json " + options), 0)
        << err;
    std::vector<int> labels;
    const nlohmann::json json = report();
    for (const nlohmann::json& region : json["regions"])
      labels.push_back(region["label"]);
    std::sort(labels.begin(), labels.end());
    return labels;
  }

  const std::vector<int> one_to_six{1, 2, 3, 4, 5, 6};
};

TEST_F(OwnLabels, OfCgalCountFromZero)
{
  write("segment_index", 0, -1);
  for (const char* options : {"-use_labels", "-label_field segment_index"}) {
    EXPECT_EQ(labelsWith(options), one_to_six);
    EXPECT_THAT(out, HasSubstr("in 'segment_index', raised by 1"));
    EXPECT_EQ(report()["settings"]["label_shift"], 1);
    EXPECT_EQ(err, "");
  }
}

TEST_F(OwnLabels, MayHaveAnyFieldAndAnyValueForNone)
{
  write("Cluster", 0, 4294967295);
  EXPECT_EQ(labelsWith("-label_field cluster -no_label 4294967295"), one_to_six);
  EXPECT_THAT(out, HasSubstr("300 points with 4294967295 have no region"));
  write("label", 1, 0);
  EXPECT_EQ(labelsWith("-use_labels"), one_to_six);
  EXPECT_EQ(err, "");
}

TEST_F(OwnLabels, ThatCountFromZeroLoseNoRegionInSilence)
{
  for (const auto none :
       {std::optional<std::int64_t>(), std::optional<std::int64_t>(-1)}) {
    write("label", 0, none);
    EXPECT_EQ(labelsWith("-use_labels").size(), 5U);
    EXPECT_THAT(err, HasSubstr("-no_label none"));
    EXPECT_EQ(
        labelsWith(none ? "-use_labels -no_label -1" : "-use_labels -no_label none"),
        one_to_six);
    EXPECT_EQ(err, "");
  }
}

TEST_F(OwnLabels, ThatGetNoFaceAreNamed)
{
  write("label", 1, 0);
  std::ofstream(path("own.csv"), std::ios::app) << "0.5,0.5,0.5,99\n";
  labelsWith("-use_labels");
  EXPECT_THAT(err, HasSubstr("lacks region 99, since"));
  EXPECT_EQ(report()["mesh"]["omissions"][0]["regions"], nlohmann::json::array({99}));
}

TEST_F(OwnLabels, AreRefusedWithTheCause)
{
  write("part", 0, 4294967295);
  const std::vector<std::tuple<std::string, int, std::string>> cases{
      {"-use_labels", 1, "one of x, y, z, part"},
      {"-label_field parts", 1, "no field 'parts'"},
      {"-label_field x", 1, "not a whole number"},
      {"-label_field part -no_label none", 1, "up to 4294967294"},
      {"-label_field part -no_label 0.5", 2, "-no_label takes"},
      {"-label_field part -regions 3", 2, "exclude each other"},
      {"-no_label 0", 2, "belongs to"}};
  for (const auto& [options, status, cause] : cases) {
    EXPECT_EQ(run("pcl_vsa_mesh own.csv m.ply " + options), status) << options;
    EXPECT_THAT(err, HasSubstr(cause));
  }
}

} // namespace
} // namespace vsa_pcl::test
