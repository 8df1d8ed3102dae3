// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/solid/cell_complex.h>
#include <vsa_pcl/meshing/solid/octants.h>

#include <boost/container/small_vector.hpp>

namespace vsa_pcl::solid {
namespace {

/// An edge of a convex polygon. The planes of its start are, in this order, the
/// polygon's, the previous edge's and its own.
struct PolygonEdge {
  PlaneIntersection start;
  bool is_inherited; ///< Its plane belongs to an ancestor of the polygon's node

  Index
  plane() const
  {
    return start.planes[2];
  }
};

using Polygon = boost::container::small_vector<PolygonEdge, 8>;

double
areaOf(const Polygon& polygon)
{
  const Eigen::Vector3d& first = polygon[0].start.at;
  Eigen::Vector3d sum = Eigen::Vector3d::Zero();
  for (std::size_t i = 2; i < polygon.size(); ++i)
    sum += (polygon[i - 1].start.at - first).cross(polygon[i].start.at - first);
  return sum.norm() / 2;
}

/// Finds the facets on the plane of one node, and the vertices for which that node is
/// the highest in the tree.
class Section {
public:
  Section(const BspTree& bsp, Index node)
  : bsp_(bsp)
  , planes_(bsp.exact())
  , node_(node)
  , plane_(bsp.nodes()[node].plane)
  , samples_(bsp.nodes()[node].samples)
  {}

  CellComplex
  run()
  {
    if (Polygon whole = clipToNode(); !whole.empty())
      fragments_.push_back(
          {std::move(whole), bsp_.nodes()[node_].children, 0, samples_.size()});
    while (!fragments_.empty()) {
      Fragment fragment = std::move(fragments_.back());
      fragments_.pop_back();
      pushDown(fragment, 0);
      pushDown(fragment, 1);
      addFacet(fragment);
    }
    std::vector<CellVertex>& vertices = result_.vertices;
    std::sort(
        vertices.begin(), vertices.end(), [](const CellVertex& a, const CellVertex& b) {
          return a.intersection.planes < b.intersection.planes;
        });
    vertices.erase(std::unique(vertices.begin(),
                               vertices.end(),
                               [](const CellVertex& a, const CellVertex& b) {
                                 return a.intersection.planes == b.intersection.planes;
                               }),
                   vertices.end());
    for (CellVertex& vertex : vertices)
      findCells(vertex, node_, octants::all);
    return std::move(result_);
  }

private:
  /// A part of the node's polygon, with the nodes that it has reached on its two sides.
  struct Fragment { // NOLINT(bugprone-exception-escape): its moves never allocate
    Polygon polygon;
    std::array<Index, 2> nodes;
    std::size_t first_sample;
    std::size_t last_sample;
  };

  /// Returns two bits: bit 0 is set if a vertex is behind the plane, and bit 1 if one
  /// is in front of it.
  unsigned
  sidesOf(const Polygon& polygon, Index plane) const
  {
    unsigned sides = 0;
    for (const PolygonEdge& side : polygon)
      if (side.start.planes[1] != plane && side.plane() != plane)
        sides |= planes_.isInFront(side.start, plane) ? 2U : 1U;
    return sides;
  }

  /// Returns the parts of a polygon behind a plane and in front of it. The plane must
  /// pass through the polygon.
  std::array<Polygon, 2>
  cut(const Polygon& polygon, Index plane, bool is_inherited) const
  {
    std::array<Polygon, 2> halves;
    std::size_t half = planes_.isInFront(polygon[0].start, plane) ? 1 : 0;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      const PolygonEdge& side = polygon[i];
      halves[half].push_back(side);
      if (planes_.isInFront(polygon[(i + 1) % polygon.size()].start, plane) !=
          (half == 1)) {
        PlaneIntersection intersection = planes_.intersect(plane_, side.plane(), plane);
        halves[half].push_back({intersection, is_inherited});
        std::swap(intersection.planes[1], intersection.planes[2]);
        half = 1 - half;
        halves[half].push_back({intersection, side.is_inherited});
      }
    }
    return halves;
  }

  /// Returns the part of the node's plane that lies in the node's part of space.
  Polygon
  clipToNode() const
  {
    Index axis = 0;
    planes_[plane_].normal.cwiseAbs().maxCoeff(&axis);
    const Index u = 2 * ((axis + 1) % 3);
    const Index v = 2 * ((axis + 2) % 3);
    Polygon polygon;
    Index before = v + 1;
    for (const Index box_plane : {u, v, u + 1, v + 1})
      polygon.push_back(
          {planes_.intersect(plane_, std::exchange(before, box_plane), box_plane),
           box_plane < plane_});

    const std::vector<BspTree::Node>& nodes = bsp_.nodes();
    for (Index node = node_; nodes[node].parent != no_index;
         node = nodes[node].parent) {
      const BspTree::Node& parent = nodes[nodes[node].parent];
      const std::size_t half = parent.children[1] == node ? 1 : 0;
      const unsigned sides = sidesOf(polygon, parent.plane);
      if (sides == 3)
        polygon = cut(polygon, parent.plane, true)[half];
      else if (sides != 1U << half)
        return {};
    }
    return polygon;
  }

  /// Pushes a fragment down the subtree on one side until it reaches a cell. The parts
  /// that are cut off on the way are queued.
  void
  pushDown(Fragment& fragment, std::size_t side)
  {
    while (bsp_.nodes()[fragment.nodes[side]].plane != no_index) {
      const BspTree::Node& node = bsp_.nodes()[fragment.nodes[side]];
      const unsigned sides = sidesOf(fragment.polygon, node.plane);
      fragment.nodes[side] = node.children[sides == 2 ? 1 : 0];
      if (sides != 3)
        continue;
      auto [back, front] = cut(fragment.polygon, node.plane, false);
      const auto middle = static_cast<std::size_t>(
          std::partition(samples_.begin() + fragment.first_sample,
                         samples_.begin() + fragment.last_sample,
                         [&](const SupportSample& sample) {
                           return planes_[node.plane].signedDistance(sample.at) < 0;
                         }) -
          samples_.begin());
      fragments_.push_back(
          {std::move(front), fragment.nodes, middle, fragment.last_sample});
      fragments_.back().nodes[side] = node.children[1];
      fragment.polygon = std::move(back);
      fragment.last_sample = middle;
    }
  }

  void
  addFacet(const Fragment& fragment)
  {
    const double area = areaOf(fragment.polygon);
    Facet facet{
        fragment.nodes, area, bsp_.costPerArea(plane_) * area, 0, no_index, plane_};
    facet.kind = bsp_.planes()[plane_].kind;
    // The Boyer-Moore majority vote finds the patch that has most of the area.
    double lead = 0;
    for (std::size_t v = fragment.first_sample; v < fragment.last_sample; ++v) {
      facet.covered += samples_[v].area;
      lead += samples_[v].patch == facet.patch ? samples_[v].area : -samples_[v].area;
      if (lead < 0) {
        facet.patch = samples_[v].patch;
        lead = -lead;
      }
    }
    result_.facets.push_back(facet);

    const PolygonEdge* before = &fragment.polygon.back();
    for (const PolygonEdge& side : fragment.polygon)
      if (!std::exchange(before, &side)->is_inherited && !side.is_inherited) {
        PlaneIntersection& intersection =
            result_.vertices.emplace_back(CellVertex{side.start, {}}).intersection;
        std::sort(intersection.planes.begin(), intersection.planes.end());
      }
  }

  /// Finds the cells of the octants in `pattern`, which all lie in the subtree
  /// of `node`.
  void
  findCells(CellVertex& vertex, Index node, unsigned pattern) const
  {
    const std::array<Index, 3>& own = vertex.intersection.planes;
    while (pattern != 0 && bsp_.nodes()[node].plane != no_index) {
      const BspTree::Node& inner = bsp_.nodes()[node];
      const auto k = std::find(own.begin(), own.end(), inner.plane) - own.begin();
      if (k == 3)
        node =
            inner.children[planes_.isInFront(vertex.intersection, inner.plane) ? 1 : 0];
      else {
        findCells(vertex, inner.children[1], pattern & octants::in_front[k]);
        node = inner.children[0];
        pattern &= ~octants::in_front[k];
      }
    }
    for (; pattern != 0; pattern &= pattern - 1)
      vertex.cells[octants::first(pattern)] = node;
  }

  const BspTree& bsp_;
  const ExactPlanes& planes_;
  Index node_;
  Index plane_;
  std::vector<SupportSample> samples_;
  std::vector<Fragment> fragments_;
  CellComplex result_;
};

} // namespace

CellComplex
findCellComplex(const BspTree& bsp)
{
  CellComplex complex;
  complex.size = static_cast<Index>(bsp.nodes().size());
  std::vector<CellComplex> sections(complex.size);
  forEachIndex(complex.size, 4, [&](Index node) {
    if (bsp.nodes()[node].plane != no_index)
      sections[node] = Section(bsp, node).run();
  });
  for (const CellComplex& section : sections) {
    complex.facets.insert(
        complex.facets.end(), section.facets.begin(), section.facets.end());
    complex.vertices.insert(
        complex.vertices.end(), section.vertices.begin(), section.vertices.end());
  }
  complex.volumes.resize(complex.size);
  for (const Facet& facet : complex.facets) {
    const double signed_volume =
        -facet.area * bsp.exact()[facet.plane].signedDistance(Eigen::Vector3d::Zero()) /
        3;
    complex.volumes[facet.cells[0]] += signed_volume;
    complex.volumes[facet.cells[1]] -= signed_volume;
  }
  return complex;
}

} // namespace vsa_pcl::solid
