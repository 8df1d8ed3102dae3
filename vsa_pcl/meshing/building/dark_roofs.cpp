// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/building/dark_roofs.h>

#include <map>

namespace vsa_pcl::building {
namespace {

/// A point of a wall, and the nearest of a roof.
struct Span {
  Eigen::Vector3d wall;
  Eigen::Vector3d edge;
};

/// For each roof, those of the points of walls that have no roof over them.
std::map<Index, std::vector<Span>>
findSpans(const Roofscape& scape)
{
  constexpr double least_spacings = 2.5;
  std::map<Index, std::vector<Span>> spans;
  if (scape.walls.empty())
    return spans;
  Vertices edges;
  Indices roofs;
  for (const Roofscape::Point& point : scape.points)
    if (point.kind == Roofscape::on_roof) {
      edges.push_back(point.at);
      roofs.push_back(point.roof);
    }
  const PlanTree tree(edges);
  std::vector<BoxTree::Hit> hits;
  for (const Wall& wall : scape.walls)
    for (const Index i : wall.points)
      if (tree.findNearest(scape.points[i].at.head<2>(), 1, hits);
          hits[0].first > std::pow(least_spacings * scape.spacing, 2))
        spans[roofs[hits[0].second]].push_back(
            {scape.points[i].at, edges[hits[0].second]});
  return spans;
}

/// A roof, with the rectangle that it covers: x runs away from its hinge, and y along
/// it.
struct Flap {
  Eigen::Vector3d hinge;
  Eigen::Matrix2d axes;
  Eigen::AlignedBox2d box;
  double descent = std::numeric_limits<double>::infinity();
  double wall_top = -std::numeric_limits<double>::infinity();
};

/// It mirrors the roof that was seen, as far as that leaves the walls under it.
Flap
hangFlap(const Roof& seen, const std::vector<Span>& spans)
{
  constexpr double uphill_cosine = 0.8;
  constexpr double level_gradient = 0.1;
  Flap flap{Eigen::Vector3d::Zero(), {}, {}};
  Eigen::Vector2d away = Eigen::Vector2d::Zero();
  for (const auto& [wall, edge] : spans) {
    flap.hinge += edge / spans.size();
    away += (wall - edge).head<2>();
  }
  away.normalize();
  if (const double gradient = seen.gradient().norm();
      gradient > level_gradient &&
      seen.gradient().dot(away) > uphill_cosine * gradient) {
    away = seen.gradient() / gradient;
    flap.descent = gradient;
  }
  flap.axes << away, Eigen::Vector2d(-away.y(), away.x());
  for (const auto& [wall, edge] : spans) {
    const Eigen::Vector2d place = flap.axes.transpose() * (wall - flap.hinge).head<2>();
    flap.box.extend(place).extend(Eigen::Vector2d(0, place.y()));
    flap.wall_top = std::max(flap.wall_top, wall.z());
    if (place.x() > 0)
      flap.descent =
          std::clamp((flap.hinge.z() - wall.z()) / place.x(), 0.0, flap.descent);
  }
  return flap;
}

} // namespace

std::vector<Roof>
guessDarkRoofs(Roofscape& scape, double ground)
{
  // Less may be a tree's, or a garden's wall.
  constexpr std::size_t fewest_points = 8;
  constexpr double least_width = 3; // In spacings
  constexpr double least_height = 0.4;
  constexpr double steepest = 3;
  std::vector<Roof> roofs;
  for (const auto& [seen, spans] : findSpans(scape)) {
    const Flap flap = hangFlap(scape.roofs[seen], spans);
    if (spans.size() < fewest_points ||
        flap.box.sizes().minCoeff() < least_width * scape.spacing ||
        flap.wall_top - ground < least_height * (flap.hinge.z() - ground) ||
        !(flap.descent < steepest))
      continue;
    const Eigen::Vector2d downhill = flap.descent * flap.axes.col(0);
    Roof& roof =
        roofs.emplace_back(Roof{{flap.hinge, downhill.homogeneous().normalized()}});
    const Eigen::Array2i counts =
        (flap.box.sizes().array() / scape.spacing).ceil().cast<int>();
    for (int x = 0; x < counts.x(); ++x)
      for (int y = 0; y < counts.y(); ++y) {
        const Eigen::Array2d shares =
            Eigen::Array2d(x + 0.5, y + 0.5) / counts.cast<double>();
        const Eigen::Vector2d place =
            flap.hinge.head<2>() +
            flap.axes *
                (flap.box.min() + flap.box.sizes().cwiseProduct(shares.matrix()));
        roof.points.push_back(scape.points.size());
        scape.points.push_back({{place.x(), place.y(), roof.heightAt(place)}});
      }
  }
  return roofs;
}

} // namespace vsa_pcl::building
