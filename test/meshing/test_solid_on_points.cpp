// SPDX-License-Identifier: BSD-3-Clause
#include <test/meshing/helpers.h>
#include <tools/apps/synthetic/sensors.h>
#include <vsa_pcl/base/gather.h>
#include <vsa_pcl/meshing/solid/pins.h>
#include <vsa_pcl/search/morton_order.h>

#include <gmock/gmock.h>

// These tests check that a solid fits its points, since a valid solid may still have
// the wrong shape.

namespace vsa_pcl::test {
namespace {

Meshing
solidAt(const Cloud& cloud, double tolerance, Index min_size)
{
  Context context;
  const Scan scanned = prepare({cloud.points, cloud.normals}, context);
  Settings settings;
  settings.tolerance = tolerance;
  settings.min_size = min_size;
  return mesh(
      scanned, segment(scanned, settings, context), {MeshMethod::solid}, context);
}

/// Returns a tube that is open at both ends.
Shape
tube(const Eigen::Vector3d& foot,
     double height,
     double foot_radius,
     double top_radius,
     int sides)
{
  const auto rim = [&](int side) {
    return Eigen::Vector3d(
        std::cos(2 * M_PI * side / sides), std::sin(2 * M_PI * side / sides), 0);
  };
  const Eigen::Vector3d top = foot + height * Eigen::Vector3d::UnitZ();
  Shape shape;
  for (int side = 0; side < sides; ++side)
    shape.push_back({{foot + foot_radius * rim(side),
                      foot + foot_radius * rim(side + 1),
                      top + top_radius * rim(side + 1),
                      top + top_radius * rim(side)}});
  return shape;
}

std::string
refusalOf(const Cloud& cloud, double tolerance)
{
  try {
    solidAt(cloud, tolerance, 30);
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "none";
}

TEST(SolidOnPoints, AHouseOnItsGroundIsFilledAndNotTheAir)
{
  std::mt19937 random(1);
  Shape scene = gabledHouse(6, 4, 3, 5);
  scene.push_back({rectangle({-5, -4, 0}, {10, 0, 0}, {0, 2, 0}),
                   rectangle({-5, 2, 0}, {10, 0, 0}, {0, 2, 0}),
                   rectangle({-5, -2, 0}, {2, 0, 0}, {0, 4, 0}),
                   rectangle({3, -2, 0}, {2, 0, 0}, {0, 4, 0})});
  const Meshing result = solidAt(scan(scene, 8000, 0.01, random).cloud, 0.05, 30);
  EXPECT_TRUE(satisfies(result.mesh, Guarantee::solid));
  EXPECT_NEAR(result.measures.volume, 96, 2);
}

TEST(SolidOnPoints, PinsAreKeptWhetherTheyHaveRegionsOrNot)
{
  for (const double thickness : {1.0, 2.0, 3.0}) {
    SCOPED_TRACE(thickness);
    std::mt19937 random(1);
    Shape part = box({60, 50, 15});
    for (const double x : {15, 23, 45})
      place(part,
            tube({x, 25, 15}, 20, thickness / 2, thickness / 2, 12),
            Eigen::Affine3d::Identity());
    Cloud cloud = scan(part, 12000, 0.12, random).cloud;
    cloud.normals.clear();
    const Meshing result = solidAt(cloud, 1, 50);
    EXPECT_TRUE(satisfies(result.mesh, Guarantee::solid));
    EXPECT_LT(result.measures.max_distance, 2);
    EXPECT_EQ(eulerOf(result.mesh), 2);
  }
}

TEST(SolidOnPoints, ADensePinIsFoundWithAllItsPoints)
{
  std::mt19937 random(1);
  const Points unordered =
      scan(tube({0, 0, 0}, 20, 1, 1, 12), 20000, 0.05, random).cloud.points;
  const Points points = gather(unordered, mortonOrder(unordered));
  const std::vector<solid::Pin> pins = solid::findPins(points, 1.5, 1);
  ASSERT_EQ(pins.size(), 1U);
  EXPECT_NEAR(pins[0].half_sizes.z(), 10, 0.3);
  EXPECT_EQ(pins[0].points.size(), points.size());
}

TEST(SolidOnPoints, ATaperingLegEndsWhereItsPointsDo)
{
  std::mt19937 random(1);
  Shape part = box({60, 50, 15});
  place(part,
        tube({30, 25, 15}, 20, 6, 3.5, 3),
        Eigen::Affine3d::Identity()); // Its sides would meet at z = 63
  part.push_back({{{33.5, 25, 35}, {28.25, 28.03, 35}, {28.25, 21.97, 35}}});
  Sampling scanned = scan(part, 12000, 0.05, random);
  for (std::size_t i = 0; i < scanned.faces.size(); ++i)
    if (scanned.cloud.points[i].z() > 34.5)
      scanned.faces[i] = unassigned;
  const Meshing result = meshWith(scanned.cloud, scanned.faces, MeshMethod::solid);
  EXPECT_TRUE(satisfies(result.mesh, Guarantee::solid));
  double top = 0;
  for (const Eigen::Vector3d& vertex : result.mesh.vertices)
    top = std::max(top, vertex.z());
  EXPECT_NEAR(top, 35, 2);
}

TEST(SolidOnPoints, ARefusalNamesTheTrueCause)
{
  using ::testing::AllOf, ::testing::HasSubstr, ::testing::Not;
  std::mt19937 random(1);
  const Shape roof{{rectangle({0, 0, 0}, {10, 0, 0}, {0, 6, 1})}};
  EXPECT_THAT(refusalOf(scan(roof, 2000, 0.01, random).cloud, 0.05),
              AllOf(HasSubstr("building method"), Not(HasSubstr("thin wall"))));
  const Shape wall{{rectangle({0, 0, 0}, {10, 0, 0}, {0, 0, 6})}};
  EXPECT_THAT(refusalOf(scan(wall, 2000, 0.01, random).cloud, 0.05),
              AllOf(HasSubstr("lacks too much"), Not(HasSubstr("building"))));
  Cloud plate = scan(box({10, 6, 0.05}), 2000, 0.002, random).cloud;
  plate.normals.clear();
  EXPECT_THAT(refusalOf(plate, 0.05), HasSubstr("thin wall"));
}

TEST(SolidOnPoints, AThinRoundBodyIsNotTakenForNoise)
{
  std::mt19937 random(1);
  Shape animal;
  place(animal,
        tube({0, 0, 0}, 100, 14, 12, 24),
        Eigen::Affine3d(Eigen::AngleAxisd(M_PI / 2, Eigen::Vector3d::UnitY())));
  for (const double x : {5, 25, 70, 95})
    place(animal, tube({x, 0, -60}, 48, 3, 6, 24), Eigen::Affine3d::Identity());
  Cloud cloud = scan(animal, 2500, 0.3, random).cloud;
  cloud.normals.clear();
  EXPECT_LT(usualTolerance(segmentWith(cloud)), 5);
}

} // namespace
} // namespace vsa_pcl::test
