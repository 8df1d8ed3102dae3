// SPDX-License-Identifier: BSD-3-Clause
#include <test/meshing/helpers.h>
#include <tools/apps/synthetic/objects.h>
#include <vsa_pcl/meshing/warnings.h>
#include <vsa_pcl/segmentation/plane_groups.h>

#include <gmock/gmock.h>

// The figures that describe a mesh and its regions, and when they draw a warning.

namespace vsa_pcl::test {
namespace {

class Measures : public ::testing::Test {
protected:
  Meshing
  meshOf(const Shape& shape, MeshMethod method, std::size_t count = 12000)
  {
    return segmentAndMesh(scan(shape, count, 0.002, random).cloud.points, method);
  }

  std::mt19937 random{1};
};

TEST_F(Measures, AVolumeOnInventedFacesDrawsAWarningThatNamesTheMethod)
{
  const Meshing whole = meshOf(box({3, 2, 1}), MeshMethod::solid);
  EXPECT_LT(whole.measures.unsupported, 0.01);
  EXPECT_THAT(listWarnings(whole, {}), ::testing::IsEmpty());

  const Meshing open = meshOf(carton({3, 2, 1}, {0, 0, -9}, 0), MeshMethod::solid);
  EXPECT_NEAR(open.measures.unsupported, 6.0 / 22, 0.06);
  EXPECT_THAT(listWarnings(open, {"", "OBJECTS", "", "", ""}),
              ::testing::ElementsAre(
                  ::testing::ContainsRegex("volume can't be trusted.*use OBJECTS")));
}

TEST_F(Measures, BlankPixelsAtTheCameraAreNoPoints)
{
  const Shape wall{{rectangle({-2, 2, 1}, {4, 0, 0}, {0, -4, 0})}};
  Points points = depthFrame(wall, 160, DepthNoise::white, 0.001, random).cloud.points;
  std::fill_n(points.begin(), 160 * 30, Eigen::Vector3f::Zero());
  ScanView view{points};
  view.grid = {160, 120};
  Context context;
  const Scan scanned = prepare(view, context);
  const Meshing result = mesh(scanned, segment(scanned, {}, context), {}, context);
  EXPECT_NEAR(result.measures.mean_distance, 0.0008, 0.0002);
}

TEST_F(Measures, RoofsKeepTheirAreasHoweverFarApartTheyAre)
{
  Shape roofs;
  const Shape house = gabledHouse(12, 8, 5, 8);
  for (const double away : {0, 9000, 40000})
    place(roofs,
          {house[0], house[1]},
          Eigen::Translation3d(away, away / 3, -100) * Eigen::Affine3d::Identity());
  const Sampling seen = scan(roofs, 6000, 0.02, random);
  for (const Meshing& result :
       {segmentAndMesh(seen.cloud.points, MeshMethod::surface),
        meshWith(seen.cloud, seen.faces, MeshMethod::surface)}) {
    ASSERT_EQ(result.shapes.size(), 6U);
    for (const RegionShape& shape : result.shapes)
      EXPECT_NEAR(shape.area, 60, 4);
  }
}

TEST_F(Measures, EdgesHaveTheirEndsAndAngles)
{
  const Meshing result = meshOf(stairs(2, 1, 1, 3), MeshMethod::solid);
  ASSERT_EQ(result.edges.size(), 18U);
  double length = 0;
  int concave = 0;
  for (const FaceEdge& edge : result.edges) {
    EXPECT_NEAR(edge.angle, 90, 0.2);
    EXPECT_LT(edge.regions[0], edge.regions[1]);
    for (const Label region : edge.regions)
      for (const Eigen::Vector3d& end : edge.ends)
        EXPECT_NEAR(result.planes[region].signedDistance(end), 0, 0.005);
    length += (edge.ends[1] - edge.ends[0]).norm();
    concave += !edge.is_convex;
  }
  EXPECT_NEAR(length, 6 * 3 + 2 * 8, 0.05);
  EXPECT_EQ(concave, 1);
}

TEST_F(Measures, CollinearEdgesBetweenTheSameRegionsAreOne)
{
  const Mesh roof{
      {{0, 0, 1}, {1, 0, 1}, {2, 0, 1}, {2, 1, 0}, {0, 1, 0}, {0, -1, 0}, {2, -1, 0}},
      {{0, 1, 2, 3, 4}, {2, 1, 0, 5, 6}},
      {4, 2}};
  const std::vector<FaceEdge> edges = findFaceEdges(roof);
  ASSERT_EQ(edges.size(), 1U);
  EXPECT_THAT(edges[0].regions, ::testing::ElementsAre(2, 4));
  EXPECT_EQ((edges[0].ends[1] - edges[0].ends[0]).norm(), 2);
  EXPECT_TRUE(edges[0].is_convex);
}

TEST_F(Measures, CoplanarRegionsShareAGroupAndParallelOnesDoNot)
{
  Shape pieces;
  for (const auto& [x, z] : {std::pair(0.0, 0.0), {2.0, 0.02}, {4.0, 0.0}, {-9.0, 0.0}})
    place(pieces,
          squareFloor(x == 4 ? 1.5 : 1),
          Eigen::Affine3d(Eigen::Translation3d(x, 0, z - 5)));
  Sampling seen = scan(pieces, 8000, 0.002, random);
  seen.transform(randomRotation(random));
  Context context;
  const Scan scanned = scanOf({seen.cloud.points, seen.cloud.normals});
  const Regions regions = fitLabels(scanned, seen.faces, context);
  EXPECT_THAT(findPlaneGroups(regions.list), ::testing::ElementsAre(2, 1, 2, 2));
}

TEST_F(Measures, TheDipDirectionIsDownhillAlsoUnderAnOverhang)
{
  const Eigen::Vector3d up = Eigen::Vector3d::UnitZ();
  const Attitude roof = attitudeOf(Eigen::Vector3d(1, 0, 1).normalized(), up);
  EXPECT_NEAR(roof.slope, 45, 1e-9);
  EXPECT_NEAR(roof.dip_direction, 90, 1e-9);
  const Attitude overhang = attitudeOf(Eigen::Vector3d(1, 0, -0.01).normalized(), up);
  EXPECT_NEAR(overhang.dip_direction, 270, 1e-9);
  EXPECT_NEAR(overhang.azimuth, 90, 1e-9);
}

} // namespace
} // namespace vsa_pcl::test
