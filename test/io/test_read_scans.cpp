// SPDX-License-Identifier: BSD-3-Clause
#include <test/io/helpers.h>

#ifdef VSA_PCL_WITH_PNG
#include <png.h>
#endif

namespace vsa_pcl::io::test {
namespace {

const std::string ptx_at_zero = "0 0 0\n1 0 0\n0 1 0\n0 0 1\n"
                                "1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n";
/// A quarter turn about z.
const std::string ptx_turned = "10 20 30\n0 1 0\n-1 0 0\n0 0 1\n"
                               "0 1 0 0\n-1 0 0 0\n0 0 1 0\n10 20 30 1\n";

TEST(ReadPtx, GivesTheGridThePoseAndTheScanner)
{
  const Table table = parse("a.PTX",
                            "3\r\n2\r\n" + ptx_turned +
                                "0 0 0 0.5\n1 2 3 0.25 7 8 9\n1 0 0 1 0 0 0\n"
                                "2 0 0 1 0 0 0\n0 0 0 0.5 0 0 0\n0 0 1 1 0 0 255");
  EXPECT_EQ(namesOf(table),
            (Names{"x", "y", "z", "intensity", "red", "green", "blue"}));
  EXPECT_EQ(table.width, 2U);
  EXPECT_EQ(table.height, 3U);
  const Rows points = pointsOf(table);
  EXPECT_EQ(points[1], (std::array<double, 3>{8, 21, 33}));
  EXPECT_TRUE(std::isnan(points[0][0]) && std::isnan(points[4][2]));
  EXPECT_EQ(table.value(1, table.fields[3]), 0.25);
  EXPECT_EQ(table.value(5, table.fields[6]), 255);
  EXPECT_THAT(table.viewpoint,
              testing::Pointwise(testing::DoubleNear(1e-12),
                                 Viewpoint{10, 20, 30, M_SQRT1_2, 0, 0, M_SQRT1_2}));
  EXPECT_THAT(table.stations, testing::IsEmpty());
}

TEST(ReadPtx, JoinsScansAndKeepsWhereEachWasTakenFrom)
{
  const Table table = parse("a.ptx",
                            "1\n2\n" + ptx_at_zero + "1 2 3 1\n4 5 6 1\n\n1\n1\n" +
                                ptx_turned + "1 2 3 1\n");
  EXPECT_EQ(pointsOf(table), (Rows{{1, 2, 3}, {4, 5, 6}, {8, 21, 33}}));
  EXPECT_EQ(namesOf(table), (Names{"x", "y", "z", "intensity", "scan"}));
  EXPECT_EQ(table.value(2, table.fields.back()), 1);
  EXPECT_EQ(table.height, 1U);
  ASSERT_EQ(table.stations.size(), 2U);
  EXPECT_EQ(table.stations[1].first_row, 2U);
  EXPECT_EQ(table.stations[1].position, Eigen::Vector3d(10, 20, 30));
}

TEST(ReadPtx, RefusesBrokenFiles)
{
  const std::string head = "1\n2\n" + ptx_at_zero;
  const std::vector<std::pair<std::string, std::string>> cases{
      {"1 2 3\n", "line 1: expected a scan's number of columns"},
      {"1\n2\n0 0 0\n", "line 3: the file is cut short"},
      {"1\n2\n0 0\n", "line 3: expected 3 values"},
      {"1\n2\n0 0 nan\n", "not finite"},
      {"0\n0\n" + ptx_at_zero, "no points"},
      {"99999\n99999\n" + ptx_at_zero, "more than the limit"},
      {"40000\n40000\n" + ptx_at_zero + "1 2 3 1\n", "after 1 of the 1600000000"},
      {"1\n1\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 0 0 5\n",
       "line 7: a scan's pose has its shift"},
      {head + "1 2 3 1\n1 2 3", "line 12: the file is cut short"},
      {head + "1 2 3 1 2\n", "found 5 values"},
      {head + "1 2 x 1\n", "'x' is not"},
      {head + "1 2 3 1 0 0 256\n", "'256' is not a colour"},
      {head + "1 2 3 1\n1 2 3 1\n1 2 3 1\n", "more points than its grid"}};
  for (const auto& [content, cause] : cases)
    expectRefusal("a.ptx", content, cause);
}

#ifdef VSA_PCL_WITH_PNG

/// Of 3 by 2 pixels, with a gamma that a reader must not apply.
std::string
makePng(int bits, int colours, int interlace = PNG_INTERLACE_NONE)
{
  std::array<std::array<png_byte, 18>, 2> pixels{
      {{0x03, 0xE8, 0, 0, 0x07, 0xD0}, {0xFF, 0xFF, 0x01, 0xF4, 0xEA, 0x60}}};
  std::array<png_bytep, 2> rows{pixels[0].data(), pixels[1].data()};
  std::string bytes;
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, {}, {}, {});
  png_infop info = png_create_info_struct(png);
  png_set_write_fn(
      png,
      &bytes,
      [](png_structp own, png_bytep data, std::size_t count) {
        static_cast<std::string*>(png_get_io_ptr(own))->append(data, data + count);
      },
      [](png_structp /*own*/) {});
  png_set_IHDR(png, info, 3, 2, bits, colours, interlace, 0, 0);
  png_set_gAMA(png, info, 0.45455);
  png_set_rows(png, info, rows.data());
  png_write_png(png, info, PNG_TRANSFORM_IDENTITY, nullptr);
  png_destroy_write_struct(&png, &info);
  return bytes;
}

const ReadOptions with_camera{{}, DepthCamera{2, 4, 1, 0.5, 500}};

TEST(ReadPng, UnprojectsEachPixel)
{
  for (const int interlace : {PNG_INTERLACE_NONE, PNG_INTERLACE_ADAM7}) {
    const Table table =
        parseWith("a.png", makePng(16, PNG_COLOR_TYPE_GRAY, interlace), with_camera);
    EXPECT_EQ(table.width, 3U);
    EXPECT_EQ(table.height, 2U);
    const Rows points = pointsOf(table);
    EXPECT_EQ((Rows{points[0], points[2], points[4], points[5]}),
              (Rows{{-1, -0.25, 2}, {2, -0.5, 4}, {0, 0.125, 1}, {60, 15, 120}}));
    EXPECT_TRUE(std::isnan(points[1][0]) && std::isnan(points[3][2]));
  }
}

TEST(ReadPng, TakesAScaleBelowOneForMetresPerUnit)
{
  const auto read = [](double scale) {
    return parseWith("a.png",
                     makePng(16, PNG_COLOR_TYPE_GRAY),
                     {{}, DepthCamera{2, 4, 1, 0, scale}});
  };
  EXPECT_EQ(pointsOf(read(0.001))[0][2], 1);
  EXPECT_THAT(read(0.001).warnings,
              testing::ElementsAre(testing::HasSubstr("1000 units per metre")));
  EXPECT_THAT(read(1000).warnings, testing::IsEmpty());
  EXPECT_THAT(read(1).warnings, testing::ElementsAre(testing::HasSubstr("over 300 m")));
  EXPECT_THAT(errorOf([&] { read(0); }), testing::HasSubstr("positive"));
}

TEST(ReadPng, RefusesWhatIsNoWholeDepthImage)
{
  const auto refusal = [](const std::string& content) {
    return errorOf([&] { parseWith("a.png", content, with_camera); });
  };
  const std::string good = makePng(16, PNG_COLOR_TYPE_GRAY);
  expectRefusal("a.png", good, "-intrinsics FX,FY,CX,CY");
  EXPECT_THAT(refusal(makePng(8, PNG_COLOR_TYPE_GRAY)),
              testing::HasSubstr("has 8 bits"));
  EXPECT_THAT(refusal(makePng(16, PNG_COLOR_TYPE_RGB)), testing::HasSubstr("colours"));
  EXPECT_THAT(refusal("GIF89a and so on"), testing::HasSubstr("not a PNG file"));
  std::string damaged = good;
  damaged[good.find("IDAT") + 9] ^= 1;
  EXPECT_THAT(refusal(damaged), testing::HasSubstr("damaged"));
  for (std::size_t length = 1; length < good.size(); ++length)
    EXPECT_THAT(refusal(good.substr(0, length)), testing::HasSubstr("short")) << length;
}

#endif

} // namespace
} // namespace vsa_pcl::io::test
