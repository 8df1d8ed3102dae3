// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/outline/clipping.h>
#include <vsa_pcl/meshing/outline/crease_runs.h>
#include <vsa_pcl/meshing/outline/outlines.h>
#include <vsa_pcl/meshing/surface/cutting.h>
#include <vsa_pcl/meshing/surface/stitching.h>

#include <set>

namespace vsa_pcl::surface {
namespace {

using Outlines = std::vector<Outline>;

/// How far an outline may overshoot what was scanned, in spacings plus tolerances.
constexpr double max_overshoot = 2.5;
/// An overshoot is at most this fraction of its face.
constexpr double max_overshoot_fraction = 0.35;

/// Returns the pairs of patches whose faces intersect, each with the larger first.
std::set<Edge>
findIntersectingPairs(const std::vector<Outlines>& outlines, const Scene& scene)
{
  const std::vector<bool> all(scene.patches.size(), true);
  Model model = stitch({outlines, scene}, {}, all, scene).model; // No joins yet
  fillFaces(model);
  std::set<Edge> pairs;
  for (const SelfIntersection& intersection : findSelfIntersections(model))
    if (const Index a = model.faces[intersection.faces[0]].boundary,
        b = model.faces[intersection.faces[1]].boundary;
        a != b)
      pairs.insert(std::minmax({a, b}, [&](Index p, Index q) {
        return std::pair(scene.patches[p].coverage.area, q) >
               std::pair(scene.patches[q].coverage.area, p);
      }));
  return pairs;
}

/// Returns a clockwise rectangle around an interval of a line.
Outline
slitAlong(const Line& line,
          double from,
          double to,
          double margin,
          const OutlineEdge& prototype)
{
  const auto corner = [&](double position, double lateral, Index neighbour) {
    return OutlineEdge{line.through + position * line.along + lateral * line.outward(),
                       neighbour,
                       prototype.snap_radius};
  };
  return {corner(from - margin, -margin, prototype.neighbour),
          corner(to + margin, -margin, no_index),
          corner(to + margin, margin, prototype.neighbour),
          corner(from - margin, margin, no_index)};
}

/// The intersection of a face with the plane of another face.
class Section {
public:
  /// A point at which the line intersects an edge.
  struct EdgeHit {
    double position;
    Index ring;
    Index edge;
  };

  /// An interval of the line that lies in the face.
  using Chord = std::array<EdgeHit, 2>;

  Section(const Outlines& outlines, const Line& line) : outlines_(outlines), line_(line)
  {
    std::vector<EdgeHit> hits;
    for (Index r = 0; r < outlines.size(); ++r)
      for (Index s = 0; s < outlines[r].size(); ++s) {
        const Eigen::Vector2d& from = outlines[r][s].start;
        const Eigen::Vector2d& to = endOf(outlines[r], s);
        if (const double a = line.offset(from), b = line.offset(to); (a > 0) != (b > 0))
          hits.push_back(
              {line.along.dot(from + a / (a - b) * (to - from) - line.through), r, s});
      }
    std::stable_sort(hits.begin(), hits.end(), [](const EdgeHit& a, const EdgeHit& b) {
      return a.position < b.position;
    });
    for (std::size_t g = 1; g < hits.size(); g += 2)
      chords_.push_back({hits[g - 1], hits[g]});
  }

  const Line&
  line() const
  {
    return line_;
  }

  const std::vector<Chord>&
  chords() const
  {
    return chords_;
  }

  /// Returns the smaller part of the face that the chord cuts off, as a clockwise ring.
  /// The ring is empty unless the part is everywhere within `depth` of the chord.
  Outline
  findOvershoot(const Chord& chord, double depth) const
  {
    Outline best;
    const Outline& ring = outlines_[chord[0].ring];
    for (std::size_t way = 0; way < 2 && chord[0].ring == chord[1].ring; ++way) {
      Outline part{{line_.through + chord[way].position * line_.along}};
      Index s = chord[way].edge;
      for (; s != chord[1 - way].edge && std::abs(line_.offset(endOf(ring, s))) < depth;
           s = (s + 1) % ring.size())
        part.push_back({endOf(ring, s)});
      part.push_back({line_.through + chord[1 - way].position * line_.along});
      std::reverse(part.begin(), part.end());
      if (s == chord[1 - way].edge && areaOf(part) < 0 &&
          (best.empty() || areaOf(part) > areaOf(best)))
        best = std::move(part);
    }
    return best;
  }

private:
  const Outlines& outlines_;
  Line line_;
  std::vector<Chord> chords_;
};

/// Collects the clockwise rings that are to be subtracted from each patch.
class Cutter {
public:
  Cutter(const std::vector<Outlines>& outlines, const Scene& scene)
  : outlines_(outlines)
  , scene_(scene)
  , margin_(clearance * scene.tolerance)
  , cuts_(outlines.size())
  {}

  void
  separate(Index large, Index small)
  {
    const PlaneBasis& basis = scene_.patches[large].basis;
    const PlanarPatch& other = scene_.patches[small];
    double highest = 0;
    for (const Outline& outline : outlines_[small])
      for (const OutlineEdge& edge : outline)
        highest = std::max(
            highest, std::abs(basis.signedDistance(other.basis.lift(edge.start))));
    if (highest < other.tolerance &&
        std::abs(basis.normal.dot(other.basis.normal)) > parallel_cosine)
      subtractOverlap(small, large);
    else
      cutAlongCrease({large, small});
  }

  const Outlines&
  cutsOf(Index patch) const
  {
    return cuts_[patch];
  }

private:
  static constexpr double parallel_cosine = 0.98;

  void
  subtractOverlap(Index small, Index large)
  {
    const PlaneBasis& own = scene_.patches[small].basis;
    const PlaneBasis& other = scene_.patches[large].basis;
    Eigen::AlignedBox2d box;
    for (const Outline& outline : outlines_[small])
      for (const OutlineEdge& edge : outline)
        box.extend(edge.start);
    box = {box.min().array() - margin_, box.max().array() + margin_};
    for (const Outline& outline : outlines_[large]) {
      Outline cut;
      Eigen::AlignedBox2d bounds;
      for (const OutlineEdge& edge : outline)
        bounds.extend(
            cut.emplace_back(OutlineEdge{own.flatten(other.lift(edge.start))}).start);
      if (!bounds.intersects(box))
        continue;
      if (own.normal.dot(other.normal) > 0)
        std::reverse(cut.begin(), cut.end());
      for (std::size_t s = 0; s < cut.size(); ++s)
        if (const Eigen::Vector2d along = endOf(cut, s) - cut[s].start;
            Eigen::AlignedBox2d(cut[s].start).extend(endOf(cut, s)).intersects(box))
          cuts_[small].push_back(slitAlong(
              {cut[s].start, along.normalized()}, 0, along.norm(), margin_, cut[s]));
      cuts_[small].push_back(std::move(cut));
    }
  }

  void
  cutAlongCrease(const std::array<Index, 2>& pair)
  {
    const PlaneBasis& first = scene_.patches[pair[0]].basis;
    const PlaneBasis& second = scene_.patches[pair[1]].basis;
    const Eigen::Vector3d along = first.normal.cross(second.normal).normalized();
    const Eigen::Vector3d across = second.normal.cross(along);
    const Eigen::Vector3d through =
        second.centre -
        first.signedDistance(second.centre) / first.normal.dot(across) * across;
    const auto section = [&](std::size_t k, const PlaneBasis& basis) {
      return Section(
          outlines_[pair[k]],
          {basis.flatten(through), {basis.u.dot(along), basis.v.dot(along)}});
    };
    const std::array<Section, 2> sections{section(0, first), section(1, second)};
    for (const Section::Chord& a : sections[0].chords())
      for (const Section::Chord& b : sections[1].chords()) {
        const double from = std::max(a[0].position, b[0].position);
        const double to = std::min(a[1].position, b[1].position);
        if (to - from < -margin_)
          continue;
        const bool is_first_cut =
            cutOvershoot(pair[0], pair[1], sections[0], a, to - from);
        if (!cutOvershoot(pair[1], pair[0], sections[1], b, to - from) && !is_first_cut)
          cuts_[pair[1]].push_back(slitAlong(sections[1].line(),
                                             from,
                                             to,
                                             margin_,
                                             {{0, 0}, pair[0], depthOf(pair[1])}));
      }
  }

  double
  depthOf(Index patch) const
  {
    return max_overshoot * (scene_.patches[patch].coverage.spacing +
                            scene_.patches[patch].outline_tolerance);
  }

  /// Trims the overshoot beyond a chord. Returns false if there is none, or if it is
  /// mostly clear of the other face. `shared` is the length that both faces' chords
  /// have in common.
  bool
  cutOvershoot(Index patch,
               Index other,
               const Section& section,
               const Section::Chord& chord,
               double shared)
  {
    const double depth = depthOf(patch);
    const Outline overshoot = section.findOvershoot(chord, depth);
    const double area = -areaOf(overshoot);
    if (overshoot.empty() || area > (shared + depth) * depth ||
        area > max_overshoot_fraction * scene_.patches[patch].coverage.area)
      return false;
    cuts_[patch].push_back(overshoot);
    // An edge that leaves the line at a small angle stays within the margin for
    // some length.
    const auto length_in_margin = [&](const Section::EdgeHit& hit) {
      const Outline& ring = outlines_[patch][hit.ring];
      const Eigen::Vector2d edge = endOf(ring, hit.edge) - ring[hit.edge].start;
      return edge.norm() *
             std::min(1.0, margin_ / std::abs(cross(edge, section.line().along)));
    };
    cuts_[patch].push_back(slitAlong(section.line(),
                                     chord[0].position - length_in_margin(chord[0]),
                                     chord[1].position + length_in_margin(chord[1]),
                                     margin_,
                                     {{0, 0}, other, depth / 2}));
    return true;
  }

  const std::vector<Outlines>& outlines_;
  const Scene& scene_;
  double margin_;
  std::vector<Outlines> cuts_;
};

} // namespace

void
cutIntersections(std::vector<Outlines>& outlines, const Scene& scene)
{
  Cutter cutter(outlines, scene);
  for (const auto& [large, small] : findIntersectingPairs(outlines, scene))
    cutter.separate(large, small);
  forEachIndex(outlines.size(), 4, [&](Index p) {
    if (const Outlines& cuts = cutter.cutsOf(p); !cuts.empty()) {
      outlines[p].insert(outlines[p].end(), cuts.begin(), cuts.end());
      outlines[p] = clipByWinding(
          outlines[p], sliver_tolerances * scene.patches[p].outline_tolerance);
    }
  });
}

} // namespace vsa_pcl::surface
