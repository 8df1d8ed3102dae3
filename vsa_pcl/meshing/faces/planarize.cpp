// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/meshing/faces/planarize.h>

#include <Eigen/SparseCholesky>

#include <optional>

namespace vsa_pcl {
namespace {

constexpr double precision = 1e-11;
constexpr int max_steps = 12;
/// The costs of moving a vertex, and of moving a plane at a vertex, relative to that of
/// a residual. Planes cost more because they are fitted to the data, whereas a vertex
/// between near-parallel planes is ill-conditioned.
constexpr double vertex_cost = 1e-10;
constexpr double plane_cost = 1e-8;

class Planarizer {
public:
  Planarizer(Vertices& vertices, const std::vector<Boundary>& boundaries)
  : vertices_(vertices)
  , planes_of_(vertices.size())
  , columns_(vertices.size(), no_index)
  {
    for (const Boundary& boundary : boundaries)
      for (const auto& [vertex, unused] : boundary.edges) {
        planes_.resize(std::max<std::size_t>(planes_.size(), boundary.plane + 1));
        MovingPlane& plane = planes_[boundary.plane];
        if (!plane.is_pinned && plane.metric.isZero(0))
          plane = {{boundary.basis.project(vertices[vertex]), boundary.basis.normal},
                   boundary.has_fixed_normal,
                   boundary.is_pinned};
        if (Indices& own = planes_of_[vertex];
            std::count(own.begin(), own.end(), boundary.plane) == 0) {
          own.push_back(boundary.plane);
          const Eigen::Vector3d jacobian = plane.jacobianAt(vertices[vertex]);
          plane.metric += jacobian * jacobian.transpose();
        }
      }
    // The unknowns are only the vertices that can't simply follow their planes, and the
    // planes of those vertices.
    for (Index vertex = 0; vertex < vertices.size(); ++vertex)
      if (!isFree(vertex)) {
        constrained_.push_back(vertex);
        columns_[vertex] = std::exchange(size_, size_ + 3);
        for (const Index plane : planes_of_[vertex])
          if (planes_[plane].column == no_index)
            planes_[plane].column = std::exchange(size_, size_ + 3);
      }
  }

  /// Returns the vertices that could not be placed.
  Indices
  run(double max_shift)
  {
    Indices unplaced;
    for (int steps = 0;; ++steps) {
      unplaced.clear();
      std::copy_if(constrained_.begin(),
                   constrained_.end(),
                   std::back_inserter(unplaced),
                   [&](Index v) {
                     return !(residualsOf(v).cwiseAbs().maxCoeff() <= precision);
                   });
      if (unplaced.empty() || steps == max_steps)
        break;
      checkCancelled();
      applyStep(findStep());
    }
    for (Index vertex = 0; vertex < vertices_.size(); ++vertex)
      if (columns_[vertex] == no_index) {
        const Eigen::Matrix3d normals = normalsOf(vertex);
        vertices_[vertex] -=
            normals * (gramOf(vertex).inverse() * residualsOf(vertex).head<3>());
      }
      else if (std::any_of(
                   planes_of_[vertex].begin(), planes_of_[vertex].end(), [&](Index p) {
                     return planes_[p].has_fixed_normal &&
                            std::abs(planes_[p].shift) > max_shift;
                   }))
        unplaced.push_back(vertex);
    return unplaced;
  }

  const PlaneBasis&
  operator[](Index plane) const
  {
    return planes_[plane].basis;
  }

private:
  struct MovingPlane {
    /// Returns the derivatives of a point's signed distance with respect to the plane's
    /// shift and its two tilts.
    Eigen::Vector3d
    jacobianAt(const Eigen::Vector3d& point) const
    {
      if (is_pinned)
        return Eigen::Vector3d::Zero();
      const Eigen::Vector2d arm = (has_fixed_normal ? 0 : 1) * basis.flatten(point);
      return {1, arm.x(), arm.y()};
    }

    PlaneBasis basis;
    bool has_fixed_normal = false;
    bool is_pinned = false;
    /// The sum of the outer products of the Jacobians at its vertices.
    Eigen::Matrix3d metric = Eigen::Matrix3d::Zero();
    Index column = no_index;
    double shift = 0;
  };

  /// Returns the normals of a vertex's first three planes as columns, padded
  /// with zeros.
  Eigen::Matrix3d
  normalsOf(Index vertex) const
  {
    Eigen::Matrix3d normals = Eigen::Matrix3d::Zero();
    for (std::size_t k = 0; k < std::min<std::size_t>(planes_of_[vertex].size(), 3);
         ++k)
      normals.col(k) = planes_[planes_of_[vertex][k]].basis.normal;
    return normals;
  }

  Eigen::Matrix3d
  gramOf(Index vertex) const
  {
    const Eigen::Matrix3d normals = normalsOf(vertex);
    Eigen::Matrix3d gram = normals.transpose() * normals;
    gram.diagonal().setOnes();
    return gram;
  }

  /// Returns the signed distances of a vertex from its planes, padded to three
  /// with zeros.
  Eigen::VectorXd
  residualsOf(Index vertex) const
  {
    const Indices& own = planes_of_[vertex];
    Eigen::VectorXd residuals =
        Eigen::VectorXd::Zero(std::max<std::size_t>(own.size(), 3));
    for (std::size_t k = 0; k < own.size(); ++k)
      residuals[k] = planes_[own[k]].basis.signedDistance(vertices_[vertex]);
    return residuals;
  }

  /// Whether the vertex can simply follow its planes: there are at most three, and
  /// their intersection is well-conditioned.
  bool
  isFree(Index vertex) const
  {
    constexpr double max_amplification = 60;
    if (planes_of_[vertex].size() > 3)
      return false;
    const Eigen::Matrix3d gram = gramOf(vertex);
    return gram.determinant() > precision &&
           gram.inverse().trace() < max_amplification * max_amplification;
  }

  /// Returns a Gauss-Newton step: three coordinates for each vertex, and a shift and
  /// two tilts for each plane.
  Eigen::VectorXd
  findStep()
  {
    std::vector<Eigen::Triplet<double>> triplets;
    const auto add = [&](Index row, Index column, const Eigen::Matrix3d& block) {
      for (int a = 0; a < 3; ++a)
        for (int b = 0; b < 3; ++b)
          triplets.emplace_back(row + a, column + b, block(a, b));
    };
    const Eigen::Matrix3d damping = vertex_cost * Eigen::Matrix3d::Identity();
    for (const MovingPlane& plane : planes_)
      if (plane.column != no_index)
        add(plane.column, plane.column, plane_cost * plane.metric + 1e-4 * damping);
    Eigen::VectorXd right = Eigen::VectorXd::Zero(size_);
    for (const Index vertex : constrained_) {
      const Index column = columns_[vertex];
      add(column, column, damping);
      for (const Index number : planes_of_[vertex]) {
        const MovingPlane& plane = planes_[number];
        const Eigen::Vector3d& normal = plane.basis.normal;
        const Eigen::Vector3d jacobian = plane.jacobianAt(vertices_[vertex]);
        const double height = plane.basis.signedDistance(vertices_[vertex]);
        right.segment<3>(column) -= height * normal;
        right.segment<3>(plane.column) -= height * jacobian;
        add(column, column, normal * normal.transpose());
        add(plane.column, plane.column, jacobian * jacobian.transpose());
        add(column, plane.column, normal * jacobian.transpose());
        add(plane.column, column, jacobian * normal.transpose());
      }
    }
    Eigen::SparseMatrix<double> matrix(size_, size_);
    matrix.setFromTriplets(triplets.begin(), triplets.end());
    if (!solver_)
      solver_.emplace().analyzePattern(matrix);
    solver_->factorize(matrix);
    if (solver_->info() != Eigen::Success)
      return Eigen::VectorXd::Zero(size_);
    return solver_->solve(right);
  }

  void
  applyStep(const Eigen::VectorXd& step)
  {
    for (const Index vertex : constrained_)
      vertices_[vertex] += step.segment<3>(columns_[vertex]);
    for (MovingPlane& plane : planes_)
      if (plane.column != no_index) {
        const Eigen::Vector3d move = step.segment<3>(plane.column);
        const PlaneBasis old = plane.basis;
        plane.shift += move[0];
        plane.basis = {old.centre - move[0] * old.normal,
                       (old.normal + move[1] * old.u + move[2] * old.v).normalized()};
      }
  }

  Vertices& vertices_;
  std::vector<MovingPlane> planes_;
  std::vector<Indices> planes_of_; ///< For each vertex, its planes
  Indices columns_;                ///< For each constrained vertex, its first unknown
  Indices constrained_;
  Index size_ = 0;
  /// It is kept because all steps have the same sparsity pattern.
  std::optional<Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>> solver_;
};

} // namespace

Eigen::Vector3d
findLeastSquaresPoint(const std::vector<PlaneBasis>& planes,
                      const Eigen::Vector3d& start)
{
  // With this damping, planes that are a degree apart have about as much weight
  // as `start`.
  constexpr double damping = 1e-4;
  Eigen::Matrix3d matrix = damping * Eigen::Matrix3d::Identity();
  Eigen::Vector3d right = Eigen::Vector3d::Zero();
  for (const PlaneBasis& plane : planes) {
    matrix += plane.normal * plane.normal.transpose();
    right -= plane.normal * plane.signedDistance(start);
  }
  return start + matrix.inverse() * right;
}

Indices
planarize(Vertices& vertices, std::vector<Boundary>& boundaries, double max_shift)
{
  Planarizer planes(vertices, boundaries);
  Indices unplaced = planes.run(max_shift);
  for (Boundary& boundary : boundaries)
    if (!boundary.edges.empty()) {
      const PlaneBasis& plane = planes[boundary.plane];
      boundary.basis = {plane.centre,
                        plane.normal.dot(boundary.basis.normal) < 0 ? -plane.normal
                                                                    : plane.normal};
    }
  return unplaced;
}

} // namespace vsa_pcl
