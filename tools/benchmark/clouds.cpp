// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/synthetic/sensors.h>
#include <tools/benchmark/clouds.h>

namespace vsa_pcl::benchmark {
namespace {

using namespace synthetic;

PclCloud::Ptr
toPcl(const Points& points)
{
  auto cloud = pcl::make_shared<PclCloud>();
  cloud->reserve(points.size());
  for (const Eigen::Vector3f& point : points)
    cloud->emplace_back(point.x(), point.y(), point.z());
  return cloud;
}

Shape
transformed(Shape shape, const Eigen::Affine3d& motion)
{
  for (Panel& face : shape)
    for (Polygon& polygon : face)
      for (Eigen::Vector3d& vertex : polygon)
        vertex = motion * vertex;
  return shape;
}

Points
scenePoints(std::size_t count)
{
  constexpr double noise = 0.004; // 0.05% of the diagonal
  constexpr std::size_t on_ball = 12;
  std::mt19937 random(1);
  Shape scene;
  int place = 0;
  for (const int sides : {3, 4, 4, 5, 6, 8, 24, 24}) {
    const int row = place / 3;
    const Shape block = transformed(
        randomFrustum(sides, random),
        Eigen::Translation3d(2.4 * (place % 3), 2.4 * row, 0) * randomRotation(random));
    scene.insert(scene.end(), block.begin(), block.end());
    ++place;
  }
  Points points = scan(scene, count - count / on_ball, noise, random).cloud.points;
  std::normal_distribution<float> radius(0.7F, noise);
  for (const Eigen::Vector3f& point : sphere(count / on_ball).points)
    points.emplace_back(radius(random) * point + Eigen::Vector3f(4.8F, 4.8F, 0));
  // A scanner delivers its points line by line.
  const float lines_per_unit = std::sqrt(static_cast<float>(count)) / 8;
  std::sort(points.begin(),
            points.end(),
            [&](const Eigen::Vector3f& a, const Eigen::Vector3f& b) {
              return std::pair(std::floor(a.y() * lines_per_unit), a.x()) <
                     std::pair(std::floor(b.y() * lines_per_unit), b.x());
            });
  return points;
}

} // namespace

PclCloud::Ptr
makeScene(std::size_t count)
{
  return toPcl(scenePoints(count));
}

PclCloud::Ptr
makeBall(std::size_t count)
{
  std::mt19937 random(1);
  std::normal_distribution<float> radius(1, 0.0005F);
  Points points = sphere(count).points;
  for (Eigen::Vector3f& point : points)
    point *= radius(random);
  return toPcl(points);
}

PclCloud::Ptr
makeBlocks(std::size_t count, unsigned faces)
{
  const int blocks = static_cast<int>(std::lround(faces / 6.0));
  const int side = static_cast<int>(std::ceil(std::cbrt(blocks)));
  std::mt19937 random(1);
  Shape all;
  for (int b = 0; b < blocks; ++b) {
    const Eigen::Vector3i place(b % side, b / side % side, b / side / side);
    const Shape block = transformed(box({1, 1.2, 0.8}),
                                    Eigen::Translation3d(2 * place.cast<double>()) *
                                        randomRotation(random) *
                                        Eigen::Translation3d(-0.5, -0.6, -0.4));
    all.insert(all.end(), block.begin(), block.end());
  }
  return toPcl(scan(all, count, 0.004, random).cloud.points);
}

PclCloud::Ptr
makeFrame()
{
  constexpr double focal_length = 525;
  constexpr float disparity_at_one_metre = 350;
  std::vector<Eigen::Vector3d> rays;
  for (int v = -240; v < 240; ++v)
    for (int u = -320; u < 320; ++u)
      rays.emplace_back(u / focal_length, v / focal_length, 1);
  const Eigen::Affine3d rotation(Eigen::AngleAxisd(0.2, Eigen::Vector3d::UnitY()));
  Shape room =
      transformed(box({4, 3, 6}), rotation * Eigen::Translation3d(-2, -1.7, -1.5));
  const Shape desk = transformed(box({1.4, 0.7, 0.8}),
                                 rotation * Eigen::Translation3d(-1.5, 0.6, 2.2));
  room.insert(room.end(), desk.begin(), desk.end());
  std::mt19937 random(1);
  Points points = castRays(room, rays, 0.003, random).cloud.points;
  for (Eigen::Vector3f& point : points)
    point *= disparity_at_one_metre / std::round(disparity_at_one_metre / point.z()) /
             point.z();
  PclCloud::Ptr frame = toPcl(points);
  frame->width = 640; // Every ray hits the room
  frame->height = 480;
  return frame;
}

PclCloud::Ptr
makeSweep()
{
  Shape street{{rectangle({-60, -60, -1.8}, {120, 0, 0}, {0, 120, 0})}};
  for (const double x : {-45, -27, -9, 9, 27})
    for (const double y : {-20, 9}) {
      place(street,
            gabledHouse(16, 10, 7, 10),
            Eigen::Affine3d(Eigen::Translation3d(x, y, -1.8)));
      place(street,
            box({4.2, 1.8, 1.4}),
            Eigen::Affine3d(Eigen::Translation3d(x + 3, y / 3, -1.8)));
    }
  std::mt19937 random(1);
  return toPcl(sweep(street, 64, 0.02, random).cloud.points);
}

PclCloud::Ptr
makeTown()
{
  Shape town{{rectangle({-110, -110, 0}, {220, 0, 0}, {0, 220, 0})}};
  for (int x = -92; x < 100; x += 25)
    for (int y = -92; y < 100; y += 25)
      place(town,
            gabledHouse(12, 8, 5, 8),
            Eigen::Translation3d(x, y, 0) *
                Eigen::AngleAxisd(x + 3 * y, Eigen::Vector3d::UnitZ()));
  std::mt19937 random(1);
  PclCloud::Ptr cloud = toPcl(strip(town, 500, 200, 250000, 0.03, random).cloud.points);
  cloud->sensor_origin_.z() = 500;
  return cloud;
}

std::vector<std::pair<std::string, PclCloud::Ptr>>
makeAwkwardClouds(std::size_t count)
{
  constexpr std::size_t piece_size = 200;
  std::mt19937 random(1);
  const Shape square{{rectangle({0, 0, 0}, {1, 0, 0}, {0, 1, 0})}};
  Points line(count);
  for (std::size_t i = 0; i < count; ++i)
    line[i] = Eigen::Vector3f(1, 2, 3) * i / count;
  Points pieces;
  for (const Eigen::Vector3f& place : randomCloud(count / piece_size, random).points) {
    Sampling piece = scan(square, piece_size, 0.002, random);
    piece.transform(Eigen::Translation3d(100 * place.cast<double>()) *
                    randomRotation(random));
    pieces.insert(pieces.end(), piece.cloud.points.begin(), piece.cloud.points.end());
  }
  Points far = scenePoints(count - 1);
  far.emplace_back(1e7F, 1e7F, 1e7F);
  return {{"one point repeated", toPcl(Points(count, {1, 2, 3}))},
          {"a line", toPcl(line)},
          {"one plane", toPcl(scan(square, count, 0, random).cloud.points)},
          {"a sphere", toPcl(sphere(count).points)},
          {"uniform noise", toPcl(randomCloud(count, random).points)},
          {std::to_string(count / piece_size) + " separate pieces", toPcl(pieces)},
          {"the scene and one far point", toPcl(far)}};
}

double
diagonalOf(const PclCloud& cloud)
{
  Eigen::AlignedBox3f box;
  for (const pcl::PointNormal& point : cloud)
    if (point.getVector3fMap().allFinite())
      box.extend(point.getVector3fMap());
  return box.diagonal().norm();
}

} // namespace vsa_pcl::benchmark
