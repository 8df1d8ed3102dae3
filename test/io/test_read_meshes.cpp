// SPDX-License-Identifier: BSD-3-Clause
#include <test/io/helpers.h>
#include <vsa_pcl/io/write_mesh.h>

#include <cmath>

namespace vsa_pcl::io::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const Rows triangle{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
const Rows square{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0}};
const std::string obj_vertices = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";
const std::string off_vertices = "0 0 0\n1 0 0\n0 1 0\n";

void
expectFacingUp(const Table& table, const Rows& points)
{
  EXPECT_EQ(pointsOf(table), points);
  EXPECT_EQ(normalsOf(table), Rows(points.size(), {0, 0, 1}));
}

std::vector<double>
firstRowOf(const Table& table)
{
  std::vector<double> values;
  values.reserve(table.fields.size());
  for (const Field& field : table.fields)
    values.push_back(table.value(0, field));
  return values;
}

std::string
utf16(const std::string& text)
{
  std::string wide = "\xFF\xFE";
  for (const char c : text)
    wide += {c, '\0'};
  return wide;
}

/// Its stored normal points down, against the winding.
std::string
facet(const std::string& a, const std::string& b, const std::string& c)
{
  return "facet normal 0 0 -1\nouter loop\nvertex " + a + "\nvertex " + b +
         "\nvertex " + c + "\nendloop\nendfacet\n";
}

const std::string first_facet = facet("0 0 0", "1 0 0", "0 1 0");

/// The square's two triangles.
std::string
binaryStl(std::string title, std::uint32_t count)
{
  title.resize(80, ' ');
  const std::string normal = bytesOf(0.F, 0.F, -1.F);
  const std::string spare(2, '\0');
  return title + bytesOf(count) + normal +
         bytesOf(0.F, 0.F, 0.F, 1.F, 0.F, 0.F, 0.F, 1.F, 0.F) + spare + normal +
         bytesOf(1.F, -0.F, 0.F, 1.F, 1.F, 0.F, 0.F, 1.F, -0.F) + spare;
}

TEST(ReadObj, ReadsEveryFormOfFace)
{
  for (const char* face : {"f 1 2 3",
                           "f 1/1 2/1 3/1",
                           "f 1// 2// 3//",
                           "f -3 -2 -1\n",
                           "F\t1 \\\r\n 2\\\n3 # a remark\r\n"})
    expectFacingUp(parse("a.OBJ", obj_vertices + face), triangle);
  expectFacingUp(parse("a.obj", "f 1 2 3\n" + obj_vertices), triangle);
  expectFacingUp(parse("a.obj", obj_vertices + "f -3 -2 -1\nv 1 1 0\nf -3 -1 -2\n"),
                 square);
}

TEST(ReadObj, SkipsWhatIsNoGeometry)
{
  const std::string text = "# C:\\\r\nV\t0 0 0 1\r\n\r\nmtllib a.mtl\r\nvt 0 0\r\n"
                           "v 1 0 0#\r\nvp 1\r\n  v 0 1 0\r\nl 1 2\r\n";
  for (const std::string& content : {text, "\xEF\xBB\xBF" + text, utf16(text)}) {
    const Table table = parse("a.obj", content);
    EXPECT_EQ(pointsOf(table), triangle);
    EXPECT_EQ(namesOf(table), (Names{"x", "y", "z"}));
    EXPECT_EQ(normalsOf(table), Rows{});
  }
  EXPECT_TRUE(std::isnan(pointsOf(parse("a.obj", "v 1 2 1.#QNAN\n"))[0][2]));
}

TEST(ReadObj, PairsNormalsThroughTheFaces)
{
  const Rows normals =
      normalsOf(parse("a.obj",
                      obj_vertices + "vn 0 2 0\nvn 1 0 0\nvn 0 1 0\n" +
                          "f 1//2 2/1/1 3\nf 1//2 2//1 3\n" + "f 1//-1 2//1 3\n"));
  const double half = std::sqrt(0.5);
  EXPECT_THAT(normals.at(0),
              testing::Pointwise(testing::DoubleNear(1e-6), {half, half, 0.0}));
  EXPECT_THAT(normals.at(1), ElementsAre(0, 2, 0));
  EXPECT_THAT(normals.at(2), ElementsAre(0, 0, 1));
}

TEST(ReadObj, PairsNormalsByOrderOnlyWithoutFaces)
{
  const std::string text = obj_vertices + "vn 1 0 0\nvn 0 1 0\nvn 0 0 -1\n";
  EXPECT_EQ(normalsOf(parse("a.obj", text)), (Rows{{1, 0, 0}, {0, 1, 0}, {0, 0, -1}}));
  expectFacingUp(parse("a.obj", text + "f 1 2 3\n"), triangle);
  const Table unequal = parse("a.obj", text + "vn 1 0 0\n");
  EXPECT_EQ(normalsOf(unequal), Rows{});
  EXPECT_THAT(unequal.warnings, ElementsAre(HasSubstr("4 for 3 vertices")));
}

TEST(ReadObj, KeepsColours)
{
  const Table table = parse("a.obj", "v 1 2 3 1 0.501961 0\n");
  EXPECT_EQ(namesOf(table), (Names{"x", "y", "z", "red", "green", "blue"}));
  EXPECT_THAT(firstRowOf(table), ElementsAre(1, 2, 3, 255, 128, 0));
  EXPECT_THAT(firstRowOf(parse("a.obj", "v 1 2 3 1 1 0 1\nv 1 2 3 9 9 9 9\n")),
              ElementsAre(1, 2, 3, 1, 1, 0, 1));
  const Table mixed = parse("a.obj", "v 1 2 3 1 1 1\nv 4 5 6\n");
  EXPECT_EQ(mixed.fields.size(), 3U);
  EXPECT_THAT(mixed.warnings, ElementsAre(HasSubstr("colours are left out")));
}

TEST(ReadObj, RefusesBrokenFiles)
{
  const auto refuse = [](const std::string& rest, const std::string& cause) {
    expectRefusal("a.obj", obj_vertices + rest, "line 4: " + cause);
  };
  expectRefusal("a.obj", "", "empty");
  expectRefusal("a.obj", "solid cube\n", "no line starts with 'v'");
  refuse("v 1 2", "expected x y z");
  refuse("v 1 two 3\n", "'two' is not a number");
  refuse("vn 1 2\n", "expected 3 values, found 2");
  refuse("1 2 3\n", "'1' starts no OBJ statement");
  refuse("v\xA0+1 2 3\n", "'v?+1' starts no OBJ statement");
  refuse("f 1 2", "the file is cut short");
  refuse("f 1 2 3 \\\n", "the file is cut short");
  refuse("f 0 1 2\n", "'0' is not the index of a vertex");
  refuse("f 1 2 4\nf 1 2 3\n", "a face has the vertex 4, but there are only 3");
  refuse("f 1 2 4294967297\n", "a face has the vertex 4294967297");
  refuse("f 1 2 -4\n", "a face has the vertex -4");
  refuse("f 1 2 3//1\n", "a face has the normal 1");
}

TEST(ReadOff, ReadsEveryFormOfHeader)
{
  for (const char* header : {"OFF\n3 1 0\n",
                             "# a\r\n\r\noff # b\r\n\r\n3\t1\t3\r\n",
                             "OFF 3 1 0\n",
                             "OFF3 1 0\n",
                             "3 1 0\n",
                             "\xEF\xBB\xBFOFF\n3 1\n"})
    expectFacingUp(parse("a.Off", header + off_vertices + "3 0 1 2 0.5 0.5 0.5 1\n#\n"),
                   triangle);
  EXPECT_EQ(normalsOf(parse("a.off", utf16("OFF\n3 0 0\n" + off_vertices))), Rows{});
}

TEST(ReadOff, NamesTheFieldsByTheKeyword)
{
  const auto read = [](const std::string& keyword, const std::string& values) {
    return parse("a.off", keyword + "\n1 0 0\n1 2 3 " + values + "\n");
  };
  EXPECT_EQ(normalsOf(read("NOFF", "0 1 0")), (Rows{{0, 1, 0}}));
  EXPECT_EQ(normalsOf(read("noff", "0 1 0")), (Rows{{0, 1, 0}}));
  EXPECT_THAT(firstRowOf(read("COFF", "9 8 7")), ElementsAre(1, 2, 3, 9, 8, 7));
  EXPECT_THAT(firstRowOf(read("CNOFF", "0 1 0 0.2 0 1 1")),
              ElementsAre(1, 2, 3, 0, 1, 0, 51, 0, 255, 255));
  EXPECT_EQ(namesOf(read("STOFF", "0 1")), (Names{"x", "y", "z", "s", "t"}));
  EXPECT_EQ(namesOf(read("STCNOFF", "0 1 0 9 8 7 0 1")),
            (Names{"x", "y", "z", "nx", "ny", "nz", "red", "green", "blue", "s", "t"}));
  EXPECT_EQ(namesOf(read("COFF", "5")), (Names{"x", "y", "z", "column_4"}));
}

TEST(ReadOff, RefusesBrokenFiles)
{
  const std::string mesh = "OFF\n3 1 0\n" + off_vertices;
  expectRefusal("a.off", "OFF\n", "line 1: the file ends before the counts");
  expectRefusal("a.off", "ply\n", "line 1: expected OFF");
  expectRefusal("a.off", "OFF BINARY\n", "binary OFF is not read");
  expectRefusal("a.off", "4OFF\n", "4OFF and nOFF are not read");
  expectRefusal("a.off", "nOFF\n2\n", "4OFF and nOFF are not read");
  expectRefusal("a.off", "OFF\n0 0 0\n", "line 2: the file holds no points");
  expectRefusal("a.off", "OFF\n-3 0 0\n", "found '-3'");
  expectRefusal("a.off", "OFF\n3000000000 0 0\n", "more than the limit");
  expectRefusal("a.off", "OFF\n2000000000 0 0\n1 2 3\n", "after 1 of the 2000000000");
  expectRefusal("a.off", "OFF\n1 9000000000 0\n1 2 3\n", "0 of the 9000000000 faces");
  expectRefusal("a.off", "OFF\n1 0 0\n1 x 3\n", "line 3: 'x' is not a number");
  expectRefusal("a.off", "NOFF\n1 0 0\n1 2 3\n", "line 3: expected 6 values");
  expectRefusal("a.off",
                "OFF\n4 1 0\n" + off_vertices + "3 0 1 2\n",
                "line 6: expected 3 values");
  expectRefusal("a.off",
                mesh + "3 0 1",
                "line 6: the file is cut short: expected 3 vertices, found 2");
  expectRefusal("a.off", mesh + "3 0 1 3\n", "line 6: a face has the vertex 3");
  expectRefusal("a.off", mesh + "3 0 1 0.5\n", "line 6: a face has the vertex 0.5");
  expectRefusal("a.off", mesh + "3 0 1 2\n3 0 1 2\n", "line 7: more data");
}

TEST(ReadStl, WeldsCornersAcrossSolids)
{
  const std::string text = "solid a b\n" + first_facet + "endsolid a b\n\nSOLID\r\n" +
                           facet("1.0 -0 0", "1\t1 0", "-0.0 1e+000 0") + "EndSolid";
  for (const std::string& content : {text, "\xEF\xBB\xBF" + text, utf16(text)})
    expectFacingUp(parse("a.STL", content), square);
}

TEST(ReadStl, ReadsBinaryWhateverItsTitleAndPadding)
{
  for (const std::string& title : Names{"", "solid a\n", utf16("solid")})
    for (const std::string& padding : Names{"", "end\n"})
      expectFacingUp(parse("a.stl", binaryStl(title, 2) + padding), square);
  const Table table = parse("a.stl", binaryStl("solid", 2) + std::string(328, '\0'));
  expectFacingUp(table, square);
  EXPECT_EQ(table.fields[0].type, Scalar::Float);
}

TEST(ReadStl, RefusesBrokenFiles)
{
  const auto solid = [](const std::string& body) {
    return "solid\n" + body + "endsolid\n";
  };
  expectRefusal("a.stl", obj_vertices, "line 1: expected 'solid', found 'v'");
  expectRefusal("a.stl", solid(""), "holds no points");
  expectRefusal("a.stl", "solid\n" + first_facet, "line 8: the file is cut short");
  expectRefusal(
      "a.stl", solid(facet("0 0 0", "1 0", "0 1 0")), "line 5: expected 3 values");
  expectRefusal("a.stl", solid(facet("0 a 0", "1 0 0", "0 1 0")), "line 4: 'a' is not");
  expectRefusal(
      "a.stl", solid("facet\nouter loop\nendloop\n"), "line 4: expected 'vertex'");
  expectRefusal("a.stl", std::string(40, '\0'), "byte 0: the file is cut short");
  expectRefusal("a.stl", binaryStl("solid", 0), "byte 84: the header's count");
  expectRefusal("a.stl", binaryStl("solid", 1), "more data");
  expectRefusal("a.stl", binaryStl("solid", 2).substr(0, 150), "only 1 follow");
  expectRefusal("a.stl", binaryStl("solid", UINT32_MAX), "4294967295 triangles");
}

TEST(ReadMeshes, TakeOtherNamesForTheirFields)
{
  const std::string obj = obj_vertices + "vn 1 0 0\nf 1//1 2//1 3//1\n";
  expectFacingUp(parse("a.obj", obj, {"x", "y", "z", "_", "_", "_"}), triangle);
  EXPECT_EQ(
      normalsOf(parse("a.obj", "v 1 2 3 0 1 0\n", {"x", "y", "z", "nx", "ny", "nz"})),
      (Rows{{0, 1, 0}}));
  EXPECT_EQ(pointsOf(parse("a.off", "OFF 1 0 0\n1 2 3\n", {"x", "z", "y"})),
            (Rows{{1, 3, 2}}));
  EXPECT_THAT(pointsOf(parse("a.stl", binaryStl("", 2), {"z", "x", "y"})).at(1),
              ElementsAre(0, 0, 1));
}

TEST(ReadMeshes, KeepEveryDigitOfMapCoordinates)
{
  const Rows points{{512345.001, 5412345.002, 0.1},
                    {512346.001, 5412345.002, 0.1},
                    {512345.001, 5412346.002, 0.1}};
  Mesh mesh{{}, {{0, 1, 2}}, {1}};
  for (const auto& point : points)
    mesh.vertices.emplace_back(point.data());
  for (const std::string name : {"mesh.obj", "mesh.off"}) {
    const std::filesystem::path path = testing::TempDir() + "vsa_pcl_read_" + name;
    OutputFile file(path);
    writeMesh(file, mesh);
    file.commit();
    const Table table = readCloud(path);
    std::filesystem::remove(path);
    expectFacingUp(table, points);
    EXPECT_TRUE(table.untyped);
  }
  const std::string stl = facet("512345.001 5412345.002 0.1",
                                "512346.001 5412345.002 0.1",
                                "512345.001 5412346.002 0.1");
  expectFacingUp(parse("a.stl", "solid\n" + stl + "endsolid\n"), points);
}

} // namespace
} // namespace vsa_pcl::io::test
