// SPDX-License-Identifier: BSD-3-Clause
#include <test/fuzz/exercise.h>
#include <test/tools/io/helpers.h>
#include <tools/io/write_las.h>

#include <map>

namespace vsa_pcl::io::test {
namespace {

using std::uint16_t;
using std::uint32_t;
using std::uint64_t;
using std::uint8_t;

std::string
padded(std::string text, std::size_t length)
{
  text.resize(length);
  return text;
}

std::string
withBytes(std::string file, std::size_t offset, const std::string& bytes)
{
  return file.replace(offset, bytes.size(), bytes);
}

/// `Length` is uint64_t for an extended record.
template <typename Length = uint16_t>
std::string
record(const char* user, uint16_t id, const std::string& content)
{
  return padded("", 2) + padded(user, 16) +
         bytesOf(id, static_cast<Length>(content.size())) + padded("", 32) + content;
}

std::string
descriptor(const char* name,
           uint8_t type,
           uint8_t options = 0,
           double scale = 0,
           double offset = 0)
{
  return padded(padded(padded(padded("", 2) + bytesOf(type, options) + name, 112) +
                           bytesOf(scale),
                       136) +
                    bytesOf(offset),
                192);
}

/// Two points, by the tables of the specification.
struct Las {
  std::string
  point(int x) const
  {
    std::string bytes = bytesOf(x, -2, 3, uint16_t{700});
    if (format < 6)
      bytes += bytesOf(
          uint8_t{0b10'011'010}, uint8_t{0b010'00110}, std::int8_t{-12}, uint8_t{9});
    else
      bytes += bytesOf(uint8_t{0x32},
                       uint8_t{0b10'00'0010},
                       uint8_t{6},
                       uint8_t{9},
                       std::int16_t{-2000});
    bytes += bytesOf(uint16_t{41});
    for (const auto& [formats, part] : parts)
      bytes += formats[format] == 'x' ? part : "";
    return bytes + extra;
  }

  std::string
  bytes() const
  {
    const uint16_t size = minor < 3 ? 227 : minor == 3 ? 235 : minor == 4 ? 375 : 393;
    std::string before;
    for (const std::string& item : records)
      before += item;
    before += minor == 0 ? "\xDD\xCC" : "";
    const std::string points = point(1) + point(2'000'000'001);
    std::string after;
    for (const std::string& item : extended)
      after += item;
    const uint64_t end = size + before.size() + points.size();
    std::string head = padded("LASF", 24) + bytesOf(uint8_t{1}, minor);
    head = padded(head, 94) + bytesOf(size,
                                      static_cast<uint32_t>(size + before.size()),
                                      static_cast<uint32_t>(records.size()),
                                      format,
                                      static_cast<uint16_t>(point(0).size()),
                                      uint32_t{format < 6 ? 2U : 0U});
    head = padded(head, 131) + bytesOf(0.001, 0.01, 0.5, 492818.0, 5527515.0, 300.0);
    head =
        padded(head, 227) +
        bytesOf(
            uint64_t{after.empty() ? 0 : end + after.size() - extended.back().size()},
            after.empty() ? 0 : end,
            static_cast<uint32_t>(extended.size()),
            uint64_t{2});
    return padded(head, size) + before + points + after;
  }

  uint8_t minor = 2;
  uint8_t format = 0;
  std::string extra = {};
  std::vector<std::string> records{record("LASF_Projection", 2112, "PROJCS[\"UTM\"]")};
  std::vector<std::string> extended = {}; ///< The last one holds the waveforms

  /// Each with the formats that have it.
  static inline const std::vector<std::pair<std::string, std::string>> parts{
      {"-x-xxxxxxxx", bytesOf(1e9 + 0.25)},
      {"--xx-x-xx-x", bytesOf(uint16_t{65535}, uint16_t{256}, uint16_t{1})},
      {"--------x-x", bytesOf(uint16_t{850})},
      {"----xx---xx",
       bytesOf(uint8_t{1}, uint64_t{60}, uint32_t{4}, 1.F, 2.F, 3.F, 4.F)}};
};

std::map<std::string, double>
lastRowOf(const Table& table)
{
  std::map<std::string, double> values;
  for (const Field& field : table.fields)
    values[field.name] = table.value(table.size() - 1, field);
  return values;
}

/// With the label 7 throughout.
std::string
writtenBack(const Las& las, const std::optional<std::string>& old_label = {})
{
  std::ostringstream stream;
  EXPECT_EQ(las::write(stream, "b.las", parse("a.las", las.bytes()), {7, 7}),
            old_label);
  return stream.str();
}

const std::string label_descriptor =
    withBytes(descriptor("label", 5), 160, "Planar region, or 0");

TEST(Las, ReadsEveryPointFormat)
{
  const std::array<std::size_t, 11> sizes{20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67};
  for (uint8_t format = 0; format <= 10; ++format) {
    SCOPED_TRACE(int{format});
    const Las las{static_cast<uint8_t>(std::clamp(format / 2 + 1, 1, 4)), format};
    ASSERT_EQ(las.point(0).size(), sizes[format]);
    const Table table = parse("a.LAS", las.bytes());
    EXPECT_THAT(table.warnings, testing::IsEmpty());
    EXPECT_NEAR(pointsOf(table).at(0)[0], 492818.001, 1e-9);
    std::map<std::string, double> expected{{"x", 2492818.001},
                                           {"y", 5527514.98},
                                           {"z", 301.5},
                                           {"intensity", 700},
                                           {"return_number", 2},
                                           {"number_of_returns", 3},
                                           {"scan_direction", 0},
                                           {"edge_of_flight_line", 1},
                                           {"classification", 6},
                                           {"synthetic", 0},
                                           {"key_point", 1},
                                           {"withheld", 0},
                                           {"scan_angle", -12},
                                           {"user_data", 9},
                                           {"point_source_id", 41}};
    if (format >= 6)
      expected.insert({{"overlap", 0}, {"scanner_channel", 0}});
    const std::vector<std::map<std::string, double>> of_parts{
        {{"gps_time", 1e9 + 0.25}},
        {{"red", 65535}, {"green", 256}, {"blue", 1}},
        {{"infrared", 850}},
        {{"wave_descriptor", 1},
         {"wave_offset", 60},
         {"wave_size", 4},
         {"wave_location", 1},
         {"wave_dx", 2},
         {"wave_dy", 3},
         {"wave_dz", 4}}};
    for (std::size_t part = 0; part < of_parts.size(); ++part)
      if (Las::parts[part].first[format] == 'x')
        expected.insert(of_parts[part].begin(), of_parts[part].end());
    EXPECT_EQ(table.fields.size(), expected.size());
    for (const auto& [name, value] : lastRowOf(table))
      EXPECT_NEAR(value, expected[name], 1e-8) << name;
  }
}

TEST(Las, TheFirstVersionHasAWholeByteForTheClass)
{
  EXPECT_EQ(lastRowOf(parse("a.las", Las{0, 1}.bytes()))["classification"],
            0b010'00110);
}

TEST(Las, ReadsExtraDimensions)
{
  Las las{
      4,
      6,
      bytesOf(0.F, 0.6F, 0.8F, std::int16_t{-50}, uint8_t{4}, uint8_t{5}, uint8_t{6})};
  las.records.push_back(record("LASF_Spec",
                               4,
                               descriptor("NormalX", 9) + descriptor("NormalY", 9) +
                                   descriptor("NormalZ", 9)));
  las.extended = {record<uint64_t>(
      "LASF_Spec", 4, descriptor("height", 4, 24, 0.5, 100) + descriptor("pair", 11))};
  const Table table = parse("a.las", las.bytes());
  EXPECT_EQ(normalsOf(table).at(1), (std::array<double, 3>{0, 0.6F, 0.8F}));
  EXPECT_EQ(lastRowOf(table)["height"], 75);
  EXPECT_EQ(lastRowOf(table)["pair"], 4);
  EXPECT_EQ(lastRowOf(table)["extra_bytes"], 6);

  las.extra.resize(13);
  const Table stripped = parse("a.las", las.bytes());
  EXPECT_THAT(stripped.warnings, testing::ElementsAre(testing::HasSubstr("'height'")));
  EXPECT_EQ(namesOf(stripped).back(), "extra_bytes");
}

TEST(Las, IsWrittenBackWithOnlyTheLabelAdded)
{
  for (const auto& [minor, format] :
       {std::pair<uint8_t, uint8_t>{0, 0}, {2, 3}, {3, 5}, {4, 1}, {4, 10}}) {
    Las las{minor, format};
    if (minor >= 3)
      las.extended = {record<uint64_t>("LASF_Spec", 65535, "waves")};
    if (minor == 4)
      las.extended.insert(las.extended.begin(), record<uint64_t>("other", 4, "kept"));
    Las expected = las;
    expected.extra = bytesOf(7);
    expected.records.push_back(withBytes(
        record("LASF_Spec", 4, label_descriptor), 0, minor == 0 ? "\xBB\xAA" : ""));
    EXPECT_EQ(writtenBack(las), expected.bytes()) << "LAS 1." << int{minor};
  }
}

TEST(Las, KeepsAnOldLabelAndBytesWithoutAName)
{
  Las las{4, 6, bytesOf(uint8_t{3}, uint8_t{4}) + "abc"};
  las.extended = {record<uint64_t>("LASF_Spec", 65535, "waves")};
  Las expected = las;
  las.records.insert(las.records.begin(),
                     record("LASF_Spec", 4, descriptor("Label", 1)));
  las.extended.insert(las.extended.begin(),
                      record<uint64_t>("LASF_Spec", 4, descriptor("input_label", 1)));
  expected.extra += bytesOf(7);
  expected.records.push_back(
      record("LASF_Spec",
             4,
             descriptor("input_label_2", 1) + descriptor("input_label", 1) +
                 descriptor("extra_bytes", 0, 3) + label_descriptor));
  EXPECT_EQ(writtenBack(las, "input_label_2"), expected.bytes());
}

TEST(Las, StrayBytesDoNotBecomePointsWhenThoseGrow)
{
  const std::size_t labelled_point = Las().point(0).size() + sizeof(std::uint32_t);
  const std::string file = Las().bytes() + std::string(labelled_point, 'x');
  EXPECT_THAT(parse("a.las", file).warnings,
              testing::ElementsAre(testing::HasSubstr("not understood")));
  EXPECT_EQ(exerciseReader("a.las", file), "");
}

TEST(Las, IsNotWrittenWhereItCannotBe)
{
  std::ostringstream stream;
  EXPECT_THAT(
      errorOf([&] { las::write(stream, "b.las", parse("a.xyz", "1 2 3\n"), {7}); }),
      testing::HasSubstr("only a LAS file"));
  EXPECT_THAT(errorOf([] {
                writtenBack({2, 0, padded("", 65515)});
              }),
              testing::HasSubstr("no room"));
}

TEST(Las, RefusesBrokenFiles)
{
  const std::string good = Las().bytes();
  const std::vector<std::tuple<std::size_t, std::string, std::string>> cases{
      {0, "ply\n", "byte 0: it is no LAS file"},
      {24, "\x02", "byte 24: LAS 2.2"},
      {94, bytesOf(uint16_t{100}), "byte 94: the header is too short"},
      {96, bytesOf(4'000'000'000U), "cut short"},
      {100, bytesOf(4'000'000'000U), "byte 294: a variable-length record"},
      {104, "\x0B", "point format 11"},
      {104, "\x83", "pdal translate a.laz a.las"},
      {105, bytesOf(uint16_t{0}), "0 bytes are too few"},
      {107, bytesOf(2'000'000'000), "promises 2000000000 points, but only 2"},
      {107, bytesOf(1), "promises 1 points, but 2 follow"},
      {107, bytesOf(0), "promises 0 points, but 2 follow"},
      {139, bytesOf(0.0), "scale"}};
  for (const auto& [offset, bytes, cause] : cases)
    expectRefusal("a.las", withBytes(good, offset, bytes), cause);
  expectRefusal("a.las",
                withBytes(good, 107, bytesOf(0)).substr(0, 294),
                "byte 294: the file holds no points");

  Las newest{4, 6};
  newest.extended = {record<uint64_t>("LASF_Projection", 2112, "WKT")};
  const std::string whole = newest.bytes();
  for (std::size_t length = 4; length < whole.size(); ++length)
    expectRefusal("a.las", whole.substr(0, length), "cut short");
  expectRefusal("a.las", withBytes(whole, 247, bytesOf(uint64_t{3})), "count");
}

TEST(Las, Version15IsReadAndWrittenBack)
{
  Las las{5, 6};
  las.extended = {record<uint64_t>("other", 1, "kept")};
  const std::string written = writtenBack(las);
  EXPECT_EQ(written[25], 5);
  const Table table = parse("b.las", written);
  EXPECT_EQ(pointsOf(table), pointsOf(parse("a.las", Las{4, 6}.bytes())));
  EXPECT_EQ(lastRowOf(table)["label"], 7);
  EXPECT_THAT(written, testing::EndsWith("kept"));
}

} // namespace
} // namespace vsa_pcl::io::test
