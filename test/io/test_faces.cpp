// SPDX-License-Identifier: BSD-3-Clause
#include <test/io/helpers.h>
#include <vsa_pcl/io/table/sample_faces.h>

namespace vsa_pcl::io::test {
namespace {

const std::string square_rows = "0 0 0\n1 0 0\n0 1 0\n1 1 0\n";

std::string
plyOfSquare(const std::string& vertex_count, const std::string& faces)
{
  return "ply\nformat ascii 1.0\nelement vertex " + vertex_count +
         "\nproperty float x\nproperty float y\nproperty float z\nelement face 2\n"
         "property list uchar int vertex_indices\nend_header\n" +
         square_rows + faces;
}

TEST(Faces, ThatAreFaultyCostNoPoint)
{
  const std::string obj = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nf 1 2 3\n";
  const std::string off = "OFF\n4 2 0\n" + square_rows + "3 0 1 2\n";
  const auto ply = [](const std::string& face) {
    return plyOfSquare("4", "3 0 1 2\n" + face);
  };
  const std::vector<std::tuple<std::string, std::string, std::size_t>> cases{
      {"a.obj", obj + "f 2 4\n", 1},
      {"a.obj", obj + "f\n", 1},
      {"a.obj", obj + "f 2 4 3 0 0.5 red\n", 2},
      {"a.off", off + "2 1 3\n", 1},
      {"a.off", off + "0\n", 1},
      {"a.off", off + "4 1 3 2\n", 1},
      {"a.off", off + "3 1 3 2 1 2 3 4 5 six", 2},
      {"a.ply", ply("2 1 3\n"), 1},
      {"a.ply", ply("4 1 3 2\n"), 1},
      {"a.ply", ply("3 1 3 2 255 0 0"), 2}};
  for (const auto& [name, content, faces] : cases) {
    SCOPED_TRACE(content);
    const Table table = parse(name, content);
    EXPECT_EQ(pointsOf(table), (Rows{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0}}));
    EXPECT_EQ(normalsOf(table).at(3)[2], faces - 1);
    EXPECT_EQ(table.faces.indices.size(), 3 * faces);
    EXPECT_THAT(table.warnings,
                testing::ElementsAre(testing::HasSubstr(
                    faces == 1 ? "face 2 has too few" : "face 2 has extra values")));
  }
}

TEST(Faces, DoNotHideAFalseCountOrACut)
{
  expectRefusal("a.ply", plyOfSquare("3", "3 0 1 2\n3 0 1 2\n"), "more data follows");
  expectRefusal("a.ply", plyOfSquare("5", "3 0 1 2\n3 0 1 2\n"), "expected 3 values");
  expectRefusal("a.ply", plyOfSquare("4", "3 0 1 2\n3 0 1"), "a.ply: line 15: ");
  expectRefusal(
      "a.off", "OFF\n3 1 0\n" + square_rows + "3 0 1 2\n", "more data follows");
}

TEST(Faces, AreSampledByAreaWithTheirNormals)
{
  // A floor of area 3 in the shape of an L, a wall of area 1, and a face with none.
  const std::string mesh =
      "v 2 0 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nv 0 0 1\n"
      "f 2 3 4 5 6 1\nf 6 5 7\nf 1 1 1\n";
  const Table table = parseWith("a.obj", mesh, {{}, {}, 4000});
  const Rows points = pointsOf(table);
  const Rows normals = normalsOf(table);
  std::array<std::array<int, 2>, 2> in_square{};
  int on_wall = 0;
  for (std::size_t row = 0; row < points.size(); ++row)
    if (const auto& [x, y, z] = points[row]; z == 0) {
      ++in_square.at(static_cast<int>(x)).at(static_cast<int>(y));
      EXPECT_EQ(normals[row][2], 1);
    }
    else
      on_wall += x == 0 && y > 0 && z > 0 && y / 2 + z < 1 && normals[row][0] == 1;
  EXPECT_EQ(on_wall, 1000);
  EXPECT_EQ(in_square[1][1], 0);
  for (const int count : {in_square[0][0], in_square[0][1], in_square[1][0]})
    EXPECT_NEAR(count, 1000, 60);
  EXPECT_EQ(dataOf(parseWith("a.obj", mesh, {{}, {}, 4000})), dataOf(table));
  EXPECT_THAT(errorOf([] {
                parseWith("a.xyz", square_rows, {{}, {}, 10});
              }),
              testing::HasSubstr("-sample needs a mesh"));
}

TEST(Faces, AreBareUnlessTheyHaveVerticesWithin)
{
  // A gabled roof, with so many squares along each side of its two slopes.
  const auto roof = [](int steps) {
    std::ostringstream obj;
    for (int x = -steps; x <= steps; ++x)
      for (int y = 0; y <= steps; ++y)
        obj << "v " << x << ' ' << y << ' ' << -std::abs(x) << '\n';
    for (int i = 1; i <= 2 * steps * (steps + 1); ++i)
      if (i % (steps + 1) != 0)
        obj << "f " << i << ' ' << i + steps + 1 << ' ' << i + steps + 2 << ' ' << i + 1
            << '\n';
    return parse("a.obj", obj.str());
  };
  EXPECT_TRUE(hasBareFaces(roof(1)));
  EXPECT_FALSE(hasBareFaces(roof(8)));
  EXPECT_FALSE(hasBareFaces(parse("a.xyz", square_rows)));
}

} // namespace
} // namespace vsa_pcl::io::test
