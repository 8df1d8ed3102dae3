// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/straighten.h>

#include <gtest/gtest.h>

namespace vsa_pcl::test {
namespace {

/// How far the outline of a wedge reaches beyond its points. They end where it is 2
/// error bounds wide, which is so far from its tip. Its long sides are creases.
double
overshootOf(double to_tip, double slack)
{
  constexpr Index steps = 20;
  const double length = 30;
  const double half = 1 + length / to_tip;
  const Points2 corners{{-length, -half}, {0, -1}, {0, 1}, {-length, half}};
  Contour contour;
  for (Index side = 0; side < 4; ++side) {
    const Eigen::Vector2d along = corners[(side + 1) % 4] - corners[side];
    for (Index step = 0; step < steps; ++step)
      contour.surfels.push_back({corners[side] + along * step / steps, 0, 0.1});
    if (side % 2 == 0)
      contour.creases.push_back({side * steps,
                                 (side + 1) * steps,
                                 {corners[side], along.normalized()},
                                 side,
                                 slack});
  }
  contour.surfels.push_back(contour.surfels.front());
  contour.error_bounds.assign(contour.surfels.size(), 1);
  double reach = -length;
  for (const auto& side : straighten(contour, {1, 0}))
    reach = std::max(reach, side.start.x());
  return reach;
}

TEST(Straighten, DrawsCreasesOutToATipThatIsNear)
{
  for (const double slack : {1.0, 2.5})
    EXPECT_NEAR(overshootOf(2.5, slack), 2.5, 1e-9);
}

TEST(Straighten, MakesNoSpikeOfFlatCreases)
{
  for (const double to_tip : {3.5, 6.0, 20.0})
    EXPECT_NEAR(overshootOf(to_tip, 2.5), 0, 0.1) << to_tip;
}

} // namespace
} // namespace vsa_pcl::test
