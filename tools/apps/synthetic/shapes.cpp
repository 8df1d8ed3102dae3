// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/synthetic/shapes.h>

#include <algorithm>
#include <set>

namespace vsa_pcl::synthetic {
namespace {

using Vector = Eigen::Vector3d;

Vector
normalOf(const Polygon& polygon)
{
  return (polygon[1] - polygon[0]).cross(polygon[2] - polygon[0]).normalized();
}

Vector
centreOf(const Polygon& polygon)
{
  return std::accumulate(polygon.begin(), polygon.end(), Vector(0, 0, 0)) /
         polygon.size();
}

bool
contains(const Polygon& polygon, const Vector& point)
{
  for (std::size_t i = 0; i < polygon.size(); ++i)
    if ((polygon[(i + 1) % polygon.size()] - polygon[i])
            .cross(point - polygon[i])
            .dot(normalOf(polygon)) < 0)
      return false;
  return true;
}

double
uniform(std::mt19937& random, double low = 0, double high = 1)
{
  return std::uniform_real_distribution<double>(low, high)(random);
}

double
gaussian(std::mt19937& random)
{
  return std::normal_distribution<double>()(random);
}

void
addPoint(Sampling& result, const Vector& point, const Vector& normal, std::size_t face)
{
  result.cloud.points.emplace_back(point.cast<float>());
  result.cloud.normals.emplace_back(normal.cast<float>());
  result.faces.push_back(static_cast<Label>(face));
}

/// Returns the vertices that lie on the plane, in anticlockwise order, or none if any
/// vertex is in front of the plane.
Polygon
faceOn(const Polygon& vertices, const Vector& point, const Vector& normal)
{
  Polygon face;
  for (const Vector& corner : vertices) {
    if (normal.dot(corner - point) > 1e-9)
      return {};
    if (normal.dot(corner - point) > -1e-9)
      face.push_back(corner);
  }
  const Vector centre = centreOf(face);
  const Vector u = normal.unitOrthogonal();
  const auto angle = [&](const Vector& p) {
    return std::atan2(normal.cross(u).dot(p - centre), u.dot(p - centre));
  };
  std::sort(face.begin(), face.end(), [&](const Vector& a, const Vector& b) {
    return angle(a) < angle(b);
  });
  return face;
}

} // namespace

void
Sampling::append(const Sampling& other)
{
  const Label first =
      faces.empty() ? 0 : *std::max_element(faces.begin(), faces.end()) + 1;
  for (const Label face : other.faces)
    faces.push_back(face == unassigned ? face : first + face);
  cloud.points.insert(
      cloud.points.end(), other.cloud.points.begin(), other.cloud.points.end());
  cloud.normals.insert(
      cloud.normals.end(), other.cloud.normals.begin(), other.cloud.normals.end());
}

void
Sampling::transform(const Eigen::Affine3d& motion)
{
  for (Eigen::Vector3f& point : cloud.points)
    point = (motion * point.cast<double>()).cast<float>();
  for (Eigen::Vector3f& normal : cloud.normals)
    normal = (motion.linear() * normal.cast<double>()).normalized().cast<float>();
}

void
Sampling::shuffle(std::mt19937& random)
{
  Indices order = allIndices(faces.size());
  std::shuffle(order.begin(), order.end(), random);
  faces = gather(faces, order);
  cloud.points = gather(cloud.points, order);
  if (!cloud.normals.empty())
    cloud.normals = gather(cloud.normals, order);
}

Polygon
rectangle(const Vector& corner, const Vector& u, const Vector& v)
{
  return {corner, corner + u, corner + u + v, corner + v};
}

Shape
convexHull(const Polygon& vertices)
{
  Shape shape;
  for (const Vector& a : vertices)
    for (const Vector& b : vertices)
      for (const Vector& c : vertices) {
        if ((b - a).cross(c - a).norm() < 1e-9)
          continue;
        const Vector normal = normalOf({a, b, c});
        const Polygon face = faceOn(vertices, a, normal);
        if (!face.empty() &&
            std::none_of(shape.begin(), shape.end(), [&](const Panel& known) {
              return normalOf(known[0]).dot(normal) > 1 - 1e-9;
            }))
          shape.push_back({face});
      }
  return shape;
}

Shape
box(const Vector& sizes)
{
  Polygon vertices;
  for (int i = 0; i < 8; ++i)
    vertices.emplace_back(sizes.cwiseProduct(Vector(i & 1, (i >> 1) & 1, i >> 2)));
  return convexHull(vertices);
}

Shape
tetrahedron()
{
  return convexHull({{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}});
}

Shape
octahedron()
{
  return convexHull(
      {{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}});
}

Shape
dodecahedron()
{
  const double golden = (1 + std::sqrt(5.0)) / 2;
  Polygon vertices;
  for (const double a : {-1, 1})
    for (const double b : {-1, 1})
      vertices.insert(vertices.end(),
                      {{a, b, 1},
                       {a, b, -1},
                       {0, a / golden, b * golden},
                       {a / golden, b * golden, 0},
                       {b * golden, 0, a / golden}});
  return convexHull(vertices);
}

Shape
randomFrustum(int sides, std::mt19937& random)
{
  const double top = uniform(random, 0.5, 1);
  const double height = uniform(random, 0.6, 1.5);
  Polygon vertices;
  for (int i = 0; i < sides; ++i) {
    const double angle = 2 * EIGEN_PI * (i + uniform(random, -0.15, 0.15)) / sides;
    vertices.emplace_back(std::cos(angle), std::sin(angle), 0);
    vertices.emplace_back(top * std::cos(angle), top * std::sin(angle), height);
  }
  return convexHull(vertices);
}

Shape
hipRoof(double length, double width, double height)
{
  Shape roof = convexHull({{0, 0, 0},
                           {length, 0, 0},
                           {length, width, 0},
                           {0, width, 0},
                           {width / 2, width / 2, height},
                           {length - width / 2, width / 2, height}});
  roof.erase(std::find_if(roof.begin(), roof.end(), [](const Panel& face) {
    return normalOf(face[0]).z() < 0;
  }));
  return roof;
}

Shape
gabledHouse(double length, double width, double eaves, double ridge)
{
  const double x = length / 2;
  const double y = width / 2;
  Shape house;
  for (Polygon polygon : std::vector<Polygon>{
           {{-x, -y, eaves}, {x, -y, eaves}, {x, 0, ridge}, {-x, 0, ridge}},
           {{-x, -y, 0}, {x, -y, 0}, {x, -y, eaves}, {-x, -y, eaves}},
           {{x, -y, 0}, {x, y, 0}, {x, y, eaves}, {x, 0, ridge}, {x, -y, eaves}}}) {
    house.push_back({polygon});
    for (Vector& corner : polygon)
      corner.head<2>() *= -1;
    house.push_back({polygon});
  }
  return house;
}

Shape
stairs(int steps, double run, double rise, double depth)
{
  const Vector x(run, 0, 0);
  const Vector y(0, depth, 0);
  const Vector z(0, 0, rise);
  Shape shape{{},
              {},
              {rectangle({0, 0, 0}, y, steps * x)},
              {rectangle(steps * x, y, steps * z)}};
  for (int step = 0; step < steps; ++step) {
    shape[0].push_back(rectangle(step * x, x, (step + 1) * z));
    shape[1].push_back(rectangle(step * x + y, (step + 1) * z, x));
    shape.push_back({rectangle(step * (x + z), z, y)});
    shape.push_back({rectangle(step * (x + z) + z, x, y)});
  }
  return shape;
}

Sampling
scan(const Shape& shape, std::size_t count, double noise, std::mt19937& random)
{
  std::vector<std::pair<Polygon, std::size_t>> triangles;
  std::vector<double> areas;
  for (std::size_t face = 0; face < shape.size(); ++face)
    for (const Polygon& p : shape[face])
      for (std::size_t i = 2; i < p.size(); ++i) {
        triangles.push_back({{p[0], p[i - 1], p[i]}, face});
        areas.push_back((p[i - 1] - p[0]).cross(p[i] - p[0]).norm());
      }
  std::discrete_distribution<std::size_t> pick(areas.begin(), areas.end());
  Sampling result;
  while (result.faces.size() < count) {
    const auto& [t, face] = triangles[pick(random)];
    const double a = uniform(random);
    const double b = uniform(random);
    if (a + b <= 1)
      addPoint(result,
               t[0] + a * (t[1] - t[0]) + b * (t[2] - t[0]) +
                   noise * gaussian(random) * normalOf(t),
               normalOf(t),
               face);
  }
  return result;
}

Sampling
castRays(const Shape& shape,
         const std::vector<Vector>& rays,
         double noise,
         std::mt19937& random)
{
  Sampling result;
  for (const Vector& ray : rays) {
    std::set<std::pair<double, std::size_t>> hits;
    for (std::size_t face = 0; face < shape.size(); ++face)
      for (const Polygon& polygon : shape[face])
        if (const double range =
                normalOf(polygon).dot(polygon[0]) / normalOf(polygon).dot(ray);
            range > 0 && std::isfinite(range) && contains(polygon, range * ray))
          hits.emplace(range, face);
    if (!hits.empty())
      addPoint(result,
               (hits.begin()->first + noise * gaussian(random)) * ray,
               Vector::Zero(),
               hits.begin()->second);
  }
  result.cloud.normals.clear();
  return result;
}

Cloud
sphere(std::size_t count)
{
  Cloud cloud;
  for (std::size_t i = 0; i < count; ++i) {
    const double z = 1 - (2.0 * i + 1) / count;
    const double angle = i * EIGEN_PI * (3 - std::sqrt(5.0));
    const double radius = std::sqrt(1 - z * z);
    cloud.points.emplace_back(
        Vector(radius * std::cos(angle), radius * std::sin(angle), z).cast<float>());
  }
  cloud.normals = cloud.points;
  return cloud;
}

Sampling
noisyDodecahedron(std::mt19937& random)
{
  const Shape shape = dodecahedron();
  Sampling result;
  for (std::size_t face = 0; face < shape.size(); ++face) {
    const Polygon& p = shape[face][0];
    const Vector centre = centreOf(p);
    for (std::size_t side = 0; side < 5; ++side)
      for (int i = 0; i < 4; ++i)
        for (int j = 0; i + j < 4; ++j)
          for (const double third : {1.0 / 3, 2.0 / 3})
            if (i + j + 2 * third < 4)
              addPoint(result,
                       centre + ((i + third) * (p[side] - centre) +
                                 (j + third) * (p[(side + 1) % 5] - centre)) /
                                    4,
                       normalOf(p),
                       face);
  }
  Points& points = result.cloud.points;
  double mean = 0;
  for (const Eigen::Vector3f& point : points) {
    std::vector<double> distances;
    for (const Eigen::Vector3f& other : points)
      distances.push_back((other - point).norm());
    std::partial_sort(distances.begin(), distances.begin() + 13, distances.end());
    mean += std::accumulate(distances.begin(), distances.begin() + 13, 0.0) / 12 /
            points.size();
  }
  for (std::size_t i = 0; i < points.size(); ++i)
    points[i] +=
        static_cast<float>(0.25 * mean * gaussian(random)) * result.cloud.normals[i];
  return result;
}

Cloud
randomCloud(std::size_t count, std::mt19937& random)
{
  Cloud cloud{Points(count), {}};
  for (Eigen::Vector3f& point : cloud.points)
    for (int axis = 0; axis < 3; ++axis)
      point[axis] = static_cast<float>(uniform(random));
  return cloud;
}

Eigen::Affine3d
randomRotation(std::mt19937& random)
{
  Eigen::Quaterniond rotation;
  for (int i = 0; i < 4; ++i)
    rotation.coeffs()[i] = gaussian(random);
  return Eigen::Affine3d(rotation.normalized());
}

} // namespace vsa_pcl::synthetic
