// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/meshing/paper/optimization.h>

#include <Eigen/Geometry>
#include <Eigen/SparseCholesky>

// An augmented Lagrangian method: the penalty on the constraints grows step by step,
// and each value gets a few Gauss-Newton steps. Normals move in their tangent planes
// and keep unit length.

namespace vsa_pcl {
namespace {

/// A plane resists tilting this many times more than its corners pull on it, so it
/// tilts by well under a degree unless the constraints demand more.
constexpr double default_stiffness = 1000;
constexpr double first_penalty = 1e2;
constexpr double last_penalty = 1e11;
constexpr double penalty_growth = 5;
constexpr int steps_per_penalty = 8;
constexpr int max_halvings = 20;
/// A vertex that is within this many units of its planes counts as on them.
constexpr double precision = 1e-11;

using Tangents = Eigen::Matrix<double, 3, 2>;

Tangents
tangentsOf(const Eigen::Vector3d& normal)
{
  const Eigen::Vector3d first = normal.unitOrthogonal();
  return (Tangents() << first, normal.cross(first)).finished();
}

struct State {
  std::vector<Eigen::Vector3d> vertices;
  std::vector<Eigen::Vector3d> normals;
};

/// The constraint that a vertex lies on a plane, with its Lagrange multiplier.
struct Incidence {
  Index vertex;
  Index plane;
  double multiplier = 0;
};

class Problem {
public:
  std::vector<Plane> planes;
  std::vector<double> weights;
  std::vector<Incidence> incidences;
  State state;
  /// The weight that anchors each vertex at its initial position.
  double anchor_weight = 0;

  void
  solve()
  {
    starts_ = state.vertices;
    for (penalty_ = first_penalty; penalty_ < last_penalty;
         penalty_ *= penalty_growth) {
      for (int i = 0; i < steps_per_penalty && descend(); ++i) {
      }
      double worst = 0;
      for (Incidence& incidence : incidences) {
        const double height = heightOf(state, incidence);
        incidence.multiplier += penalty_ * height;
        worst = std::max(worst, std::abs(height));
      }
      if (worst < precision)
        return;
    }
  }

private:
  double
  heightOf(const State& at, const Incidence& incidence) const
  {
    return at.normals[incidence.plane].dot(at.vertices[incidence.vertex] -
                                           planes[incidence.plane].centre);
  }

  Eigen::Index
  unknownCount() const
  {
    return 3 * state.vertices.size() + 2 * planes.size();
  }

  Eigen::Index
  columnOfPlane(std::size_t plane) const
  {
    return 3 * state.vertices.size() + 2 * plane;
  }

  /// Returns the residuals, whose squares add up to F plus the penalty terms: four for
  /// each incidence, and three for each plane and each vertex.
  Eigen::VectorXd
  residuals(const State& at) const
  {
    Eigen::VectorXd values(4 * incidences.size() +
                           3 * (planes.size() + starts_.size()));
    Eigen::Index row = 0;
    for (const Incidence& incidence : incidences) {
      values.segment<3>(row) =
          at.vertices[incidence.vertex] - planes[incidence.plane].centre;
      values[row + 3] = std::sqrt(penalty_) *
                        (heightOf(at, incidence) + incidence.multiplier / penalty_);
      row += 4;
    }
    for (std::size_t i = 0; i < planes.size(); ++i, row += 3)
      values.segment<3>(row) =
          std::sqrt(weights[i]) * (at.normals[i] - planes[i].normal);
    for (std::size_t j = 0; j < starts_.size(); ++j, row += 3)
      values.segment<3>(row) = std::sqrt(anchor_weight) * (at.vertices[j] - starts_[j]);
    return values;
  }

  Eigen::SparseMatrix<double>
  jacobian() const
  {
    std::vector<Eigen::Triplet<double>> triplets;
    const auto put = [&](Eigen::Index row, Eigen::Index column, const auto& block) {
      for (Eigen::Index r = 0; r < block.rows(); ++r)
        for (Eigen::Index c = 0; c < block.cols(); ++c)
          triplets.emplace_back(row + r, column + c, block(r, c));
    };
    Eigen::Index row = 0;
    for (const auto& [vertex, plane, multiplier] : incidences) {
      const Eigen::Vector3d& normal = state.normals[plane];
      const Eigen::Vector3d arm = state.vertices[vertex] - planes[plane].centre;
      put(row, 3 * vertex, Eigen::Matrix3d::Identity());
      put(row + 3, 3 * vertex, std::sqrt(penalty_) * normal.transpose());
      put(row + 3,
          columnOfPlane(plane),
          (std::sqrt(penalty_) * arm.transpose() * tangentsOf(normal)).eval());
      row += 4;
    }
    for (std::size_t i = 0; i < planes.size(); ++i, row += 3)
      put(row,
          columnOfPlane(i),
          (std::sqrt(weights[i]) * tangentsOf(state.normals[i])).eval());
    for (std::size_t j = 0; j < starts_.size(); ++j, row += 3)
      put(row, 3 * j, std::sqrt(anchor_weight) * Eigen::Matrix3d::Identity());
    Eigen::SparseMatrix<double> matrix(row, unknownCount());
    matrix.setFromTriplets(triplets.begin(), triplets.end());
    return matrix;
  }

  State
  moved(const Eigen::VectorXd& step) const
  {
    State next = state;
    for (std::size_t j = 0; j < next.vertices.size(); ++j)
      next.vertices[j] += step.segment<3>(3 * j);
    for (std::size_t i = 0; i < planes.size(); ++i) {
      next.normals[i] +=
          tangentsOf(state.normals[i]) * step.segment<2>(columnOfPlane(i));
      next.normals[i].normalize();
    }
    return next;
  }

  /// Takes one Gauss-Newton step with a backtracking line search. Returns false if no
  /// step lowers the cost, or if the step is negligible.
  bool
  descend()
  {
    checkCancelled();
    const Eigen::VectorXd before = residuals(state);
    const Eigen::SparseMatrix<double> derivatives = jacobian();
    const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> solver(
        derivatives.transpose() * derivatives);
    if (solver.info() != Eigen::Success)
      return false;
    Eigen::VectorXd step = solver.solve(-(derivatives.transpose() * before));
    for (int i = 0; i < max_halvings; ++i, step /= 2) {
      State next = moved(step);
      const Eigen::VectorXd after = residuals(next);
      if ((after - before).dot(after + before) < 0) {
        state = std::move(next);
        return step.lpNorm<Eigen::Infinity>() > precision;
      }
    }
    return false;
  }

  double penalty_ = first_penalty;
  std::vector<Eigen::Vector3d> starts_;
};

} // namespace

void
optimizeCorners(std::vector<Corner>& corners,
                std::vector<Plane>& proxies,
                double unit,
                double normal_weight)
{
  if (corners.empty())
    return;
  Problem problem;
  problem.anchor_weight = normal_weight == 0 ? default_stiffness : 0;
  Indices plane_of(proxies.size(), no_index);
  for (Index j = 0; j < corners.size(); ++j) {
    problem.state.vertices.emplace_back(corners[j].vertex / unit);
    for (const Label region : corners[j].regions) {
      const Plane& proxy = proxies[region];
      if (plane_of[region] == no_index) {
        plane_of[region] = static_cast<Index>(problem.planes.size());
        problem.planes.push_back({proxy.centre / unit, proxy.normal});
        problem.state.normals.push_back(proxy.normal);
        problem.weights.push_back(std::max(normal_weight, precision));
      }
      problem.incidences.push_back({j, plane_of[region]});
      if (normal_weight == 0)
        problem.weights[plane_of[region]] +=
            default_stiffness *
            ((corners[j].place - proxy.centre) / unit).squaredNorm();
    }
  }

  problem.solve();
  for (Index j = 0; j < corners.size(); ++j)
    corners[j].vertex = problem.state.vertices[j] * unit;
  for (std::size_t region = 0; region < proxies.size(); ++region)
    if (plane_of[region] != no_index)
      proxies[region].normal = problem.state.normals[plane_of[region]];
}

} // namespace vsa_pcl
