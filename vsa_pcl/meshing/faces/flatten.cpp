// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/faces/flatten.h>

#include <Eigen/SparseCholesky>

#include <map>
#include <optional>
#include <set>

namespace vsa_pcl {
namespace {

constexpr double precision = 1e-11;
constexpr int most_steps = 12;
/// What it costs to move a vertex, and a plane at a vertex, beside being off a plane.
/// The planes lie on the data, while a vertex between near-parallel planes is hardly
/// fixed.
constexpr double vertex_cost = 1e-10;
constexpr double plane_cost = 1e-8;

using Solver = Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>;

struct Incidence {
  Index vertex;
  Index plane;
};

/// A Gauss-Newton step: three moves for each vertex, then a shift and two tilts for
/// each plane. The solver is that of the step before, whose pattern is the same.
Eigen::VectorXd
findStep(const Vertices& vertices,
         const std::vector<Frame>& planes,
         const std::vector<Incidence>& incidences,
         std::optional<Solver>& solver)
{
  const std::size_t size = 3 * (vertices.size() + planes.size());
  std::vector<Eigen::Triplet<double>> entries;
  Eigen::VectorXd right = Eigen::VectorXd::Zero(size);
  entries.reserve(size);
  for (std::size_t i = 0; i < size; ++i)
    entries.emplace_back(
        i, i, i < 3 * vertices.size() ? vertex_cost : 1e-4 * vertex_cost);
  for (const auto& [vertex, plane] : incidences) {
    Eigen::Matrix<double, 6, 1> slopes;
    slopes << planes[plane].normal, 1, planes[plane].flatten(vertices[vertex]);
    const auto column = [&, v = vertex, p = plane](int k) {
      return k < 3 ? 3 * v + k : 3 * (vertices.size() + p) + k - 3;
    };
    for (int a = 0; a < 6; ++a) {
      right[column(a)] -= slopes[a] * planes[plane].height(vertices[vertex]);
      for (int b = 0; b <= a; ++b)
        entries.emplace_back(
            column(a), column(b), slopes[a] * slopes[b] * (b < 3 ? 1 : 1 + plane_cost));
    }
  }
  Eigen::SparseMatrix<double> matrix(size, size);
  matrix.setFromTriplets(entries.begin(), entries.end());
  if (!solver)
    solver.emplace().analyzePattern(matrix);
  solver->factorize(matrix);
  if (solver->info() != Eigen::Success)
    return Eigen::VectorXd::Zero(size);
  return solver->solve(right);
}

} // namespace

Eigen::Vector3d
findMeeting(const std::vector<Frame>& planes, const Eigen::Vector3d& start)
{
  // Planes that are a degree apart have about as much say as the start.
  constexpr double hold = 1e-4;
  Eigen::Matrix3d matrix = hold * Eigen::Matrix3d::Identity();
  Eigen::Vector3d right = Eigen::Vector3d::Zero();
  for (const Frame& plane : planes) {
    matrix += plane.normal * plane.normal.transpose();
    right -= plane.normal * plane.height(start);
  }
  return start + matrix.inverse() * right;
}

Indices
flatten(Vertices& vertices, std::vector<Boundary>& boundaries)
{
  std::map<Index, Index> numbers;
  std::vector<Frame> planes;
  std::set<std::pair<Index, Index>> seen;
  std::vector<Incidence> incidences;
  for (const Boundary& boundary : boundaries)
    for (const auto& [vertex, unused] : boundary.edges) {
      if (numbers.emplace(boundary.plane, planes.size()).second)
        planes.emplace_back(boundary.frame.project(vertices[vertex]),
                            boundary.frame.normal);
      if (seen.emplace(vertex, boundary.plane).second)
        incidences.push_back({vertex, numbers[boundary.plane]});
    }

  Indices off;
  std::optional<Solver> solver;
  for (int steps = 0;; ++steps) {
    off.clear();
    for (const auto& [vertex, plane] : incidences)
      if (!(std::abs(planes[plane].height(vertices[vertex])) <= precision))
        off.push_back(vertex);
    if (off.empty() || steps == most_steps)
      break;
    const Eigen::VectorXd step = findStep(vertices, planes, incidences, solver);
    for (std::size_t v = 0; v < vertices.size(); ++v)
      vertices[v] += step.segment<3>(3 * v);
    for (std::size_t p = 0; p < planes.size(); ++p) {
      const Eigen::Vector3d move = step.segment<3>(3 * (vertices.size() + p));
      const Frame& old = planes[p];
      planes[p] = Frame(old.centre - move[0] * old.normal,
                        (old.normal + move[1] * old.u + move[2] * old.v).normalized());
    }
  }
  for (Boundary& boundary : boundaries)
    if (!boundary.edges.empty()) {
      const Frame& plane = planes[numbers[boundary.plane]];
      boundary.frame = {plane.centre,
                        plane.normal.dot(boundary.frame.normal) < 0 ? -plane.normal
                                                                    : plane.normal};
    }
  return off;
}

} // namespace vsa_pcl
