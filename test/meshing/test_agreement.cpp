// SPDX-License-Identifier: BSD-3-Clause
#include <test/meshing/helpers.h>
#include <test/seeded_test.h>
#include <vsa_pcl/meshing/omissions.h>
#include <vsa_pcl/meshing/solid/acceptance.h>
#include <vsa_pcl/meshing/surface/surface.h>
#include <vsa_pcl/meshing/warnings.h>

#include <gmock/gmock.h>

namespace vsa_pcl::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// Expects each region's plane, normal, outlines and polygons to have the
/// same orientation.
void
expectOneOrientation(const Meshing& result)
{
  const Mesh& mesh = result.mesh;
  for (std::size_t p = 0; p < mesh.polygons.size(); ++p)
    if (const Label region = mesh.regions[p]; region != unassigned) {
      EXPECT_GT(areaVector(mesh.vertices, mesh.polygons[p])
                    .normalized()
                    .dot(result.planes.at(region).normal),
                0.99);
    }
  for (std::size_t region = 0; region < result.shapes.size(); ++region)
    for (const std::vector<Vertices>& rings : result.shapes[region].outlines) {
      const Eigen::Vector3d& front = result.planes.at(region).normal;
      EXPECT_GT(result.shapes[region].normal.dot(front), 0.99);
      EXPECT_GT(
          areaVector(rings[0], allIndices(rings[0].size())).normalized().dot(front),
          0.99);
    }
}

class Agreement : public SeededTest {
protected:
  Context context;
};

INSTANTIATE_TEST_SUITE_P(Seeds, Agreement, ::testing::Range(0, 6));

TEST_P(Agreement, ASurfaceKeepsOrientationsAndAClosedMeshFacesOutward)
{
  Sampling cube = scan(box({1, 2, 3}), 5000, 0.002, random);
  for (std::size_t i = 0; i < cube.faces.size(); ++i)
    cube.cloud.normals[i] *= cube.faces[i] <= GetParam() ? -1 : 1;
  const Scan prepared = prepare({cube.cloud.points, cube.cloud.normals}, context);
  const Regions regions = fitLabels(prepared, cube.faces, context);
  for (const MeshMethod method :
       {MeshMethod::surface, MeshMethod::solid, MeshMethod::optimization}) {
    const Meshing result = mesh(prepared, regions, {method}, context);
    expectOneOrientation(result);
    EXPECT_TRUE(satisfies(result.mesh,
                          method == MeshMethod::surface ? Guarantee::surface
                                                        : Guarantee::solid));
    for (Label face = 0; face < 6; ++face)
      EXPECT_EQ(result.planes[face].normal,
                regions.list[face].plane.normal *
                    (method != MeshMethod::surface && face <= GetParam() ? -1 : 1));
  }
}

TEST_P(Agreement, AFaceWithoutPointsCountsInNoRegion)
{
  // Walls this sparse have no rim for a cap, and a roof alone has no walls.
  const Sampling dense = scan(gabledHouse(12, 8, 5, 8), 6000, 0.03, random);
  Points points;
  for (std::size_t i = 0; i < dense.faces.size(); ++i)
    if (dense.faces[i] < 2 || i % 16 == 0)
      points.push_back(dense.cloud.points[i]);
  const Meshing result = segmentAndMesh(points, MeshMethod::solid);
  EXPECT_TRUE(satisfies(result.mesh, Guarantee::solid));
  expectOneOrientation(result);
  EXPECT_THAT(result.mesh.regions, ::testing::Contains(unassigned));
  for (const std::size_t roof : {0, 1}) {
    EXPECT_NEAR(result.shapes.at(roof).area, 60, 4);
    EXPECT_NEAR(result.shapes.at(roof).attitude.slope, 36.87, 0.5);
  }
}

TEST_P(Agreement, AutoAddsNoFaceWithoutPoints)
{
  for (int trial = 0; trial < 8; ++trial) {
    Shape roof = gabledHouse(between(8, 14), between(6, 9), 5, between(6, 9));
    roof.resize(2);
    const Sampling sparse = scan(roof, 90, 0.03, random);
    EXPECT_EQ(
        meshWith({sparse.cloud.points, {}}, sparse.faces, MeshMethod::automatic).method,
        MeshMethod::surface);
  }
  // The open end is a small fraction of this tube's borders.
  Shape tube = box({1, 1, between(12, 16)});
  tube.erase(std::find_if(tube.begin(), tube.end(), [](const Panel& face) {
    return areaVector(face[0], allIndices(4)).norm() < 2;
  }));
  const Meshing result = segmentAndMesh(scan(tube, 20000, 0.002, random).cloud.points,
                                        MeshMethod::automatic);
  EXPECT_EQ(result.method, MeshMethod::surface);
  EXPECT_THAT(result.reason, HasSubstr("a side with no points"));
}

class Omissions : public ::testing::Test {
protected:
  std::mt19937 random{1};
  Sampling cube = scan(box({1, 1, 1}), 3000, 0.001, random);
  Context context;
};

TEST_F(Omissions, NameTheRegionsWithoutAFaceAndWhy)
{
  cube.faces[0] = cube.faces[1] = 7;
  cube.append(
      {scan({{rectangle({2, 0, 0}, {0.3, 0, 0}, {0, 0.3, 0})}}, 50, 0.001, random)
           .cloud,
       Labels(50, 0)});
  const Meshing surface = meshWith(cube.cloud, cube.faces, MeshMethod::surface);
  ASSERT_EQ(surface.omissions.size(), 1U);
  EXPECT_EQ(describe(surface.omissions[0], {0, 1, 2, 3, 4, 5, 6, 7, 8}),
            "The mesh lacks region 7, since the points cover no area of a plane.");
  const Meshing solid = meshWith(cube.cloud, cube.faces, MeshMethod::solid);
  ASSERT_EQ(solid.omissions.size(), 2U);
  EXPECT_THAT(solid.omissions[0].cause, HasSubstr("too far from the solid"));
  EXPECT_THAT(solid.omissions[0].regions, ElementsAre(8));
}

TEST_F(Omissions, IncludeARegionThatTheSurfaceDropped)
{
  const Scan prepared = prepare({cube.cloud.points}, context);
  const Regions regions = fitLabels(prepared, cube.faces, context);
  Scene scene = describeScene(prepared, regions, 0, {});
  // Reversing the outer ring makes it a hole with nothing around it.
  std::vector<Surfel>& ring = scene.patches[4].coverage.rings.at(0);
  std::reverse(ring.begin(), ring.end());
  const Model model = buildSurface(scene, Contacts(scene), 1, {});
  const std::vector<Omission> omissions =
      findOmissions(model, MeshMethod::surface, scene, regions);
  ASSERT_EQ(omissions.size(), 1U);
  EXPECT_THAT(omissions[0].cause, HasSubstr("outline"));
  EXPECT_THAT(omissions[0].regions, ElementsAre(4));
}

TEST_F(Omissions, ANumericalFailureIsNotReportedAsAnEmptySolid)
{
  const Scan prepared = prepare({cube.cloud.points}, context);
  const Scene scene =
      describeScene(prepared, fitLabels(prepared, cube.faces, context), 0, {});
  const Contacts contacts(scene);
  EXPECT_THAT([&] { acceptSolid(std::nullopt, scene, contacts, {}); },
              ::testing::ThrowsMessage<Failure>(HasSubstr("arithmetic")));
  EXPECT_THAT(
      [&] { acceptSolid(Model(), scene, contacts, {}); },
      ::testing::ThrowsMessage<std::invalid_argument>(HasSubstr("enclose no solid")));
}

} // namespace
} // namespace vsa_pcl::test
