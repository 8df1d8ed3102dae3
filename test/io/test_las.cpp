// SPDX-License-Identifier: BSD-3-Clause
#include <test/fuzz/exercise.h>
#include <test/io/las_builder.h>
#include <vsa_pcl/io/las/las_file.h>
#include <vsa_pcl/io/las/write_las.h>

namespace vsa_pcl::io::test {
namespace {

/// With the label 7 throughout.
std::string
writtenBack(const Las& las, const std::optional<std::string>& old_label = {})
{
  std::ostringstream stream;
  const RenamedFields renamed =
      las::write(stream, "b.las", parse("a.las", las.bytes()), {labelField({7, 7})});
  EXPECT_EQ(renamed.empty() ? "" : renamed[0].kept_as, old_label.value_or(""));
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

TEST(Las, DescribesAtMostSevenUntypedBytesAtOnce)
{
  Las las{4, 6, std::string(16, 'x')};
  Las expected = las;
  expected.extra += bytesOf(7);
  expected.records.push_back(
      record("LASF_Spec",
             4,
             descriptor("extra_bytes", 0, 7) + descriptor("extra_bytes_2", 0, 7) +
                 descriptor("extra_bytes_3", 0, 2) + label_descriptor));
  EXPECT_EQ(writtenBack(las), expected.bytes());

  // Release 1.1 wrote one descriptor for them all.
  las.records.push_back(record("LASF_Spec", 4, descriptor("extra_bytes", 0, 16)));
  EXPECT_EQ(parse("a.las", las.bytes()).fields.back().count, 16U);
  EXPECT_EQ(writtenBack(las), expected.bytes());

  const Las too_long{4, 6, std::string(5000, 'x')};
  EXPECT_EQ(lastRowOf(parse("b.las", writtenBack(too_long)))["label"], 7);
}

TEST(Las, KeepsItsRecordsWhenAnotherLibraryCodesThePoints)
{
  Las las{4, 6, "ab"};
  las.records.push_back(record("LASF_Spec", 4, descriptor("H\xF6he", 3, 6)));
  las.extended = {record<uint64_t>("LASF_Spec", 65535, "waves")};
  const std::string points = las.point(1) + las.point(2'000'000'001);
  const auto recode =
      [](const std::string& bytes, const std::string& vlr, const std::string& stored) {
        std::istringstream stream(bytes);
        Input input(stream, "a.laz");
        Names warnings;
        const las::File file = las::readFile(input, warnings);
        const auto [head, tail] = wrapRecoded(file, vlr, 2, stored.size());
        return head + stored + tail;
      };
  EXPECT_EQ(recode(recode(las.bytes(), "codec", "packed"), "", points), las.bytes());
}

TEST(Las, TrailingBytesDoNotBecomePointsOfTheLongerRecords)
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
  EXPECT_THAT(errorOf([&] {
                las::write(
                    stream, "b.las", parse("a.xyz", "1 2 3\n"), {labelField({7})});
              }),
              testing::HasSubstr("only a LAS or LAZ file"));
  EXPECT_THAT(errorOf([] {
                writtenBack({2, 0, padded("", 65515)});
              }),
              testing::HasSubstr("no room"));
}

TEST(Las, RefusesBrokenFiles)
{
  const std::string good = Las().bytes();
  const std::vector<std::tuple<std::size_t, std::string, std::string>> cases{
      {0, "ply\n", "byte 0: it is not a LAS file"},
      {24, "\x02", "byte 24: LAS 2.2"},
      {94, bytesOf(uint16_t{100}), "byte 94: the header is too short"},
      {96, bytesOf(4'000'000'000U), "cut short"},
      {100, bytesOf(4'000'000'000U), "byte 294: a variable-length record"},
      {104, "\x0B", "point format 11"},
      {104, "\x80", "compressed"},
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
