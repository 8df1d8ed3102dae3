// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/dominant_direction.h>

namespace vsa_pcl {
namespace {

constexpr double max_sine = 0.2;
/// Edges with uniformly random directions have a support of about 0.17.
constexpr double min_support = 0.33;
/// This many of the largest patches offer their direction to the others, and its
/// support gets this weight.
constexpr std::size_t max_references = 6;
constexpr double reference_weight = 1.5;

Points2
edgesAsVectors(const std::vector<Outline>& outlines)
{
  constexpr double crease_weight = 2; // A crease's direction is exact
  Points2 edges;
  for (const Outline& outline : outlines)
    for (std::size_t s = 0; s < outline.size(); ++s)
      edges.emplace_back((endOf(outline, s) - outline[s].start) *
                         (outline[s].neighbour == no_index ? 1 : crease_weight));
  return edges;
}

class DirectionEstimator {
public:
  explicit DirectionEstimator(Points2 edges) : edges_(std::move(edges))
  {
    for (const Eigen::Vector2d& edge : edges_)
      total_length_ += edge.norm();
    std::stable_sort(edges_.begin(), edges_.end(), [](const auto& a, const auto& b) {
      return a.squaredNorm() > b.squaredNorm();
    });
  }

  /// Returns roughly the fraction of the length that is parallel or orthogonal to
  /// a direction.
  double
  supportOf(const Eigen::Vector2d& direction) const
  {
    double length = 0;
    for (const Eigen::Vector2d& edge : edges_) {
      const double lateral =
          cross(alongDominantDirection(direction, edge), edge) / max_sine;
      if (edge.squaredNorm() > lateral * lateral)
        length += (edge.squaredNorm() - lateral * lateral) / edge.norm();
    }
    return length / total_length_;
  }

  /// Returns, for each of the longest edges, the mean direction of the edges that agree
  /// with it.
  Points2
  candidates() const
  {
    constexpr std::size_t max_candidates = 8;
    Points2 directions;
    for (std::size_t s = 0; s < std::min(max_candidates, edges_.size()); ++s)
      directions.push_back(meanAbout(edges_[s].normalized()));
    return directions;
  }

private:
  Eigen::Vector2d
  meanAbout(const Eigen::Vector2d& direction) const
  {
    // The components along the direction and across it.
    Eigen::Vector2d sum = Eigen::Vector2d::Zero();
    for (const Eigen::Vector2d& edge : edges_) {
      const Eigen::Vector2d axis = alongDominantDirection(direction, edge);
      if (std::abs(cross(axis, edge)) < max_sine / 2 * edge.norm())
        sum += edge.squaredNorm() * Eigen::Vector2d(axis.dot(edge), cross(axis, edge));
    }
    return Eigen::Rotation2Dd(std::atan2(sum.y(), sum.x())) * direction;
  }

  Points2 edges_;
  double total_length_ = 0;
};

} // namespace

Points2
findDominantDirections(const std::vector<std::vector<Outline>>& outlines,
                       const Scene& scene)
{
  Indices order = allIndices(outlines.size());
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) {
    return scene.patches[a].coverage.area > scene.patches[b].coverage.area;
  });
  Points2 directions(outlines.size(), Eigen::Vector2d::Zero());
  std::vector<Eigen::Matrix3d> references; // Three orthogonal axes for each
  for (const Index p : order) {
    const PlaneBasis& basis = scene.patches[p].basis;
    const DirectionEstimator estimator(edgesAsVectors(outlines[p]));
    double best = min_support;
    const auto offer = [&](const Eigen::Vector2d& direction, double weight) {
      if (const double support = weight * estimator.supportOf(direction);
          support > best) {
        best = support;
        directions[p] = direction;
      }
    };
    for (const Eigen::Matrix3d& axes : references) {
      Eigen::Index in_plane = 0;
      if ((basis.normal.transpose() * axes).cwiseAbs().minCoeff(&in_plane) <
          max_sine / 2)
        offer(basis.flatten(basis.centre + axes.col(in_plane)).normalized(),
              reference_weight);
    }
    for (const Eigen::Vector2d& direction : estimator.candidates())
      offer(direction, 1);
    if (!directions[p].isZero(0) && references.size() < max_references) {
      const Eigen::Vector3d along = basis.lift(directions[p]) - basis.centre;
      references.emplace_back() << along, basis.normal.cross(along), basis.normal;
    }
  }
  return directions;
}

Eigen::Vector2d
findDominantDirection(Points2 edges)
{
  const DirectionEstimator estimator(std::move(edges));
  const Points2 directions = estimator.candidates();
  return *std::max_element(
      directions.begin(), directions.end(), [&](const auto& a, const auto& b) {
        return estimator.supportOf(a) < estimator.supportOf(b);
      });
}

Eigen::Vector2d
alongDominantDirection(const Eigen::Vector2d& dominant_direction,
                       const Eigen::Vector2d& direction)
{
  const Eigen::Vector2d axis =
      std::abs(dominant_direction.dot(direction)) >
              std::abs(cross(dominant_direction, direction))
          ? dominant_direction
          : Eigen::Vector2d(-dominant_direction.y(), dominant_direction.x());
  return axis.dot(direction) < 0 ? -axis : axis;
}

} // namespace vsa_pcl
