// SPDX-License-Identifier: BSD-3-Clause
#include <test/io/las_builder.h>
#include <vsa_pcl/io/las/las_file.h>
#include <vsa_pcl/io/write_cloud.h>

#include <random>

namespace vsa_pcl::io::test {
namespace {

std::string
labelledAs(const std::string& name, const Table& table)
{
  std::ostringstream stream;
  writeLabeledCloud(
      stream, name, table, {labelField(std::vector<uint32_t>(table.size(), 7))});
  return stream.str();
}

#ifdef VSA_PCL_WITH_LASZIP

/// With so many points of random bytes.
Table
randomLas(const Las& las, std::size_t points)
{
  Table table = parse("a.las", las.bytes());
  auto file = std::make_shared<las::File>(*table.las);
  las::header::legacy_points.set(file->head, las.format < 6 ? points : 0);
  if (file->has(las::header::points))
    las::header::points.set(file->head, points);
  table.las = file;
  table.width = points;
  table.data.resize(points * table.row_bytes);
  std::mt19937 random(las.format);
  for (char& byte : table.data)
    byte = static_cast<char>(random());
  // LASzip itself mixes up the waveforms of several channels.
  for (std::size_t row = 0; row < points && las.format >= 9; ++row)
    table.data[row * table.row_bytes + 15] &= ~0x30;
  return table;
}

TEST(Laz, KeepsEveryBitOfEveryFormatAndEveryRecord)
{
  for (uint8_t format = 0; format <= 10; ++format) {
    Las las{static_cast<uint8_t>(std::clamp(format / 2 + 1, 1, 5)), format, "abc"};
    if (las.minor >= 4)
      las.extended = {record<uint64_t>("other", 1, "kept"),
                      record<uint64_t>("LASF_Spec", 65535, "waves")};
    const Table table = randomLas(las, format == 1 || format == 6 ? 50'010 : 10);
    std::istringstream plain(labelledAs("b.las", table));
    const std::string laz = labelledAs("b.LAZ", table);
    std::istringstream packed(laz);
    EXPECT_EQ(laz[104], static_cast<char>(128 + format));
    EXPECT_TRUE(labelledAs("c.las", readCloud(packed, "b.laz")) ==
                labelledAs("c.las", readCloud(plain, "b.las")))
        << "format " << int{format};
    if (table.size() < 100) {
      EXPECT_EQ(lastRowOf(parse("b.laz", laz))["label"], 7);
    }
  }
}

TEST(Laz, AHeaderThatIsShortForItsVersionIsReadAsInLas)
{
  const std::string las = withBytes(Las{4, 6}.bytes(), 94, bytesOf(uint16_t{291}));
  EXPECT_EQ(parse("b.laz", labelledAs("b.laz", parse("a.las", las))).size(), 2U);
}

TEST(Laz, RefusesBrokenFiles)
{
  const std::string good = labelledAs("b.laz", randomLas({2, 1}, 30));
  const auto points_start = load<uint32_t>(&good[96]);
  const auto table_start = load<uint64_t>(&good[points_start]);
  for (std::size_t length = points_start; length < table_start + 8; length += 37)
    expectRefusal("a.laz", good.substr(0, length), "cut short");
  for (const uint32_t count : {29U, 40U, 2'000'000'000U})
    expectRefusal("a.laz", withBytes(good, 107, bytesOf(count)), "count is wrong");
  expectRefusal("a.laz", withBytes(good, points_start + 99, "damage"), "damaged");
  expectRefusal("a.laz", withBytes(good, table_start + 4, bytesOf(~0U)), "damaged");
  const std::size_t items = points_start - 20; // LASzip's record is last, and has three
  ASSERT_EQ(load<uint16_t>(&good[items]), 3);
  expectRefusal(
      "a.laz", withBytes(good, items, bytesOf(uint16_t{999})), "record is damaged");
  expectRefusal("a.laz", withBytes(good, 105, bytesOf(uint16_t{40})), "damaged");

  const std::string layered = labelledAs("b.laz", randomLas({4, 6}, 30));
  const std::size_t first_layer = load<uint32_t>(&layered[96]) + 8 + 34 + 4;
  expectRefusal(
      "a.laz", withBytes(layered, first_layer, bytesOf(~0U)), "count is wrong");
}

#else

TEST(Laz, IsRefusedWithTheLibrarysNameAndAWayAround)
{
  const std::string file = withBytes(Las().bytes(), 104, "\x80");
  expectRefusal("a.laz", file, "LASzip");
  expectRefusal("a.laz", file, "or convert it with PDAL: pdal translate a.laz a.las");
  expectRefusal("a.las", file, "name the file .laz");
  EXPECT_THAT(errorOf([] { labelledAs("b.laz", parse("a.las", Las().bytes())); }),
              testing::HasSubstr("LASzip"));
}

#endif

TEST(Laz, TheIndexOfACloudOptimizedFileIsDropped)
{
  Las plain{4, 6};
  plain.extended = {record<uint64_t>("other", 1, "kept")};
  Las indexed = plain;
  indexed.records.insert(indexed.records.begin(), record("copc", 1, "info"));
  indexed.extended.insert(indexed.extended.begin(),
                          record<uint64_t>("copc", 1000, "pages"));
  EXPECT_EQ(labelledAs("b.las", parse("a.laz", indexed.bytes())),
            labelledAs("b.las", parse("a.las", plain.bytes())));
}

} // namespace
} // namespace vsa_pcl::io::test
