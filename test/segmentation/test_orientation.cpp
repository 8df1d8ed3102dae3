// SPDX-License-Identifier: BSD-3-Clause
#include <test/checks.h>
#include <test/seeded_test.h>

namespace vsa_pcl::test {
namespace {

const Eigen::Vector3d on_map(500000, 5400000, 300);

class Orientation : public SeededTest {
protected:
  Sampling
  rotated(Sampling model)
  {
    model.transform(
        Eigen::Affine3d(Eigen::AngleAxisd(between(0, 7), Eigen::Vector3d::UnitZ())));
    return model;
  }

  /// Returns the fraction of regions that are oriented like their points' true normals,
  /// minus the fraction that are not. The engine does not get the normals. It gets the
  /// true labels if `given` is set, and otherwise segments the cloud.
  static double
  agreementOf(const Sampling& model,
              const Eigen::Vector3d& offset,
              const std::optional<Eigen::Vector3d>& viewpoint,
              bool given,
              const Settings& settings = {})
  {
    std::vector<Eigen::Vector3d> points;
    for (const Eigen::Vector3f& point : model.cloud.points)
      points.emplace_back(point.cast<double>() + offset);
    ScanView view{points};
    if (viewpoint)
      view.viewpoint = *viewpoint + offset;
    Context context;
    const Scan prepared = prepare(view, context);
    const Regions regions = given ? fitLabels(prepared, model.faces, context)
                                  : segment(prepared, settings, context);
    std::vector<double> sums(regions.list.size());
    for (std::size_t i = 0; i < points.size(); ++i)
      if (const Label label = regions.labels[i]; label != unassigned)
        sums[label] +=
            regions.list[label].plane.normal.dot(model.cloud.normals[i].cast<double>());
    double agreement = 0;
    for (const double sum : sums)
      agreement += sum > 0 ? 1 : -1;
    return agreement / sums.size();
  }
};

INSTANTIATE_TEST_SUITE_P(Seeds, Orientation, ::testing::Range(0, 4));

TEST_P(Orientation, OfAHouseIsOutwardFromTheSkyAndFromAnyViewpointOutside)
{
  const Sampling house = rotated(
      scan(gabledHouse(between(10, 14), 8, 5, between(6, 9)), 3000, 0.02, random));
  Settings paper;
  paper.paper.max_error = 25;
  EXPECT_EQ(agreementOf(house, on_map, {}, false, paper), 1);
  for (const bool given : {false, true}) {
    EXPECT_EQ(agreementOf(house, on_map, {}, given), 1);
    for (const Eigen::Vector3d& viewpoint :
         Polygon{{0, 0, 100}, {1, 1, 12}, {30, 20, 2}})
      EXPECT_EQ(agreementOf(house, on_map, viewpoint, given), 1) << viewpoint;
    EXPECT_EQ(agreementOf(house, on_map, Eigen::Vector3d(1, 1, 2), given), -1)
        << "a room";
  }
}

TEST_P(Orientation, OfWallsThatTouchNoRoofIsOutward)
{
  Shape shape = gabledHouse(12, 8, 5, 8);
  shape.resize(4);
  for (const std::size_t wall : {2, 3})
    for (Eigen::Vector3d& vertex : shape[wall][0])
      vertex.z() *= 0.6;
  const Sampling house = rotated(scan(shape, 3000, 0.02, random));
  EXPECT_EQ(agreementOf(house, on_map, {}, true), 1);
  EXPECT_EQ(agreementOf(house, on_map, Eigen::Vector3d(0, 0, 100), true), 1);
}

TEST_P(Orientation, OfAFoldedSurfaceIsConsistentFromAnyViewpoint)
{
  Shape steps;
  for (int step = 0; step < 4; ++step) {
    steps.push_back({rectangle({1.0 * step, 0, 0.7 * step}, {1, 0, 0}, {0, 3, 0})});
    steps.push_back({rectangle({step + 1.0, 0, 0.7 * step}, {0, 0, 0.7}, {0, 3, 0})});
  }
  const Sampling model = scan(steps, 8000, 0.003, random);
  for (int trial = 0; trial < 5; ++trial) {
    const Eigen::Vector3d viewpoint(between(-2, 6), between(0, 3), between(-2, 5));
    // From there, only a riser's lowest row of points hides the first tread.
    if (viewpoint.x() > 1 && viewpoint.z() > 0 && viewpoint.z() < 0.1 * viewpoint.x())
      continue;
    EXPECT_EQ(std::abs(agreementOf(model, {0, 0, 0}, viewpoint, true)), 1) << viewpoint;
  }
}

TEST_P(Orientation, OfVisibleRegionsIsTowardTheSensor)
{
  Shape shards{{rectangle({-9, -9, 6}, {18, 0, 0}, {0, 18, 0})}};
  for (int shard = 0; shard < 25; ++shard) {
    const Eigen::Affine3d rotation = randomRotation(random);
    shards.push_back({rectangle({between(-1.5, 1.5), between(-1.5, 1.5), between(3, 5)},
                                rotation * Eigen::Vector3d::UnitX(),
                                rotation * Eigen::Vector3d::UnitY())});
  }
  std::vector<Eigen::Vector3d> rays;
  rays.reserve(std::size_t{120} * 120);
  for (int pixel = 0; pixel < 120 * 120; ++pixel)
    rays.emplace_back(
        pixel % 120 / 120.0 - 0.5, std::floor(pixel / 120.0) / 120 - 0.5, 1);
  const Sampling frame = castRays(shards, rays, 0.002, random);
  Context context;
  for (const Region& region :
       fitLabels(scanOf({frame.cloud.points}), frame.faces, context).list)
    if (region.size >= 30) {
      EXPECT_GT(region.plane.signedDistance({0, 0, 0}), 0);
    }
}

TEST_P(Orientation, FollowsGivenNormalsUnlessTheirSignsAreRandom)
{
  Sampling cube = scan(box({1, 1, 1}), 3000, 0.001, random);
  cube.transform(Eigen::Affine3d(Eigen::Translation3d(2, 3, 4)));
  const Eigen::Vector3d middle(2.5, 3.5, 4.5);
  for (Eigen::Vector3f& normal : cube.cloud.normals)
    normal = -normal;
  for (const Region& region : segmentWith(cube.cloud).list)
    EXPECT_GT(region.plane.signedDistance(middle), 0.49);
  for (Eigen::Vector3f& normal : cube.cloud.normals)
    normal *= random() % 2 == 0 ? 1 : -1;
  for (const Region& region : segmentWith(cube.cloud).list)
    EXPECT_LT(region.plane.signedDistance(middle), -0.49);
}

} // namespace
} // namespace vsa_pcl::test
