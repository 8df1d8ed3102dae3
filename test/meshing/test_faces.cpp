// SPDX-License-Identifier: BSD-3-Clause
#include <test/meshing/helpers.h>
#include <vsa_pcl/geometry/delaunay.h>
#include <vsa_pcl/geometry/rectangle.h>
#include <vsa_pcl/geometry/triangle_tree.h>
#include <vsa_pcl/meshing/faces/face_prism.h>
#include <vsa_pcl/meshing/faces/planarize.h>
#include <vsa_pcl/meshing/faces/polygons.h>
#include <vsa_pcl/meshing/solid/exact_planes.h>

namespace vsa_pcl::test {
namespace {

class Faces : public ::testing::TestWithParam<int> {
protected:
  double
  uniform()
  {
    return std::uniform_real_distribution<>(-1, 1)(random);
  }

  Eigen::Vector3d
  point()
  {
    return {uniform(), uniform(), uniform()};
  }

  std::mt19937 random{static_cast<unsigned>(GetParam())};
};

INSTANTIATE_TEST_SUITE_P(Seeds, Faces, ::testing::Range(0, 4));

TEST_P(Faces, DelaunayCirclesAreEmpty)
{
  // On a coarse grid, many points are duplicates, collinear or cocircular.
  Points2 points;
  for (int i = 0; i < 150; ++i)
    points.emplace_back(random() % 17, random() % 17);
  const Delaunay mesh(points);
  std::set<std::pair<double, double>> corners;
  for (Index t = 0; t < mesh.halfEdgeCount() / 3; ++t) {
    if (mesh.isOuter(t))
      continue;
    const Eigen::Vector2d a = points[mesh.from(3 * t)];
    Eigen::Matrix2d sides;
    sides << (points[mesh.from(3 * t + 1)] - a).transpose(),
        (points[mesh.from(3 * t + 2)] - a).transpose();
    ASSERT_GT(sides.determinant(), 0);
    const Eigen::Vector2d radius = sides.inverse() * sides.rowwise().squaredNorm() / 2;
    for (const Eigen::Vector2d& other : points)
      ASSERT_GT((other - a - radius).norm(), radius.norm() - 1e-5);
    for (Index side = 3 * t; side < 3 * t + 3; ++side)
      corners.emplace(points[mesh.from(side)].x(), points[mesh.from(side)].y());
  }
  for (const Eigen::Vector2d& other : points)
    EXPECT_EQ(corners.count({other.x(), other.y()}), 1U);
}

// Otherwise three vertices on a straight border may make a triangle with no area.
TEST_P(Faces, EdgesAroundAConstraintAreLocallyDelaunay)
{
  for (int trial = 0; trial < 100; ++trial) {
    Points2 points{{-1, 0}, {1, 0}};
    for (int i = 0; i < 40; ++i)
      points.emplace_back(point().head<2>());
    Delaunay mesh(points);
    ASSERT_TRUE(mesh.constrain(0, 1));
    const auto angleOpposite = [&](Index edge) {
      const Eigen::Vector2d& apex = points[mesh.to(Delaunay::next(edge))];
      const Eigen::Vector2d a = points[mesh.from(edge)] - apex;
      const Eigen::Vector2d b = points[mesh.to(edge)] - apex;
      return std::atan2(cross(a, b), a.dot(b));
    };
    for (Index edge = 0; edge < mesh.halfEdgeCount(); ++edge)
      if (!mesh.isOuter(edge / 3) && !mesh.isOuter(mesh.twin(edge) / 3) &&
          mesh.from(edge) + mesh.to(edge) > 1) {
        ASSERT_LT(angleOpposite(edge) + angleOpposite(mesh.twin(edge)),
                  EIGEN_PI + 1e-5);
      }
  }
}

TEST_P(Faces, AFaceWithARowOfHolesBecomesTwoPolygons)
{
  Vertices vertices;
  Boundary boundary;
  const auto add_ring = [&](const Polygon& corners) {
    Indices ring;
    for (const Eigen::Vector3d& corner : corners) {
      ring.push_back(vertices.size());
      vertices.emplace_back(corner + 0.1 * Eigen::Vector3d(uniform(), uniform(), 0));
    }
    for (const auto& edge : edgesOf(ring))
      boundary.edges.push_back(edge);
    return areaVector(vertices, ring).z();
  };
  const int holes = 1 + GetParam();
  double area = add_ring(rectangle({0, 0, 0}, {2.0 * holes + 1, 0, 0}, {0, 3, 0}));
  for (int hole = 0; hole < holes; ++hole)
    area += add_ring(rectangle({2.0 * hole + 1, 1, 0}, {0, 1, 0}, {1, 0, 0}));

  Indices defects;
  const auto faces = fillBoundary(vertices, boundary, defects);
  ASSERT_EQ(faces.size(), 1U);
  EXPECT_EQ(faces[0].rings.size(), holes + 1U);
  for (const bool as_triangles : {false, true}) {
    const Mesh mesh = toMesh(vertices, faces, as_triangles);
    EXPECT_TRUE(satisfies(mesh, Guarantee::surface));
    EXPECT_EQ(mesh.polygons.size(), as_triangles ? 6U * holes + 2 : 2U);
    double sum = 0;
    for (const Indices& polygon : mesh.polygons)
      sum += areaVector(vertices, polygon).norm();
    EXPECT_NEAR(sum, area, 1e-9);
  }

  vertices[4].x() = -1;
  EXPECT_TRUE(fillBoundary(vertices, boundary, defects).empty());
  EXPECT_FALSE(defects.empty());
}

TEST_P(Faces, IntersectionsAndDistancesAreThoseOfBruteForce)
{
  Vertices vertices;
  std::vector<Indices> triangles;
  for (Index t = 0; t < 60; ++t) {
    const Eigen::Vector3d middle = point();
    for (int k = 0; k < 3; ++k)
      vertices.emplace_back(middle + point() / 2);
    triangles.push_back({3 * t, 3 * t + 1, 3 * t + 2});
  }
  const auto pierces = [&](Index s, Index t) {
    for (const auto& [a, b] : edgesOf(triangles[s])) {
      Eigen::Matrix3d axes;
      axes << vertices[3 * t + 1] - vertices[3 * t],
          vertices[3 * t + 2] - vertices[3 * t], vertices[a] - vertices[b];
      const Eigen::Vector3d fractions =
          axes.inverse() * (vertices[a] - vertices[3 * t]);
      if (fractions.minCoeff() > 0 && fractions.x() + fractions.y() < 1 &&
          fractions.z() < 1)
        return true;
    }
    return false;
  };
  Edges expected;
  for (Index s = 0; s < triangles.size(); ++s)
    for (Index t = s + 1; t < triangles.size(); ++t)
      if (pierces(s, t) || pierces(t, s))
        expected.emplace_back(s, t);
  Edges crossings = findSelfIntersections(vertices, triangles);
  std::sort(crossings.begin(), crossings.end());
  EXPECT_FALSE(expected.empty());
  EXPECT_EQ(crossings, expected);

  constexpr int steps = 60;
  const Vertices queries{point(), point(), 2 * point()};
  const std::vector<double> distances = findDistances(vertices, triangles, queries);
  for (std::size_t q = 0; q < queries.size(); ++q) {
    double minimum = 9;
    for (const Indices& t : triangles)
      for (int i = 0; i <= steps; ++i)
        for (int j = 0; i + j <= steps; ++j)
          minimum = std::min(minimum,
                             ((i * vertices[t[0]] + j * vertices[t[1]] +
                               (steps - i - j) * vertices[t[2]]) /
                                  steps -
                              queries[q])
                                 .norm());
    EXPECT_LE(distances[q], minimum + 1e-12);
    EXPECT_GT(distances[q], minimum - 1.0 / steps);
  }
}

TEST_P(Faces, APrismHoldsWhatLiesOverItsTriangles)
{
  // A fan of 60 triangles, of which every other is missing.
  constexpr Index count = 60;
  const double step = 2 * static_cast<double>(EIGEN_PI) / count;
  Model model;
  model.boundaries.push_back({{Eigen::Vector3d::Zero(), Eigen::Vector3d::UnitZ()}, {}});
  Face face{unassigned, 0, 0, {allIndices(count)}, {}};
  for (Index n = 0; n < count; ++n) {
    model.vertices.emplace_back(2 * std::cos(n * step), 2 * std::sin(n * step), 0);
    if (n % 2 == 0)
      face.triangles.push_back({count, n, n + 1});
  }
  model.vertices.emplace_back(0, 0, 0);
  const FacePrism prism(model, face);
  for (int n = 0; n < 500; ++n) {
    const Eigen::Vector3d at = point();
    const auto sector = static_cast<int>(count + std::atan2(at.y(), at.x()) / step);
    EXPECT_EQ(prism.contains(at), sector % 2 == 0);
  }
  EXPECT_FALSE(prism.contains({3, 0.01, 0}));
}

TEST_P(Faces, PlanarizationMakesFivePlanesMeet)
{
  constexpr Index sides = 5;
  Vertices vertices;
  for (Index k = 0; k < sides; ++k)
    vertices.emplace_back(
        std::cos(2 * M_PI * k / sides), std::sin(2 * M_PI * k / sides), 0);
  vertices.emplace_back(0, 0, 1);
  const Vertices before = vertices;
  std::vector<Boundary> boundaries;
  for (Index k = 0; k < sides; ++k) {
    const Indices ring{k, (k + 1) % sides, sides};
    boundaries.push_back(
        {{vertices[k] + 1e-3 * point(), areaVector(vertices, ring).normalized()},
         edgesOf(ring),
         k});
  }
  EXPECT_TRUE(planarize(vertices, boundaries, 0).empty());
  for (const Boundary& boundary : boundaries)
    for (const auto& [vertex, next] : boundary.edges) {
      EXPECT_LT(std::abs(boundary.basis.signedDistance(vertices[vertex])), 1e-10);
      EXPECT_LT((vertices[vertex] - before[vertex]).norm(), 0.005);
    }
}

TEST_P(Faces, PlanesArePerturbedIntoGeneralPosition)
{
  solid::ExactPlanes planes(GetParam());
  const Eigen::Vector3d centre = point() / 2;
  for (int p = 0; p < 4; ++p)
    planes.add({centre, point().normalized()});
  const solid::PlaneIntersection intersection = planes.intersect(0, 1, 2);
  EXPECT_LT((intersection.at - centre).norm(), 1e-4);
  const double height = planes[3].signedDistance(intersection.at);
  EXPECT_GT(std::abs(height), 1e-10);
  // For a position on the plane, the floating-point filter fails, and the exact
  // predicate must decide.
  EXPECT_EQ(planes.isInFront({{1, 0, 2}, planes[3].project(intersection.at)}, 3),
            height > 0);
  EXPECT_EQ(planes.isInFront({{0, 1, 2}, planes[3].project(intersection.at)}, 3),
            height > 0);
}

TEST_P(Faces, TheSmallestRectangleBeatsEveryOther)
{
  Points2 points;
  for (int i = 0; i < 12; ++i)
    points.emplace_back(point().head<2>());
  const auto corners = findSmallestRectangle(points);
  const Eigen::Vector2d length = corners[1] - corners[0];
  const Eigen::Vector2d width = corners[2] - corners[1];
  EXPECT_GE(length.norm(), width.norm());
  EXPECT_NEAR(length.dot(width), 0, 1e-12);
  double minimum = 9;
  for (int step = 0; step < 2000; ++step) {
    Eigen::AlignedBox2d box;
    for (const Eigen::Vector2d& p : points)
      box.extend(Eigen::Rotation2Dd(step * M_PI / 4000) * p);
    minimum = std::min(minimum, box.volume());
  }
  EXPECT_NEAR(cross(length, width), minimum - 0.002, 0.002 + 1e-9);
  for (const Eigen::Vector2d& p : points)
    for (std::size_t k = 0; k < 4; ++k)
      EXPECT_GT(cross(corners[(k + 1) % 4] - corners[k], p - corners[k]), -1e-12);
}

} // namespace
} // namespace vsa_pcl::test
