// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/building/missing_roofs.h>

#include <map>

namespace vsa_pcl::building {
namespace {

/// A point of a wall, and the nearest point of a roof.
struct Span {
  Eigen::Vector3d wall;
  Eigen::Vector3d edge;
};

/// Returns the spans of the wall points that have no roof above them, grouped by the
/// nearest roof.
std::map<Index, std::vector<Span>>
findSpans(const RoofScene& scene)
{
  constexpr double min_spacings = 2.5;
  std::map<Index, std::vector<Span>> spans;
  if (scene.walls.empty())
    return spans;
  Vertices edges;
  Indices roofs;
  for (const RoofScene::Point& point : scene.points)
    if (point.kind == RoofScene::on_roof) {
      edges.push_back(point.at);
      roofs.push_back(point.roof);
    }
  const PlanTree tree(edges);
  std::vector<BoxTree::Hit> hits;
  for (const Wall& wall : scene.walls)
    for (const Index i : wall.points)
      if (tree.findNearest(scene.points[i].at.head<2>(), 1, hits);
          hits[0].first > std::pow(min_spacings * scene.spacing, 2))
        spans[roofs[hits[0].second]].push_back(
            {scene.points[i].at, edges[hits[0].second]});
  return spans;
}

/// An inferred roof, with the rectangle that it covers. It joins a scanned roof at its
/// hinge: x runs away from the hinge, and y along it.
struct MissingRoof {
  Eigen::Vector3d hinge;
  Eigen::Matrix2d axes;
  Eigen::AlignedBox2d box;
  double descent = std::numeric_limits<double>::infinity();
  double wall_top = -std::numeric_limits<double>::infinity();
};

/// The missing roof mirrors the slope of the scanned one, but is flatter if the walls
/// would otherwise pass through it.
MissingRoof
fitMissingRoof(const Roof& seen, const std::vector<Span>& spans)
{
  constexpr double uphill_cosine = 0.8;
  constexpr double min_gradient = 0.1;
  MissingRoof missing{Eigen::Vector3d::Zero(), {}, {}};
  Eigen::Vector2d away = Eigen::Vector2d::Zero();
  for (const auto& [wall, edge] : spans) {
    missing.hinge += edge / spans.size();
    away += (wall - edge).head<2>();
  }
  away.normalize();
  if (const double gradient = seen.gradient().norm();
      gradient > min_gradient && seen.gradient().dot(away) > uphill_cosine * gradient) {
    away = seen.gradient() / gradient;
    missing.descent = gradient;
  }
  missing.axes << away, Eigen::Vector2d(-away.y(), away.x());
  for (const auto& [wall, edge] : spans) {
    const Eigen::Vector2d place =
        missing.axes.transpose() * (wall - missing.hinge).head<2>();
    missing.box.extend(place).extend(Eigen::Vector2d(0, place.y()));
    missing.wall_top = std::max(missing.wall_top, wall.z());
    if (place.x() > 0)
      missing.descent =
          std::clamp((missing.hinge.z() - wall.z()) / place.x(), 0.0, missing.descent);
  }
  return missing;
}

} // namespace

std::vector<Roof>
inferMissingRoofs(RoofScene& scene, double ground)
{
  // Fewer points, or a narrower or lower wall, may be a tree or a garden wall.
  constexpr std::size_t min_points = 8;
  constexpr double min_width = 3; // In spacings
  constexpr double min_height = 0.4;
  constexpr double max_descent = 3;
  std::vector<Roof> roofs;
  for (const auto& [seen, spans] : findSpans(scene)) {
    const MissingRoof missing = fitMissingRoof(scene.roofs[seen], spans);
    if (spans.size() < min_points ||
        missing.box.sizes().minCoeff() < min_width * scene.spacing ||
        missing.wall_top - ground < min_height * (missing.hinge.z() - ground) ||
        !(missing.descent < max_descent))
      continue;
    const Eigen::Vector2d downhill = missing.descent * missing.axes.col(0);
    Roof& roof =
        roofs.emplace_back(Roof{{missing.hinge, downhill.homogeneous().normalized()}});
    const Eigen::Array2i counts =
        (missing.box.sizes().array() / scene.spacing).ceil().cast<int>();
    for (int x = 0; x < counts.x(); ++x)
      for (int y = 0; y < counts.y(); ++y) {
        const Eigen::Array2d fractions =
            Eigen::Array2d(x + 0.5, y + 0.5) / counts.cast<double>();
        const Eigen::Vector2d place =
            missing.hinge.head<2>() +
            missing.axes * (missing.box.min() +
                            missing.box.sizes().cwiseProduct(fractions.matrix()));
        roof.points.push_back(scene.points.size());
        scene.points.push_back({{place.x(), place.y(), roof.heightAt(place)}});
      }
  }
  return roofs;
}

} // namespace vsa_pcl::building
