// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/building/cadastre.h>

#include <iomanip>
#include <sstream>

namespace vsa_pcl::building {
namespace {

/// Fewer points don't tell a height.
constexpr std::size_t min_footprint_points = 5;
/// In spacings. At usual densities it is the millimetre to which a cadastre is rounded.
constexpr double cadastre_precision = 0.003;

/// Removes the vertices that repeat their neighbours or lie in line with them.
Points2
withoutNeedlessVertices(Points2 ring, double precision)
{
  // Along a densely sampled curve, the removals add up.
  const double max_deviation = 6 * precision;
  std::vector<double> deviations(ring.size()); // Of the edge after each vertex
  for (std::size_t v = 0, kept = 0; ring.size() >= 3 && kept < ring.size();) {
    v %= ring.size();
    const std::size_t previous = (v + ring.size() - 1) % ring.size();
    const Eigen::Vector2d& before = ring[previous];
    const Eigen::Vector2d& after = ring[(v + 1) % ring.size()];
    // The second and third case are a spike that runs back along itself.
    const double distance = std::min({distanceFromSegment(ring[v], before, after),
                                      distanceFromSegment(after, before, ring[v]),
                                      distanceFromSegment(before, ring[v], after)});
    const double deviation = distance + std::max(deviations[previous], deviations[v]);
    const bool is_repeat =
        std::min((before - ring[v]).norm(), (after - ring[v]).norm()) <= precision;
    if (is_repeat || (distance <= precision && deviation <= max_deviation)) {
      deviations[previous] = deviation;
      ring.erase(ring.begin() + static_cast<std::ptrdiff_t>(v));
      deviations.erase(deviations.begin() + static_cast<std::ptrdiff_t>(v));
      kept = 0;
    }
    else
      ++kept;
    ++v; // Also after a removal, so that the edges grow evenly
  }
  return ring.size() >= 3 ? ring : Points2();
}

/// A hole may touch another ring in a point, but a solid would not be manifold there.
/// Such a vertex moves a little toward its neighbours.
void
separateRings(Rings& rings, double precision)
{
  const auto touches = [&](const Points2& own, std::size_t v) {
    for (const Points2& ring : rings)
      for (std::size_t e = 0; e < ring.size(); ++e)
        if (const std::size_t end = (e + 1) % ring.size();
            (&ring != &own || (e != v && end != v)) &&
            distanceFromSegment(own[v], ring[e], ring[end]) < precision)
          return true;
    return false;
  };
  for (auto ring = rings.rbegin(); ring != rings.rend(); ++ring)
    for (std::size_t v = 0; v < ring->size(); ++v)
      if (touches(*ring, v)) {
        const auto toward = [&](std::size_t other) -> Eigen::Vector2d {
          return ((*ring)[other % ring->size()] - (*ring)[v]).normalized();
        };
        (*ring)[v] +=
            4 * precision * (toward(v + 1) + toward(v + ring->size() - 1)).normalized();
      }
}

Rings
cleanPolygon(const Rings& given, const Eigen::Vector2d& origin, double precision)
{
  Rings rings;
  for (Points2 ring : given) {
    for (Eigen::Vector2d& vertex : ring)
      vertex -= origin;
    ring = withoutNeedlessVertices(std::move(ring), precision);
    if (ring.empty() && rings.empty())
      break;
    if ((areaOf(ring) > 0) != rings.empty())
      std::reverse(ring.begin(), ring.end());
    // The result must not depend on where a ring starts.
    std::rotate(ring.begin(),
                std::min_element(ring.begin(),
                                 ring.end(),
                                 [](const auto& a, const auto& b) {
                                   return std::pair(a.x(), a.y()) <
                                          std::pair(b.x(), b.y());
                                 }),
                ring.end());
    if (!ring.empty())
      rings.push_back(std::move(ring));
  }
  separateRings(rings, precision);
  return rings;
}

void
findPoints(Component& component, const Survey& survey, const PlanTree& tree)
{
  if (component.rings.empty()) {
    component.failure = "it has no polygon with an area";
    return;
  }
  Eigen::AlignedBox2d box;
  for (const Eigen::Vector2d& vertex : component.rings[0])
    box.extend(vertex);
  tree.visitNear(
      box.center(), box.diagonal().norm() / 2 + survey.spacing, [&](Index i) {
        if (isInside(component.rings, survey.points[i].head<2>()))
          component.points.push_back(i);
      });
  std::sort(component.points.begin(), component.points.end());
  if (component.points.size() < min_footprint_points)
    component.failure =
        std::string(component.points.empty() ? "no point lies" : "too few points lie") +
        (survey.has_terrain ? " above the ground within it" : " within it");
  else if (!makePrism(component.rings, 0, box.diagonal().norm()))
    component.failure = "its outline crosses itself";
}

void
markOverlaps(std::vector<Component>& components, std::size_t point_count)
{
  constexpr double max_shared = 0.05;
  Indices owners(point_count);
  for (const Component& component : components)
    for (const Index i : component.points)
      ++owners[i];
  for (Component& component : components)
    component.overlaps =
        std::count_if(component.points.begin(), component.points.end(), [&](Index i) {
          return owners[i] > 1;
        }) > max_shared * component.points.size();
}

void
requireCommonGround(const Survey& survey, const Footprints& footprints)
{
  Eigen::AlignedBox2d cloud;
  for (const Eigen::Vector3d& point : survey.points)
    cloud.extend((survey.scene.origin + point).head<2>());
  Eigen::AlignedBox2d cadastre;
  for (const Footprint& footprint : footprints)
    cadastre.extend(boundsOf(footprint));
  std::ostringstream text;
  text << std::fixed << std::setprecision(0) << "The footprints lie around x "
       << cadastre.center().x() << ", y " << cadastre.center().y()
       << ", but the points around x " << cloud.center().x() << ", y "
       << cloud.center().y()
       << ". They may be in another coordinate system, or have x and y swapped.";
  require(cloud.intersects(cadastre), text.str());
}

} // namespace

bool
isInside(const Rings& rings, const Eigen::Vector2d& place)
{
  bool is_inside = false;
  for (const Points2& ring : rings)
    for (std::size_t v = 0; v < ring.size(); ++v) {
      const Eigen::Vector2d& from = ring[v];
      const Eigen::Vector2d& to = ring[(v + 1) % ring.size()];
      if ((from.y() > place.y()) != (to.y() > place.y()) &&
          (cross(to - from, place - from) > 0) == (to.y() > from.y()))
        is_inside = !is_inside;
    }
  return is_inside;
}

std::optional<Model>
makePrism(const Rings& rings, double bottom, double top)
{
  const Eigen::Vector3d up = Eigen::Vector3d::UnitZ();
  const Eigen::Vector3d corner(rings[0][0].x(), rings[0][0].y(), 0);
  Model model{
      {}, {{{corner + bottom * up, -up}, {}}, {{corner + top * up, up}, {}}}, {}};
  for (const Points2& ring : rings) {
    const auto first = static_cast<Index>(model.vertices.size());
    for (Index v = 0; v < ring.size(); ++v) {
      const auto following = static_cast<Index>((v + 1) % ring.size());
      const Index from = first + 2 * v;
      const Index to = first + 2 * following;
      for (const double z : {bottom, top})
        model.vertices.emplace_back(ring[v].x(), ring[v].y(), z);
      model.boundaries[0].edges.emplace_back(to, from);
      model.boundaries[1].edges.emplace_back(from + 1, to + 1);
      const Eigen::Vector2d along = (ring[following] - ring[v]).normalized();
      model.boundaries.push_back(
          {{model.vertices[from], {along.y(), -along.x(), 0}},
           {{from, to}, {to, to + 1}, {to + 1, from + 1}, {from + 1, from}}});
    }
  }
  if (!fillAndValidate(model, Guarantee::solid).empty())
    return std::nullopt;
  return model;
}

std::vector<Component>
divideByFootprints(const Survey& survey, const Footprints& footprints)
{
  requireCommonGround(survey, footprints);
  std::vector<Component> components;
  for (const Footprint& footprint : footprints) {
    for (const Rings& polygon : footprint.polygons)
      components.push_back({{}, &footprint, polygon});
    if (footprint.polygons.empty())
      components.push_back({{}, &footprint});
  }
  const PlanTree tree(survey.points);
  constexpr std::size_t polygons_per_job = 8;
  forEachIndex(components.size(), polygons_per_job, [&](Index c) {
    components[c].rings = cleanPolygon(components[c].rings,
                                       survey.scene.origin.head<2>(),
                                       cadastre_precision * survey.spacing);
    findPoints(components[c], survey, tree);
  });
  markOverlaps(components, survey.points.size());
  return components;
}

} // namespace vsa_pcl::building
