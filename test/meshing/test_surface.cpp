// SPDX-License-Identifier: BSD-3-Clause
#include <test/meshing/helpers.h>

namespace vsa_pcl::test {
namespace {

double
areaOf(const std::vector<Polygon>& face)
{
  double area = 0;
  for (const Polygon& polygon : face)
    area += areaVector(polygon, allIndices(polygon.size())).norm();
  return area;
}

/// Samples scan lines of dense points, where parallel planes that are `gap` apart cut
/// the shape.
Sampling
scanInLines(const Shape& shape,
            const Eigen::Vector3d& across,
            double gap,
            double noise,
            std::mt19937& random)
{
  constexpr double points_per_gap = 6;
  Sampling lines;
  for (std::size_t face = 0; face < shape.size(); ++face)
    for (const Polygon& polygon : shape[face]) {
      const Eigen::Vector3d normal =
          areaVector(polygon, allIndices(polygon.size())).normalized();
      for (int line = -400; line < 400; ++line) {
        Polygon ends;
        for (const auto& [a, b] : edgesOf(allIndices(polygon.size())))
          if (const double fraction = ((line + 0.5) * gap - across.dot(polygon[a])) /
                                      across.dot(polygon[b] - polygon[a]);
              fraction >= 0 && fraction < 1)
            ends.emplace_back(polygon[a] + fraction * (polygon[b] - polygon[a]));
        const int count = ends.size() < 2
                              ? 0
                              : static_cast<int>(std::lround(
                                    (ends[1] - ends[0]).norm() / gap * points_per_gap));
        for (int i = 0; i < count; ++i) {
          lines.cloud.points.emplace_back(
              (ends[0] + (i + 0.5) / count * (ends[1] - ends[0]) +
               std::normal_distribution<>(0, noise)(random) * normal)
                  .cast<float>());
          lines.cloud.normals.emplace_back(normal.cast<float>());
          lines.faces.push_back(static_cast<Label>(face));
        }
      }
    }
  return lines;
}

/// Odd seeds are scanned in lines.
class Surfaces : public ::testing::TestWithParam<int> {
protected:
  double
  uniform(double low, double high)
  {
    return std::uniform_real_distribution<>(low, high)(random);
  }

  /// Returns a wall that runs from `corner` along `along` and faces to the right, with
  /// a line of windows and optionally a door.
  std::vector<Polygon>
  wall(const Eigen::Vector3d& corner,
       const Eigen::Vector3d& along,
       int windows,
       bool has_door = false)
  {
    const int bays = windows + (has_door ? 1 : 0);
    std::vector<Polygon> parts;
    const auto add = [&](double from, double to, double low, double high) {
      if (high > low)
        parts.push_back(rectangle(corner + from * along + Eigen::Vector3d(0, 0, low),
                                  (to - from) * along,
                                  {0, 0, high - low}));
    };
    double done = 0;
    for (int bay = 0; bay < bays; ++bay) {
      const double from = (bay + uniform(0.25, 0.3)) / bays;
      const double to = (bay + uniform(0.7, 0.75)) / bays;
      add(done, from, 0, height);
      add(from, to, 0, bay < windows ? uniform(0.7, 1) : 0);
      add(from, to, uniform(1.9, 2.2), height);
      done = to;
    }
    add(done, 1, 0, height);
    return parts;
  }

  /// Expects each face to have its area, its holes and its orientation, and the creases
  /// to be shared edges.
  Meshing
  expectSurface(const Shape& shape,
                const std::vector<std::size_t>& holes,
                double crease_length)
  {
    const Eigen::Vector3d across =
        Eigen::Vector3d(uniform(0.3, 1), uniform(0.3, 1), uniform(0.3, 1)).normalized();
    Sampling scanned = GetParam() % 2 == 0
                           ? scan(shape, 60000, 0.003, random)
                           : scanInLines(shape, across, 0.05, 0.003, random);
    const Eigen::Affine3d pose = randomRotation(random);
    scanned.transform(pose);
    Meshing result = meshWith(scanned.cloud, scanned.faces, MeshMethod::automatic);
    EXPECT_EQ(result.method, MeshMethod::surface);
    EXPECT_TRUE(satisfies(result.mesh, Guarantee::surface));
    EXPECT_NEAR(creaseLengthOf(result.mesh), crease_length, 0.03 * crease_length);
    for (std::size_t face = 0; face < shape.size(); ++face) {
      const RegionShape& found = result.shapes.at(face);
      const Polygon& part = shape[face][0];
      EXPECT_NEAR(found.area / areaOf(shape[face]), 1, 0.03) << "face " << face;
      EXPECT_GT(
          found.normal.dot(pose.linear() *
                           areaVector(part, allIndices(part.size())).normalized()),
          0.999);
      EXPECT_EQ(found.outlines.size(), 1U);
      EXPECT_EQ(found.outlines.at(0).size(), 1 + holes[face]) << "face " << face;
    }
    return result;
  }

  static constexpr double height = 2.8;
  std::mt19937 random{static_cast<unsigned>(GetParam())};
};

INSTANTIATE_TEST_SUITE_P(Seeds, Surfaces, ::testing::Range(0, 8));

TEST_P(Surfaces, WallsWithOpenings)
{
  const std::size_t windows = 1 + random() % 3;
  const Meshing result = expectSurface(
      {wall({0, 0, 0}, {uniform(7, 9), 0, 0}, windows, true)}, {windows}, 0);
  EXPECT_LE(result.mesh.vertices.size(), 8 + 4 * windows + 2);
}

TEST_P(Surfaces, Rooms)
{
  const double x = uniform(4, 6);
  const double y = uniform(3, 5);
  const Shape room{{rectangle({0, 0, 0}, {x, 0, 0}, {0, y, 0})},
                   wall({0, 0, 0}, {0, y, 0}, 1),
                   wall({0, y, 0}, {x, 0, 0}, 2),
                   wall({x, y, 0}, {0, -y, 0}, 0),
                   wall({x, 0, 0}, {-x, 0, 0}, 0)};
  const Meshing result = expectSurface(room, {0, 1, 2, 0, 0}, 2 * (x + y) + 4 * height);
  EXPECT_EQ(eulerOf(result.mesh), 1 - 3);
  EXPECT_LE(result.mesh.vertices.size(), 20U + 4);
}

TEST_P(Surfaces, Roofs)
{
  const Shape roof = hipRoof(uniform(7, 9), uniform(4, 5), uniform(1, 2.5));
  double creases = 0;
  for (const auto& face : roof)
    for (const auto& [a, b] : edgesOf(allIndices(face[0].size())))
      if (std::abs(face[0][a].z() - face[0][b].z()) > 0.1 || face[0][a].z() > 0.5)
        creases += (face[0][a] - face[0][b]).norm() / 2;
  const Meshing result = expectSurface(roof, {0, 0, 0, 0}, creases);
  EXPECT_EQ(eulerOf(result.mesh), 1);
  EXPECT_LE(result.mesh.vertices.size(), 6U + 4);
}

TEST_P(Surfaces, AWallOnTheMiddleOfAFloorStaysUnjoined)
{
  const Shape shape{{rectangle({0, 0, 0}, {5, 0, 0}, {0, 4, 0})},
                    wall({1, uniform(1, 3), 0}, {3, uniform(-0.5, 0.5), 0}, 0)};
  const Meshing result = expectSurface(shape, {0, 0}, 0);
  EXPECT_LT(result.measures.mean_distance, 0.003);
}

TEST_P(Surfaces, AWallThatOvershootsAFloorEndsThere)
{
  const Shape shape{
      {rectangle({0, 0, 0}, {5, 0, 0}, {0, 4, 0})},
      {rectangle({1, uniform(1, 3), -0.07}, {3, uniform(-0.5, 0.5), 0}, {0, 0, 2})}};
  const Sampling scanned = scan(shape, 20000, 0.003, random);
  const Meshing result = meshWith(scanned.cloud, scanned.faces, MeshMethod::surface);
  EXPECT_TRUE(satisfies(result.mesh, Guarantee::surface));
  EXPECT_EQ(result.mesh.vertices.size(), 8U);
  for (const Eigen::Vector3d& vertex : result.mesh.vertices)
    EXPECT_GT(vertex.z(), -0.002);
}

TEST_P(Surfaces, FacesThatGoThroughEachOtherKeepTheirAreas)
{
  const Shape shape{
      {rectangle({0, 0, 0}, {5, 0, 0}, {0, 4, 0})},
      {rectangle({1, 2, -1}, {3, uniform(-0.5, 0.5), 0}, {0, uniform(-1, 1), 2})}};
  const Sampling scanned = scan(shape, 30000, 0.003, random);
  const Meshing result = meshWith(scanned.cloud, scanned.faces, MeshMethod::surface);
  EXPECT_TRUE(satisfies(result.mesh, Guarantee::surface));
  for (std::size_t face = 0; face < 2; ++face) {
    EXPECT_NEAR(result.shapes[face].area / areaOf(shape[face]), 1, 0.03);
    EXPECT_EQ(result.shapes[face].outlines.size(), 1 + face);
  }
}

TEST_P(Surfaces, OfTwoOverlappingFacesTheSmallerIsClipped)
{
  const Shape shape{{rectangle({0, 0, 0}, {4, 0, 0}, {0, 4, 0})},
                    {rectangle({3, uniform(0.5, 1.5), 0}, {2, 0, 0}, {0, 2, 0})}};
  const Sampling scanned = scan(shape, 30000, 0, random);
  const Meshing result = meshWith(scanned.cloud, scanned.faces, MeshMethod::surface);
  EXPECT_TRUE(satisfies(result.mesh, Guarantee::surface));
  EXPECT_NEAR(result.shapes[0].area, 16, 0.2);
  EXPECT_NEAR(result.shapes[1].area, 2, 0.1);
}

TEST_P(Surfaces, RollingTerrainIsOneSheet)
{
  const Eigen::Vector2d phases(uniform(0, 6), uniform(0, 6));
  Points points;
  for (int n = 0; n < 40000; ++n) {
    const double x = uniform(0, 100);
    const double y = uniform(0, 100);
    const double z = 1.5 * std::sin(x / 14 + phases[0]) * std::sin(y / 17 + phases[1]);
    points.emplace_back(
        Eigen::Vector3d(x, y, z - 300 + uniform(-0.05, 0.05)).cast<float>());
  }
  Context context;
  const Scan prepared = prepare({points}, context);
  Settings settings;
  settings.tolerance = 0.3;
  const Regions regions = segment(prepared, settings, context);
  const Meshing result = mesh(prepared, regions, {}, context);
  ASSERT_GT(regions.list.size(), 8U);
  EXPECT_TRUE(satisfies(result.mesh, Guarantee::surface));
  // A crack adds two border edges, and a strip adds two creases. The ratio is usually
  // 0.06, and a face that can't be joined to its neighbours adds about 0.1.
  EXPECT_LT(borderLengthOf(result.mesh) - 400, 0.25 * creaseLengthOf(result.mesh));
  double area = 0;
  for (const RegionShape& shape : result.shapes)
    area += shape.area;
  EXPECT_NEAR(area / 10000, 1, 0.02);
}

TEST_P(Surfaces, AreValidInClutter)
{
  Shape shards;
  for (int shard = 0; shard < 40; ++shard) {
    const Eigen::Affine3d turn = randomRotation(random);
    shards.push_back({rectangle({uniform(0, 1), uniform(0, 1), uniform(0, 1)},
                                turn * Eigen::Vector3d(uniform(0.1, 1), 0, 0),
                                turn * Eigen::Vector3d(0, uniform(0.02, 0.6), 0))});
  }
  const Meshing result = segmentAndMesh(scan(shards, 20000, 0.002, random).cloud.points,
                                        MeshMethod::surface);
  EXPECT_TRUE(satisfies(result.mesh, Guarantee::surface));
  EXPECT_LT(result.measures.mean_distance, 0.01);
}

TEST(Surface, FacesTheViewpointWithoutNormals)
{
  std::mt19937 random(1);
  const Sampling roof = scan(hipRoof(8, 5, 2), 10000, 0.003, random);
  Context context;
  for (const double z : {50, -50}) {
    const Scan prepared = prepare({roof.cloud.points, {}, {}, {0, 0, z}}, context);
    for (const RegionShape& shape :
         mesh(prepared, fitLabels(prepared, roof.faces, context), {}, context).shapes)
      EXPECT_GT(shape.normal.z() * z, 0);
  }
}

TEST(Surface, GivesEachFaceItsRectangleAndAzimuth)
{
  std::mt19937 random(1);
  // A roof that falls to the east, seen from below, and a wall that faces south-west.
  const Shape shape{{rectangle({0, 0, 3}, {0, 5, 0}, {std::sqrt(3), 0, -1})},
                    {rectangle({5, 3, 0}, {3, -3, 0}, {0, 0, 2})}};
  const Sampling scanned = scan(shape, 40000, 0.002, random);
  const auto shapes =
      meshWith(scanned.cloud, scanned.faces, MeshMethod::surface).shapes;
  const std::array<std::array<double, 4>, 2> expected{
      {{30, 90, 5, 2}, {90, 225, std::sqrt(18), 2}}};
  for (std::size_t face = 0; face < 2; ++face) {
    const RegionShape& found = shapes.at(face);
    EXPECT_NEAR(found.attitude.slope, expected[face][0], 0.05);
    EXPECT_NEAR(found.attitude.azimuth, expected[face][1], 0.05);
    EXPECT_NEAR(
        (found.rectangle[1] - found.rectangle[0]).norm(), expected[face][2], 0.04);
    EXPECT_NEAR(
        (found.rectangle[2] - found.rectangle[1]).norm(), expected[face][3], 0.04);
  }
}

} // namespace
} // namespace vsa_pcl::test
