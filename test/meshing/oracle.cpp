// SPDX-License-Identifier: BSD-3-Clause
#include <test/meshing/oracle.h>

#include <Eigen/Geometry>

#include <map>
#include <set>

namespace vsa_pcl::test {
namespace {

using ::testing::AssertionFailure;
using ::testing::AssertionResult;
using ::testing::AssertionSuccess;
using Vector = Eigen::Vector3d;

// Relative to the diagonal of the mesh's bounding box.
constexpr double touching = 1e-9;
constexpr double flatness = 1e-7;

struct PlacedEdge {
  Index from;
  Index to;
  Vector start;
  Vector end;

  bool
  has(Index vertex) const
  {
    return from == vertex || to == vertex;
  }

  double
  distanceTo(const Vector& point) const
  {
    const double fraction =
        (point - start).dot(end - start) / (end - start).squaredNorm();
    return (start + std::clamp(fraction, 0.0, 1.0) * (end - start) - point).norm();
  }

  /// Whether the two edges have a point in common that is not a shared vertex.
  bool
  meets(const PlacedEdge& other) const
  {
    if ((!has(other.from) && distanceTo(other.start) < touching) ||
        (!has(other.to) && distanceTo(other.end) < touching) ||
        (!other.has(from) && other.distanceTo(start) < touching) ||
        (!other.has(to) && other.distanceTo(end) < touching))
      return true;
    if (has(other.from) || has(other.to))
      return false;
    const Vector across = (end - start).cross(other.end - other.start);
    const double fraction =
        (other.start - start).cross(other.end - other.start).dot(across) /
        across.squaredNorm();
    return fraction > 0 && fraction < 1 &&
           other.distanceTo(start + fraction * (end - start)) < touching;
  }
};

struct PlacedPolygon {
  std::vector<PlacedEdge> edges;
  Vector normal = Vector::Zero();
  Eigen::AlignedBox3d box;

  double
  height(const Vector& point) const
  {
    return normal.dot(point - edges[0].start);
  }

  bool
  has(Index vertex) const
  {
    return std::any_of(edges.begin(), edges.end(), [&](const PlacedEdge& edge) {
      return edge.from == vertex;
    });
  }

  /// Whether a point of the polygon's plane is strictly inside it, by the
  /// winding number.
  bool
  surrounds(const Vector& point) const
  {
    double angle = 0;
    for (const PlacedEdge& edge : edges) {
      if (edge.distanceTo(point) < touching)
        return false;
      const Vector a = edge.start - point;
      const Vector b = edge.end - point;
      angle += std::atan2(a.cross(b).dot(normal), a.dot(b));
    }
    return std::abs(angle) > EIGEN_PI;
  }

  bool
  isHitBy(const PlacedEdge& edge) const
  {
    if (std::any_of(edges.begin(), edges.end(), [&](const PlacedEdge& own) {
          return own.meets(edge);
        }))
      return true;
    const double low = has(edge.from) ? 0 : height(edge.start);
    const double high = has(edge.to) ? 0 : height(edge.end);
    if (std::abs(low) < touching)
      return surrounds(edge.start) ||
             (std::abs(high) < touching && surrounds((edge.start + edge.end) / 2));
    return low * high < 0 &&
           surrounds(edge.start + low / (low - high) * (edge.end - edge.start));
  }
};

/// Returns the polygons, scaled so that their bounding box has a diagonal of 1.
std::vector<PlacedPolygon>
polygonsOf(const Mesh& mesh)
{
  Eigen::AlignedBox3d box;
  for (const Vector& vertex : mesh.vertices)
    box.extend(vertex);
  const auto at = [&](Index vertex) -> Vector {
    return (mesh.vertices.at(vertex) - box.min()) / box.diagonal().norm();
  };
  std::vector<PlacedPolygon> polygons;
  for (const Indices& ring : mesh.polygons) {
    PlacedPolygon& polygon = polygons.emplace_back();
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Index next = ring[(i + 1) % ring.size()];
      polygon.edges.push_back({ring[i], next, at(ring[i]), at(next)});
      polygon.normal += (at(ring[i]) - at(ring[0])).cross(at(next) - at(ring[0]));
      polygon.box.extend(at(next)).extend(at(next) + Vector::Constant(touching));
    }
    polygon.normal.normalize();
  }
  return polygons;
}

AssertionResult
isSimpleAndPlanar(const PlacedPolygon& polygon)
{
  if (polygon.edges.size() < 3 || !(polygon.normal.norm() > 0.5))
    return AssertionFailure() << "has no area";
  for (auto a = polygon.edges.begin(); a != polygon.edges.end(); ++a) {
    if (!(std::abs(polygon.height(a->start)) < flatness))
      return AssertionFailure() << "is not planar";
    for (auto b = a + 1; b != polygon.edges.end(); ++b)
      if (a->from == b->from || a->meets(*b))
        return AssertionFailure() << "meets itself";
  }
  return AssertionSuccess();
}

/// The polygons around each vertex must form one fan, open or closed.
AssertionResult
isManifold(const std::vector<PlacedPolygon>& polygons, bool must_be_closed)
{
  std::map<Index, std::map<Index, Index>> fans;
  for (const PlacedPolygon& polygon : polygons)
    for (std::size_t i = 0; i < polygon.edges.size(); ++i) {
      const PlacedEdge& edge = polygon.edges[i];
      if (!fans[edge.to]
               .emplace(edge.from, polygon.edges[(i + 1) % polygon.edges.size()].to)
               .second)
        return AssertionFailure() << "An edge is run through twice in one direction";
    }
  for (auto& [vertex, fan] : fans) {
    std::set<Index> firsts;
    for (const auto& [from, to] : fan)
      firsts.insert(from);
    for (const auto& [from, to] : fan)
      firsts.erase(to);
    if (must_be_closed && !firsts.empty())
      return AssertionFailure() << "It is open at vertex " << vertex;
    for (Index next = firsts.empty() ? fan.begin()->first : *firsts.begin();
         fan.count(next) > 0;)
      next = fan.extract(next).mapped();
    if (!fan.empty())
      return AssertionFailure() << "Several fans meet at vertex " << vertex;
  }
  return AssertionSuccess();
}

/// Whether a ray from the polygon's front side leaves the solid as often as it
/// enters it.
bool
facesOutward(const PlacedPolygon& polygon, const std::vector<PlacedPolygon>& polygons)
{
  const PlacedEdge& longest =
      *std::max_element(polygon.edges.begin(),
                        polygon.edges.end(),
                        [](const PlacedEdge& a, const PlacedEdge& b) {
                          return (a.end - a.start).norm() < (b.end - b.start).norm();
                        });
  const Vector along = longest.end - longest.start;
  const Vector start = longest.start + 0.4321 * along +
                       10 * touching * polygon.normal.cross(along).normalized();
  const Vector direction = polygon.normal + Vector(0.123, -0.271, 0.314);
  int depth = 0;
  for (const PlacedPolygon& other : polygons)
    if (const double reach = -other.height(start) / other.normal.dot(direction);
        &other != &polygon && reach > 0 && other.surrounds(start + reach * direction))
      depth += other.normal.dot(direction) > 0 ? 1 : -1;
  return depth == 0;
}

} // namespace

AssertionResult
hasNoSelfIntersection(const Mesh& mesh)
{
  const std::vector<PlacedPolygon> polygons = polygonsOf(mesh);
  for (std::size_t a = 0; a < polygons.size(); ++a)
    for (std::size_t b = 0; b < polygons.size(); ++b)
      if (a != b && polygons[a].box.intersects(polygons[b].box))
        for (const PlacedEdge& edge : polygons[b].edges)
          if (polygons[a].isHitBy(edge))
            return AssertionFailure()
                   << "Polygons " << a << " and " << b << " cross or touch";
  return AssertionSuccess();
}

AssertionResult
satisfies(const Mesh& mesh, Guarantee guarantee)
{
  const std::vector<PlacedPolygon> polygons = polygonsOf(mesh);
  for (std::size_t p = 0; p < polygons.size(); ++p)
    if (const AssertionResult result = isSimpleAndPlanar(polygons[p]); !result)
      return AssertionFailure() << "Polygon " << p << " " << result.message();
  if (AssertionResult result = isManifold(polygons, guarantee == Guarantee::solid);
      !result)
    return result;
  if (AssertionResult result = hasNoSelfIntersection(mesh);
      !result || guarantee == Guarantee::surface)
    return result;
  if (polygons.empty())
    return AssertionFailure() << "There is no polygon";
  for (std::size_t p = 0; p < polygons.size(); ++p)
    if (!facesOutward(polygons[p], polygons))
      return AssertionFailure() << "Polygon " << p << " looks into the solid";
  return AssertionSuccess();
}

} // namespace vsa_pcl::test
