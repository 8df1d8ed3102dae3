// SPDX-License-Identifier: BSD-3-Clause
#include <test/io/las_builder.h>
#include <vsa_pcl/io/classes.h>
#include <vsa_pcl/io/las/wkt.h>
#include <vsa_pcl/io/write_cloud.h>

namespace vsa_pcl::io::test {
namespace {

/// Such as "m ft 2991 6360", with ? for no unit.
std::string
describe(const CoordinateSystem& system)
{
  const auto name = [](const std::optional<Unit>& unit) {
    return unit ? unit->name() : "?";
  };
  std::string text = name(system.horizontal) + " " + name(system.vertical);
  for (const unsigned code : {system.horizontal_code, system.vertical_code})
    text += code > 0 ? " " + std::to_string(code) : "";
  return text;
}

const std::string degrees_wkt =
    R"(GEOGCS["WGS 84",DATUM["D",SPHEROID["S",6378137,298.25]],UNIT["degree",0.01745],)"
    R"(AUTHORITY["EPSG","4326"]])";
const std::string metres_wkt = R"w(PROJCS["A [b] (c)",)w" + degrees_wkt +
                               R"(,UNIT["metre",1],AUTHORITY["EPSG","2991"]])";
const std::string heights_wkt =
    R"(VERT_CS["H",UNIT["US survey foot",0.304800609601219],AUTHORITY["EPSG","6360"]])";
const std::string compound_wkt =
    "COMPD_CS[\"C\"," + metres_wkt + "," + heights_wkt + "]";

std::string
geoKeys(const std::vector<std::pair<uint16_t, uint16_t>>& keys)
{
  std::string bytes = bytesOf(
      uint16_t{1}, uint16_t{1}, uint16_t{0}, static_cast<uint16_t>(keys.size()));
  for (const auto& [key, value] : keys)
    bytes += bytesOf(key, uint16_t{0}, uint16_t{1}, value);
  return record("LASF_Projection", 34735, bytes);
}

TEST(Units, ComeFromEveryFormOfWellKnownText)
{
  const std::vector<std::pair<std::string, std::string>> cases{
      {compound_wkt + std::string(3, '\0'), "m us-ft 2991 6360"},
      {metres_wkt, "m ? 2991"},
      {degrees_wkt, "degree ? 4326"},
      {R"(PROJCS["E",UNIT["Foot",0.3048]], VERTCS["V",UNIT["Meter",1.0]])", "ft m"},
      {R"(projcs ( "E", unit("link", 0.201168), vertcs("V", unit("f", 0.3048))))",
       "0.201168m ft"},
      {R"(COMPOUNDCRS["C",PROJCRS["P",BASEGEOGCRS["G",ID["EPSG",4269]],)"
       R"(CONVERSION["L",PARAMETER["False easting",4,LENGTHUNIT["metre",1]]],)"
       R"(CS[Cartesian,2],AXIS["x",east,LENGTHUNIT["foot",0.3048]],ID["EPSG",2992]],)"
       R"(VERTCRS["V",CS[vertical,1],AXIS["h",up],LENGTHUNIT["metre",1]]])",
       "ft m 2992"},
      {R"(BOUNDCRS[SOURCECRS[GEODCRS["G",CS[ellipsoidal,2]]],TARGETCRS[PROJCRS["P"]]])",
       "degree ?"},
      {R"(GEOCCS["Earth",UNIT["metre",1]])", "m ?"},
      {R"(PROJCS["P",UNIT["none",0]],VERT_CS["cut short",UNIT[")", "? ?"},
      {std::string(100'000, '['), "? ?"},
      {"", "? ?"}};
  for (const auto& [text, expected] : cases)
    EXPECT_EQ(describe(readWkt(text)), expected) << text.substr(0, 200);
}

TEST(Units, ComeFromALasFilesRecords)
{
  const auto system = [](const std::vector<std::string>& records, char encoding = 0) {
    Las las{4, 6};
    las.records = records;
    return describe(parse("a.las", withBytes(las.bytes(), 6, {encoding})).system);
  };
  const std::string wkt = record("LASF_Projection", 2112, compound_wkt);
  const std::string in_feet = geoKeys({{3072, 2992}, {3076, 9002}});
  EXPECT_EQ(system({}), "? ?");
  EXPECT_EQ(system({wkt}), "m us-ft 2991 6360");
  EXPECT_EQ(system({geoKeys({{3072, 32767}, {3076, 9001}, {4099, 9002}})}), "m ft");
  EXPECT_EQ(system({geoKeys({{3072, 26910}, {4096, 6360}})}), "m us-ft 26910 6360");
  EXPECT_EQ(system({geoKeys({{3076, 9003}, {4096, 5703}, {4099, 9003}})}),
            "us-ft us-ft 5703");
  EXPECT_EQ(system({geoKeys({{1024, 2}, {2048, 4326}})}), "degree ? 4326");
  EXPECT_EQ(system({in_feet, wkt}, 16), "m us-ft 2991 6360");
  EXPECT_EQ(system({in_feet, wkt}), "ft us-ft 2992 6360");

  Las extended{4, 6};
  extended.records = {};
  extended.extended = {record<uint64_t>("LASF_Projection", 2112, compound_wkt)};
  EXPECT_DOUBLE_EQ(parse("a.las", extended.bytes()).system.zScale(), 0.304800609601219);
}

TEST(Units, ComeFromEveryFormOfHeader)
{
  for (const std::string header :
       {"X [m],Y [m],Z [ft]\n1,2,3\n",
        "x_m,y_m,z_ft\n1,2,3\n",
        "Xm,Ym,Zft\n1,2,3\n",
        "Easting (metres);Northing (metres);Height (feet)\n1;2;3\n",
        "id,easting_m,northing_m,elevation_ft\n9,1,2,3\n",
        "# x [m] y [m] z [ft]\n1 2 3\n",
        "id,x,y,z,note\n,m,m,ft,\n9,1,2,3,5\n",
        "x y z\n(m) (m) (ft)\n1 2 3\n"}) {
    const Table table = parse("a.txt", header);
    EXPECT_EQ(describe(table.system), "m ft") << header;
    EXPECT_EQ(pointsOf(table), (Rows{{1, 2, 3}})) << header;
    EXPECT_THAT(table.warnings, testing::IsEmpty()) << header;
  }
  EXPECT_EQ(
      describe(parse("a.csv", "a [m],b [m],c [ft]\n1,2,3\n", {"x", "y", "z"}).system),
      "m ft");
  EXPECT_EQ(describe(parse("a.csv", "x,y,z,range [ft]\n1,2,3,4\n").system), "? ?");
}

TEST(Units, ThatLeaveADoubtAreWarnedOfUntilTheUserNamesThem)
{
  const std::string text = "x,y,z [ft]\n1,2,3\n";
  const Table guessed = parse("a.csv", text);
  EXPECT_EQ(guessed.system.zScale(), 1);
  EXPECT_THAT(guessed.warnings,
              testing::ElementsAre(testing::HasSubstr("-units m,ft")));
  const Table told = parseWith("a.csv", text, {{}, {}, 0, {metre, Unit{0.001}}});
  EXPECT_EQ(told.system.zScale(), 0.001);
  EXPECT_THAT(told.warnings, testing::IsEmpty());
  EXPECT_EQ((CoordinateSystem{foot, us_foot}.zScale()), 1);
}

TEST(Units, ThatAreMixedStayWithALabelledCloud)
{
  for (const std::string name : {"b.pcd", "b.ply"}) {
    std::stringstream stream;
    writeLabeledCloud(stream, name, parse("a.csv", "x_m,y_m,z (US ft)\n1,2,3\n"), {1});
    EXPECT_EQ(describe(parse(name, stream.str()).system), "m us-ft") << name;
  }
}

TEST(Classes, LeaveOutNoiseAndWithheldPointsOfLasUnlessAskedFor)
{
  Table table = parse("a.csv",
                      "x,y,z,Classification,withheld\n0,0,0,2,0\n0,0,0,6,0\n0,0,0,6,1\n"
                      "0,0,0,7,0\n0,0,0,18,1\n");
  const auto wanted = [&](const Names& words) {
    std::string rows;
    for (const bool is_out : findUnwanted(table, parseClasses(words).value(), "a"))
      rows += is_out ? '-' : 'x';
    return rows;
  };
  EXPECT_EQ(wanted({}), "") << "other formats have other schemes";
  EXPECT_EQ(wanted({"6"}), "-x---");
  table.las = parse("a.las", Las().bytes()).las;
  EXPECT_EQ(wanted({}), "xx---");
  EXPECT_EQ(wanted({"withheld"}), "xxx--");
  EXPECT_EQ(wanted({"6", "withheld"}), "-xx--");
  EXPECT_EQ(wanted({"2", "7", "18"}), "x--xx");
  EXPECT_EQ(wanted({"all"}), "");
  EXPECT_EQ(listClasses(table), "2, 6, 7, 18");

  for (const char* word : {"", "256", "-1", "roof"})
    EXPECT_FALSE(parseClasses({word})) << word;
  table = parse("a.xyz", "1 2 3\n");
  EXPECT_THAT(errorOf([&] { wanted({"6"}); }), testing::HasSubstr("'classification'"));
}

} // namespace
} // namespace vsa_pcl::io::test
