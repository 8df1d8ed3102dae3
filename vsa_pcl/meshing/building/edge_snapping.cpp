// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/meshing/building/edge_snapping.h>

namespace vsa_pcl::building {
namespace {

/// Eaves overhang their wall by at most this many spacings.
constexpr double overhang = 2;

/// Marks the points on walls. Outliers count too, if they are well below a roof and
/// above the ground.
std::vector<std::uint8_t>
markWallPoints(const RoofScene& scene)
{
  const double clearance = std::max(scene.spacing / 2, 2 * scene.tolerance);
  std::vector<std::uint8_t> marks(scene.points.size());
  forEachIndex(marks.size(), [&](Index own) {
    const RoofScene::Point& point = scene.points[own];
    bool is_on_wall = point.kind == RoofScene::on_wall;
    if (point.kind == RoofScene::outlier &&
        point.at.z() > scene.elevationOf(RoofScene::outside) + clearance)
      scene.tree.visitNear(point.at.head<2>(), overhang * scene.spacing, [&](Index i) {
        const RoofScene::Point& other = scene.points[i];
        // Beyond a ridge, the roof's plane would pass above a dormer, so the roof's
        // point must be higher too.
        is_on_wall = is_on_wall ||
                     (other.kind == RoofScene::on_roof &&
                      std::min(other.at.z(),
                               scene.roofs[other.roof].heightAt(point.at.head<2>())) >
                          point.at.z() + clearance);
      });
    marks[own] = is_on_wall ? 1 : 0;
  });
  return marks;
}

/// Returns the position along the line and the signed distance from it of each point
/// that is near the line's interval and for which `counts` is true.
template <typename Counts>
Points2
findBeside(const RoofScene& scene,
           const PlanLine& edge,
           double radius,
           const Counts& counts)
{
  Points2 found;
  scene.tree.visitNear(
      edge.at((edge.from + edge.to) / 2), edge.length() / 2 + radius, [&](Index i) {
        const Eigen::Vector2d place = scene.points[i].at.head<2>();
        const Eigen::Vector2d own(edge.positionOf(place), edge.line.offset(place));
        if (counts(i) && own.x() >= edge.from && own.x() <= edge.to &&
            std::abs(own.y()) < radius)
          found.push_back(own);
      });
  return found;
}

} // namespace

EdgeSnapper::EdgeSnapper(const RoofScene& scene)
: scene_(scene)
, is_on_wall_(markWallPoints(scene))
{
  std::size_t count = 0;
  for (const Roof& roof : scene.roofs)
    count += roof.points.size();
  point_spacing_ = std::sqrt(scene.area / count);
}

void
EdgeSnapper::snap(PlanLine& edge, Index roof) const
{
  constexpr std::size_t min_wall_points = 3;
  checkCancelled();
  const auto y = [](const Eigen::Vector2d& point) { return point.y(); };
  Points2 near_edge = findBeside(scene_, edge, 1.5 * scene_.spacing, [&](Index i) {
    const RoofScene::Point& point = scene_.points[i];
    return roof == no_index ? point.kind == RoofScene::on_roof : point.roof == roof;
  });
  if (!near_edge.empty()) {
    // The outermost points lie in the middle of the strip that they represent.
    std::sort(near_edge.begin(), near_edge.end(), [&](const auto& a, const auto& b) {
      return y(a) > y(b);
    });
    near_edge.resize(std::clamp<std::size_t>(
        std::lround(edge.length() / point_spacing_), 1, near_edge.size()));
    double offset = point_spacing_ / 2;
    for (const Eigen::Vector2d& point : near_edge)
      offset += y(point) / near_edge.size();
    edge.line.through += offset * edge.line.outward();
  }

  const Points2 wall =
      findBeside(scene_, edge, overhang * scene_.spacing, [&](Index i) {
        return is_on_wall_[i] != 0;
      });
  const auto spread = [&](int axis) {
    const auto of = [axis](const Eigen::Vector2d& point) { return point[axis]; };
    return quantile(wall, 0.8, of) - quantile(wall, 0.2, of);
  };
  // The points must spread along the line. Those of another wall, which meets this
  // one, spread across it.
  if (wall.size() >= min_wall_points &&
      spread(0) > std::max(3 * spread(1), scene_.spacing)) {
    edge.line.through += quantile(wall, 0.5, y) * edge.line.outward();
    edge.wall_cost *= scanned_wall_cost;
  }
}

} // namespace vsa_pcl::building
