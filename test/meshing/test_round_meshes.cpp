// SPDX-License-Identifier: BSD-3-Clause
#include <test/meshing/helpers.h>
#include <tools/apps/synthetic/lathe.h>

#include <gmock/gmock.h>

// Meshes of regions on curved primitives.

namespace vsa_pcl::test {
namespace {

class RoundMeshes : public ::testing::TestWithParam<int> {
protected:
  Meshing
  meshOf(Sampling sampling, MeshMethod method)
  {
    sampling.transform(randomRotation(random));
    Context context;
    const Scan scanned = prepare({sampling.cloud.points}, context);
    Settings settings;
    settings.primitives = Kinds::all();
    regions = segment(scanned, settings, context);
    return mesh(scanned, regions, {method}, context);
  }

  std::mt19937 random{static_cast<unsigned>(GetParam())};
  Regions regions;
};

INSTANTIATE_TEST_SUITE_P(Seeds, RoundMeshes, ::testing::Range(0, 2));

TEST_P(RoundMeshes, ABoreIsRoundAndGoesThrough)
{
  const Meshing result =
      meshOf(scanTurned(bushing(), 20000, 0.03, random), MeshMethod::automatic);
  EXPECT_EQ(result.method, MeshMethod::solid);
  EXPECT_TRUE(satisfies(result.mesh, Guarantee::solid));
  EXPECT_EQ(eulerOf(result.mesh), 0);
  EXPECT_NEAR(result.measures.volume / volumeOf(bushing()), 1, 0.001);
  EXPECT_THAT(result.omissions, ::testing::IsEmpty());
  double unlabelled = 0; // Chamfers, where the fillet is tangent to its neighbours
  for (std::size_t p = 0; p < result.mesh.polygons.size(); ++p) {
    if (result.mesh.regions[p] == unassigned) {
      unlabelled += areaVector(result.mesh.vertices, result.mesh.polygons[p]).norm();
      continue;
    }
    const Region& region = regions.list[result.mesh.regions[p]];
    for (const Index vertex : result.mesh.polygons[p])
      ASSERT_LT(std::abs(region.signedDistance(result.mesh.vertices[vertex])),
                region.tolerance);
  }
  EXPECT_LT(unlabelled, 2e-4 * result.measures.area);
  for (std::size_t label = 0; label < regions.list.size(); ++label)
    if (regions.list[label].kind() == Kind::cylinder) {
      const CurvedShape shape =
          orientAsMeshed(regions.list[label], result.planes[label])
              .value_or(CurvedShape());
      EXPECT_EQ(shape.isConcave(), shape.radius < 10);
      EXPECT_GE(result.shapes[label].outlines.size(), 12U);
      EXPECT_NEAR(result.shapes[label].area / (full_turn * shape.radius * shape.length),
                  1,
                  0.06);
      EXPECT_TRUE(std::isnan(result.shapes[label].attitude.slope));
    }
}

// All facets around a pole or an apex meet in one point.
TEST_P(RoundMeshes, ATopWithAPoleAndAnApexIsClosed)
{
  const Profile top{{{0, -15}, {10, 0}}, {{10, 0}, {0, 10}, full_turn / 4}};
  const Meshing result =
      meshOf(scanTurned(top, 10000, 0.01, random), MeshMethod::solid);
  EXPECT_TRUE(satisfies(result.mesh, Guarantee::solid));
  EXPECT_EQ(eulerOf(result.mesh), 2);
  EXPECT_NEAR(result.measures.volume / volumeOf(top), 1, 0.001);
}

TEST_P(RoundMeshes, HalfAPipeIsAnOpenSurfaceWithItsArea)
{
  const Meshing result =
      meshOf(scanTurned({{{5, 0}, {5, 20}}}, 6000, 0.01, random, full_turn / 2),
             MeshMethod::automatic);
  EXPECT_EQ(result.method, MeshMethod::surface);
  EXPECT_TRUE(satisfies(result.mesh, Guarantee::surface));
  EXPECT_NEAR(result.measures.area / (50 * full_turn), 1, 0.03);
  EXPECT_LT(result.mesh.polygons.size(), 30U);
  EXPECT_LT(borderLengthOf(result.mesh), 1.1 * (40 + 5 * full_turn));
}

// The facets are only a few spacings wide, and those at the pole are narrower than one.
TEST_P(RoundMeshes, TheFacetsOfADomeAConeAndARingShareAllTheirEdges)
{
  struct Case {
    Profile profile;
    double area;
    double border;
  };
  const double half = full_turn / 2;
  for (const auto& [profile, area, border] : std::vector<Case>{
           {{{{10, 0}, {0, 10}, full_turn / 4}}, 100 * full_turn, 10 * full_turn},
           {{{{10, 0}, {0, 10}}}, 100 * std::sqrt(2) * half, 10 * full_turn},
           {{{{14, 0}, {6, 0}, half}, {{6, 0}, {14, 0}, half}},
            40 * full_turn * full_turn,
            0}}) {
    SCOPED_TRACE(area);
    const Meshing result =
        meshOf(scanTurned(profile, 6000, 0.02, random), MeshMethod::surface);
    EXPECT_TRUE(satisfies(result.mesh, Guarantee::surface));
    EXPECT_NEAR(result.shapes[0].area / area, 1, 0.02);
    EXPECT_NEAR(borderLengthOf(result.mesh), border, 0.05 * border);
  }
}

TEST_P(RoundMeshes, TheSurfaceOfACanIsJoinedAlongItsRims)
{
  const Profile can{{{0, 0}, {5, 0}}, {{5, 0}, {5, 20}}, {{5, 20}, {0, 20}}};
  const Meshing result =
      meshOf(scanTurned(can, 20000, 0.03, random), MeshMethod::surface);
  EXPECT_TRUE(satisfies(result.mesh, Guarantee::surface));
  EXPECT_EQ(borderLengthOf(result.mesh), 0);
  EXPECT_LT(result.mesh.polygons.size(), 25U);
}

// The sheet is thinner than the spacing of its points.
TEST_P(RoundMeshes, SheetMetalHasBothSidesAndItsVolume)
{
  const Meshing result =
      meshOf(scan(box({60, 40, 0.4}), 12000, 0.06, random), MeshMethod::solid);
  EXPECT_TRUE(satisfies(result.mesh, Guarantee::solid));
  EXPECT_NEAR(result.measures.volume / 960, 1, 0.04);
}

TEST_P(RoundMeshes, ThePapersMeshersRefuseThem)
{
  EXPECT_THROW(
      meshOf(scanTurned(bushing(), 8000, 0.03, random), MeshMethod::intersection),
      std::invalid_argument);
}

} // namespace
} // namespace vsa_pcl::test
