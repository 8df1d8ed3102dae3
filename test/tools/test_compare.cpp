// SPDX-License-Identifier: BSD-3-Clause
#include <test/tools/fixture.h>
#include <tools/apps/compare/comparison.h>
#include <tools/apps/compare/organized.h>
#include <tools/apps/compare/view.h>
#include <tools/apps/synthetic/sensors.h>
#include <vsa_pcl/io/gis/csv.h>

namespace vsa_pcl::test {
namespace {

using namespace compare;

TEST(Score, MatchesFiguresWorkedOutByHand)
{
  // A saddle of height 0.1 with one normal turned round, a stray, and an invalid point.
  const float nan = std::numeric_limits<float>::quiet_NaN();
  const Points points{{1, 1, 0.1F},
                      {-1, -1, 0.1F},
                      {1, -1, -0.1F},
                      {-1, 1, -0.1F},
                      {0, 0, 9},
                      {nan, 0, 0}};
  Normals normals{{0.6F, 0, 0.8F}, {0.6F, 0, -0.8F}, {0, 0, 1}, {0, 0, 1}};
  normals.resize(points.size(), {0, 0, 1});
  const Labels labels{0, 0, 0, 0, unassigned, unassigned};
  const Score wide = score(scanOf({points, normals}), labels, 0.2);
  EXPECT_EQ(wide.regions, 1U);
  EXPECT_DOUBLE_EQ(wide.coverage, 0.8);
  EXPECT_NEAR(wide.rms, 0.1, 1e-6);
  EXPECT_NEAR(wide.largest, 0.1, 1e-6);
  EXPECT_NEAR(wide.l21, 2 * (4 - 3.6) / 4, 1e-6);
  EXPECT_NEAR(wide.error, std::sqrt((4 * 0.25 + 1) / 5), 1e-6);
  EXPECT_EQ(score(scanOf({points, normals}), labels, 0.05).coverage, 0);
  EXPECT_TRUE(
      std::isnan(score(scanOf({points, normals}), Labels(6, unassigned), 1).rms));
}

TEST(Score, ThePapersPlaneHasTheMeanNormal)
{
  const Points points{{0, 0, 0}, {2, 0, 0}};
  const Normals normals{{1, 0, 0}, {0, 0, 1}};
  const PaperScore result = scoreAsPaper({points, normals}, {0, 0});
  EXPECT_NEAR(result.mean_squared_error, 0.5, 1e-9);
  EXPECT_NEAR(result.l21, 4 - 2 * std::sqrt(2), 1e-9);
}

TEST(RegionGrowing, IsSparedWhatCrashesItAndSweepsAsItRuns)
{
  std::mt19937 random(2);
  Sampling cube = scan(box({1, 1, 1}), 3000, 0, random);
  cube.append(Sampling(cube));
  cube.cloud.points[5].x() = cube.cloud.normals[9].x() =
      std::numeric_limits<float>::quiet_NaN();
  const Subject subject({cube.cloud.points, cube.cloud.normals});
  EXPECT_EQ(subject.points().size(), 3000U);
  const Labels labels = growRegions(subject, {10, false, 1, 30, 50}).labels;
  EXPECT_EQ(*std::max_element(labels.begin(), labels.end()), 5);
  EXPECT_EQ(labels[5], unassigned);
  EXPECT_EQ(labels[7], labels[3007]);
  for (const Indices& neighbours : subject.findAdjacency(labels))
    EXPECT_EQ(neighbours.size(), 4U);

  Labels last;
  double rating = 0;
  const GrowingSettings best = tuneSettings(subject, 50, [&](const Labels& swept) {
    last = swept;
    return ++rating;
  });
  EXPECT_EQ(growRegions(subject, best).labels, last);

  const Points one{{1, 2, 3}};
  EXPECT_EQ(growRegions(Subject({one, {}}), {}).labels, Labels{0});
}

TEST(Organized, FindsAWallInAFrame)
{
  std::mt19937 random(1);
  const Sampling frame = depthFrame({{rectangle({-9, -9, 2}, {0, 18, 0}, {18, 0, 1})}},
                                    160,
                                    DepthNoise::white,
                                    1e-4,
                                    random);
  const ScanView view{frame.cloud.points, {}, {160, 120}};
  EXPECT_FALSE(isOrganized({frame.cloud.points}));
  ASSERT_TRUE(isOrganized(view));
  const Labels labels = segmentOrganized(view).labels;
  EXPECT_GT(std::count(labels.begin(), labels.end(), 0), 0.9 * labels.size());
}

TEST(View, ShowsTheFrontsAndOpensOnlyARoom)
{
  std::mt19937 random(1);
  Sampling cube = scan(box({4, 5, 3}), 20000, 0, random);
  const auto cutCount = [&](const ViewOptions& wishes) {
    const Regions regions = segmentWith(cube.cloud);
    const View view = chooseView(scanOf({cube.cloud.points}), regions, wishes);
    EXPECT_GT(view.axes(1, 2), 0.5) << "z is up";
    return std::count(view.is_cut.begin(), view.is_cut.end(), true);
  };
  EXPECT_EQ(cutCount({}), 0);
  for (Eigen::Vector3f& normal : cube.cloud.normals)
    normal = -normal;
  EXPECT_EQ(cutCount({}), 3);
  EXPECT_EQ(cutCount({{}, Eigen::Vector2d(100, 20)}), 3);

  const Sampling wall =
      scan({{rectangle({0, 9, 0}, {0, 0, 2}, {3, 0, 0})}}, 3000, 0, random);
  const View view =
      chooseView(scanOf({wall.cloud.points}), segmentWith(wall.cloud), {});
  EXPECT_GT(view.axes(2, 1), 0.5) << "the wall faces y";
}

TEST(Csv, TextStaysText)
{
  EXPECT_EQ(io::csvText("a,\"b\""), "\"a,\"\"b\"\"\"");
  EXPECT_EQ(io::csvText(" =1+1"), "\"' =1+1\"");
  EXPECT_EQ(io::csvText("a-b"), "\"a-b\"");
}

TEST_F(Tools, CompareTabulatesAndSaysWhereRegionGrowingWins)
{
  // Three regions can't fit a cube, so RegionGrowing's six are better.
  ASSERT_EQ(
      run("pcl_vsa_compare cube.csv -regions 3 -rg_angle 10 -report r.json -csv t.csv "
          "-save_labels out"),
      0)
      << err;
  const nlohmann::json rows = report()["inputs"][0]["rows"];
  ASSERT_EQ(rows.size(), 4U);
  EXPECT_THAT(rows[2]["settings"], HasSubstr("-rg_angle 10 "));
  EXPECT_EQ(rows[1]["regions"], 6);
  EXPECT_EQ(rows[3]["regions"], 3);
  EXPECT_THAT(rows[1]["beats_vsa_in"].dump(), HasSubstr("\"coverage\",\"rms\""));
  EXPECT_THAT(out, HasSubstr("beats VSA in: coverage; RMS"));
  EXPECT_THAT(contents(path("t.csv")), HasSubstr("\"RegionGrowing, tuned\",6,"));
  const Labels ours = labelsIn("out/cube_vsa.pcd");
  EXPECT_EQ(*std::max_element(ours.begin(), ours.end()), 2);
  EXPECT_EQ(labelsIn("out/cube_region_growing.pcd").size(), 3000U);
}

TEST_F(Tools, CompareKeepsTheResultsOfGoodFiles)
{
  std::ofstream(path("bad.xyz")) << "nan nan nan\n";
  std::ofstream(path("few.xyz")) << "0 0 0\n1 0 0\n";
  EXPECT_EQ(run("pcl_vsa_compare cube.csv bad.xyz few.xyz -report r.json"), 1);
  EXPECT_THAT(err, HasSubstr("bad.xyz: it holds no finite point"));
  EXPECT_THAT(out, HasSubstr("Summary of 2 inputs"));
  EXPECT_EQ(report()["inputs"].size(), 2U);
  EXPECT_EQ(report()["failures"][0]["input"], "bad.xyz");
}

TEST_F(Tools, CompareRefusesBeforeTheWork)
{
  EXPECT_EQ(run("pcl_vsa_compare cube.csv -csv cube.csv"), 2);
  EXPECT_EQ(run("pcl_vsa_compare cube.csv -screenshot a.jpg"), 2);
  EXPECT_EQ(run("pcl_vsa_compare cube.csv -paper -tolerance 1"), 2);
  EXPECT_EQ(run("pcl_vsa_compare cube.csv -screenshot a.png", "DISPLAY="), 1);
  EXPECT_THAT(err, testing::AnyOf(HasSubstr("xvfb-run -a"), HasSubstr("no viewer")));
  EXPECT_EQ(out, "");
  EXPECT_EQ(fileCount(), 1);
}

TEST_F(Tools, ComparePaperScalesAMeshAndRunsFourExperiments)
{
  for (const auto& [name, scale] :
       {std::pair("small.obj", 1), std::pair("large.obj", 64)}) {
    std::ofstream file(path(name));
    constexpr int side = 20; // A fold on a grid
    for (int i = 0; i < side * side; ++i)
      file << "v " << scale * (i % side) << ' ' << scale * (i / side) << ' '
           << scale * std::abs(i % side - side / 2) << '\n';
    for (int i = 1; i < side * (side - 1); ++i)
      if (i % side != 0)
        file << "f " << i << ' ' << i + 1 << ' ' << i + side + 1 << ' ' << i + side
             << '\n';
  }
  ASSERT_EQ(run("pcl_vsa_compare -paper small.obj large.obj -report r.json"), 0) << err;
  EXPECT_THAT(out, HasSubstr("avg MSE"));
  EXPECT_THAT(out, HasSubstr("Regions by size"));
  const nlohmann::json rows = report()["inputs"][0]["rows"];
  EXPECT_EQ(rows, report()["inputs"][1]["rows"]);
  EXPECT_EQ(rows[1]["regions"], rows[0]["regions"]);
  EXPECT_EQ(rows[3]["regions"], 2);
  EXPECT_LT(rows[3]["mean_squared_error"], 1e-3);
}

} // namespace
} // namespace vsa_pcl::test
