// SPDX-License-Identifier: BSD-3-Clause
#include <test/io/las_builder.h>
#include <vsa_pcl/io/classes.h>
#include <vsa_pcl/io/las/wkt.h>
#include <vsa_pcl/io/source.h>
#include <vsa_pcl/io/table/epsg.h>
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
      {R"w(PROJCRS["P",CS[Cartesian,3],AXIS["(E)",east,LENGTHUNIT["metre",1]],)w"
       R"(AXIS["h",up,ORDER[3],LENGTHUNIT["US survey foot",0.304800609601219]]])",
       "m us-ft"},
      {R"(GEOGCRS["G",CS[ellipsoidal,3],AXIS["h",up,LENGTHUNIT["foot",0.3048]]])",
       "degree ft"},
      {R"(PROJCS["P",UNIT["Foot_US"]])", "us-ft ?"},
      {R"(GEOCCS["Earth",UNIT["metre",1]])", "m ?"},
      {R"(PROJCS["P",UNIT["none",0]],VERT_CS["cut short",UNIT[")", "? ?"},
      {std::string(100'000, '['), "? ?"},
      {"", "? ?"}};
  Names warnings;
  for (const auto& [text, expected] : cases)
    EXPECT_EQ(describe(readWkt(text, warnings)), expected) << text.substr(0, 200);
  EXPECT_THAT(warnings, testing::IsEmpty());
}

/// Reads a LAS file with these records, whose points are near `place`.
Table
readSurvey(const std::vector<std::string>& records,
           const ReadOptions& options = {},
           const Eigen::Vector2d& place = {492818, 5527515})
{
  Las las{4, 6};
  las.records = records;
  const std::string scales_and_offsets = bytesOf(1e-8, 1., 1e-8, place.x(), place.y());
  return makeSource(parseWith("a.las",
                              withBytes(las.bytes(), 131, scales_and_offsets),
                              options),
                    "a.las",
                    {options})
      .table;
}

ReadOptions
withCrs(const char* crs, const CoordinateSystem& units = {})
{
  ReadOptions options{{}, {}, 0, units};
  options.crs = parseCrs(crs).value();
  return options;
}

/// Expects the system, and one warning with this text or, without a text, no warning.
void
expectSystem(const Table& table, const char* system, const std::string& warning = "")
{
  EXPECT_EQ(describe(table.system), system);
  if (warning.empty())
    EXPECT_THAT(table.warnings, testing::IsEmpty()) << system;
  else
    EXPECT_THAT(table.warnings, testing::ElementsAre(testing::HasSubstr(warning)));
}

TEST(Units, WithAFactorOfOneGoByTheirName)
{
  const std::string wkt = record("LASF_Projection",
                                 2112,
                                 R"(PROJCS["P",UNIT["US survey foot",0.3048006096012],)"
                                 R"(VERTCS["V",UNIT["US survey foot",1.0]]])");
  expectSystem(readSurvey({wkt}), "us-ft us-ft", "a length of 1 m");
  expectSystem(readSurvey({wkt}, withCrs("", {foot, metre})), "ft m");
}

TEST(EpsgCodes, ImplyUnits)
{
  expectSystem(readSurvey({geoKeys({{3072, 2263}})}), "us-ft ? 2263");
  expectSystem(readSurvey({geoKeys({{3072, 2263}, {4096, 5703}})}),
               "us-ft m 2263 5703",
               "add -units us-ft");
  EXPECT_EQ(describe(unitsOfCode(7415)), "m m");
  EXPECT_EQ(describe(unitsOfCode(4258)), "degree ?");
  EXPECT_EQ(describe(unitsOfCode(8228)), "? ft");
}

TEST(EpsgCodes, ThatContradictTheUnitsAreDropped)
{
  expectSystem(
      readSurvey({geoKeys({{3072, 26995}, {3076, 9003}})}), "us-ft ?", "EPSG:26995");
  expectSystem(readSurvey({geoKeys({{3072, 2263}, {4096, 5703}, {4099, 9003}})}),
               "us-ft us-ft 2263",
               "EPSG:5703");
  expectSystem(readSurvey({geoKeys({{3072, 28992}})}, withCrs("", {foot, foot})),
               "ft ft",
               "EPSG:28992");
  EXPECT_FALSE(readSurvey({}, withCrs("7415", {metre, foot})).system.hasCode());
  expectSystem(readSurvey({geoKeys({{3072, 2263}, {3076, 9002}})}), "ft ? 2263");
  expectSystem(readSurvey({geoKeys({{3072, 15000}, {3076, 9002}})}), "ft ? 15000");
}

TEST(EpsgCodes, ThatContradictTheCoordinatesAreDropped)
{
  expectSystem(readSurvey({geoKeys({{1024, 2}, {2048, 4326}})}), "? ?", "EPSG:4326");
  const std::string utm = geoKeys({{3072, 25832}});
  expectSystem(readSurvey({utm}), "m ? 25832");
  expectSystem(readSurvey({utm}, {}, {32'492'818, 5'527'515}), "m ?", "UTM zone");
  expectSystem(readSurvey({utm}, {}, {9, 50}), "m ?", "local or geographic");
}

TEST(EpsgCodes, OfTheUserOverruleTheFile)
{
  expectSystem(readSurvey({geoKeys({{3072, 26995}, {3076, 9003}})}, withCrs("2263")),
               "us-ft ? 2263");
  expectSystem(readSurvey({geoKeys({{3076, 9003}})}, withCrs("28992")),
               "m ? 28992",
               "the file has x and y in us-ft");
  expectSystem(parseWith("a.xyz", "1 2 3\n", withCrs("EPSG:2991+6360")),
               "m us-ft 2991 6360");
  EXPECT_EQ(parseCrs("7415")->compound_code, 7415U);
  for (const char* text : {"28992",
                           "epsg:28992",
                           " EPSG::28992",
                           "EPSG:28992 + EPSG:5709",
                           "urn:ogc:def:crs:EPSG::28992",
                           "https://www.opengis.net/def/crs/EPSG/0/28992"})
    EXPECT_EQ(parseCrs(text).value().horizontal_code, 28992U) << text;
  for (const char* text :
       {"RD", "0", "-28992", "ESRI:28992", "5709", "28992+", "5709+28992", "7415+5709"})
    EXPECT_FALSE(parseCrs(text)) << text;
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
            "us-ft us-ft");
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
    writeLabeledCloud(
        stream, name, parse("a.csv", "x_m,y_m,z (US ft)\n1,2,3\n"), {labelField({1})});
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
    const Source source = makeSource(table, "a", {{}, parseClasses(words).value()});
    for (const bool is_out : source.view().excludedRows())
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
