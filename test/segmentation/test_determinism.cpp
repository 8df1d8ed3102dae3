// SPDX-License-Identifier: BSD-3-Clause
#include <test/checks.h>
#include <vsa_pcl/base/instruction_set.h>

namespace vsa_pcl::test {
namespace {

TEST(BothMethods, GiveTheSameResultForEveryThreadCountAndInstructionSet)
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
  for (const auto& [cloud, settings] :
       {std::pair(large, sampled), {small, counted}, {small, paper}}) {
    const Regions expected = segmentWith(cloud, settings);
    unsigned threads = 0;
    for (const InstructionSet instructions : availableInstructionSets())
      for (const unsigned count : {1U, ++threads + 2}) {
        chooseInstructionSet(instructions);
        const Regions result = segmentWith(cloud, settings, count);
        ASSERT_EQ(result.labels, expected.labels);
        for (std::size_t r = 0; r < result.list.size(); ++r)
          ASSERT_EQ(result.list[r].plane.normal, expected.list[r].plane.normal);
        ASSERT_EQ(result.list[0].mean_squared_error,
                  expected.list[0].mean_squared_error);
      }
  }
}

} // namespace
} // namespace vsa_pcl::test
