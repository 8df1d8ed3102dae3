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

/// In spacings and tolerances: how far an outline may overshoot what was scanned.
constexpr double overshoot = 2.5;
/// An overhang is no more than this share of its face.
constexpr double overhang_share = 0.35;

/// The pairs of primitives whose faces cross, each with the larger first.
std::set<Edge>
findCrossingPairs(const std::vector<Outlines>& outlines, const Scene& scene)
{
  Model model = stitch({outlines, scene}, {}, scene).model; // With no joins yet
  fillFaces(model);
  std::set<Edge> pairs;
  for (const Crossing& crossing : findCrossings(model))
    if (const Index a = model.faces[crossing.faces[0]].boundary,
        b = model.faces[crossing.faces[1]].boundary;
        a != b)
      pairs.insert(std::minmax({a, b}, [&](Index p, Index q) {
        return std::pair(scene.primitives[p].footprint.area, q) >
               std::pair(scene.primitives[q].footprint.area, p);
      }));
  return pairs;
}

/// A clockwise ring around a stretch of a line.
Outline
slitAlong(const Line& line, double from, double to, double margin, const Side& like)
{
  const auto corner = [&](double position, double aside, Index neighbour) {
    return Side{line.through + position * line.along + aside * line.outward(),
                neighbour,
                like.reach};
  };
  return {corner(from - margin, -margin, like.neighbour),
          corner(to + margin, -margin, no_index),
          corner(to + margin, margin, like.neighbour),
          corner(from - margin, margin, no_index)};
}

/// A face, as another's plane cuts it.
class Section {
public:
  /// Where the line passes through a side.
  struct Gate {
    double position;
    Index ring;
    Index side;
  };

  /// A stretch of the line that lies in the face.
  using Chord = std::array<Gate, 2>;

  Section(const Outlines& outlines, const Line& line) : outlines_(outlines), line_(line)
  {
    std::vector<Gate> gates;
    for (Index r = 0; r < outlines.size(); ++r)
      for (Index s = 0; s < outlines[r].size(); ++s) {
        const Eigen::Vector2d& from = outlines[r][s].start;
        const Eigen::Vector2d& to = endOf(outlines[r], s);
        if (const double a = line.offset(from), b = line.offset(to); (a > 0) != (b > 0))
          gates.push_back(
              {line.along.dot(from + a / (a - b) * (to - from) - line.through), r, s});
      }
    std::stable_sort(gates.begin(), gates.end(), [](const Gate& a, const Gate& b) {
      return a.position < b.position;
    });
    for (std::size_t g = 1; g < gates.size(); g += 2)
      chords_.push_back({gates[g - 1], gates[g]});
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

  /// The smaller part that the chord cuts off, clockwise, if that is nowhere further
  /// from it than `depth`.
  Outline
  findOverhang(const Chord& chord, double depth) const
  {
    Outline best;
    const Outline& ring = outlines_[chord[0].ring];
    for (std::size_t way = 0; way < 2 && chord[0].ring == chord[1].ring; ++way) {
      Outline part{{line_.through + chord[way].position * line_.along}};
      Index s = chord[way].side;
      for (; s != chord[1 - way].side && std::abs(line_.offset(endOf(ring, s))) < depth;
           s = (s + 1) % ring.size())
        part.push_back({endOf(ring, s)});
      part.push_back({line_.through + chord[1 - way].position * line_.along});
      std::reverse(part.begin(), part.end());
      if (s == chord[1 - way].side && areaOf(part) < 0 &&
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

/// Collects the clockwise rings that are to be cut from each primitive.
class Cutter {
public:
  Cutter(const std::vector<Outlines>& outlines, const Scene& scene)
  : outlines_(outlines)
  , scene_(scene)
  , margin_(clearance * scene.tolerance)
  , cuts_(outlines.size())
  {}

  void
  part(Index large, Index small)
  {
    const PlaneBasis& frame = scene_.primitives[large].frame;
    const Primitive& other = scene_.primitives[small];
    double highest = 0;
    for (const Outline& outline : outlines_[small])
      for (const Side& side : outline)
        highest =
            std::max(highest, std::abs(frame.height(other.frame.lift(side.start))));
    if (highest < other.tolerance &&
        std::abs(frame.normal.dot(other.frame.normal)) > parallel_cosine)
      giveWay(small, large);
    else
      cutAlongCrease({large, small});
  }

  const Outlines&
  cutsOf(Index primitive) const
  {
    return cuts_[primitive];
  }

private:
  static constexpr double parallel_cosine = 0.98;

  void
  giveWay(Index small, Index large)
  {
    const PlaneBasis& own = scene_.primitives[small].frame;
    const PlaneBasis& other = scene_.primitives[large].frame;
    Eigen::AlignedBox2d box;
    for (const Outline& outline : outlines_[small])
      for (const Side& side : outline)
        box.extend(side.start);
    box = {box.min().array() - margin_, box.max().array() + margin_};
    for (const Outline& outline : outlines_[large]) {
      Outline cut;
      Eigen::AlignedBox2d bounds;
      for (const Side& side : outline)
        bounds.extend(
            cut.emplace_back(Side{own.flatten(other.lift(side.start))}).start);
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
    const PlaneBasis& first = scene_.primitives[pair[0]].frame;
    const PlaneBasis& second = scene_.primitives[pair[1]].frame;
    const Eigen::Vector3d along = first.normal.cross(second.normal).normalized();
    const Eigen::Vector3d across = second.normal.cross(along);
    const Eigen::Vector3d through =
        second.centre - first.height(second.centre) / first.normal.dot(across) * across;
    const auto section = [&](std::size_t k, const PlaneBasis& frame) {
      return Section(
          outlines_[pair[k]],
          {frame.flatten(through), {frame.u.dot(along), frame.v.dot(along)}});
    };
    const std::array<Section, 2> sections{section(0, first), section(1, second)};
    for (const Section::Chord& a : sections[0].chords())
      for (const Section::Chord& b : sections[1].chords()) {
        const double from = std::max(a[0].position, b[0].position);
        const double to = std::min(a[1].position, b[1].position);
        if (to - from < -margin_)
          continue;
        const bool is_first_cut =
            cutOverhang(pair[0], pair[1], sections[0], a, to - from);
        if (!cutOverhang(pair[1], pair[0], sections[1], b, to - from) && !is_first_cut)
          cuts_[pair[1]].push_back(slitAlong(sections[1].line(),
                                             from,
                                             to,
                                             margin_,
                                             {{0, 0}, pair[0], depthOf(pair[1])}));
      }
  }

  double
  depthOf(Index primitive) const
  {
    return overshoot * (scene_.primitives[primitive].footprint.spacing +
                        scene_.primitives[primitive].detail);
  }

  /// False if the chord has no overhang, or is mostly clear of the other face.
  bool
  cutOverhang(Index primitive,
              Index other,
              const Section& section,
              const Section::Chord& chord,
              double shared)
  {
    const double depth = depthOf(primitive);
    const Outline overhang = section.findOverhang(chord, depth);
    const double area = -areaOf(overhang);
    if (overhang.empty() || area > (shared + depth) * depth ||
        area > overhang_share * scene_.primitives[primitive].footprint.area)
      return false;
    cuts_[primitive].push_back(overhang);
    // A side that leaves the line at a flat angle stays within the margin for a while.
    const auto lingering = [&](const Section::Gate& gate) {
      const Outline& ring = outlines_[primitive][gate.ring];
      const Eigen::Vector2d side = endOf(ring, gate.side) - ring[gate.side].start;
      return side.norm() *
             std::min(1.0, margin_ / std::abs(cross(side, section.line().along)));
    };
    cuts_[primitive].push_back(slitAlong(section.line(),
                                         chord[0].position - lingering(chord[0]),
                                         chord[1].position + lingering(chord[1]),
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
cutCrossings(std::vector<Outlines>& outlines, const Scene& scene)
{
  Cutter cutter(outlines, scene);
  for (const auto& [large, small] : findCrossingPairs(outlines, scene))
    cutter.part(large, small);
  forEachIndex(outlines.size(), 4, [&](Index p) {
    if (const Outlines& cuts = cutter.cutsOf(p); !cuts.empty()) {
      outlines[p].insert(outlines[p].end(), cuts.begin(), cuts.end());
      outlines[p] = enclose(outlines[p], crumb_share * scene.primitives[p].detail);
    }
  });
}

} // namespace vsa_pcl::surface
