// SPDX-License-Identifier: BSD-3-Clause
#include <test/io/helpers.h>
#include <vsa_pcl/io/pcd/lzf.h>

namespace vsa_pcl::io::test {
namespace {

using testing::HasSubstr;

const Rows two_points{{1, 2, 3}, {4, 5, 6}};
const std::string two_rows = bytesOf(1.F, 2.F, 3.F, 4.F, 5.F, 6.F);
const std::string xyz = "property float x\nproperty float y\nproperty float z\n";

std::string
pcd(const std::string& points, const std::string& encoding)
{
  return "FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nPOINTS " + points + "\nDATA " +
         encoding + "\n";
}

std::string
ply(const std::string& encoding, const std::string& elements)
{
  return "ply\nformat " + encoding + " 1.0\n" + elements + "end_header\n";
}

/// An LZF stream of one literal run, so of at most 32 bytes, after its two sizes.
std::string
compressed(const std::string& data)
{
  const auto size = static_cast<std::uint32_t>(data.size());
  return bytesOf(size + 1, size, static_cast<std::uint8_t>(size - 1)) + data;
}

template <typename... T>
std::string
bigEndian(T... values)
{
  const auto reversed = [](const std::string& bytes) {
    return std::string(bytes.rbegin(), bytes.rend());
  };
  return (reversed(bytesOf(values)) + ...);
}

TEST(ReadPcd, UnpacksEveryKindOfLzfStep)
{
  const auto unpacked = [](const std::string& packed, std::size_t size) {
    std::string bytes(size, '?');
    return unpackLzf(packed, bytes.data(), size) ? bytes : "refused";
  };
  const std::string abc = "\x02"
                          "abc";
  EXPECT_EQ(unpacked(abc + "\x20\x02", 6), "abcabc");
  EXPECT_EQ(unpacked(abc + "\x60\x01", 8), "abcbcbcb");
  EXPECT_EQ(unpacked(abc + bytesOf('\xE0', '\xFF', '\0') + "\x21\x0A", 270),
            "ab" + std::string(265, 'c') + "abc");
  for (const auto& [step, size] : {std::pair<std::string, std::size_t>{"", 2},
                                   {"", 4},
                                   {bytesOf('\x20'), 6},
                                   {"\x20\x02", 5},
                                   {"\x20\x03", 6},
                                   {"\xE0\x01", 13},
                                   {"\x01x", 5}})
    EXPECT_EQ(unpacked(abc + step, size), "refused") << step;
}

TEST(ReadPcd, ReadsEveryEncoding)
{
  EXPECT_EQ(pointsOf(parse("a.pcd", pcd("2", "ascii") + "1 2 3\r\n\n+4\t5 6e0")),
            two_points);
  EXPECT_EQ(
      pointsOf(parse("a.PCD", pcd("2", "binary") + two_rows + std::string(99, '\0'))),
      two_points);
  const std::string columns = bytesOf(1.F, 4.F, 2.F, 5.F, 3.F, 6.F);
  EXPECT_EQ(
      pointsOf(parse("a.pcd", pcd("2", "binary_compressed") + compressed(columns))),
      two_points);
}

TEST(ReadPcd, TakesAnyTypeOrderAndSpelling)
{
  const Table table =
      parse("a.pcd",
            "FIELDS nz Z ny X nx Y time\nSIZE 4 2 8 8 1 4 8\nTYPE F I F F I U U\nWIDTH "
            "1\nHEIGHT 2\n"
            "VIEWPOINT 1 2 3 0 1 0 0\nDATA ascii\n"
            "1 -3 0 492818.039 0 2.0 18446744073709551615\n1e-60 6 0 4 -1 5 0\n");
  EXPECT_EQ(pointsOf(table), (Rows{{492818.039, 2, -3}, {4, 5, 6}}));
  EXPECT_EQ(normalsOf(table), (Rows{{0, 0, 1}, {-1, 0, 0}}));
  EXPECT_EQ(load<std::uint64_t>(table.row(0) + table.fields[6].offset), UINT64_MAX);
  EXPECT_EQ(table.height, 2U);
  EXPECT_EQ(table.viewpoint, (Viewpoint{1, 2, 3, 0, 1, 0, 0}));
}

TEST(ReadPcd, SkipsPaddingFields)
{
  const std::string header =
      "FIELDS x _ y z\nSIZE 4 1 4 4\nTYPE F U F F\nCOUNT 1 2 1 1\nPOINTS 1\nDATA ";
  for (const std::string& body :
       {"binary\n" + bytesOf(1.F, '?', '?', 2.F, 3.F),
        "binary_compressed\n" + compressed(bytesOf(1.F, 2.F, 3.F)),
        std::string("ascii\n1 0 0 2 3\n"),
        std::string("ascii\n1 2 3\n")}) {
    const Table table = parse("a.pcd", header + body);
    EXPECT_EQ(namesOf(table), (Names{"x", "y", "z"}));
    EXPECT_EQ(pointsOf(table), (Rows{{1, 2, 3}}));
  }
}

TEST(ReadPcd, TakesTheUsersNames)
{
  const std::string file = "FIELDS a b c d\nPOINTS 1\nDATA ascii\n0 3 2 1\n";
  expectRefusal(
      "a.pcd", file, "line 3: no coordinates x, y and z among the fields 'a' 'b'");
  EXPECT_EQ(pointsOf(parse("a.pcd", file, {"_", "z", "y", "x"})), (Rows{{1, 2, 3}}));
}

TEST(ReadPcd, RefusesBrokenHeaders)
{
  expectRefusal("a.pcd", "", "the file is empty");
  expectRefusal("a.pcd", "My notes.\n", "line 1: 'my' does not belong");
  expectRefusal("a.pcd", "FIELDS x y z\n", "ends before the DATA line");
  expectRefusal("a.pcd", pcd("0", "ascii"), "holds no points");
  expectRefusal("a.pcd", pcd("-1", "ascii"), "line 4: '-1' is not a count");
  expectRefusal("a.pcd", pcd("9000000000", "ascii"), "more than the limit");
  expectRefusal("a.pcd", "WIDTH 3\n" + pcd("2", "ascii"), "WIDTH times HEIGHT is 3");
  expectRefusal("a.pcd", "COUNT 1\n" + pcd("2", "ascii"), "differ in length");
  expectRefusal("a.pcd", std::string(2'000'000, 'x'), "line 1: the line is longer");
}

TEST(ReadPcd, RefusesBrokenData)
{
  expectRefusal(
      "a.pcd", pcd("2", "ascii") + "1 2 3\n4 5\n", "line 7: expected 3 values");
  expectRefusal(
      "a.pcd", pcd("1", "ascii") + "1 oops 3\n", "line 6: 'oops' is not a number");
  expectRefusal("a.pcd", pcd("1", "ascii") + "1 1e60 3\n", "'1e60' does not fit");
  expectRefusal("a.pcd", pcd("1", "ascii") + "1 2 3\n4 5 6\n", "line 7: more data");
  expectRefusal("a.pcd", pcd("2000000000", "ascii") + "1 2 3\n", "ends after 1 of");
  expectRefusal("a.pcd", pcd("2000000000", "binary") + two_rows, "only 2 follow");
  expectRefusal(
      "a.pcd", pcd("1", "binary") + two_rows, "more data follows the 1 points");

  const std::string header = pcd("2", "binary_compressed");
  expectRefusal("a.pcd", header + compressed(two_rows).substr(0, 20), "cut short");
  expectRefusal("a.pcd", header + compressed("abc"), "unpacks to 3 bytes");
  expectRefusal("a.pcd", header + bytesOf(4, 24, -1), "damaged");
  expectRefusal("a.pcd",
                pcd("100000000", "binary_compressed") + bytesOf(4, 1200000000, 0),
                "too short");
}

TEST(ReadPly, ReadsEveryEncodingPastOtherElements)
{
  const std::string elements =
      "comment a b\nelement extra 1\nproperty list uchar int16 list\n"
      "element vertex 2\n" +
      xyz + "element empty 4000000000000\n";
  const std::int16_t item = 7;
  EXPECT_EQ(
      pointsOf(parse("a.ply", ply("ascii", elements) + "2 7 7\n1 2 3\r\n4 5 6\n")),
      two_points);
  EXPECT_EQ(pointsOf(parse("a.ply",
                           ply("binary_little_endian", elements) + bytesOf('\1', item) +
                               two_rows)),
            two_points);
  EXPECT_EQ(pointsOf(parse("a.Ply",
                           ply("binary_big_endian", elements) +
                               bigEndian('\1', item, 1.F, 2.F, 3.F, 4.F, 5.F, 6.F))),
            two_points);
}

TEST(ReadPly, KeepsVertexListsOfOneLength)
{
  const Table table = parse("a.ply",
                            ply("ascii",
                                "element vertex 2\nproperty list uint float "
                                "pair\nproperty list uchar int views\n" +
                                    xyz) +
                                "2 7 8 1 0 1 2 3\n2 9 10 0 4 5 6\n");
  EXPECT_EQ(namesOf(table), (Names{"pair", "x", "y", "z"}));
  EXPECT_EQ(dataOf(table), bytesOf(7.F, 8.F, 1.F, 2.F, 3.F, 9.F, 10.F, 4.F, 5.F, 6.F));
  EXPECT_THAT(table.warnings, testing::ElementsAre(HasSubstr("'views' is left out")));
}

TEST(ReadPly, WeighsFaceNormalsByArea)
{
  const Table table =
      parse("a.ply",
            ply("ascii",
                "element vertex 6\n" + xyz +
                    "element face 2\nproperty list uchar int vertex_index\n") +
                "0 0 0\n1 0 0\n1 2 0\n0 2 0\n0 0 3\n9 9 9\n4 0 1 2 3\n3 0 4 1\n");
  const Rows normals = normalsOf(table);
  ASSERT_EQ(normals.size(), 6U);
  EXPECT_THAT(normals[0],
              testing::Pointwise(testing::DoubleNear(1e-6), {0.0, 0.6, 0.8}));
  EXPECT_THAT(normals[2], testing::ElementsAre(0, 0, 1));
  EXPECT_THAT(normals[5], testing::ElementsAre(0, 0, 0));
  EXPECT_EQ(table.fields.size(), 3U);
}

TEST(ReadPly, TakesAGridOnlyIfItIsTrue)
{
  const auto height = [](const std::string& columns) {
    const std::string grid = "obj_info num_cols " + columns + "\nobj_info num_rows 2\n";
    return parse("a.ply",
                 ply("ascii", grid + "element vertex 2\n" + xyz) + "1 2 3\n4 5 6\n")
        .height;
  };
  EXPECT_EQ(height("1"), 2U);
  EXPECT_EQ(height("2"), 1U);
}

TEST(ReadPly, RefusesBrokenFiles)
{
  const std::string one = "element vertex 1\n" + xyz;
  const std::string huge = "element vertex 2000000000\n" + xyz;
  const std::string mesh =
      one + "element face 1\nproperty list uint int vertex_indices\n";
  const std::string binary = "binary_little_endian";
  expectRefusal("a.ply", "solid cube\n", "line 1: this is not a PLY file");
  expectRefusal("a.ply", ply("ascii", ""), "no element 'vertex'");
  expectRefusal("a.ply",
                ply("ascii", one + "property text t\n"),
                "line 7: 'text' is not a PLY type");
  expectRefusal(
      "a.ply", ply("ascii", huge) + "1 2 3\n", "ends after 1 of the 2000000000");
  expectRefusal("a.ply", ply("ascii", one) + "1 2\n", "line 8: 2 values are too few");
  expectRefusal("a.ply", ply("ascii", one) + "1 2 3 4\n", "line 8: expected 3 values");
  expectRefusal("a.ply", ply("ascii", one) + "1 2 3\n4 5 6\n", "line 9: more data");
  expectRefusal(
      "a.ply", ply("ascii", mesh) + "1 2 3\n3 0 0 1\n", "a face has the vertex 1");
  expectRefusal("a.ply", ply(binary, huge) + two_rows, "only 2 follow");
  expectRefusal("a.ply", ply(binary, one) + two_rows, "more data");
  expectRefusal(
      "a.ply", ply(binary, mesh) + bytesOf(1.F, 2.F, 3.F, -1), "a list of 4294967295");
}

TEST(ReadCloud, SaysWhatToDoWithOtherFiles)
{
  expectRefusal("it's.E57", "ASTM", R"(pdal translate 'it'\''s.E57' 'it'\''s.ply')");
  expectRefusal("a.e57", "ASTM", "pdal translate");
  expectRefusal("a.doc", "x", ".pcd .ply .obj .off .stl");
  EXPECT_THAT(errorOf([] { readCloud("no/such.pcd"); }),
              HasSubstr("no/such.pcd: cannot open"));
  EXPECT_THAT(errorOf([] { readCloud("."); }), HasSubstr("a folder"));
}

TEST(ReadPly, SpreadsTheVerticesOverARangeGrid)
{
  const auto read = [](const std::string& cells) {
    return parse(
        "a.ply",
        "ply\nformat ascii 1.0\nobj_info num_cols 2\nobj_info num_rows 2\n"
        "element vertex 2\nproperty float x\nproperty float y\nproperty float z\n"
        "element range_grid 4\nproperty list uchar int vertex_indices\n"
        "end_header\n1 2 3\n4 5 6\n" +
            cells);
  };
  const Table table = read("0\n1 1\n1 0\n0\n");
  EXPECT_EQ(table.width, 2U);
  ASSERT_EQ(table.height, 2U);
  const Rows points = pointsOf(table);
  EXPECT_EQ(Rows(&points[1], &points[3]), (Rows{{4, 5, 6}, {1, 2, 3}}));
  EXPECT_TRUE(std::isnan(points[0][0]) && std::isnan(points[3][2]));
  EXPECT_EQ(table.warnings, Names());

  EXPECT_THAT(read("0\n1 1\n0\n0\n").warnings.at(0),
              testing::HasSubstr("1 of its vertices"));
  const Table broken = read("0\n1 2\n1 0\n0\n");
  EXPECT_EQ(pointsOf(broken), (Rows{{1, 2, 3}, {4, 5, 6}}));
  EXPECT_THAT(broken.warnings.at(0), testing::HasSubstr("is not used"));
}

TEST(ReadKitti, TakesFourFloatsPerPoint)
{
  const Table table =
      parse("a.bin", bytesOf(1.F, -2.F, 3.F, 0.5F, 4.F, 5.F, -6.F, 0.F));
  EXPECT_EQ(pointsOf(table), (Rows{{1, -2, 3}, {4, 5, -6}}));
  EXPECT_EQ(namesOf(table), (Names{"x", "y", "z", "intensity"}));

  EXPECT_EQ(
      pointsOf(parse("a.bin", bytesOf(0.F, 1.F, 2.F, -3.F), {"t", "x", "y", "z"})),
      (Rows{{1, 2, -3}}));
}

} // namespace
} // namespace vsa_pcl::io::test
