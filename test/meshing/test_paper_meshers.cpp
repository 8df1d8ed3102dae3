// SPDX-License-Identifier: BSD-3-Clause
#include <test/meshing/helpers.h>
#include <vsa_pcl/geometry/triangulation.h>
#include <vsa_pcl/meshing/paper/intersection.h>
#include <vsa_pcl/meshing/paper/optimization.h>

#include <set>

namespace vsa_pcl::test {
namespace {

Mesh
meshOf(const Cloud& cloud,
       const Labels& labels,
       bool optimize,
       double normal_weight = 0)
{
  MeshSettings settings;
  settings.method = optimize ? MeshMethod::optimization : MeshMethod::intersection;
  settings.normal_weight = normal_weight;
  return meshWith(cloud, labels, settings).mesh;
}

void
expectClosedAndPlanar(const Mesh& mesh, std::size_t faces)
{
  EXPECT_TRUE(isClosed(mesh));
  EXPECT_GT(volumeOf(mesh), 0);
  EXPECT_EQ(std::set<Label>(mesh.regions.begin(), mesh.regions.end()).size(), faces);
  for (const Indices& polygon : mesh.polygons)
    EXPECT_LT(nonPlanarity(mesh.vertices, polygon), 2e-6);
}

class BothMeshers : public ::testing::TestWithParam<std::tuple<bool, int>> {
protected:
  bool optimize = std::get<0>(GetParam());
  std::mt19937 random{static_cast<unsigned>(std::get<1>(GetParam()))};
};

INSTANTIATE_TEST_SUITE_P(Seeds,
                         BothMeshers,
                         ::testing::Combine(::testing::Bool(), ::testing::Range(0, 5)));

TEST_P(BothMeshers, RebuildConvexShapes)
{
  const std::vector<std::pair<Shape, std::size_t>> shapes{
      {tetrahedron(), 4},
      {box({1, 2, 3}), 8},
      {octahedron(), 6},
      {dodecahedron(), 20},
      {randomFrustum(3, random), 6}};
  for (const auto& [shape, corners] : shapes) {
    SCOPED_TRACE(corners);
    Sampling model = scan(shape, 6000, 0.001, random);
    model.cloud.normals.clear(); // The mesher must find the outside itself
    const Mesh mesh = meshOf(model.cloud, model.faces, optimize);
    expectClosedAndPlanar(mesh, shape.size());
    EXPECT_EQ(mesh.polygons.size(), shape.size());
    EXPECT_EQ(mesh.vertices.size(), corners);
    for (std::size_t p = 0; p < mesh.polygons.size(); ++p)
      for (const Index vertex : mesh.polygons[p]) {
        const Polygon& face = shape[mesh.regions[p]][0];
        EXPECT_TRUE(
            std::any_of(face.begin(), face.end(), [&](const Eigen::Vector3d& corner) {
              return (corner - mesh.vertices[vertex]).norm() < 0.01;
            }));
      }
  }
}

TEST_P(BothMeshers, GiveTwelveFacesForTwelveSeedsOnTheSphere)
{
  const Cloud ball = sphere(5122);
  Settings settings;
  settings.paper.seed_count = 12;
  settings.paper.random_seed = random();
  const Mesh mesh = meshOf(ball, segmentWith(ball, settings).labels, optimize);
  expectClosedAndPlanar(mesh, 12);
  EXPECT_NEAR(volumeOf(mesh), 4.2, 0.2);
}

TEST_P(BothMeshers, CloseTheNoisyDodecahedron)
{
  const Sampling model = noisyDodecahedron(random);
  Settings settings;
  settings.regions = 12;
  settings.neighbourhood.count = 12;
  const Mesh mesh =
      meshOf(model.cloud, segmentWith(model.cloud, settings).labels, optimize);
  expectClosedAndPlanar(mesh, 12);
  EXPECT_NEAR(volumeOf(mesh), 14.47, 0.5);
}

TEST_P(BothMeshers, CloseAcrossUnassignedGaps)
{
  Sampling cube = scan(box({1, 1, 1}), 10000, 0, random);
  for (std::size_t i = 0; i < cube.faces.size(); ++i)
    if (((cube.cloud.points[i].array() - 0.5F).abs() > 0.45F).count() > 1)
      cube.faces[i] = unassigned;
  const Mesh mesh = meshOf(cube.cloud, cube.faces, optimize);
  expectClosedAndPlanar(mesh, 6);
  EXPECT_NEAR(volumeOf(mesh), 1, 0.01);
}

TEST(Meshers, TriangulateOrPlanarizeFacesWhereFourPlanesNearlyMeet)
{
  std::mt19937 random(1);
  const Shape house = convexHull({{-1, -1, 0},
                                  {1, -1, 0},
                                  {1, 1, 0},
                                  {-1, 1, 0},
                                  {-0.5, -0.5, 1},
                                  {0.5, -0.5, 1},
                                  {0.5, 0.5, 1},
                                  {-0.5, 0.5, 1},
                                  {0, 0, -1.5}});
  const Sampling model = scan(house, 10000, 0.004, random);
  const Mesh cut = meshOf(model.cloud, model.faces, false);
  const Mesh flat = meshOf(model.cloud, model.faces, true);
  expectClosedAndPlanar(cut, 9);
  expectClosedAndPlanar(flat, 9);
  EXPECT_EQ(cut.polygons.size(), 13U);
  EXPECT_EQ(flat.polygons.size(), 9U);
}

TEST(Optimization, ShrinksTheModelWithALowWeightAtAnyScale)
{
  std::mt19937 random(2);
  Sampling model = scan(randomFrustum(5, random), 8000, 0, random);
  const double exact = volumeOf(meshOf(model.cloud, model.faces, false));
  const double shrunk = volumeOf(meshOf(model.cloud, model.faces, true, 1));
  EXPECT_NEAR(volumeOf(meshOf(model.cloud, model.faces, true)) / exact, 1, 0.001);
  EXPECT_LT(shrunk / exact, 0.999);
  model.transform(Eigen::Affine3d(Eigen::Scaling(1000.0)));
  EXPECT_NEAR(volumeOf(meshOf(model.cloud, model.faces, true, 1)) / 1e9, shrunk, 1e-4);
}

TEST(Optimization, ReachesTheMinimumOfEquation8)
{
  // With one vertex, the best normal of each plane follows from the vertex, so F is a
  // function of the vertex alone.
  const std::vector<Plane> given{
      {{1, 0, 0}, Eigen::Vector3d(1, 0, 1).normalized()},
      {{-1, 0, 0.2}, Eigen::Vector3d(-1, 0, 1).normalized()},
      {{0, 1, 0}, Eigen::Vector3d(0, 1, 2).normalized()},
      {{0.3, -1, 0}, Eigen::Vector3d(0, -1, 1).normalized()}};
  const double weight = 3;
  const auto cost = [&](const Eigen::Vector3d& x) {
    double sum = 0;
    for (const Plane& plane : given) {
      const Eigen::Vector3d arm = (x - plane.centre).normalized();
      const Eigen::Vector3d tilted =
          (plane.normal - arm * arm.dot(plane.normal)).normalized();
      sum += (x - plane.centre).squaredNorm() +
             weight * (plane.normal - tilted).squaredNorm();
    }
    return sum;
  };
  std::vector<Plane> planes = given;
  std::vector<Corner> corners{{{0, 1, 2, 3}, {0, 0, 1}, {0, 0, 1}}};
  optimizeCorners(corners, planes, 1, weight);
  const Eigen::Vector3d& x = corners[0].vertex;
  for (const Plane& plane : planes)
    EXPECT_NEAR(plane.normal.dot(x - plane.centre), 0, 1e-9);
  for (int axis = 0; axis < 3; ++axis)
    for (const double step : {-1e-3, 1e-3})
      EXPECT_GT(cost(x + step * Eigen::Vector3d::Unit(axis)), cost(x));
}

TEST(Meshers, HoldBackAVertexOfNearParallelPlanes)
{
  std::vector<Plane> planes{{{1, 0, 0}, {0, 0, 1}},
                            {{-1, 0, 0.1}, Eigen::Vector3d(1e-3, 0, 1).normalized()},
                            {{0, 0, -1}, {0, 1, 0}}};
  // The planes intersect at a distance of 99.
  std::vector<Corner> corners{
      {{0, 1, 2}, {0, 0, 0}, intersectPlanes(planes, {0, 1, 2}, {0, 0, 0})}};
  EXPECT_LT(corners[0].vertex.norm(), 0.2);
  optimizeCorners(corners, planes, 1, 0);
  EXPECT_LT(corners[0].vertex.norm(), 0.2);
}

TEST(Triangulation, CoversANonConvexPolygonWithCollinearVertices)
{
  const Vertices comb{{0, 0, 0},
                      {2, 0, 0},
                      {5, 0, 0},
                      {5, 3, 0},
                      {4, 3, 0},
                      {4, 1, 0},
                      {1, 1, 0},
                      {1, 3, 0},
                      {0, 3, 0}};
  const std::vector<Indices> triangles =
      triangulate(comb, allIndices(comb.size()), {0, 0, -1});
  ASSERT_EQ(triangles.size(), 7U);
  double area = 0;
  for (const Indices& triangle : triangles) {
    EXPECT_GT(areaVector(comb, triangle).z(), 0);
    area += areaVector(comb, triangle).z();
  }
  EXPECT_DOUBLE_EQ(area, 9);
}

TEST(Mesh, IsClosedOnlyWhenWholeAndOriented)
{
  Mesh mesh{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
            {{0, 1, 2}, {0, 1, 3}, {0, 2, 3}, {1, 2, 3}},
            {0, 1, 2, 3}};
  EXPECT_FALSE(isClosed(mesh));
  orient(mesh);
  EXPECT_TRUE(isClosed(mesh));
  EXPECT_DOUBLE_EQ(volumeOf(mesh), 1.0 / 6);
  mesh.polygons.pop_back();
  EXPECT_FALSE(isClosed(mesh));
  EXPECT_FALSE(isClosed({}));
}

} // namespace
} // namespace vsa_pcl::test
