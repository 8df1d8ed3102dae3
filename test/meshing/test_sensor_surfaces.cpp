// SPDX-License-Identifier: BSD-3-Clause
#include <test/meshing/helpers.h>
#include <test/seeded_test.h>
#include <tools/apps/synthetic/sensors.h>

namespace vsa_pcl::test {
namespace {

using Eigen::AngleAxisd;
using Eigen::Translation3d;
using Eigen::Vector3d;

/// Meshes points without normals and with no settings, as a sensor at the origin
/// gives them.
class SensorSurfaces : public SeededTest {
protected:
  void
  run(Sampling sampling)
  {
    seen = std::move(sampling);
    Context context;
    const Scan prepared = prepare({seen.cloud.points}, context);
    regions = segment(prepared, {}, context);
    result = mesh(prepared, regions, {MeshMethod::surface}, context);
    EXPECT_TRUE(satisfies(result.mesh, Guarantee::surface));
    EXPECT_TRUE(result.omissions.empty());
  }

  /// Returns the shape of the region that has most of a face's points.
  const RegionShape&
  shapeOf(Label face) const
  {
    Indices counts(regions.list.size());
    for (std::size_t i = 0; i < seen.faces.size(); ++i)
      if (seen.faces[i] == face && regions.labels[i] != unassigned)
        ++counts[regions.labels[i]];
    return result.shapes.at(std::max_element(counts.begin(), counts.end()) -
                            counts.begin());
  }

  /// Whether a face of the shape lies over or under a place.
  static bool
  covers(const RegionShape& shape, const Vector3d& place)
  {
    double angle = 0;
    for (const std::vector<Vertices>& rings : shape.outlines)
      for (const Vertices& ring : rings)
        for (const auto& [a, b] : edgesOf(allIndices(ring.size()))) {
          const Eigen::Vector2d from = (ring[a] - place).head<2>();
          const Eigen::Vector2d to = (ring[b] - place).head<2>();
          angle += std::atan2(cross(from, to), from.dot(to));
        }
    return std::abs(angle) > EIGEN_PI;
  }

  Sampling seen;
  Regions regions;
  Meshing result;
};

INSTANTIATE_TEST_SUITE_P(Seeds, SensorSurfaces, ::testing::Range(0, 4));

TEST_P(SensorSurfaces, ARoomsFloorReachesItsWallsAcrossTheRings)
{
  const Vector3d corner(between(-7, -6), between(-6, -5), -1.1);
  const Vector3d x(between(13, 15), 0, 0);
  const Vector3d y(0, between(11, 12), 0);
  const Vector3d z(0, 0, 6);
  Shape room;
  place(room,
        {{rectangle(corner, x, y)},
         {rectangle(corner, z, x)},
         {rectangle(corner, y, z)},
         {rectangle(corner + y, x, z)},
         {rectangle(corner + x, z, y)}},
        Eigen::Affine3d(AngleAxisd(between(0, 1.5), Vector3d::UnitZ())));
  run(sweep(room, 16, 0.012, random));
  ASSERT_EQ(regions.list.size(), 5U);
  const RegionShape& floor = shapeOf(0);
  ASSERT_EQ(floor.outlines.size(), 1U);
  EXPECT_EQ(floor.outlines[0].size(), 2U) << "one hole, under the sensor";
  const auto areaOf = [&](std::size_t k) {
    const Vertices& ring = floor.outlines[0].at(k);
    return areaVector(ring, allIndices(ring.size())).norm();
  };
  EXPECT_LE(floor.outlines[0][0].size(), 6U);
  EXPECT_NEAR(areaOf(0) / (x.norm() * y.norm()), 1, 0.02);
  // The surface extends up to half the gap to the next ring.
  EXPECT_NEAR(
      std::sqrt(areaOf(1) / EIGEN_PI), 1.1 / std::tan(EIGEN_PI / 12) - 0.2, 0.3);
  EXPECT_GT(creaseLengthOf(result.mesh), 2 * (x.norm() + y.norm()));
}

TEST_P(SensorSurfaces, AFloorIsWholeWhateverTheRings)
{
  // The rings are many, or unevenly spaced, or have two returns on each ray.
  std::vector<double> many(64);
  for (std::size_t ring = 0; ring < many.size(); ++ring)
    many[ring] = 0.7 * ring - 22;
  const std::vector<double> uneven{-25,
                                   -15.6,
                                   -11.3,
                                   -8.8,
                                   -7.3,
                                   -6.1,
                                   -5.3,
                                   -4.7,
                                   -4,
                                   -3,
                                   -2,
                                   -1,
                                   0,
                                   1,
                                   2,
                                   3.3,
                                   7,
                                   15};
  std::vector<double> doubled;
  for (int degrees = -15; degrees <= 15; degrees += 2)
    doubled.insert(doubled.end(), 2, degrees);
  Shape room;
  place(room,
        box({14, 11, 8}),
        AngleAxisd(between(0, 1.5), Vector3d::UnitZ()) *
            Translation3d(-6.5, -5.3, -1.1));
  for (const std::vector<double>& elevations : {many, uneven, doubled}) {
    SCOPED_TRACE(elevations.size());
    std::vector<Vector3d> rays;
    for (const double degrees : elevations)
      for (int step = 0; step < 1024; ++step)
        rays.push_back(AngleAxisd(step * EIGEN_PI / 512, Vector3d::UnitZ()) *
                       AngleAxisd(-degrees * EIGEN_PI / 180, Vector3d::UnitY()) *
                       Vector3d::UnitX());
    run(castRays(room, rays, 0.01, random));
    const RegionShape& floor = shapeOf(seen.faces[0]);
    ASSERT_EQ(floor.outlines.size(), 1U);
    EXPECT_EQ(floor.outlines[0].size(), 2U);
    const Vertices& outer = floor.outlines[0][0];
    EXPECT_NEAR(
        areaVector(outer, allIndices(outer.size())).norm() / (14 * 11), 1, 0.08);
  }
}

TEST_P(SensorSurfaces, AStreetIsOpenOnlyWhereNoRayFell)
{
  const double side = between(7, 8);
  const Vector3d van(between(10, 11), between(1.5, 2), -1.5);
  Shape street{{rectangle({-30, -side, -1.5}, {60, 0, 0}, {0, 2 * side, 0})},
               {rectangle({-30, side, -1.5}, {60, 0, 0}, {0, 0, 8})},
               {rectangle({-30, -side, -1.5}, {0, 0, 8}, {60, 0, 0})}};
  place(street, box({4, 2, 2}), Eigen::Affine3d(Translation3d(van)));
  run(sweep(street, 32, 0.02, random));
  const RegionShape& ground = shapeOf(0);
  ASSERT_EQ(ground.outlines.size(), 1U);
  EXPECT_EQ(ground.outlines[0].size(), 2U);
  EXPECT_LE(ground.outlines[0][0].size(), 20U);
  EXPECT_FALSE(covers(ground, Vector3d::Zero()));
  EXPECT_FALSE(covers(ground, 1.7 * (van + Vector3d(0, 1, 0)))) << "the van's shadow";
  for (int x = -22; x < -6; ++x)
    EXPECT_TRUE(covers(ground, Vector3d(x, between(-5, 5), 0))) << x;
}

TEST_P(SensorSurfaces, StairsInAFrameAreJoinedRectangles)
{
  constexpr int steps = 4;
  const double rise = between(0.15, 0.19);
  Shape flight;
  for (int step = 0; step < steps; ++step) {
    flight.push_back(
        {rectangle({-0.5, -step * rise, step * 0.28}, {0, -rise, 0}, {1, 0, 0})});
    flight.push_back(
        {rectangle({-0.5, -(step + 1) * rise, step * 0.28}, {0, 0, 0.28}, {1, 0, 0})});
  }
  Shape scene;
  place(scene,
        flight,
        Translation3d(0, 0.5, 1.7) * AngleAxisd(between(0.5, 0.6), Vector3d::UnitX()) *
            AngleAxisd(between(-0.25, 0.25), Vector3d::UnitY()));
  place(scene,
        {{rectangle({-9, -9, 4}, {0, 18, 0}, {18, 0, 0})}},
        Eigen::Affine3d::Identity());
  run(depthFrame(scene, 320, static_cast<DepthNoise>(GetParam() % 3), 0.001, random));
  for (Label face = 0; face < 2 * steps; ++face) {
    const RegionShape& shape = shapeOf(face);
    EXPECT_NEAR(shape.area / (face % 2 == 0 ? rise : 0.28), 1, 0.08) << face;
    EXPECT_EQ(shape.outlines.at(0).size(), 1U);
    EXPECT_EQ(shape.outlines.at(0)[0].size(), 4U) << face;
  }
  EXPECT_NEAR(creaseLengthOf(result.mesh), 2 * steps - 1, 0.2);
}

TEST_P(SensorSurfaces, NoiseAlongTheRaysAddsNoArea)
{
  Shape scene{{rectangle({-9, -9, 6}, {0, 18, 0}, {18, 0, 0})}};
  place(scene,
        {{rectangle({-0.3, -0.2, 0}, {0, 0.4, 0}, {0.6, 0, 0})}},
        Translation3d(between(0.6, 0.8), 0.4, 2.5) *
            AngleAxisd(between(-0.7, -0.5), Vector3d::UnitY()) *
            AngleAxisd(between(0, 3), Vector3d::UnitZ()));
  run(depthFrame(scene, 320, DepthNoise::white, 0.004, random));
  EXPECT_NEAR(shapeOf(1).area / 0.24, 1, 0.05);
  EXPECT_EQ(shapeOf(1).outlines.at(0)[0].size(), 4U);
  EXPECT_EQ(shapeOf(0).outlines.at(0).size(), 2U) << "the board's shadow";
}

} // namespace
} // namespace vsa_pcl::test
