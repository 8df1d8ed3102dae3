// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/synthetic/lathe.h>

namespace vsa_pcl::synthetic {
namespace {

constexpr int stroke_steps = 1000;

/// The point at a share of a stroke's length.
Eigen::Vector2d
pointOn(const Stroke& stroke, double share)
{
  const double scale =
      stroke.turn == 0 ? share
                       : std::sin(share * stroke.turn / 2) / std::sin(stroke.turn / 2);
  return stroke.from + scale * (Eigen::Rotation2Dd((share - 1) * stroke.turn / 2) *
                                (stroke.to - stroke.from));
}

/// Calls `visit(middle, step)` for many short parts of each stroke.
template <typename Visit>
void
forEachStep(const Profile& profile, const Visit& visit)
{
  for (const Stroke& stroke : profile)
    for (int step = 0; step < stroke_steps; ++step)
      visit(pointOn(stroke, (step + 0.5) / stroke_steps),
            (pointOn(stroke, (step + 1.0) / stroke_steps) -
             pointOn(stroke, 1.0 * step / stroke_steps))
                .eval());
}

} // namespace

Profile
bushing()
{
  return {{{8, 0}, {17, 0}},
          {{17, 0}, {20, 3}},
          {{20, 3}, {20, 20}},
          {{20, 20}, {16, 24}, full_turn / 4},
          {{16, 24}, {8, 24}},
          {{8, 24}, {8, 0}}};
}

double
volumeOf(const Profile& profile)
{
  double volume = 0;
  forEachStep(profile, [&](const Eigen::Vector2d& middle, const Eigen::Vector2d& step) {
    volume += full_turn / 2 * middle.x() * middle.x() * step.y();
  });
  return volume;
}

Sampling
scanTurned(const Profile& profile,
           std::size_t count,
           double noise,
           std::mt19937& random,
           double arc)
{
  std::vector<std::pair<Eigen::Vector2d, Eigen::Vector2d>> parts;
  std::vector<double> areas;
  forEachStep(profile, [&](const Eigen::Vector2d& middle, const Eigen::Vector2d& step) {
    parts.emplace_back(middle, step);
    areas.push_back(middle.x() * step.norm());
  });
  std::discrete_distribution<int> pick(areas.begin(), areas.end());
  std::uniform_real_distribution<double> uniform;
  std::normal_distribution<double> gaussian;
  Sampling scan;
  for (std::size_t n = 0; n < count; ++n) {
    const int part = pick(random);
    const auto& [middle, step] = parts[part];
    Eigen::Vector2d point = middle + (uniform(random) - 0.5) * step;
    point += noise * gaussian(random) * step.unitOrthogonal();
    const double angle = arc * uniform(random);
    scan.cloud.points.emplace_back(Eigen::Vector3d(point.x() * std::cos(angle),
                                                   point.x() * std::sin(angle),
                                                   point.y())
                                       .cast<float>());
    scan.faces.push_back(part / stroke_steps);
  }
  return scan;
}

} // namespace vsa_pcl::synthetic
