// SPDX-License-Identifier: BSD-3-Clause
#include <test/meshing/helpers.h>

namespace vsa_pcl::test {
namespace {

void
addCube(Mesh& mesh, const Eigen::Vector3d& corner, double size = 1)
{
  Indices at;
  for (unsigned k = 0; k < 8; ++k) {
    const Eigen::Vector3d vertex =
        corner + size * Eigen::Vector3d(k & 1U, k >> 1U & 1U, k >> 2U);
    at.push_back(std::find(mesh.vertices.begin(), mesh.vertices.end(), vertex) -
                 mesh.vertices.begin());
    if (at.back() == mesh.vertices.size())
      mesh.vertices.push_back(vertex);
  }
  for (const Indices& side : std::vector<Indices>{{0, 2, 3, 1},
                                                  {4, 5, 7, 6},
                                                  {0, 1, 5, 4},
                                                  {2, 6, 7, 3},
                                                  {0, 4, 6, 2},
                                                  {1, 3, 7, 5}})
    mesh.polygons.push_back(gather(at, side));
}

void
flip(Mesh& mesh, std::size_t first, std::size_t last)
{
  for (std::size_t p = first; p < last; ++p)
    std::reverse(mesh.polygons[p].begin(), mesh.polygons[p].end());
}

/// Whether the mesh passes both the engine's validation and the oracle, which check
/// each other here.
bool
passesBoth(const Mesh& mesh)
{
  return !findDefect(mesh, Guarantee::solid) && satisfies(mesh, Guarantee::solid);
}

TEST(Check, PassesValidSolids)
{
  Mesh mesh;
  addCube(mesh, {0, 0, 0});
  EXPECT_TRUE(passesBoth(mesh));
  addCube(mesh, {1.001, 0, 0});
  EXPECT_TRUE(passesBoth(mesh)) << "two objects";
  addCube(mesh, {0.2, 0.2, 0.2}, 0.6);
  flip(mesh, 12, 18);
  EXPECT_TRUE(passesBoth(mesh)) << "a cavity";
  addCube(mesh, {0.4, 0.4, 0.4}, 0.2);
  EXPECT_TRUE(passesBoth(mesh)) << "an object in the cavity";
}

TEST(Check, FindsEachKindOfDefect)
{
  struct Case {
    const char* name;
    Defect::Kind kind;
    bool breaks_a_surface;
    std::function<void(Mesh&)> damage;
  };
  const std::vector<Case> cases{
      {"no polygon", Defect::open, false, [](Mesh& m) { m.polygons.clear(); }},
      {"a missing side", Defect::open, false, [](Mesh& m) { m.polygons.pop_back(); }},
      {"a T-junction",
       Defect::open,
       true,
       [](Mesh& m) {
         m.vertices.emplace_back(0.5, 0, 0);
         m.polygons[0].push_back(8);
       }},
      {"a bow tie",
       Defect::not_simple,
       true,
       [](Mesh& m) { std::swap(m.polygons[0][0], m.polygons[0][1]); }},
      {"a repeated corner",
       Defect::not_simple,
       true,
       [](Mesh& m) { m.polygons[0].push_back(2); }},
      {"two corners",
       Defect::not_simple,
       true,
       [](Mesh& m) {
         m.polygons.push_back({0, 7});
       }},
      {"a corner on a side",
       Defect::not_simple,
       true,
       [](Mesh& m) {
         m.vertices.emplace_back(0.5, 1 - 1e-13, 0);
         m.polygons[0].push_back(8);
       }},
      {"NaN",
       Defect::not_simple,
       true,
       [](Mesh& m) { m.vertices[0].x() = std::nan(""); }},
      {"a warped side",
       Defect::not_planar,
       true,
       [](Mesh& m) { m.vertices[0].x() = 1e-5; }},
      {"a turned side",
       Defect::non_manifold_edge,
       true,
       [](Mesh& m) { flip(m, 0, 1); }},
      {"a shared edge",
       Defect::non_manifold_edge,
       true,
       [](Mesh& m) {
         addCube(m, {1, 1, 0});
       }},
      {"a shared vertex",
       Defect::non_manifold_vertex,
       true,
       [](Mesh& m) {
         addCube(m, {1, 1, 1});
       }},
      {"an overlap",
       Defect::self_intersection,
       true,
       [](Mesh& m) {
         addCube(m, {0.5, 0.4, 0.3});
       }},
      {"a touch",
       Defect::self_intersection,
       true,
       [](Mesh& m) {
         addCube(m, {1, 0.25, 0.25}, 0.5);
       }},
      {"a hair apart",
       Defect::self_intersection,
       true,
       [](Mesh& m) {
         addCube(m, {1 + 1e-10, 0.5, 0.5});
       }},
      {"inside out", Defect::inward, false, [](Mesh& m) { flip(m, 0, 6); }},
      {"a solid in a solid", Defect::inward, false, [](Mesh& m) {
         addCube(m, {0.2, 0.2, 0.2}, 0.5);
       }}};
  for (const Case& broken : cases) {
    SCOPED_TRACE(broken.name);
    Mesh mesh;
    addCube(mesh, {0, 0, 0});
    broken.damage(mesh);
    const auto defect = findDefect(mesh, Guarantee::solid);
    ASSERT_TRUE(defect);
    EXPECT_EQ(defect->kind, broken.kind);
    EXPECT_EQ(findDefect(mesh, Guarantee::surface).has_value(),
              broken.breaks_a_surface);
    EXPECT_FALSE(satisfies(mesh, Guarantee::solid));
    EXPECT_EQ(!satisfies(mesh, Guarantee::surface), broken.breaks_a_surface);
  }
}

TEST(Check, FindsAnEdgeThatIsADiagonalOfAnotherFace)
{
  std::mt19937 random(1);
  for (int trial = 0; trial < 20; ++trial) {
    // The triangles share edges of the pentagon, and the last one's base is a diagonal
    // of it.
    Mesh mesh{
        {{0, 0, 0}, {2, 0, 0}, {3, 2, 0}, {1, 3, 0}, {-1, 2, 0}, {1, 0.5, 1}}, {}, {}};
    const Eigen::Affine3d turn = randomRotation(random);
    for (Eigen::Vector3d& vertex : mesh.vertices)
      vertex = turn * vertex;
    const Index a = trial % 5;
    const Index b = (a + 1) % 5;
    const Index c = (a + 2) % 5;
    mesh.polygons = {{0, 1, 2, 3, 4}, {b, a, 5}, {c, b, 5}};
    EXPECT_FALSE(findDefect(mesh, Guarantee::surface));
    mesh.polygons.push_back({a, c, 5});
    EXPECT_TRUE(findDefect(mesh, Guarantee::surface));
    EXPECT_FALSE(satisfies(mesh, Guarantee::surface));
  }
}

} // namespace
} // namespace vsa_pcl::test
