// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/synthetic/lathe.h>
#include <tools/apps/synthetic/objects.h>
#include <vsa_pcl/tracking/tracker.h>
#include <vsa_pcl/vsa.h>

#include <gmock/gmock.h>

#include <map>
#include <set>

namespace vsa_pcl::test {
namespace {

using namespace synthetic;

/// A segmented scan with the true face of each point.
struct Shot {
  explicit Shot(const Sampling& sampling, const Settings& settings = {})
  : faces(sampling.faces)
  {
    Context context;
    scan = prepare({sampling.cloud.points}, context);
    regions = segment(scan, settings, context);
  }

  /// Returns the id of each face that a region of some size mostly lies on.
  std::map<Label, TrackId>
  track(Tracker& tracker, const std::optional<Eigen::Matrix4d>& pose = {}) const
  {
    const std::vector<TrackId> ids = tracker.update(scan, regions, pose);
    std::map<std::pair<Label, Label>, Index> counts;
    for (std::size_t row = 0; row < faces.size(); ++row)
      if (regions.labels[row] != unassigned)
        ++counts[{regions.labels[row], faces[row]}];
    std::map<Label, TrackId> of_faces;
    for (const auto& [pair, count] : counts)
      if (count >= 100 && 2 * count > regions.list[pair.first].size)
        of_faces.emplace(pair.second, ids[pair.first]);
    return of_faces;
  }

  Labels faces;
  Scan scan;
  Regions regions;
};

/// A square that faces the origin from the distance 2.
Panel
panelAt(double x, double side = 1, double depth = 2)
{
  return {rectangle({x, 0, depth}, {0, side, 0}, {side, 0, 0})};
}

class Tracking : public ::testing::TestWithParam<int> {
protected:
  Shot
  shoot(const Shape& shape, std::size_t count = 2000)
  {
    return Shot(scan(shape, count, 0.002, random));
  }

  std::mt19937 random{static_cast<unsigned>(GetParam())};
  const Eigen::Matrix4d still = Eigen::Matrix4d::Identity();
  Tracker tracker;
};

INSTANTIATE_TEST_SUITE_P(Seeds, Tracking, ::testing::Range(0, 2));

TEST_P(Tracking, AWalkKeepsItsIdsAndAddsUpToTheTruePlanes)
{
  // The tops of the two cartons are coplanar.
  Shape room = squareFloor(5);
  for (const double x : {-0.6, 0.6})
    place(room, carton({0.6, 0.5, 0.5}, {x, 0, 0}, 40), Eigen::Affine3d::Identity());
  Tracker with_poses;
  std::map<Label, std::set<TrackId>> seen[2];
  for (int step = 0; step < 12; ++step) {
    const double turn = 0.03 * step;
    const Eigen::Affine3d camera =
        lookFrom({2 * std::sin(turn), -2 * std::cos(turn), 1.5}, {0, 0, 0.3});
    Shape view;
    place(view, room, camera);
    const Shot shot(depthFrame(view, 160, DepthNoise::white, 0.001, random));
    for (const auto& [face, id] : shot.track(tracker))
      seen[0][face].insert(id);
    for (const auto& [face, id] : shot.track(with_poses, camera.inverse().matrix()))
      seen[1][face].insert(id);
  }
  for (const auto& ids : seen) {
    std::set<TrackId> all;
    for (const auto& [face, own] : ids) {
      EXPECT_EQ(own.size(), 1U) << face;
      all.insert(*own.begin());
    }
    EXPECT_GE(ids.size(), 6U);
    EXPECT_EQ(all.size(), ids.size());
  }
  const PlaneMap map = with_poses.map();
  for (const auto& [face, ids] : seen[1]) {
    const Plane& plane = map.planes.at(
        std::find(map.ids.begin(), map.ids.end(), *ids.begin()) - map.ids.begin());
    const Polygon& corners = room[face][0];
    EXPECT_GT(areaVector(corners, allIndices(4)).dot(plane.normal), 0);
    for (const Eigen::Vector3d& corner : corners)
      EXPECT_NEAR(plane.signedDistance(corner), 0, 0.005) << face;
  }
  EXPECT_THROW(tracker.map(), std::invalid_argument);
}

TEST_P(Tracking, AHiddenPlaneGetsItsIdBackButAForgottenOneDoesNot)
{
  const Shot both = shoot({panelAt(0), panelAt(2, 1, 3)});
  const Shot one = shoot({panelAt(0)}, 500);
  const std::map<Label, TrackId> first = both.track(tracker);
  for (int step = 0; step < 30; ++step)
    EXPECT_EQ(one.track(tracker).at(0), first.at(0));
  EXPECT_EQ(both.track(tracker), first);
  for (std::size_t step = 0; step <= Tracker::memory; ++step)
    one.track(tracker);
  EXPECT_EQ(both.track(tracker).at(1), 3U);
  tracker.reset();
  EXPECT_EQ(one.track(tracker, still).at(0), 4U);
}

TEST_P(Tracking, PiecesOfAPlaneShareItsIdAndJoinInTheMap)
{
  const Shot pieces = shoot({panelAt(0), panelAt(2)});
  const Shot whole = shoot({{rectangle({0, 0, 2}, {0, 1, 0}, {3, 0, 0})}}, 3000);
  const std::map<Label, TrackId> apart = pieces.track(tracker, still);
  EXPECT_NE(apart.at(0), apart.at(1));
  const TrackId id = whole.track(tracker, still).at(0);
  EXPECT_THAT(tracker.map().ids, ::testing::ElementsAre(id));
  EXPECT_EQ(pieces.track(tracker, still), (std::map<Label, TrackId>{{0, id}, {1, id}}));
}

TEST_P(Tracking, AWallThatIsSeenFromBothEndsIsInTheMapOnce)
{
  const Shot shot = shoot({panelAt(0)}, 500);
  for (const double x : {0.0, 0.0, 0.0, 3.0, 2.5, 2.0, 1.5, 1.0, 0.5})
    shot.track(tracker, Eigen::Affine3d(Eigen::Translation3d(x, 0, 0)).matrix());
  EXPECT_EQ(tracker.map().ids.size(), 1U);
}

TEST_P(Tracking, AWallKeepsItsIdWhenABoardBeforeItIsTakenAway)
{
  const Shot with_board = shoot({panelAt(0), panelAt(1.2, 1, 1.97)}, 4000);
  const TrackId wall = with_board.track(tracker, still).at(0);
  shoot({panelAt(0.6, 1, 1.97)}).track(tracker, still);
  shoot({panelAt(0, 1, 1.97)}).track(tracker, still);
  EXPECT_EQ(shoot({panelAt(0)}).track(tracker, still).at(0), wall);
  EXPECT_EQ(tracker.map().ids.size(), 2U);
}

TEST_P(Tracking, APlaneThatIsPutBeforeAnotherIsNew)
{
  const TrackId wall = shoot({panelAt(0, 2)}).track(tracker).at(0);
  const auto ids = shoot({panelAt(0, 2), panelAt(0.5, 0.7, 1.9)}, 5000).track(tracker);
  EXPECT_EQ(ids.at(0), wall);
  EXPECT_NE(ids.at(1), wall);
}

TEST_P(Tracking, ACylinderKeepsItsIdAllAround)
{
  Settings settings;
  settings.primitives.add(Kind::cylinder);
  const Shot half(scanTurned({{{1, 0}, {1, 2}}}, 2000, 0.002, random, full_turn / 2),
                  settings);
  ASSERT_EQ(half.regions.list.at(0).kind(), Kind::cylinder);
  for (int step = 0; step < 8; ++step) {
    const Eigen::Affine3d pose(Eigen::AngleAxisd(step, Eigen::Vector3d::UnitZ()));
    EXPECT_EQ(half.track(tracker, pose.matrix()).at(0), 1U);
  }
  EXPECT_TRUE(tracker.map().ids.empty());
}

TEST_P(Tracking, AWarmStartKeepsTheFacetsOfARoundWall)
{
  const auto scanWall = [&](const Eigen::Affine3d& pose) {
    Sampling wall = scanTurned({{{5, 0}, {5, 2}}}, 5000, 0.004, random);
    wall.transform(pose.inverse());
    return wall;
  };
  Settings settings;
  settings.tolerance = 0.04;
  const Shot first(scanWall(Eigen::Affine3d::Identity()), settings);
  tracker.update(first.scan, first.regions, still);
  const Eigen::Affine3d pose =
      Eigen::Translation3d(1, 0, 0) * Eigen::AngleAxisd(0.5, Eigen::Vector3d::UnitZ());
  const Sampling wall = scanWall(pose);
  // The mean angle from each facet to the nearest of the first scan.
  const auto findShift = [&] {
    const Shot next(wall, settings);
    double sum = 0;
    for (const Region& region : next.regions.list) {
      EXPECT_LE(region.max_distance, settings.tolerance);
      double nearest = 1;
      for (const Region& known : first.regions.list)
        nearest =
            std::min(nearest, (pose * region.centroid - known.centroid).norm() / 5);
      sum += nearest;
    }
    return sum / next.regions.list.size();
  };
  const double cold = findShift();
  settings.start = tracker.startFor(pose.matrix());
  EXPECT_LT(findShift(), 0.75 * cold);
}

TEST_P(Tracking, MemoryGoesWithThePlanesAndNotWithTheScans)
{
  const Shot shot = shoot({panelAt(0)}, 200);
  std::size_t early = 0;
  for (int step = 0; step < 3000; ++step) {
    // It slides along one long wall, and every third scan shows a plane only once.
    const Eigen::Affine3d pose(
        Eigen::Translation3d(0.01 * step, 0, step % 3 == 2 ? step : 0));
    tracker.update(shot.scan, shot.regions, pose.matrix());
    early = step == 500 ? tracker.map().points.size() : early;
  }
  const PlaneMap map = tracker.map();
  EXPECT_LE(map.ids.size(), 2 + Tracker::memory / 3);
  EXPECT_LE(map.points.size(), early + tracking::Extent::max_samples);
  EXPECT_EQ(map.scans.at(0), 2000U);
}

TEST_P(Tracking, ABadPoseIsRefusedAndChangesNothing)
{
  const Shot shot = shoot({panelAt(0)}, 500);
  const Eigen::Affine3d far_away(Eigen::Translation3d(5e5, 6e6, 0));
  EXPECT_EQ(shot.track(tracker, far_away.matrix()).at(0), 1U);
  for (const Eigen::Matrix4d& pose :
       {Eigen::Matrix4d(far_away.matrix().transpose()),
        Eigen::Matrix4d(Eigen::Vector4d(2, 2, 2, 1).asDiagonal()),
        Eigen::Matrix4d(Eigen::Vector4d(1, -1, 1, 1).asDiagonal()),
        Eigen::Matrix4d(still * std::nan(""))})
    EXPECT_THROW(shot.track(tracker, pose), std::invalid_argument);
  EXPECT_THROW(shot.track(tracker), std::invalid_argument);
  EXPECT_EQ(shot.track(tracker, far_away.matrix()).at(0), 1U);
  const PlaneMap map = tracker.map();
  EXPECT_THAT(map.scans, ::testing::ElementsAre(2U));
  EXPECT_NEAR(map.planes[0].signedDistance({5e5, 6e6, 2}), 0, 0.002);
}

} // namespace
} // namespace vsa_pcl::test
