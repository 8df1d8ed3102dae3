// SPDX-License-Identifier: BSD-3-Clause
#include <test/checks.h>
#include <vsa_pcl/segmentation/paper/eta.h>

namespace vsa_pcl::test {
namespace {

Settings
withEta(double eta)
{
  Settings settings;
  settings.paper.max_error = eta;
  return settings;
}

void
expectGuaranteesOfEta(const Cloud& cloud, const Regions& result, double eta)
{
  EXPECT_TRUE(isConsistent(cloud.points, result));
  EXPECT_EQ(unassignedShare(result.labels), 0);
  double total = 0;
  for (const Region& region : result.list) {
    EXPECT_LE(region.l21_error, eta + 1e-5);
    total += region.l21_error;
  }
  EXPECT_NEAR(result.energies.back(), total, 1e-4 * (1 + total));
}

TEST(PaperMethod, NeedsNoMoreRegionsThanThePaperOnItsSphere)
{
  const Cloud ball = sphere(5122);
  for (const auto& [eta, published] :
       {std::pair{500, 6U}, {200, 9U}, {100, 16U}, {50, 18U}, {25, 24U}}) {
    const Regions result = segmentWith(ball, withEta(eta));
    expectGuaranteesOfEta(ball, result, eta);
    EXPECT_LE(result.list.size(), published);
    const std::vector<double> errors = l21Errors(ball.normals, result.labels);
    for (std::size_t label = 0; label < errors.size(); ++label)
      EXPECT_NEAR(result.list[label].l21_error, errors[label], 1e-4);
  }
}

TEST(PaperMethod, KeepsItsGuaranteesOnADisconnectedCloudWithEverySetting)
{
  std::mt19937 random(1);
  Sampling objects{sphere(600), Labels(600, 0)};
  for (const std::size_t count : {400, 30}) {
    objects.transform(Eigen::Affine3d(Eigen::Translation3d(20, 0, 0)));
    objects.append(scan(octahedron(), count, 0.01, random));
  }
  for (const bool classical : {false, true})
    for (const bool merge : {false, true})
      for (const int seeds : {0, 1, 20})
        for (const int iterations : {1, 300}) {
          SCOPED_TRACE(::testing::Message()
                       << classical << merge << ' ' << seeds << ' ' << iterations);
          Settings settings = withEta(4);
          settings.paper.classical = classical;
          settings.paper.merge = merge;
          settings.paper.seed_count = seeds;
          settings.paper.max_iterations = iterations;
          const Regions result = segmentWith(objects.cloud, settings);
          expectGuaranteesOfEta(objects.cloud, result, 4);
          EXPECT_TRUE(areConnected(objects.cloud.points, result.labels, 8));
          EXPECT_LE(result.energies.size(), static_cast<std::size_t>(iterations));
        }
}

TEST(PaperMethod, SplitAndMergeCanBeTurnedOff)
{
  const Cloud ball = sphere(500);
  Settings settings = withEta(20);
  settings.paper.merge = false;
  EXPECT_EQ(segmentWith(ball, settings).list.size(), 500U);
  settings.paper.merge = true;
  settings.paper.split = false;
  settings.paper.seeds = {0, 499};
  const Regions halves = segmentWith(ball, settings);
  ASSERT_EQ(halves.list.size(), 2U);
  EXPECT_NEAR(halves.list[0].l21_error, 250, 5);
}

TEST(PaperMethod, TwelveSeedsOnTheSphereGiveTwelveRegions)
{
  const Cloud ball = sphere(5122);
  Settings settings;
  settings.paper.seed_count = 12;
  Labels previous;
  for (const unsigned seed : {0, 1, 2}) {
    settings.paper.random_seed = seed;
    const Regions result = segmentWith(ball, settings);
    EXPECT_EQ(result.list.size(), 12U);
    EXPECT_TRUE(std::is_sorted(result.energies.rbegin(), result.energies.rend()));
    // The spherical caps over a dodecahedron's faces cost slightly more than 2 n / 12
    // in total.
    EXPECT_LT(result.energies.back(), 1.08 * 2 * 5122 / 12);
    EXPECT_EQ(result.labels, segmentWith(ball, settings).labels);
    EXPECT_NE(result.labels, previous);
    previous = result.labels;
  }
}

TEST(PaperMethod, FindsTheNoisyDodecahedronBelowTheCostOfTwoFaces)
{
  std::mt19937 random(2);
  const Sampling model = noisyDodecahedron(random);
  Settings settings = withEta(20);
  settings.neighbourhood.count = 12;
  EXPECT_TRUE(findsTheFaces(model, segmentWith(model.cloud, settings).labels, 1));
  settings.paper.max_error = 50;
  EXPECT_LT(segmentWith(model.cloud, settings).list.size(), 12U);
}

TEST(PaperMethod, UsesAreaWeightsOrTheUsersWeights)
{
  // With a radius of 2.5, the sums of squared distances are 1, 1 + 4 and 4.
  const Cloud cloud{{{0, 0, 0}, {1, 0, 0}, {3, 0, 0}},
                    {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  Settings settings;
  settings.neighbourhood.radius = 2.5;
  settings.paper.seeds = {0};
  settings.paper.area_weights = true;
  const Region by_area = segmentWith(cloud, settings).list.at(0);
  EXPECT_TRUE(by_area.plane.normal.isApprox(Eigen::Vector3d(1, 5, 4).normalized()));
  EXPECT_NEAR(by_area.l21_error, 2 * (10 - std::sqrt(42.0)), 1e-9);

  settings.paper.area_weights = false;
  settings.paper.weights = {3, 0, 4};
  const Region by_user = segmentWith(cloud, settings).list.at(0);
  EXPECT_TRUE(by_user.plane.normal.isApprox(Eigen::Vector3d(0.6, 0, 0.8)));
  EXPECT_NEAR(by_user.l21_error, 4, 1e-9);
}

TEST(PaperMethod, SurvivesRepeatedPointsLinesAndNormalsThatCancel)
{
  Cloud spot;
  Cloud line;
  for (int i = 0; i < 400; ++i) {
    spot.points.emplace_back(1, 2, 3);
    spot.normals.emplace_back(0, 0, i % 2 == 0 ? 1 : -1);
    line.points.emplace_back(i, 2 * i, 0);
  }
  const Cloud cancelling{line.points, spot.normals};
  const Cloud single{{{1, 2, 3}}, {}};
  for (const Cloud& cloud : {spot, line, cancelling, single})
    for (const double eta : {0.0, 5.0, 1e9})
      for (const int seeds : {0, 1})
        for (const bool classical : {false, true}) {
          Settings settings = withEta(eta);
          settings.paper.seed_count = seeds;
          settings.paper.classical = classical;
          expectGuaranteesOfEta(cloud, segmentWith(cloud, settings), eta);
        }
}

TEST(PaperMethod, EtaZeroKeepsExactFacesWhole)
{
  std::mt19937 random(3);
  Sampling cube = scan(box({1, 1, 1}), 3000, 0, random);
  cube.transform(randomRotation(random));
  EXPECT_TRUE(findsTheFaces(cube, segmentWith(cube.cloud, withEta(0)).labels, 1));
}

TEST(PaperMethod, EstimatesNormalsOfOneSignOnAPlaneThroughTheViewpoint)
{
  std::mt19937 random(4);
  Sampling floor =
      scan({{rectangle({-1, -1, 0}, {2, 0, 0}, {0, 2, 0})}}, 2000, 0.001, random);
  floor.cloud.normals.clear();
  EXPECT_EQ(segmentWith(floor.cloud, withEta(25)).list.size(), 1U);
}

TEST(Equation12, MatchesThePapersFormula)
{
  const double a = 2;
  const double b = 3;
  const int nu = 5; // For 82 to 121 points
  double expected = 2 * (2 * nu + 1) * (2 * nu + 1);
  for (int j = -nu; j <= nu; ++j)
    for (int l = -nu; l <= nu; ++l)
      expected -= 1 / std::sqrt(std::pow(j / (nu * a * a), 2) +
                                std::pow(l / (nu * b * b), 2) + 0.25);
  EXPECT_NEAR(paraboloidError(2 / (a * a), 2 / (b * b), 100), expected, 1e-9);
  EXPECT_EQ(paraboloidError(0, 0, 100), 0);
  EXPECT_EQ(paraboloidError(1, 1, 1), 0);
}

} // namespace
} // namespace vsa_pcl::test
