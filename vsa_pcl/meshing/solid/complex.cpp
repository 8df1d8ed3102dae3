// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/solid/complex.h>
#include <vsa_pcl/meshing/solid/octants.h>

#include <boost/container/small_vector.hpp>

namespace vsa_pcl::solid {
namespace {

/// A side of a convex polygon. Its start has the polygon's plane, that of the side
/// before and its own, in this order.
struct Side {
  Meeting start;
  bool is_inherited; ///< Its plane is that of a node above the polygon's

  Index
  plane() const
  {
    return start.planes[2];
  }
};

using Polygon = boost::container::small_vector<Side, 8>;

double
areaOf(const Polygon& polygon)
{
  const Eigen::Vector3d& first = polygon[0].start.at;
  Eigen::Vector3d sum = Eigen::Vector3d::Zero();
  for (std::size_t i = 2; i < polygon.size(); ++i)
    sum += (polygon[i - 1].start.at - first).cross(polygon[i].start.at - first);
  return sum.norm() / 2;
}

/// The facets on the plane of one node, and the vertices of which it is the highest
/// node.
class Section {
public:
  Section(const Space& space, Index node)
  : space_(space)
  , planes_(space.exact())
  , node_(node)
  , plane_(space.nodes()[node].plane)
  , votes_(space.nodes()[node].votes)
  {}

  Complex
  run()
  {
    if (Polygon whole = outline(); !whole.empty())
      pieces_.push_back(
          {std::move(whole), space_.nodes()[node_].children, 0, votes_.size()});
    while (!pieces_.empty()) {
      Piece piece = std::move(pieces_.back());
      pieces_.pop_back();
      sink(piece, 0);
      sink(piece, 1);
      addFacet(piece);
    }
    std::vector<CellVertex>& vertices = result_.vertices;
    std::sort(
        vertices.begin(), vertices.end(), [](const CellVertex& a, const CellVertex& b) {
          return a.meeting.planes < b.meeting.planes;
        });
    vertices.erase(std::unique(vertices.begin(),
                               vertices.end(),
                               [](const CellVertex& a, const CellVertex& b) {
                                 return a.meeting.planes == b.meeting.planes;
                               }),
                   vertices.end());
    for (CellVertex& vertex : vertices)
      findCells(vertex, node_, octants::all);
    return std::move(result_);
  }

private:
  /// A part of the section, with the nodes that it has reached on its two sides.
  struct Piece { // NOLINT(bugprone-exception-escape): moving a small_vector never
                 // allocates
    Polygon polygon;
    std::array<Index, 2> nodes;
    std::size_t first_vote;
    std::size_t last_vote;
  };

  /// Bit 0 tells whether a corner is behind the plane, and bit 1 whether one is in
  /// front.
  unsigned
  sidesOf(const Polygon& polygon, Index plane) const
  {
    unsigned sides = 0;
    for (const Side& side : polygon)
      if (side.start.planes[1] != plane && side.plane() != plane)
        sides |= planes_.isInFront(side.start, plane) ? 2U : 1U;
    return sides;
  }

  /// The plane must pass through the polygon.
  std::array<Polygon, 2>
  cut(const Polygon& polygon, Index plane, bool is_inherited) const
  {
    std::array<Polygon, 2> halves;
    std::size_t half = planes_.isInFront(polygon[0].start, plane) ? 1 : 0;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      const Side& side = polygon[i];
      halves[half].push_back(side);
      if (planes_.isInFront(polygon[(i + 1) % polygon.size()].start, plane) !=
          (half == 1)) {
        Meeting meeting = planes_.meet(plane_, side.plane(), plane);
        halves[half].push_back({meeting, is_inherited});
        std::swap(meeting.planes[1], meeting.planes[2]);
        half = 1 - half;
        halves[half].push_back({meeting, side.is_inherited});
      }
    }
    return halves;
  }

  /// The part of the plane that lies in the node's part of space.
  Polygon
  outline() const
  {
    Index axis = 0;
    planes_[plane_].normal.cwiseAbs().maxCoeff(&axis);
    const Index u = 2 * ((axis + 1) % 3);
    const Index v = 2 * ((axis + 2) % 3);
    Polygon polygon;
    Index before = v + 1;
    for (const Index wall : {u, v, u + 1, v + 1})
      polygon.push_back(
          {planes_.meet(plane_, std::exchange(before, wall), wall), wall < plane_});

    const std::vector<Space::Node>& nodes = space_.nodes();
    for (Index node = node_; nodes[node].parent != no_index;
         node = nodes[node].parent) {
      const Space::Node& parent = nodes[nodes[node].parent];
      const std::size_t half = parent.children[1] == node ? 1 : 0;
      const unsigned sides = sidesOf(polygon, parent.plane);
      if (sides == 3)
        polygon = cut(polygon, parent.plane, true)[half];
      else if (sides != 1U << half)
        return {};
    }
    return polygon;
  }

  /// Takes the piece down to a cell on one side. What is cut off it waits its turn.
  void
  sink(Piece& piece, std::size_t side)
  {
    while (space_.nodes()[piece.nodes[side]].plane != no_index) {
      const Space::Node& node = space_.nodes()[piece.nodes[side]];
      const unsigned sides = sidesOf(piece.polygon, node.plane);
      piece.nodes[side] = node.children[sides == 2 ? 1 : 0];
      if (sides != 3)
        continue;
      auto [back, front] = cut(piece.polygon, node.plane, false);
      const auto middle = static_cast<std::size_t>(
          std::partition(votes_.begin() + piece.first_vote,
                         votes_.begin() + piece.last_vote,
                         [&](const Vote& vote) {
                           return planes_[node.plane].height(vote.at) < 0;
                         }) -
          votes_.begin());
      pieces_.push_back({std::move(front), piece.nodes, middle, piece.last_vote});
      pieces_.back().nodes[side] = node.children[1];
      piece.polygon = std::move(back);
      piece.last_vote = middle;
    }
  }

  void
  addFacet(const Piece& piece)
  {
    const double area = areaOf(piece.polygon);
    Facet facet{piece.nodes, area, space_.priceOf(plane_) * area, 0, no_index, plane_};
    facet.kind = space_.planes()[plane_].kind;
    // The primitive that holds most of the votes survives this count (Boyer and Moore).
    double lead = 0;
    for (std::size_t v = piece.first_vote; v < piece.last_vote; ++v) {
      facet.covered += votes_[v].area;
      lead += votes_[v].primitive == facet.primitive ? votes_[v].area : -votes_[v].area;
      if (lead < 0) {
        facet.primitive = votes_[v].primitive;
        lead = -lead;
      }
    }
    result_.facets.push_back(facet);

    const Side* before = &piece.polygon.back();
    for (const Side& side : piece.polygon)
      if (!std::exchange(before, &side)->is_inherited && !side.is_inherited) {
        Meeting& meeting =
            result_.vertices.emplace_back(CellVertex{side.start, {}}).meeting;
        std::sort(meeting.planes.begin(), meeting.planes.end());
      }
  }

  /// Finds the cells of some octants, which all lie under a node.
  void
  findCells(CellVertex& vertex, Index node, unsigned pattern) const
  {
    const std::array<Index, 3>& own = vertex.meeting.planes;
    while (pattern != 0 && space_.nodes()[node].plane != no_index) {
      const Space::Node& inner = space_.nodes()[node];
      const auto k = std::find(own.begin(), own.end(), inner.plane) - own.begin();
      if (k == 3)
        node = inner.children[planes_.isInFront(vertex.meeting, inner.plane) ? 1 : 0];
      else {
        findCells(vertex, inner.children[1], pattern & octants::in_front[k]);
        node = inner.children[0];
        pattern &= ~octants::in_front[k];
      }
    }
    for (; pattern != 0; pattern &= pattern - 1)
      vertex.cells[octants::first(pattern)] = node;
  }

  const Space& space_;
  const ExactPlanes& planes_;
  Index node_;
  Index plane_;
  std::vector<Vote> votes_;
  std::vector<Piece> pieces_;
  Complex result_;
};

} // namespace

Complex
findComplex(const Space& space)
{
  Complex complex;
  complex.size = static_cast<Index>(space.nodes().size());
  std::vector<Complex> sections(complex.size);
  forEachIndex(complex.size, 4, [&](Index node) {
    if (space.nodes()[node].plane != no_index)
      sections[node] = Section(space, node).run();
  });
  for (const Complex& section : sections) {
    complex.facets.insert(
        complex.facets.end(), section.facets.begin(), section.facets.end());
    complex.vertices.insert(
        complex.vertices.end(), section.vertices.begin(), section.vertices.end());
  }
  complex.volumes.resize(complex.size);
  for (const Facet& facet : complex.facets) {
    const double cone =
        -facet.area * space.exact()[facet.plane].height(Eigen::Vector3d::Zero()) / 3;
    complex.volumes[facet.cells[0]] += cone;
    complex.volumes[facet.cells[1]] -= cone;
  }
  return complex;
}

} // namespace vsa_pcl::solid
