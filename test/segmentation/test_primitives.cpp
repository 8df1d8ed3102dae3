// SPDX-License-Identifier: BSD-3-Clause
#include <test/checks.h>
#include <tools/apps/synthetic/lathe.h>
#include <tools/apps/synthetic/sensors.h>
#include <vsa_pcl/segmentation/primitives/dimensions.h>

#include <gmock/gmock.h>

namespace vsa_pcl::test {
namespace {

constexpr double degree = CurvedShape::degree;

Settings
withAllKinds()
{
  Settings settings;
  settings.primitives = Kinds::all();
  return settings;
}

/// The region that has most points of a face.
const Region&
regionOf(const Regions& regions, const Sampling& scan, Label face)
{
  std::vector<int> counts(regions.list.size());
  for (std::size_t row = 0; row < scan.faces.size(); ++row)
    if (scan.faces[row] == face && regions.labels[row] != unassigned)
      ++counts[regions.labels[row]];
  return regions.list.at(std::max_element(counts.begin(), counts.end()) -
                         counts.begin());
}

class Primitives : public ::testing::TestWithParam<int> {
protected:
  Sampling
  scanInPose(const Profile& profile,
             std::size_t count,
             double noise,
             double arc = full_turn)
  {
    Sampling scan = scanTurned(profile, count, noise, random, arc);
    scan.transform(pose);
    return scan;
  }

  /// Expects one region of this kind with nearly all points, and returns its shape.
  CurvedShape
  findOne(Kind kind, const Stroke& stroke, double noise, double arc = full_turn)
  {
    const Sampling scan = scanInPose({stroke}, 4000, noise, arc);
    const Regions regions = segmentWith(scan.cloud, withAllKinds());
    EXPECT_TRUE(findsTheFaces(scan, regions.labels, 0.99));
    EXPECT_STREQ(nameOf(regions.list.at(0).kind()), nameOf(kind));
    return regions.list[0].curved.value_or(CurvedShape());
  }

  double
  tiltOf(const CurvedShape& shape) const
  {
    return shape.axis.cross(pose.linear().col(2)).norm() / degree;
  }

  Primitive
  randomSurface(Kind kind)
  {
    const Eigen::Vector2d normal = Eigen::Rotation2Dd(0.4) * Eigen::Vector2d::UnitX();
    const bool is_sphere = kind == Kind::sphere;
    return {kind,
            {pose.translation(), pose.linear().col(2)},
            pose.linear().col(0),
            {{3, 1},
             kind == Kind::cylinder ? Eigen::Vector2d(1, 0) : normal,
             is_sphere ? normal.x() / 3 : 0.8}};
  }

  Eigen::Vector3d
  randomPoint()
  {
    return pose *
           (8 * randomCloud(1, random).points[0].cast<double>().array() - 4).matrix();
  }

  std::mt19937 random{static_cast<unsigned>(GetParam())};
  Eigen::Affine3d pose = Eigen::Translation3d(30, -50, 20) * randomRotation(random);
};

INSTANTIATE_TEST_SUITE_P(Seeds, Primitives, ::testing::Range(0, 3));

TEST_P(Primitives, DistancesAgreeWithTheTorusByCentreAndRadii)
{
  const Primitive torus = randomSurface(Kind::torus);
  const Eigen::Vector2d tube =
      Eigen::Vector2d(3, 1) - Eigen::Vector2d(std::cos(0.4), std::sin(0.4)) / 0.8;
  for (int n = 0; n < 100; ++n) {
    const Eigen::Vector3d point = randomPoint();
    const Eigen::Vector3d own = pose.inverse() * point;
    const double expected =
        (Eigen::Vector2d(own.head<2>().norm(), own.z()) - tube).norm() - 1.25;
    EXPECT_NEAR(torus.signedDistance(point), expected, 1e-9);
    EXPECT_NEAR(torus.flipped().signedDistance(point), -expected, 1e-9);
    EXPECT_NEAR(torus.anchoredAt(randomPoint()).signedDistance(point), expected, 1e-9);
    EXPECT_NEAR(torus.signedDistance(torus.tangentPlane(point).centre), 0, 1e-9);
  }
}

TEST_P(Primitives, DerivativesAgreeWithDifferences)
{
  for (const Kind kind : Kinds::all().curved())
    for (int n = 0; n < 20; ++n) {
      const Primitive surface = randomSurface(kind).as(Kind::torus);
      const Eigen::Vector3d point = randomPoint();
      using Lanes = Primitive::Lanes;
      const auto row = surface.linearize({Lanes::Constant(point.x()),
                                          Lanes::Constant(point.y()),
                                          Lanes::Constant(point.z())});
      EXPECT_NEAR(row[7][0], surface.signedDistance(point), 1e-9);
      for (int k = 0; k < 7; ++k) {
        const Primitive::Step step = 1e-6 * Primitive::Step::Unit(k);
        const double change = surface.moved(step).signedDistance(point) -
                              surface.moved(-step).signedDistance(point);
        EXPECT_NEAR(row[k][0], change / 2e-6, 1e-4 * (1 + std::abs(row[k][0])));
      }
    }
}

TEST_P(Primitives, ACylinderIsMeasuredAtAnyArcAndNoise)
{
  for (const double arc : {60, 200, 360})
    for (const double noise : {0.0, 0.003, 0.03}) {
      SCOPED_TRACE(::testing::Message() << arc << " degrees, noise " << noise);
      const CurvedShape shape =
          findOne(Kind::cylinder, {{5, 0}, {5, 12}}, noise, arc * degree);
      EXPECT_NEAR(shape.radius, 5, 4 * shape.errors().radius + 1e-5);
      EXPECT_LT(shape.errors().radius, 0.02);
      EXPECT_LT(tiltOf(shape), 0.1);
      EXPECT_LT((shape.centre - pose * Eigen::Vector3d(0, 0, 6)).norm(), 0.1);
      EXPECT_NEAR(shape.length, 12, 0.05);
      EXPECT_NEAR(shape.arc, arc, 1);
    }
}

TEST_P(Primitives, ASphereAConeAndATorusAreMeasured)
{
  const CurvedShape sphere = findOne(Kind::sphere, {{4, 0}, {0, 4}, 90 * degree}, 0.01);
  EXPECT_NEAR(sphere.radius, 4, 0.003);
  EXPECT_LT((sphere.centre - pose.translation()).norm(), 0.005);

  const CurvedShape cone = findOne(Kind::cone, {{2, 0}, {6, 8}}, 0.01, 270 * degree);
  EXPECT_NEAR(cone.half_angle, std::atan(0.5) / degree, 0.03);
  EXPECT_NEAR(cone.radius, 4, 0.02);
  EXPECT_GT(cone.axis.dot(pose.linear().col(2)), 0.99999);

  const CurvedShape torus =
      findOne(Kind::torus, {{8, 0}, {4, 0}, 180 * degree}, 0.01, 120 * degree);
  EXPECT_NEAR(torus.radius, 6, 0.005);
  EXPECT_NEAR(torus.minor_radius, 2, 0.005);
  EXPECT_LT((torus.centre - pose.translation()).norm(), 0.01);
  for (const CurvedShape& shape : {sphere, cone, torus}) {
    const Eigen::Vector3d point = randomPoint();
    EXPECT_NEAR(primitives::surfaceOf(shape).signedDistance(point),
                shape.surface.signedDistance(point),
                1e-9);
  }
}

TEST_P(Primitives, ANearlyFlatConeAndAVeryWideCylinderAreFound)
{
  const CurvedShape cone =
      findOne(Kind::cone, {{10, 0}, {1, 9 * std::tan(2 * degree)}}, 0.002);
  EXPECT_NEAR(cone.half_angle, 88, 0.01);
  // It spans 2.9 degrees, and bends by 60 times its noise.
  const CurvedShape wide = findOne(Kind::cylinder, {{400, 0}, {400, 10}}, 0.002, 0.05);
  EXPECT_NEAR(wide.radius, 400, 4 * wide.errors().radius);
  EXPECT_THAT(wide.errors().radius,
              ::testing::AllOf(::testing::Gt(0.1), ::testing::Lt(1)));
}

TEST_P(Primitives, StandardErrorsMatchTheScatter)
{
  constexpr int trials = 40;
  Eigen::Array3d squares = Eigen::Array3d::Zero();
  for (int trial = 0; trial < trials; ++trial) {
    const Regions regions = segmentWith(
        scanInPose({{{5, 0}, {5, 4}}}, 600, 0.02, 70 * degree).cloud, withAllKinds());
    const CurvedShape shape = regions.list.at(0).curved.value_or(CurvedShape());
    const DimensionErrors errors = shape.errors();
    const Axis axis(pose.translation(), pose.linear().col(2));
    squares += Eigen::Array3d((shape.radius - 5) / errors.radius,
                              tiltOf(shape) / errors.axis,
                              axis.distance(shape.centre) / errors.centre)
                   .square();
  }
  EXPECT_GT((squares / trials).sqrt().minCoeff(), 0.6);
  EXPECT_LT((squares / trials).sqrt().maxCoeff(), 1.4);
}

TEST_P(Primitives, APartHasItsFacesAndAFilletEndsWhereItIsTangent)
{
  const Sampling scan = scanInPose(bushing(), 20000, 0.03);
  const Regions regions = segmentWith(scan.cloud, withAllKinds());
  ASSERT_TRUE(findsTheFaces(scan, regions.labels, 0.9));
  std::vector<std::string> kinds(6);
  for (Label face = 0; face < 6; ++face)
    kinds[face] = nameOf(regionOf(regions, scan, face).kind());
  ASSERT_THAT(kinds,
              ::testing::ElementsAre(
                  "plane", "cone", "cylinder", "torus", "plane", "cylinder"));
  const auto shapeOf = [&](Label face) {
    return regionOf(regions, scan, face).curved.value_or(CurvedShape());
  };
  EXPECT_NE(shapeOf(2).isConcave(), shapeOf(5).isConcave());
  EXPECT_NEAR(shapeOf(3).minor_radius, 4, 0.05);
  for (std::size_t row = 0; row < regions.labels.size(); ++row)
    if (const Label label = regions.labels[row]; label != unassigned) {
      const Region& region = regions.list[label];
      ASSERT_LE(std::abs(region.signedDistance(scan.cloud.points[row].cast<double>())),
                region.tolerance);
    }
  EXPECT_EQ(segmentWith(scan.cloud, withAllKinds(), 1).labels,
            segmentWith(scan.cloud, withAllKinds(), 3).labels);
}

TEST_P(Primitives, ABoreIsToldFromAPin)
{
  const Sampling scan = scanInPose(bushing(), 20000, 0.03);
  Context context;
  for (const bool is_zero_inside : {false, true}) {
    Points points = scan.cloud.points;
    for (int outlier = 0; outlier < 1000; ++outlier)
      points.emplace_back(
          (pose * (7 * (pose.inverse() * randomPoint()))).cast<float>());
    ScanView view{points};
    if (is_zero_inside)
      for (Eigen::Vector3f& point : points)
        point -= (pose * Eigen::Vector3d(14, 0, 12)).cast<float>();
    else
      view.viewpoint = pose * Eigen::Vector3d(200, 30, 150);
    const Regions regions = segment(scanOf(view), withAllKinds(), context);
    for (const Label face : {1, 2, 3, 5})
      EXPECT_EQ(
          regionOf(regions, scan, face).curved.value_or(CurvedShape()).isConcave(),
          face == 5)
          << face;
  }
}

TEST_P(Primitives, OutliersDoNotAddToALengthOrAnArc)
{
  Cloud cloud = scanTurned({{{1, 0}, {1, 3}}}, 3000, 0.004, random, 90 * degree).cloud;
  for (const Eigen::Vector3f& point : randomCloud(150, random).points)
    cloud.points.emplace_back(5 * point - Eigen::Vector3f(2.5, 2.5, 1));
  const CurvedShape shape =
      segmentWith(cloud, withAllKinds()).list.at(0).curved.value_or(CurvedShape());
  EXPECT_NEAR(shape.length, 3, 0.15);
  EXPECT_NEAR(shape.arc, 90, 8);
}

TEST_P(Primitives, TheSmallestSizeHoldsForRegionsAndNotForTheirFacets)
{
  Settings settings = withAllKinds();
  settings.min_size = 2500;
  const Regions regions =
      segmentWith(scanInPose(bushing(), 20000, 0.03).cloud, settings);
  ASSERT_THAT(regions.list, ::testing::SizeIs(::testing::Ge(2U)));
  EXPECT_EQ(regions.list[1].kind(), Kind::cylinder);
  EXPECT_GE(regions.list.back().size, 2500U);
}

TEST_P(Primitives, ARegionThatHardlyTellsItsShapeKeepsItsPointsWhenRegularised)
{
  Settings settings;
  settings.primitives = Kinds::named({"torus"});
  settings.regularize = true;
  const Profile can{{{0, 0}, {1, 0}}, {{1, 0}, {1, 3}}, {{1, 3}, {0, 3}}};
  EXPECT_LT(
      unassignedShare(segmentWith(scanInPose(can, 8000, 0).cloud, settings).labels),
      0.01);
}

TEST_P(Primitives, OnlyTheKindsThatWereAskedForComeOut)
{
  Settings settings;
  settings.primitives = Kinds::named({"cylinder"});
  settings.tolerance = 0.12;
  const Sampling scan = scanInPose(bushing(), 20000, 0.03);
  const Regions regions = segmentWith(scan.cloud, settings);
  for (const Region& region : regions.list) {
    EXPECT_TRUE(settings.primitives.has(region.kind()));
    EXPECT_LE(region.max_distance, 0.12);
  }
  EXPECT_EQ(regionOf(regions, scan, 5).kind(), Kind::cylinder);
  settings.regions = 3;
  EXPECT_THROW(segmentWith(scan.cloud, settings), std::invalid_argument);
  EXPECT_THROW(Kinds::named({"cube"}), std::invalid_argument);
}

TEST_P(Primitives, WhatIsFlatStaysAsItWas)
{
  Polygon octagon;
  for (int corner = 0; corner < 16; ++corner)
    octagon.emplace_back(std::cos(corner * 45 * degree),
                         std::sin(corner * 45 * degree),
                         corner < 8 ? 0 : 2);
  Shape room;
  place(room, box({12, 9, 3}), Eigen::Affine3d(Eigen::Translation3d(-5, -4, -1)));
  Cloud bent = depthFrame({{rectangle({-9, -9, 3}, {18, 0, 0}, {0, 18, 0})}},
                          160,
                          DepthNoise::smooth,
                          0.0012,
                          random)
                   .cloud;
  for (Eigen::Vector3f& point : bent.points)
    point *= 1 + 0.01F * point.head<2>().squaredNorm() / 4;
  for (const Cloud& cloud : {scan(convexHull(octagon), 8000, 0.005, random).cloud,
                             sweep(room, 16, 0.01, random).cloud,
                             bent,
                             randomCloud(3000, random),
                             randomCloud(5, random)})
    EXPECT_EQ(segmentWith(cloud, withAllKinds()).labels, segmentWith(cloud).labels);
}

TEST_P(Primitives, RegularAxesAndRadiiAreExactWhereTheyAreTrue)
{
  // The bore has a groove, and beyond it the same radius. The outside is stepped.
  const Profile profile{{{8, 0}, {20, 0}},
                        {{20, 0}, {20, 12}},
                        {{20, 12}, {16, 12}},
                        {{16, 12}, {16, 24}},
                        {{16, 24}, {8, 24}},
                        {{8, 24}, {8, 16}},
                        {{8, 16}, {12, 16}},
                        {{12, 16}, {12, 8}},
                        {{12, 8}, {8, 8}},
                        {{8, 8}, {8, 0}}};
  Sampling scan = scanInPose(profile, 20000, 0.03);
  Sampling other = scanTurned({{{8.1, 0}, {8.1, 20}}}, 3000, 0.03, random);
  other.transform(pose * Eigen::Translation3d(40, 0, 0) *
                  Eigen::AngleAxisd(2 * degree, Eigen::Vector3d::UnitY()));
  std::fill(other.faces.begin(), other.faces.end(), 10);
  scan.cloud.points.insert(
      scan.cloud.points.end(), other.cloud.points.begin(), other.cloud.points.end());
  scan.faces.insert(scan.faces.end(), other.faces.begin(), other.faces.end());
  Settings settings = withAllKinds();
  settings.regularize = true;
  const Regions regions = segmentWith(scan.cloud, settings);
  const auto shapeOf = [&](Label face) {
    return regionOf(regions, scan, face).curved.value_or(CurvedShape());
  };
  const Axis axis(shapeOf(1).centre, shapeOf(1).axis);
  EXPECT_LT(axis.direction().cross(regionOf(regions, scan, 0).plane.normal).norm(),
            1e-14);
  for (const Label face : {3, 5, 7, 9}) {
    EXPECT_LT(shapeOf(face).axis.cross(axis.direction()).norm(), 1e-14);
    EXPECT_LT(axis.distance(shapeOf(face).centre), 1e-12);
  }
  EXPECT_NE(&regionOf(regions, scan, 5), &regionOf(regions, scan, 9));
  EXPECT_EQ(shapeOf(5).radius, shapeOf(9).radius);
  EXPECT_NEAR(shapeOf(10).radius, 8.1, 0.005);
  EXPECT_NEAR(tiltOf(shapeOf(10)), 2, 0.05);
  EXPECT_LT(unassignedShare(regions.labels), 0.002);
}

} // namespace
} // namespace vsa_pcl::test
