// SPDX-License-Identifier: BSD-3-Clause
#include <test/checks.h>
#include <test/seeded_test.h>
#include <tools/apps/synthetic/sensors.h>
#include <vsa_pcl/partition/plane_energy.h>
#include <vsa_pcl/scan/cells.h>
#include <vsa_pcl/vsa.h>

// Depth frames: recognising them, and segmenting them on their cells.

namespace vsa_pcl::test {
namespace {

using Eigen::AngleAxisd;
using Eigen::Translation3d;
using Eigen::Vector3d;

constexpr int width = 240;
constexpr int height = 180;
constexpr double depth_noise = 0.0012;

class Frames : public SeededTest {
protected:
  /// A depth frame of a carton at 1.3 m, with three faces in view, in front of a wall
  /// at 4 m.
  Sampling
  frame(DepthNoise kind)
  {
    Shape scene;
    place(scene,
          {{rectangle({-9, -9, 0}, {18, 0, 0}, {0, 18, 0})}},
          Translation3d(0, 0, 4) * AngleAxisd(between(0.15, 0.3), Vector3d::UnitY()));
    place(scene,
          box({0.4, 0.4, 0.4}),
          Translation3d(between(-0.1, 0.1), 0, 1.4) *
              AngleAxisd(between(0.55, 0.7), Vector3d::UnitX()) *
              AngleAxisd(between(0.7, 0.85), Vector3d::UnitY()) *
              Translation3d(-0.2, -0.2, -0.2));
    return depthFrame(scene, width, kind, depth_noise, random);
  }
};

INSTANTIATE_TEST_SUITE_P(Seeds, Frames, ::testing::Range(0, 3));

TEST_P(Frames, AFrameGivesItsFacesAndTheirNoiseNearAndFar)
{
  for (const DepthNoise kind :
       {DepthNoise::white, DepthNoise::smooth, DepthNoise::terraced}) {
    SCOPED_TRACE(static_cast<int>(kind));
    const Sampling model = frame(kind);
    const Regions result = segmentWith(model.cloud);
    ASSERT_TRUE(findsTheFaces(model, result.labels, 0.96));
    EXPECT_TRUE(isConsistent(model.cloud.points, result));
    for (const Region& region : result.list) {
      // An error in depth moves a point along its ray.
      const double added =
          depth_noise * region.centroid.z() * std::abs(region.plane.offset());
      EXPECT_NEAR(region.noise / added, 1, 0.25);
      EXPECT_LE(region.max_distance, region.tolerance);
      EXPECT_LT(region.tolerance, 12 * added);
    }
  }
}

TEST_P(Frames, AFrameKeepsItsFacesWithAToleranceACountOrAGivenNoise)
{
  const Sampling model = frame(DepthNoise::white);
  const Points& points = model.cloud.points;
  Settings with_tolerance;
  with_tolerance.tolerance = 0.09;
  with_tolerance.min_size = 100;
  Settings with_count;
  with_count.regions = 4;
  Settings with_noise;
  for (const Eigen::Vector3f& point : points)
    with_noise.noise.push_back(static_cast<float>(depth_noise) * point.squaredNorm());
  for (const Settings& settings : {with_tolerance, with_count, with_noise}) {
    const Regions result = segmentWith(model.cloud, settings);
    EXPECT_TRUE(findsTheFaces(model, result.labels, 0.9));
    EXPECT_TRUE(isConsistent(points, result));
    EXPECT_LT(unassignedShare(result.labels), 0.02);
  }
}

TEST_P(Frames, AFrameGivesMoreRegionsThanItHasCellsFor)
{
  Settings settings;
  settings.regions = 150;
  EXPECT_EQ(segmentWith(frame(DepthNoise::smooth).cloud, settings).list.size(), 150U);
}

TEST_P(Frames, AWallThatIsNoisierThanTheToleranceIsOneRegionOfItsNearPixels)
{
  const Sampling model = frame(DepthNoise::white);
  Settings settings;
  settings.tolerance = 0.02; // About the wall's noise
  const Regions result = segmentWith(model.cloud, settings);
  EXPECT_TRUE(findsTheFaces(model, result.labels, 0.55));
  for (const Region& region : result.list)
    EXPECT_LE(region.max_distance, settings.tolerance);
}

TEST_P(Frames, AToleranceResolvesFacesThatAreSmallerThanATile)
{
  // Pleats of 7 pixels, seen from far above.
  Sampling model;
  for (int y = 0; y < 84; ++y)
    for (int x = 0; x < 84; ++x) {
      const double depth = 2000 + 0.6 * std::abs(x % 14 - 6.5) + between(-0.03, 0.03);
      model.cloud.points.emplace_back(
          (Vector3d(x - 42, y - 42, 2000) * depth / 2000).cast<float>());
      model.faces.push_back(x / 7);
    }
  ASSERT_TRUE(scanOf({model.cloud.points}).image);
  Settings settings;
  settings.tolerance = 0.1;
  EXPECT_TRUE(findsTheFaces(model, segmentWith(model.cloud, settings).labels, 0.95));
}

TEST_P(Frames, AFrameIsInvariantToCroppingShufflingAndScaling)
{
  Sampling model = frame(DepthNoise::smooth);
  model.faces = segmentWith(model.cloud).labels;
  Indices kept;
  for (Index i = 0; i < model.faces.size(); ++i)
    if (i % width > width / 5 && i / width > height / 10)
      kept.push_back(i);
  const Sampling cropped{{gather(model.cloud.points, kept), {}},
                         gather(model.faces, kept)};
  EXPECT_TRUE(findsTheFaces(cropped, segmentWith(cropped.cloud).labels, 0.97));
  model.shuffle(random);
  EXPECT_TRUE(findsTheFaces(model, segmentWith(model.cloud).labels, 1));
  model.transform(Eigen::Affine3d(Eigen::Scaling(1000.0)));
  EXPECT_TRUE(findsTheFaces(model, segmentWith(model.cloud).labels, 0.99));
}

TEST_P(Frames, TheGridOfAMovedFrameGivesItsCamera)
{
  Sampling model = frame(DepthNoise::white);
  const Eigen::Affine3d motion = Translation3d(3, -2, 1) * randomRotation(random);
  model.transform(motion);
  const Scan moved = scanOf({model.cloud.points, {}, {width, height}});
  const Camera camera = moved.image
                            ? moved.image->camera()
                            : Camera{Vector3d::Zero(), Eigen::Matrix3d::Zero(), {}};
  EXPECT_LT((camera.eye + moved.origin - motion.translation()).norm(), 1e-3);
  EXPECT_GT(camera.projection.row(2).dot(motion.linear().col(2)), 0.999);
  Context context;
  const Regions result = segment(moved, {}, context);
  EXPECT_TRUE(findsTheFaces(model, result.labels, 0.96));
  for (const Region& region : result.list)
    EXPECT_GT(region.plane.signedDistance(motion.translation()), 0);
}

TEST_P(Frames, AFrameMayGiveZeroWhereItSawNothing)
{
  Sampling model = frame(DepthNoise::smooth);
  Indices seen;
  for (Index i = 0; i < model.faces.size(); ++i)
    if (between(0, 1) < 0.2)
      model.cloud.points[i].setZero();
    else
      seen.push_back(i);
  const Sampling rest{{gather(model.cloud.points, seen), {}},
                      gather(model.faces, seen)};
  for (const Grid grid : {Grid{width, height}, Grid{}}) {
    const Scan holed = scanOf({model.cloud.points, {}, grid});
    EXPECT_TRUE(holed.image);
    Context context;
    const Labels labels = segment(holed, {}, context).labels;
    EXPECT_TRUE(findsTheFaces(rest, gather(labels, seen), 0.95));
    for (Index i = 0; i < labels.size(); ++i)
      ASSERT_TRUE(!model.cloud.points[i].isZero(0) || labels[i] == unassigned);
  }
}

TEST_P(Frames, AMovedFrameMayHaveOutliersBlanksOrLensDistortion)
{
  const Sampling whole = frame(DepthNoise::white);
  const Eigen::Affine3d motion = Translation3d(3, -2, 1) * randomRotation(random);
  for (const std::string flaw : {"outliers", "blanks", "lens"}) {
    SCOPED_TRACE(flaw);
    Sampling model = whole;
    Indices seen;
    for (Index i = 0; i < model.faces.size(); ++i) {
      Eigen::Vector3f& point = model.cloud.points[i];
      if (flaw == "outliers" && i % 10007 == 5)
        point.x() += 0.1F;
      else if (flaw == "blanks" && i % width < 30)
        point.setZero();
      else
        seen.push_back(i);
      if (flaw == "lens")
        point.head<2>() *= 1 + 0.04F * point.hnormalized().squaredNorm();
    }
    model.transform(motion);
    const Scan moved = scanOf({model.cloud.points, {}, {width, height}});
    EXPECT_TRUE(moved.image);
    Context context;
    const Labels labels = gather(segment(moved, {}, context).labels, seen);
    // Lens distortion bends the wall.
    if (flaw != "lens") {
      EXPECT_TRUE(findsTheFaces(
          {{gather(model.cloud.points, seen), {}}, gather(model.faces, seen)},
          labels,
          0.96));
    }
    EXPECT_LT(unassignedShare(labels), 0.02);
  }
}

TEST_P(Frames, PixelsOfAnyDepthAreNoNoise)
{
  const Sampling clean = frame(DepthNoise::white);
  const Regions expected = segmentWith(clean.cloud);
  for (const double share : {0.005, 0.05}) {
    SCOPED_TRACE(share);
    Cloud cloud = clean.cloud;
    Indices kept;
    for (Index i = 0; i < cloud.points.size(); ++i)
      if (between(0, 1) < share)
        cloud.points[i] *= static_cast<float>(between(0.5, 6)) / cloud.points[i].z();
      else
        kept.push_back(i);
    const Regions result = segmentWith(cloud);
    ASSERT_TRUE(
        findsTheFaces({{gather(cloud.points, kept), {}}, gather(clean.faces, kept)},
                      gather(result.labels, kept),
                      0.95));
    EXPECT_NEAR(result.list[0].tolerance / expected.list[0].tolerance, 1, 0.2);
  }
}

TEST_P(Frames, AFrameIsRecognisedDespiteAPointBehindTheCamera)
{
  Points points = frame(DepthNoise::white).cloud.points;
  points.emplace_back(0.1F, 0, -1);
  const Scan loose = scanOf({points});
  ASSERT_TRUE(loose.image);
  EXPECT_TRUE(loose.isMiss(loose.entriesOfRows().back()));
}

TEST_P(Frames, AMostlyEmptyGridIsIgnored)
{
  const Sampling model = frame(DepthNoise::white);
  for (const bool in_lines : {true, false}) {
    Points points = model.cloud.points;
    for (Index i = 0; i < points.size(); ++i)
      if (in_lines ? i / width % 5 != 0 : between(0, 1) > 0.25)
        points[i].setConstant(std::numeric_limits<float>::quiet_NaN());
    Context context;
    const Regions result = segment(scanOf({points, {}, {width, height}}), {}, context);
    EXPECT_EQ(result.labels, segmentWith({points, {}}).labels);
    ASSERT_FALSE(result.list.empty());
    EXPECT_GT(std::abs(result.list[0].plane.normal.z()), 0.9); // The wall
  }
}

TEST_P(Frames, ABlankPixelNeedsNoNoise)
{
  Points points = frame(DepthNoise::white).cloud.points;
  Settings settings;
  for (const Eigen::Vector3f& point : points)
    settings.noise.push_back(static_cast<float>(depth_noise) * point.z() * point.z());
  points[77].setZero();
  settings.noise[77] = std::numeric_limits<float>::quiet_NaN();
  Context context;
  const Regions result =
      segment(scanOf({points, {}, {width, height}}), settings, context);
  EXPECT_EQ(result.labels[77], unassigned);
  EXPECT_EQ(result.list.size(), 4U);
}

TEST_P(Frames, AShallowDoorIsNotMistakenForWarp)
{
  // The door stands five times the noise in front of its wall.
  const Shape scene{
      {rectangle({-9, -9, 4}, {18, 0, 0}, {0, 18, 0})},
      {rectangle({between(-0.6, 0), -0.8, 3.9}, {0.9, 0, 0}, {0, 1.6, 0})}};
  const Sampling model =
      depthFrame(scene, width, DepthNoise::smooth, depth_noise, random);
  EXPECT_TRUE(findsTheFaces(model, segmentWith(model.cloud).labels, 0.95));
}

TEST_P(Frames, CellsHoldTheExactSumsOfTheirPixels)
{
  const Sampling model = frame(DepthNoise::white);
  const Scan whole = scanOf({model.cloud.points, {}, {width, height}});
  if (!whole.image)
    FAIL() << "The cloud is not recognised as a depth frame.";
  const Image& image = *whole.image;
  const ImageSpace space(image.camera(), 4, 0.2);
  ImageNoise noise = measureTiles(whole, space);
  noise.least = noise.usual;
  Cells cells = makeCells(whole, space, noise);
  EXPECT_TRUE(isSymmetric(cells.graph));
  EXPECT_LT(cells.squares.size(), model.faces.size() / 10);

  cells.cloud.weights.clear();
  const PlaneEnergy energy(cells.cloud, 1, 0);
  const PlaneEnergy::Proxy plane{{9, 9, 30}, Eigen::Vector3f(1, 2, 5).normalized()};
  for (Index cell = 0; cell < cells.squares.size(); ++cell) {
    const auto [first, side] = cells.squares[cell];
    const Index end = image.start(first + side * side);
    double squares = 0;
    for (Index site = image.start(first); site < end; ++site) {
      const Index row = whole.rows[site];
      ASSERT_EQ(cells.at(row % width / 2, row / width / 2), cell);
      squares += std::pow(plane.signedDistance(space.map(whole.sites()[site])), 2);
    }
    const double mean = squares / (end - image.start(first));
    ASSERT_NEAR(energy.deviation(cell, plane), mean, 1e-3 * (1 + mean));
  }
}

TEST(Grids, FlatGroundAndAHeightMapHaveNoCamera)
{
  for (const float hills : {0.0F, 5.0F}) {
    Points points;
    for (int y = 0; y < 100; ++y)
      for (int x = 0; x < 100; ++x)
        points.emplace_back(
            x + 1, y + 1, hills * std::sin(x / 9.0F) * std::cos(y / 7.0F));
    EXPECT_FALSE(scanOf({points, {}, {100, 100}}).image);
  }
}

TEST_P(Frames, ADistantPlateIsNotMistakenForAFrame)
{
  const Sampling plate =
      scan({{rectangle({-1, -1, 20}, {2, 0, 0}, {0, 2, 0})}}, 20000, 0.002, random);
  EXPECT_FALSE(scanOf({plate.cloud.points}).image);
}

} // namespace
} // namespace vsa_pcl::test
