// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/simplification.h>

#include <gtest/gtest.h>

namespace vsa_pcl::test {
namespace {

/// Returns how far the outline of a wedge extends beyond its points. The points end
/// `to_tip` from the tip, where the wedge is 2 error bounds wide. Its long edges
/// are creases.
double
overshootOf(double to_tip, double slack)
{
  constexpr Index steps = 20;
  const double length = 30;
  const double half = 1 + length / to_tip;
  const Points2 corners{{-length, -half}, {0, -1}, {0, 1}, {-length, half}};
  Contour contour;
  for (Index edge = 0; edge < 4; ++edge) {
    const Eigen::Vector2d along = corners[(edge + 1) % 4] - corners[edge];
    for (Index step = 0; step < steps; ++step)
      contour.surfels.push_back({corners[edge] + along * step / steps, 0, 0.1});
    if (edge % 2 == 0)
      contour.creases.push_back({edge * steps,
                                 (edge + 1) * steps,
                                 {corners[edge], along.normalized()},
                                 edge,
                                 slack});
  }
  contour.surfels.push_back(contour.surfels.front());
  contour.error_bounds.assign(contour.surfels.size(), 1);
  double reach = -length;
  for (const auto& edge : simplifyContour(contour, {1, 0}))
    reach = std::max(reach, edge.start.x());
  return reach;
}

TEST(Simplification, ExtendsCreasesToATipThatIsNear)
{
  for (const double slack : {1.0, 2.5})
    EXPECT_NEAR(overshootOf(2.5, slack), 2.5, 1e-9);
}

TEST(Simplification, MakesNoSpikeOfFlatCreases)
{
  for (const double to_tip : {3.5, 6.0, 20.0})
    EXPECT_NEAR(overshootOf(to_tip, 2.5), 0, 0.1) << to_tip;
}

} // namespace
} // namespace vsa_pcl::test
