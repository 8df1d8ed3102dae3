// SPDX-License-Identifier: BSD-3-Clause
#include <test/checks.h>

#include <gmock/gmock.h>

namespace vsa_pcl::test {
namespace {

class EngineApi : public ::testing::Test {
protected:
  std::mt19937 random{1};
  Sampling cube = scan(box({1, 1, 1}), 3000, 0.001, random);
  Context context;
  Scan prepared = prepare({cube.cloud.points}, context);
  Regions regions = segment(prepared, {}, context);
};

TEST_F(EngineApi, TakesAndReturnsMapCoordinatesInDoubles)
{
  const Eigen::Vector3d corner(492818.039, 5527515.847, 312.5);
  std::vector<Eigen::Vector3d> points;
  for (const Eigen::Vector3f& point : cube.cloud.points)
    points.emplace_back(point.cast<double>() + corner);
  const Scan on_map = prepare({points}, context);
  const Regions found = segment(on_map, {}, context);
  EXPECT_TRUE(findsTheFaces(cube, found.labels));
  for (const Region& region : found.list) {
    EXPECT_NEAR(region.plane.signedDistance(corner + Eigen::Vector3d::Constant(0.5)),
                -0.5,
                0.001);
    EXPECT_LT((region.sums.centroid() + on_map.origin - region.centroid).norm(), 1e-8);
    EXPECT_LE(region.tolerance, found.limit);
    EXPECT_GE(region.tolerance, region.max_distance);
  }
  const Meshing meshing = mesh(on_map, found, {}, context);
  ASSERT_EQ(meshing.mesh.vertices.size(), 8U);
  for (const Eigen::Vector3d& vertex : meshing.mesh.vertices)
    EXPECT_LT((((vertex - corner).array() - 0.5).abs() - 0.5).abs().maxCoeff(), 0.001);
}

TEST_F(EngineApi, GivesTheSameLabelsForFloatsAndDoubles)
{
  std::vector<Eigen::Vector3d> points;
  for (const Eigen::Vector3f& point : cube.cloud.points)
    points.emplace_back(point.cast<double>());
  EXPECT_EQ(segment(prepare({points, {}, {100, 30}}, context), {}, context).labels,
            regions.labels);
}

TEST_F(EngineApi, MeshesOnThePlanesThatItIsGiven)
{
  for (Region& region : regions.list)
    region.plane.centre += (region.centroid - Eigen::Vector3d::Constant(0.5)) * 0.004;
  EXPECT_NEAR(
      mesh(prepared, regions, {}, context).measures.volume, std::pow(1.004, 3), 0.002);
}

TEST_F(EngineApi, FitsGivenLabelsWithoutRenumberingThem)
{
  Labels labels = cube.faces;
  for (Label& label : labels)
    label *= 2;
  const Regions fitted = fitLabels(prepared, labels, context);
  EXPECT_EQ(fitted.labels, labels);
  ASSERT_EQ(fitted.list.size(), 11U);
  for (std::size_t label = 0; label < fitted.list.size(); ++label) {
    const Region& region = fitted.list[label];
    EXPECT_EQ(region.size, std::count(labels.begin(), labels.end(), label));
    EXPECT_EQ(region.neighbours.size(), label % 2 == 0 ? 4U : 0U);
    EXPECT_NEAR(region.tolerance, 0.005, 0.002); // The noise has a floor
  }

  std::vector<std::uint32_t> names(3000, 4'000'000'000);
  names[0] = 0;
  names[1] = 7;
  const Numbering numbering = numberRegions(prepared, names);
  EXPECT_THAT(numbering.names, ::testing::ElementsAre(4'000'000'000, 7));
  EXPECT_THAT(Labels(numbering.labels.begin(), numbering.labels.begin() + 3),
              ::testing::ElementsAre(unassigned, 1, 0));
}

TEST_F(EngineApi, KeepsItsPrecisionBesideExcludedPointsAtZero)
{
  std::vector<Eigen::Vector3d> points(1000, Eigen::Vector3d::Zero());
  Classification classes{std::vector<std::uint16_t>(1000, 7), {}, true};
  for (const Eigen::Vector3f& point : cube.cloud.points)
    points.emplace_back(point.cast<double>() + Eigen::Vector3d(5e5, 5.4e6, 300));
  classes.codes.resize(points.size(), 1);
  ScanView view{points};
  view.classification = std::make_shared<Classification>(classes);
  const Scan on_map = prepare(view, context);
  EXPECT_EQ(on_map.classes.excluded, 1000U);
  const Regions found = segment(on_map, {}, context);
  ASSERT_EQ(found.list.size(), 6U);
  EXPECT_NEAR(found.list[0].noise, 0.001, 0.0002);
}

TEST_F(EngineApi, GivesTheSameVerticesForAnyNumberingOfRegions)
{
  Labels forward = cube.faces;
  std::array<int, 6> counts{};
  for (Label& label : forward) // Equal sizes too
    if (++counts.at(label) > 450)
      label = unassigned;
  Labels backward = forward;
  for (Label& label : backward)
    label = label == unassigned ? label : 5 - label;
  const auto mesh_of = [&](const Labels& labels) {
    return mesh(prepared, fitLabels(prepared, labels, context), {}, context);
  };
  const Meshing one = mesh_of(forward);
  const Meshing other = mesh_of(backward);
  EXPECT_EQ(one.mesh.vertices, other.mesh.vertices);
  for (std::size_t region = 0; region < 6; ++region) {
    EXPECT_EQ(one.mesh.polygons.at(region), other.mesh.polygons.at(5 - region));
    EXPECT_EQ(one.shapes[region].normal, other.shapes[5 - region].normal);
  }
}

TEST_F(EngineApi, RejectsInconsistentInput)
{
  const Points& points = cube.cloud.points;
  const auto meshChanged = [&](const std::function<void(Regions&)>& change) {
    Regions changed = regions;
    change(changed);
    mesh(prepared, changed, {}, context);
  };
  const std::vector<std::pair<std::string, std::function<void()>>> cases{
      {"grid of 100 by 31 for 3000",
       [&] {
         prepare({points, {}, {100, 31}}, context);
       }},
      {"grid of 0 by 30",
       [&] {
         prepare({points, {}, {0, 30}}, context);
       }},
      {"2 normals for 3000",
       [&] {
         prepare({points, Normals(2)}, context);
       }},
      {"viewpoint",
       [&] {
         prepare({points, {}, {}, {0, std::nan(""), 0}}, context);
       }},
      {"5 labels for 3000", [&] { fitLabels(prepared, Labels(5), context); }},
      {"label -2 of point 0", [&] { fitLabels(prepared, Labels(3000, -2), context); }},
      {"label 2000000000",
       [&] { fitLabels(prepared, Labels(3000, 2'000'000'000), context); }},
      {"2 labels for 3000",
       [&] {
         numberRegions(prepared, {1, 2});
       }},
      {"3000 labels for 0", [&] { mesh({}, regions, {}, context); }},
      {"label 6 of point 9", [&] { meshChanged([](Regions& r) { r.labels[9] = 6; }); }},
      {"Region 2 has no",
       [&] { meshChanged([](Regions& r) { r.list[2].plane.normal *= 2; }); }},
      {"no face", [&] {
         mesh(prepared,
              fitLabels(prepared, Labels(3000, unassigned), context),
              {},
              context);
       }}};
  for (const auto& [cause, call] : cases)
    EXPECT_THAT(
        call,
        ::testing::ThrowsMessage<std::invalid_argument>(::testing::HasSubstr(cause)));
}

TEST_F(EngineApi, EachMesherReportsProgressAndStopsAtAnyReport)
{
  for (const MeshMethod method : {MeshMethod::automatic,
                                  MeshMethod::optimization,
                                  MeshMethod::solid,
                                  MeshMethod::surface}) {
    std::vector<double> shares;
    Context recording{1, [&](Stage stage, double share) {
                        shares.push_back(share);
                        return stage == Stage::mesh;
                      }};
    mesh(prepared, regions, {method}, recording);
    EXPECT_TRUE(std::is_sorted(shares.begin(), shares.end()));
    ASSERT_GT(shares.size(), 3U);
    EXPECT_EQ(shares.front(), 0);
    EXPECT_EQ(shares.back(), 1);
    for (std::size_t calls = 0; calls < shares.size(); calls += 3) {
      Context stopping{1, [left = calls](Stage, double) mutable { return left-- > 0; }};
      EXPECT_THROW(mesh(prepared, regions, {method}, stopping), Cancelled);
    }
  }
}

} // namespace
} // namespace vsa_pcl::test
