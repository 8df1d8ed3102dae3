// SPDX-License-Identifier: BSD-3-Clause
#include <test/checks.h>
#include <tools/apps/synthetic/buildings.h>
#include <tools/apps/synthetic/sensors.h>
#include <vsa_pcl/base/instruction_set.h>

namespace vsa_pcl::test {
namespace {

/// Segments a cloud, and meshes it if a method is given, with one thread and with
/// several in each instruction set.
void
expectTheSameResults(const ScanView& view,
                     const Settings& settings = {},
                     std::optional<MeshMethod> method = {})
{
  const auto run = [&](unsigned threads) {
    Context context{threads};
    const Scan scan = prepare(view, context);
    const Regions regions = segment(scan, settings, context);
    return std::pair(regions,
                     method ? mesh(scan, regions, {*method}, context).mesh : Mesh());
  };
  const auto [expected, expected_mesh] = run(1);
  ASSERT_GE(expected.list.size(), 3U);
  unsigned threads = 2;
  for (const InstructionSet instructions : availableInstructionSets()) {
    chooseInstructionSet(instructions);
    const auto [regions, result_mesh] = run(++threads);
    ASSERT_EQ(regions.labels, expected.labels);
    for (std::size_t r = 0; r < regions.list.size(); ++r) {
      ASSERT_EQ(regions.list[r].plane.normal, expected.list[r].plane.normal);
      ASSERT_EQ(regions.list[r].mean_squared_error,
                expected.list[r].mean_squared_error);
    }
    ASSERT_EQ(result_mesh.vertices, expected_mesh.vertices);
    ASSERT_EQ(result_mesh.polygons, expected_mesh.polygons);
  }
}

/// A room about the origin, with a tilted carton ahead along z and one to the side.
Shape
furnishedRoom()
{
  Shape scene;
  place(scene, box({9, 7, 5}), Eigen::Affine3d(Eigen::Translation3d(-4, -3, -1)));
  for (const Eigen::Vector3d& position : {Eigen::Vector3d(0, 0, 2), {2, 0, -0.3}})
    place(scene,
          box({0.6, 0.6, 0.6}),
          Eigen::Translation3d(position) *
              Eigen::AngleAxisd(0.9, Eigen::Vector3d(1, 1, 0).normalized()));
  return scene;
}

TEST(ThreadsAndInstructionSets, ChangeNothingInADepthFrame)
{
  std::mt19937 random(1);
  const Sampling frame =
      depthFrame(furnishedRoom(), 320, DepthNoise::smooth, 0.001, random);
  expectTheSameResults({frame.cloud.points, {}, {320, 240}}, {}, MeshMethod::surface);
}

TEST(ThreadsAndInstructionSets, ChangeNothingInASweep)
{
  std::mt19937 random(1);
  expectTheSameResults(
      {sweep(furnishedRoom(), 32, 0.01, random).cloud.points}, {}, MeshMethod::surface);
}

TEST(ThreadsAndInstructionSets, ChangeNothingInASolidOrInBuildings)
{
  std::mt19937 random(1);
  expectTheSameResults({scan(stairs(3, 1, 0.6, 2), 20000, 0.003, random).cloud.points},
                       {},
                       MeshMethod::solid);
  Sampling town;
  for (const HouseKind kind :
       {HouseKind::gabled, HouseKind::hipped, HouseKind::dormer}) {
    town.append(flyOver(randomHouse(kind, random).shape, 0.4, random));
    town.transform(Eigen::Affine3d(Eigen::Translation3d(40, 0, 0)));
  }
  expectTheSameResults({town.cloud.points}, {}, MeshMethod::building);
}

TEST(ThreadsAndInstructionSets, ChangeNothingInEitherMethod)
{
  // On a grid many points are equally near, and with repeats some rows are equal.
  std::mt19937 random(1);
  Sampling model = scan(stairs(3, 1, 0.6, 2), 100000, 0.003, random);
  model.append({sphere(30000), Labels(30000, 0)});
  for (Eigen::Vector3f& point : model.cloud.points)
    point = (point.array() * 256).round() / 256;
  const Cloud large{model.cloud.points, {}};
  const Cloud small{{large.points.begin() + 90000, large.points.begin() + 110000}, {}};
  Settings sampled;
  sampled.min_size = 200;
  Settings counted;
  counted.regions = 30;
  Settings paper;
  paper.paper.max_error = 25;
  expectTheSameResults({large.points}, sampled);
  expectTheSameResults({small.points}, counted);
  expectTheSameResults({small.points}, paper);
}

} // namespace
} // namespace vsa_pcl::test
