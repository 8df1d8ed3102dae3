// SPDX-License-Identifier: BSD-3-Clause

// Files that earlier releases wrote. See test/stored/README.md.
#include <test/tools/fixture.h>

namespace vsa_pcl::test {
namespace {

using Json = nlohmann::json;

/// Every key of the stored value is still there, with the same kind of value.
void
expectSameShape(const Json& stored, const Json& today, const std::string& place)
{
  ASSERT_STREQ(today.type_name(), stored.type_name()) << place;
  if (stored.is_object())
    for (const auto& entry : stored.items()) {
      const std::string inner = std::string(place).append("/").append(entry.key());
      ASSERT_TRUE(today.contains(entry.key())) << inner;
      expectSameShape(entry.value(), today[entry.key()], inner);
    }
  else if (stored.is_array() && !stored.empty()) {
    ASSERT_FALSE(today.empty()) << place;
    expectSameShape(stored[0], today[0], place + "/0");
  }
}

Eigen::Vector3d
vectorOf(const Json& list)
{
  return {list[0].get<double>(), list[1].get<double>(), list[2].get<double>()};
}

/// The folder holds the stored files of a box of 4 by 3 by 2.
class Release1Files : public Tools {
protected:
  Release1Files()
  {
    fs::copy(VSA_PCL_STORED "/1.0", path(""));
  }

  Json
  load(const std::string& name) const
  {
    return Json::parse(contents(path(name)));
  }
};

TEST_F(Release1Files, LabelledCloudsOpenWhole)
{
  const io::Table input = io::readCloud(path("box.csv"));
  const Json regions = load("report.json")["regions"];
  for (const std::string name : {"labels.pcd", "labels.ply"}) {
    const io::Table stored = io::readCloud(path(name));
    ASSERT_EQ(stored.size(), input.size());
    ASSERT_EQ(stored.fields.size(), input.fields.size() + 1);
    for (std::size_t f = 0; f < input.fields.size(); ++f) {
      EXPECT_EQ(stored.fields[f].name, input.fields[f].name);
      for (std::size_t row = 0; row < input.size(); ++row)
        ASSERT_EQ(stored.value(row, stored.fields[f]),
                  input.value(row, input.fields[f]));
    }
    const Labels labels = labelsIn(name);
    for (const Json& region : regions)
      EXPECT_EQ(
          std::count(labels.begin(), labels.end(), region["label"].get<int>() - 1),
          region["size"].get<int>());

    ASSERT_EQ(run("pcl_vsa_mesh " + name + " m.ply -use_labels -report r.json"), 0)
        << err;
    EXPECT_NEAR(report()["mesh"]["volume"].get<double>(), 24, 0.05);
  }
}

TEST_F(Release1Files, MeshesOpen)
{
  const Json bounds = load("report.json")["bounds"];
  for (const std::string name : {"mesh.ply", "mesh.obj", "mesh.off"}) {
    const io::Table mesh = io::readCloud(path(name));
    ASSERT_EQ(mesh.size(), 8U) << name;
    for (std::size_t row = 0; row < mesh.size(); ++row)
      for (std::size_t axis = 0; axis < 3; ++axis)
        EXPECT_THAT(mesh.value(row, mesh.fields[axis]),
                    testing::AnyOf(testing::DoubleNear(bounds[0][axis], 0.02),
                                   testing::DoubleNear(bounds[1][axis], 0.02)));
  }
}

TEST_F(Release1Files, TheReportStillMeansTheSame)
{
  ASSERT_EQ(run("pcl_vsa_mesh box.csv m.ply -report r.json"), 0) << err;
  const Json stored = load("report.json");
  const Json today = report();
  expectSameShape(stored, today, "");
  for (const char* key : {"version", "input", "points", "bounds"})
    EXPECT_EQ(today[key], stored[key]) << key;
  for (const char* key : {"vertices", "polygons", "closed"})
    EXPECT_EQ(today["mesh"][key], stored["mesh"][key]) << key;

  // A later release may number the regions otherwise, or fit them a little better.
  ASSERT_EQ(today["regions"].size(), stored["regions"].size());
  for (const Json& old : stored["regions"]) {
    const auto same = std::find_if(
        today["regions"].begin(), today["regions"].end(), [&](const Json& region) {
          return (vectorOf(region["centroid"]) - vectorOf(old["centroid"])).norm() <
                 0.1;
        });
    ASSERT_NE(same, today["regions"].end());
    // The stored planes face zero, and half of them oppose their own outlines.
    const Json& ring = old["outlines"][0]["outer"];
    const Eigen::Vector3d front = (vectorOf(ring[1]) - vectorOf(ring[0]))
                                      .cross(vectorOf(ring[2]) - vectorOf(ring[1]));
    EXPECT_GT(std::abs(vectorOf((*same)["plane"]).dot(vectorOf(old["plane"]))), 0.999);
    EXPECT_GT(vectorOf((*same)["plane"]).dot(front.normalized()), 0.999);
    for (const char* key : {"area", "slope"})
      EXPECT_NEAR((*same)[key].get<double>(), old[key].get<double>(), 0.2) << key;
  }
}

TEST_F(Release1Files, TablesKeepTheirColumnsAndKeys)
{
  ASSERT_EQ(run("pcl_vsa_mesh box.csv m.ply -csv p.csv"), 0) << err;
  ASSERT_EQ(run("pcl_vsa_compare box.csv -csv c.csv -report r.json"), 0) << err;
  const auto header = [&](const std::string& name) {
    const std::string text = contents(path(name));
    return text.substr(0, text.find_first_of("\r\n"));
  };
  EXPECT_THAT(header("p.csv"), testing::StartsWith(header("planes.csv")));
  EXPECT_THAT(header("c.csv"), testing::StartsWith(header("comparison.csv")));
  expectSameShape(load("comparison.json"), report(), "");
}

TEST_F(Tools, WhatRelease1Point1StoredOfABuildingStillHolds)
{
  fs::copy(VSA_PCL_STORED "/1.1", path(""));
  const auto load = [&](const char* name) { return Json::parse(contents(path(name))); };
  const Json stored = load("report.json");
  const Labels labels = labelsIn("labels.las");
  ASSERT_EQ(labels.size(), stored["points"].get<std::size_t>());
  EXPECT_EQ(std::count(labels.begin(), labels.end(), 0),
            stored["regions"][0]["size"].get<int>());

  ASSERT_EQ(run("pcl_vsa_mesh house.las h.city.json -method building -report r.json"),
            0)
      << err;
  expectSameShape(stored, report(), "");
  expectSameShape(load("house.city.json"), load("h.city.json"), "");
  ASSERT_EQ(
      run("pcl_vsa_mesh labels.las m.ply -method building -use_labels -report r.json"),
      0)
      << err;
  EXPECT_NEAR(report()["mesh"]["volume"].get<double>() /
                  stored["mesh"]["volume"].get<double>(),
              1,
              0.03);
}

} // namespace
} // namespace vsa_pcl::test
