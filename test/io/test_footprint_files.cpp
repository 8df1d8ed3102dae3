// SPDX-License-Identifier: BSD-3-Clause
#include <test/io/helpers.h>
#include <vsa_pcl/io/gis/read_footprints.h>
#include <vsa_pcl/io/stream/json.h>

namespace vsa_pcl::io::test {
namespace {

using ::testing::HasSubstr;

const std::string square_geometry =
    R"("geometry":{"type":"Polygon","coordinates":[[[0,0,5],[9,0,5],[9,9,5],[0,0,5]]]})";

Cadastre
parseFeatures(const std::string& features,
              const CadastreOptions& options = {},
              const std::string& more = "")
{
  return parseFootprints(R"({"features":[)" + features +
                             R"(],"type":"FeatureCollection")" + more + "}",
                         "f.geojson",
                         options);
}

std::string
featureWith(const std::string& members)
{
  return R"({"type":"Feature",)" + members + "," + square_geometry + "}";
}

TEST(Json, KeepsTextAndDigits)
{
  const JsonValue value = parseJson(
      R"( {"a\"b": ["\u00e9\ud83d\ude00\n\\", 503100000012345678901, -1.5E+3, NaN, true, {}]} )");
  EXPECT_EQ(value["a\"b"].items[0].text, "\xC3\xA9\xF0\x9F\x98\x80\n\\");
  EXPECT_EQ(value.toText(),
            "{\"a\\\"b\":[\"\xC3\xA9\xF0\x9F\x98\x80\\u000a\\\\\","
            "503100000012345678901,-1.5E+3,null,true,{}]}");
}

TEST(Json, RefusesEveryTruncationAndDeepNesting)
{
  const std::string whole = R"({"a":[1.5e3,"x\u00e9\n",null],"b":{"c":false}})";
  for (std::size_t size = 0; size < whole.size(); ++size)
    EXPECT_THROW(parseJson(whole.substr(0, size)), std::invalid_argument) << size;
  for (const std::string& text : {std::string(100000, '['),
                                  std::string("[1,]"),
                                  std::string("[01]"),
                                  std::string("{} {}"),
                                  std::string(R"("\x")")})
    EXPECT_THROW(parseJson(text), std::invalid_argument) << text.substr(0, 9);
}

TEST(Footprints, IdsStayTextAndBecomeUnique)
{
  const Cadastre read = parseFeatures(featureWith(R"("id":"007")") + "," +
                                      featureWith(R"("id":503100000012345678901)") +
                                      "," + featureWith(R"("properties":{"id":"x"})") +
                                      "," + featureWith(R"("properties":null)") + "," +
                                      featureWith(R"("id":"007")"));
  Names ids;
  for (const Footprint& footprint : read.footprints)
    ids.push_back(footprint.id);
  EXPECT_EQ(ids, (Names{"007", "503100000012345678901", "x", "building_4", "007_2"}));
  EXPECT_THAT(read.warnings, ::testing::ElementsAre(HasSubstr("repeat an earlier id")));
  EXPECT_EQ(read.footprints[2].attributes, R"({"id":"x"})");
  EXPECT_EQ(read.footprints[0].polygons.at(0).at(0).at(2), Eigen::Vector2d(9, 9));
}

TEST(Footprints, AnIdFieldMustExist)
{
  const std::string feature =
      featureWith(R"("id":1,"properties":{"pand":"a","year":1900})");
  EXPECT_EQ(parseFeatures(feature, {"pand", {}}).footprints[0].id, "a");
  EXPECT_THAT(errorOf([&] {
                parseFeatures(feature, {"name", {}});
              }),
              HasSubstr("no property 'name', but only pand, year"));
}

TEST(Footprints, BadFilesAndOtherSystemsAreNamed)
{
  const auto errorFor = [](const std::string& text) {
    return errorOf([&] { parseFootprints(text, "f.geojson", {}); });
  };
  EXPECT_THAT(errorFor("{\n\"type\": Polygon}"), HasSubstr("f.geojson: line 2"));
  EXPECT_THAT(errorFor("[1]"), HasSubstr("not GeoJSON"));
  EXPECT_THAT(errorFor(R"({"type":"Point","coordinates":[1,2]})"),
              HasSubstr("No footprint has a polygon"));
  EXPECT_THAT(errorFor(R"({"type":"Polygon","coordinates":[[1,2]]})"),
              HasSubstr("not two or three numbers"));
  EXPECT_THAT(
      errorFor(
          R"({"type":"Polygon","coordinates":[[[4,52],[4.0001,52],[4,52.0001]]]})"),
      HasSubstr("in degrees"));
  EXPECT_THAT(
      parseFeatures(featureWith(R"("id":1)"),
                    {"", {{}, {}, 28992}},
                    R"(,"crs":{"properties":{"name":"urn:ogc:def:crs:EPSG::25831"}})")
          .warnings,
      ::testing::ElementsAre(HasSubstr("EPSG:25831, but the cloud is in EPSG:28992")));
}

} // namespace
} // namespace vsa_pcl::io::test
