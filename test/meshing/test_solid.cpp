// SPDX-License-Identifier: BSD-3-Clause
#include <test/meshing/helpers.h>

#include <gmock/gmock.h>

namespace vsa_pcl::test {
namespace {

/// Odd seeds are noisy, and have their regions found by the segmenter.
class Solids : public ::testing::TestWithParam<int> {
protected:
  double
  uniform(double low, double high)
  {
    return std::uniform_real_distribution<>(low, high)(random);
  }

  Sampling
  scanInRandomPose(const Shape& shape, std::size_t count)
  {
    Sampling scanned = scan(shape, count, is_noisy ? 0.002 : 0, random);
    scanned.transform(Eigen::Translation3d(uniform(-9, 9), 3, 1) *
                      randomRotation(random));
    return scanned;
  }

  Mesh
  expectSolid(const Shape& shape,
              double precision,
              std::size_t count = 20000,
              MeshMethod method = MeshMethod::solid)
  {
    const Sampling scanned = scanInRandomPose(shape, count);
    const Meshing result =
        is_noisy ? segmentAndMesh(scanned.cloud.points, method)
                 : meshWith({scanned.cloud.points, {}}, scanned.faces, method);
    EXPECT_TRUE(satisfies(result.mesh, Guarantee::solid));
    EXPECT_NEAR(volumeOf(result.mesh) / volumeOf(shape), 1, precision);
    EXPECT_NEAR(result.measures.volume, volumeOf(result.mesh), 1e-6);
    return result.mesh;
  }

  std::mt19937 random{static_cast<unsigned>(GetParam())};
  bool is_noisy = GetParam() % 2 == 1;
};

INSTANTIATE_TEST_SUITE_P(Seeds, Solids, ::testing::Range(0, 8));
// With these seeds, boxes touch in a non-manifold edge that ends in a non-manifold
// vertex, or two faces of opposite orientations make one region.
INSTANTIATE_TEST_SUITE_P(HardSeeds, Solids, ::testing::Values(26, 31));

TEST_P(Solids, UnionsOfBoxes)
{
  // On so coarse a grid, many faces are coplanar and many boxes touch in an edge or
  // a vertex.
  constexpr int cells = 5;
  std::array<std::vector<double>, 3> ticks;
  for (std::vector<double>& axis : ticks)
    for (axis.push_back(0); axis.size() <= cells;)
      axis.push_back(axis.back() + uniform(0.25, 0.6));
  std::set<Voxel> voxels;
  for (int boxes = 0; boxes < 6; ++boxes) {
    Voxel low;
    Voxel high;
    for (int k = 0; k < 3; ++k) {
      low[k] = static_cast<int>(random() % cells);
      high[k] = std::min(cells - 1, low[k] + static_cast<int>(random() % 3));
    }
    for (int x = low[0]; x <= high[0]; ++x)
      for (int y = low[1]; y <= high[1]; ++y)
        for (int z = low[2]; z <= high[2]; ++z)
          voxels.insert({x, y, z});
  }
  expectSolid(voxelShape(voxels, ticks), 0.01, 40000);
}

TEST_P(Solids, ConvexBodies)
{
  // Five or six faces meet at a vertex of the convex hull of random points.
  Polygon corners;
  for (int count = 6 + 2 * (GetParam() % 8); count > 0; --count)
    corners.push_back(randomRotation(random) * Eigen::Vector3d::UnitX());
  expectSolid(convexHull(corners), 0.015);
}

TEST_P(Solids, HaveNoNeedlessVertex)
{
  const std::vector<std::pair<Shape, std::size_t>> shapes{{box({1, 1, 1}), 8},
                                                          {tetrahedron(), 4},
                                                          {octahedron(), 6},
                                                          {dodecahedron(), 20},
                                                          {stairs(4, 0.4, 0.3, 1), 20}};
  for (const auto& [shape, corners] : shapes) {
    const Mesh mesh = expectSolid(shape, 0.005, 12000, MeshMethod::automatic);
    EXPECT_EQ(mesh.vertices.size(), corners);
    EXPECT_EQ(mesh.polygons.size(), shape.size());
  }
}

TEST_P(Solids, KeepHolesCavitiesAndSeparateObjects)
{
  const std::vector<double> even{0, 0.5, 1, 1.5, 2, 2.5};
  std::set<Voxel> block;
  for (int k = 0; k < 27; ++k)
    block.insert({k % 3, k / 3 % 3, k / 9});
  block.erase({1, 1, 1});
  EXPECT_EQ(eulerOf(expectSolid(voxelShape(block, {even, even, even}), 0.005)), 4);
  block.erase({1, 1, 0});
  block.erase({1, 1, 2});
  block.insert({4, 1, 1});
  const Mesh mesh = expectSolid(voxelShape(block, {even, even, even}), 0.005);
  EXPECT_EQ(eulerOf(mesh), 2);
  EXPECT_EQ(mesh.vertices.size(), 24U);
  EXPECT_EQ(mesh.polygons.size(), 18U);
}

TEST_P(Solids, CloseAThinPlateWhoseRimIsNoRegion)
{
  const Shape plate = box({2, 1.5, 0.03});
  Sampling scanned = scanInRandomPose(plate, 20000);
  for (Label& face : scanned.faces)
    if (areaVector(plate[face][0], allIndices(4)).norm() < 1)
      face = unassigned;
  const Mesh mesh =
      meshWith({scanned.cloud.points, {}}, scanned.faces, MeshMethod::solid).mesh;
  EXPECT_TRUE(satisfies(mesh, Guarantee::solid));
  EXPECT_NEAR(volumeOf(mesh) / volumeOf(plate), 1, 0.03);
  EXPECT_LE(mesh.vertices.size(), 12U);
}

TEST_P(Solids, CloseAnUnseenUnderside)
{
  for (Shape shape : {stairs(3, 0.5, 0.4, 1), randomFrustum(5, random)}) {
    const double volume = volumeOf(shape);
    shape.erase(std::find_if(shape.begin(), shape.end(), [](const auto& face) {
      return areaVector(face[0], allIndices(face[0].size())).normalized().z() < -0.999;
    }));
    const Mesh mesh =
        segmentAndMesh(scanInRandomPose(shape, 20000).cloud.points, MeshMethod::solid)
            .mesh;
    EXPECT_TRUE(satisfies(mesh, Guarantee::solid));
    EXPECT_NEAR(volumeOf(mesh) / volume, 1, 0.02);
    EXPECT_EQ(mesh.polygons.size(), shape.size() + 1);
    EXPECT_EQ(std::count(mesh.regions.begin(), mesh.regions.end(), unassigned), 1);
  }
}

TEST_P(Solids, FindTheOutsideWhateverTheNormalsSay)
{
  const Shape shape = stairs(3, 0.5, 0.4, 1);
  Sampling scanned = scanInRandomPose(shape, 10000);
  const unsigned flipped = GetParam() == 0 ? ~0U : random();
  for (std::size_t i = 0; i < scanned.faces.size(); ++i)
    scanned.cloud.normals[i] *= (flipped >> scanned.faces[i] & 1U) != 0 ? -1 : 1;
  EXPECT_NEAR(meshWith(scanned.cloud, scanned.faces, MeshMethod::solid).measures.volume,
              volumeOf(shape),
              0.005);
}

TEST_P(Solids, AreValidWithLabelsThatFollowNoFace)
{
  Sampling scanned = scanInRandomPose(dodecahedron(), 3000);
  const double cell = uniform(0.2, 3);
  for (std::size_t i = 0; i < scanned.faces.size(); ++i) {
    const Eigen::Array3i place =
        (scanned.cloud.points[i].array() / cell + 99).cast<int>();
    scanned.faces[i] = (place.x() * 49 + place.y() * 7 + place.z()) % 343;
  }
  const Meshing result = meshWith(scanned.cloud, scanned.faces, MeshMethod::solid);
  EXPECT_TRUE(satisfies(result.mesh, Guarantee::solid));
  EXPECT_NEAR(result.measures.volume / volumeOf(dodecahedron()), 1, 0.15);
  EXPECT_TRUE(
      satisfies(meshWith(scanned.cloud, scanned.faces, MeshMethod::surface).mesh,
                Guarantee::surface));
}

TEST(Solid, CutsACurvedSegmentIntoPatches)
{
  const Cloud ball = sphere(20000);
  const Meshing result = meshWith(ball, Labels(20000, 0), MeshMethod::automatic);
  EXPECT_TRUE(satisfies(result.mesh, Guarantee::solid));
  EXPECT_NEAR(result.measures.volume, 4 * M_PI / 3, 0.04);
  EXPECT_NEAR(result.shapes.at(0).area, result.measures.area, 1e-9);
  EXPECT_THAT(result.mesh.regions, ::testing::Each(0));
}

TEST(Solid, ClosesABallOfManyPatches)
{
  const Cloud ball = sphere(40000);
  Context context;
  const Scan prepared = prepare({ball.points, ball.normals}, context);
  Settings settings;
  settings.tolerance = 0.005;
  settings.min_size = 20;
  const Regions regions = segment(prepared, settings, context);
  ASSERT_GT(regions.list.size(), 330U) << "enough for space to be halved";
  const Mesh solid = mesh(prepared, regions, {MeshMethod::solid}, context).mesh;
  EXPECT_TRUE(satisfies(solid, Guarantee::solid));
  EXPECT_EQ(solid.polygons.size(), regions.list.size());
  EXPECT_NEAR(volumeOf(solid), 4 * EIGEN_PI / 3, 0.01);
}

TEST(Solid, TradesFitForSimplicity)
{
  const Cloud ball = sphere(20000);
  Settings regions;
  regions.regions = 150;
  const Labels labels = segmentWith(ball, regions).labels;
  MeshSettings settings;
  settings.method = MeshMethod::solid;
  std::vector<Meshing> results;
  for (const double simplicity : {0.01, 1.0, 100.0}) {
    settings.simplicity = simplicity;
    results.push_back(meshWith(ball, labels, settings));
    EXPECT_TRUE(satisfies(results.back().mesh, Guarantee::solid));
    EXPECT_NEAR(results.back().measures.volume, 4 * M_PI / 3, 0.2);
  }
  EXPECT_GT(results[0].mesh.vertices.size(), results[1].mesh.vertices.size());
  EXPECT_GT(results[1].mesh.vertices.size(), results[2].mesh.vertices.size());
  EXPECT_LT(results[0].measures.mean_distance, results[2].measures.mean_distance);
}

TEST(Solid, IsRefusedWhereNothingIsEnclosed)
{
  std::mt19937 random(1);
  const Sampling wall =
      scan({{rectangle({0, 0, 0}, {2, 0, 0}, {0, 0, 1})}}, 5000, 0.002, random);
  EXPECT_THAT([&] { meshWith(wall.cloud, wall.faces, MeshMethod::solid); },
              ::testing::ThrowsMessage<std::invalid_argument>(
                  ::testing::HasSubstr("enclose no solid")));
}

TEST(Meshes, AreTheSameOnAnyNumberOfThreads)
{
  const Cloud ball = sphere(10000);
  const Labels labels = segmentWith(ball).labels;
  for (const MeshMethod method : {MeshMethod::solid, MeshMethod::surface}) {
    std::vector<Mesh> meshes;
    for (const unsigned threads : {1, 3})
      meshes.push_back(meshWith(ball, labels, {method}, threads).mesh);
    EXPECT_EQ(meshes[0].vertices, meshes[1].vertices);
    EXPECT_EQ(meshes[0].polygons, meshes[1].polygons);
  }
}

} // namespace
} // namespace vsa_pcl::test
