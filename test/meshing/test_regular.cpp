// SPDX-License-Identifier: BSD-3-Clause
#include <test/meshing/helpers.h>
#include <tools/apps/synthetic/sensors.h>

namespace vsa_pcl::test {
namespace {

using Eigen::Vector3d;

constexpr double exact = 1e-9;
constexpr double degree = static_cast<double>(EIGEN_PI) / 180;

/// Returns the angle between two lines in radians, from 0 to pi / 2.
double
angleBetween(const Vector3d& a, const Vector3d& b)
{
  return std::atan2(a.cross(b).norm(), std::abs(a.dot(b)));
}

class Regular : public ::testing::TestWithParam<int> {
protected:
  /// Expects that what is parallel, orthogonal or coplanar in the shape is exactly so
  /// in the regions and in the mesh, and that the other angles stay.
  void
  expectRegular(const Shape& shape, MeshMethod method, double noise = 0.003)
  {
    Sampling scanned = scan(shape, 40000, noise, random);
    scanned.transform(Eigen::Translation3d(50, -20, 10) * randomRotation(random));
    Context context;
    const Scan prepared = prepare({scanned.cloud.points}, context);
    Settings settings;
    settings.regularize = true;
    const Regions regions = segment(prepared, settings, context);
    ASSERT_TRUE(findsTheFaces(scanned, regions.labels));
    const Meshing result = mesh(prepared, regions, {method}, context);
    EXPECT_TRUE(
        satisfies(result.mesh,
                  method == MeshMethod::solid ? Guarantee::solid : Guarantee::surface));

    // For each region: the plane of its true face, its own plane, and that of its face
    // in the mesh.
    std::vector<std::array<Plane, 3>> planes(regions.list.size());
    std::vector<Indices> votes(planes.size(), Indices(shape.size()));
    for (std::size_t i = 0; i < scanned.faces.size(); ++i)
      if (const Label label = regions.labels[i]; label != unassigned) {
        ++votes[label][scanned.faces[i]];
        const Region& region = regions.list[label];
        ASSERT_LE(std::abs(region.plane.signedDistance(
                      scanned.cloud.points[i].cast<double>())),
                  region.tolerance);
      }
    const auto planeOf = [](const Vertices& ring) {
      return Plane{ring[0], areaVector(ring, allIndices(ring.size())).normalized()};
    };
    for (std::size_t r = 0; r < planes.size(); ++r)
      planes[r] = {planeOf(shape[std::max_element(votes[r].begin(), votes[r].end()) -
                                 votes[r].begin()][0]),
                   regions.list[r].plane,
                   planeOf(result.shapes[r].outlines.at(0)[0])};
    for (const auto& a : planes)
      for (const auto& b : planes) {
        const double truth = angleBetween(a[0].normal, b[0].normal);
        const bool is_special = std::sin(2 * truth) < exact;
        for (std::size_t k = 1; k < 3; ++k) {
          EXPECT_NEAR(angleBetween(a[k].normal, b[k].normal),
                      truth,
                      is_special ? exact : 0.3 * degree);
          if (truth < exact) {
            const double step = std::abs(a[0].signedDistance(b[0].centre));
            EXPECT_NEAR(std::abs(a[k].signedDistance(b[k].centre)),
                        step,
                        step < exact ? 10 * exact : 0.004);
          }
        }
      }
  }

  std::mt19937 random{static_cast<unsigned>(GetParam())};
};

INSTANTIATE_TEST_SUITE_P(Seeds, Regular, ::testing::Range(0, 3));

TEST_P(Regular, CoplanarFacesStaySoAndAShallowStepStays)
{
  const Shape comb = voxelShape({{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {0, 0, 1}, {2, 0, 1}},
                                {{{0, 0.6, 1.2, 1.8}, {0, 1}, {0, 0.5, 1}}});
  Shape pieces; // A face for each polygon on the teeth
  for (const Panel& face : comb)
    if (face[0][0].z() == 1 && face[0][2].z() == 1)
      pieces.insert(pieces.end(), {{face[0]}, {face[1]}});
    else
      pieces.push_back(face);
  expectRegular(pieces, MeshMethod::solid);
  expectRegular({{rectangle({0, 0, 0}, {1, 0, 0}, {0, 1, 0})},
                 {rectangle({1.5, 0, 0}, {1, 0, 0}, {0, 1, 0})},
                 {rectangle({3, 0, 0.01}, {1, 0, 0}, {0, 1, 0})}},
                MeshMethod::surface);
}

TEST_P(Regular, AnAngleThatTrulyDiffersStays)
{
  Eigen::Affine3d shear = Eigen::Affine3d::Identity();
  shear(0, 1) = std::tan(degree);
  Shape skewed;
  place(skewed, box({2, 1.5, 1}), shear);
  expectRegular(skewed, MeshMethod::solid);
}

TEST_P(Regular, ACleanBoxComesOutExact)
{
  expectRegular(box({2, 1.5, 1}), MeshMethod::solid, 0);
}

TEST_P(Regular, FourPlanesMeetWithoutTilting)
{
  expectRegular(octahedron(), MeshMethod::solid);
  expectRegular(gabledHouse(2, 1.5, 1, 1.5), MeshMethod::surface);
}

TEST_P(Regular, ManyBoardsShareTheirDirectionsAndPlanes)
{
  // Each of 10 shelves has 30 boards, in each of three orthogonal directions.
  std::normal_distribution<double> noise(0, 0.01);
  const Eigen::Affine3d turn(randomRotation(random));
  Points points;
  Labels boards;
  for (Label board = 0; board < 900; ++board)
    for (int n = 0; n < 100; ++n) {
      const int axis = board % 3;
      Vector3d point;
      point[axis] = 3 * (board / 3 % 10) + noise(random);
      const Eigen::Vector2i place(12 * (board / 30) + n % 10, 40 + n / 10);
      point[(axis + 1) % 3] = place.x();
      point[(axis + 2) % 3] = place.y();
      points.emplace_back((turn * point).cast<float>());
      boards.push_back(board);
    }
  Context context;
  const Scan prepared = prepare({points}, context);
  const Regions regular =
      regularize(prepared, fitLabels(prepared, boards, context), context);
  int square = 0;
  std::set<Index> planes;
  for (std::size_t board = 0; board < regular.list.size(); ++board) {
    const Region& region = regular.list[board];
    EXPECT_LT(std::sqrt(region.mean_squared_error), 2 * noise.stddev());
    const double angle =
        angleBetween(region.plane.normal, regular.list[0].plane.normal);
    square += std::abs(angle - (board % 3 == 0 ? 0 : 90 * degree)) < exact ? 1 : 0;
    planes.insert(region.regular_plane);
  }
  EXPECT_GT(square, 880);
  EXPECT_GE(planes.size(), 30);
  EXPECT_LT(planes.size(), 90);
}

TEST_P(Regular, AnySegmentersPlanesCanBeMadeRegularOnce)
{
  const Sampling cube = scan(box({1, 2, 3}), 6000, 0.005, random);
  Context context;
  const Scan prepared = prepare({cube.cloud.points}, context);
  const Regions fitted = fitLabels(prepared, cube.faces, context);
  const Regions once = regularize(prepared, fitted, context);
  const Regions twice = regularize(prepared, once, context);
  EXPECT_EQ(once.labels, fitted.labels);
  for (std::size_t r = 0; r < once.list.size(); ++r) {
    const Region& region = once.list[r];
    EXPECT_LT(
        std::sin(2 * angleBetween(region.plane.normal, once.list[0].plane.normal)),
        exact);
    EXPECT_GT(region.plane.normal.dot(fitted.list[r].plane.normal), 0.9999);
    EXPECT_GT(region.mean_squared_error, fitted.list[r].mean_squared_error);
    EXPECT_LT(region.mean_squared_error, 1.15 * fitted.list[r].mean_squared_error);
    EXPECT_EQ(twice.list[r].plane.normal, region.plane.normal);
  }
}

} // namespace
} // namespace vsa_pcl::test
