// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/crease_runs.h>
#include <vsa_pcl/meshing/outline/grain.h>
#include <vsa_pcl/meshing/outline/outlines.h>
#include <vsa_pcl/meshing/outline/straighten.h>

#include <optional>

namespace vsa_pcl {
namespace {

/// A straight border of random points is ragged by about so many spacings.
constexpr double ragged_spacings = 0.95;
/// Corners are drawn out beyond the leeway, so it is only this share of the tolerance.
constexpr double detail_share = 0.7;
/// No leeway is more than these shares of its ring's width and size, so that strips
/// stay open and small things keep their shape.
constexpr double width_share = 0.6;
constexpr double size_share = 0.17;
/// A ring is given up, and not mended, if it is in the way of another and smaller than
/// a square of so many leeways.
constexpr double small_leeways = 4;
constexpr int most_repairs = 12;
/// From this repair on, creases give way too.
constexpr int firm_repairs = 3;

Ring
prepare(std::vector<Spot> spots, double tolerance, double simplicity)
{
  Eigen::Vector2d middle = Eigen::Vector2d::Zero();
  for (const Spot& spot : spots)
    middle += spot.at / spots.size();
  std::rotate(spots.begin(),
              std::max_element(spots.begin(),
                               spots.end(),
                               [&](const Spot& a, const Spot& b) {
                                 return (a.at - middle).squaredNorm() <
                                        (b.at - middle).squaredNorm();
                               }),
              spots.end());
  spots.push_back(spots.front());

  Ring ring;
  double length = 0;
  for (std::size_t i = 1; i < spots.size(); ++i) {
    ring.area += cross(spots[i - 1].at - middle, spots[i].at - middle) / 2;
    length += (spots[i].at - spots[i - 1].at).norm();
  }
  ring.width = 2 * std::abs(ring.area) / length;
  for (const Spot& spot : spots)
    ring.leeways.push_back(
        std::min({std::sqrt(simplicity) * std::max(detail_share * tolerance,
                                                   ragged_spacings * spot.spacing),
                  width_share * ring.width,
                  size_share * std::sqrt(std::abs(ring.area))}));
  ring.spots = std::move(spots);
  return ring;
}

double
areaOf(const Outline& outline)
{
  double area = 0;
  for (std::size_t s = 0; s < outline.size(); ++s)
    area += cross(outline[s].start, endOf(outline, s)) / 2;
  return area;
}

int
windingAround(const Outline& outline, const Eigen::Vector2d& point)
{
  int winding = 0;
  for (std::size_t s = 0; s < outline.size(); ++s) {
    const Eigen::Vector2d a = outline[s].start - point;
    const Eigen::Vector2d b = endOf(outline, s) - point;
    if ((a.y() > 0) != (b.y() > 0) && (cross(a, b) > 0) == (b.y() > 0))
      winding += b.y() > 0 ? 1 : -1;
  }
  return winding;
}

/// Where two sides cross, or come too near each other.
struct Clash {
  std::array<std::size_t, 2> rings;
  Eigen::Vector2d at;
};

class Tracer {
public:
  Tracer(std::vector<Ring> rings, double gap) : rings_(std::move(rings)), gap_(gap) {}

  std::vector<Outline>
  run()
  {
    for (const Ring& ring : rings_)
      outlines_.push_back(straighten(ring, Eigen::Vector2d::Zero()));
    const Eigen::Vector2d grain = findGrain(outlines_);
    for (int repair = 0; repair <= most_repairs; ++repair) {
      outlines_.clear();
      for (const Ring& ring : rings_)
        outlines_.push_back(ring.spots.empty() ? Outline() : straighten(ring, grain));
      const std::vector<Clash> clashes = findClashes();
      if (!tightenShrunken() && clashes.empty())
        return withoutStrays();
      for (const Clash& clash : clashes)
        mend(clash, repair);
    }
    for (std::size_t r = 0; r < rings_.size(); ++r) { // The footprint itself is sound
      outlines_[r].clear();
      for (std::size_t i = 1; i < rings_[r].spots.size(); ++i)
        outlines_[r].push_back({rings_[r].spots[i].at});
    }
    return withoutStrays();
  }

private:
  std::vector<Clash>
  findClashes() const
  {
    struct Piece {
      Eigen::AlignedBox2d box;
      std::size_t ring;
      std::size_t side;
    };
    std::vector<Piece> pieces;
    for (std::size_t r = 0; r < outlines_.size(); ++r)
      for (std::size_t s = 0; s < outlines_[r].size(); ++s) {
        Eigen::AlignedBox2d box(outlines_[r][s].start);
        box.extend(endOf(outlines_[r], s)).max().array() += gap_;
        pieces.push_back({box, r, s});
      }
    std::stable_sort(pieces.begin(), pieces.end(), [](const Piece& a, const Piece& b) {
      return a.box.min().x() < b.box.min().x();
    });

    std::vector<Clash> clashes;
    for (auto a = pieces.begin(); a != pieces.end(); ++a)
      for (auto b = a + 1; b != pieces.end() && b->box.min().x() <= a->box.max().x();
           ++b)
        if (a->box.intersects(b->box))
          if (const auto at =
                  findClash(outlines_[a->ring], a->side, outlines_[b->ring], b->side))
            clashes.push_back({{a->ring, b->ring}, *at});
    return clashes;
  }

  std::optional<Eigen::Vector2d>
  findClash(const Outline& one,
            std::size_t s,
            const Outline& other,
            std::size_t t) const
  {
    const Eigen::Vector2d& a = one[s].start;
    const Eigen::Vector2d& b = endOf(one, s);
    const Eigen::Vector2d& c = other[t].start;
    const Eigen::Vector2d& d = endOf(other, t);
    const auto is_near = [&](const Eigen::Vector2d& point,
                             const Eigen::Vector2d& from,
                             const Eigen::Vector2d& to) {
      return &point != &from && &point != &to &&
             distanceFromSegment(point, from, to) < gap_;
    };
    if (is_near(b, c, d))
      return b;
    if (is_near(d, a, b))
      return d;
    const double before = cross(d - c, a - c);
    const double after = cross(d - c, b - c);
    if (&a != &d && &b != &c && before * after < 0 &&
        cross(b - a, c - a) * cross(b - a, d - a) < 0)
      return a + before / (before - after) * (b - a);
    return std::nullopt;
  }

  /// Halves the leeways of the rings whose outlines have lost much of their area.
  bool
  tightenShrunken()
  {
    constexpr double least_share = 0.4;
    bool any = false;
    for (std::size_t r = 0; r < rings_.size(); ++r)
      if (Ring& ring = rings_[r];
          !ring.spots.empty() && areaOf(outlines_[r]) / ring.area < least_share) {
        any = true;
        for (double& leeway : ring.leeways)
          leeway /= 2;
        if (ring.leeways[0] < ring.width / 4)
          ring.creases.clear();
      }
    return any;
  }

  void
  mend(const Clash& clash, int repair)
  {
    Ring& one = rings_[clash.rings[0]];
    Ring& other = rings_[clash.rings[1]];
    Ring& smaller = std::abs(one.area) < std::abs(other.area) ? one : other;
    if (one.spots.empty() || other.spots.empty())
      return;
    if (&one != &other &&
        std::abs(smaller.area) < std::pow(small_leeways * smaller.leeways[0], 2)) {
      smaller = {};
      return;
    }
    tighten(one, clash.at, repair);
    if (&one != &other)
      tighten(other, clash.at, repair);
  }

  /// Makes the outline follow the ring more closely around a place.
  static void
  tighten(Ring& ring, const Eigen::Vector2d& place, int repair)
  {
    double nearest = std::numeric_limits<double>::infinity();
    for (const Spot& spot : ring.spots)
      nearest = std::min(nearest, (spot.at - place).norm());
    const auto is_near = [&](Index i) {
      return (ring.spots[i].at - place).norm() <=
             nearest + (1 + repair / 2.0) * ring.spots[i].spacing;
    };
    for (Index i = 0; i < ring.spots.size(); ++i)
      if (is_near(i))
        ring.leeways[i] *= repair < most_repairs / 2 ? 0.6 : 0;
    ring.leeways.back() = ring.leeways.front();
    if (repair < firm_repairs)
      return;

    std::vector<Run> creases;
    for (const Run& crease : ring.creases)
      for (Index i = crease.first; i < crease.last; ++i) {
        if (is_near(i) || is_near(i + 1))
          continue;
        if (i == crease.first || creases.empty() || creases.back().last != i)
          creases.push_back({i, i, crease.line, crease.neighbour, crease.slack});
        ++creases.back().last;
      }
    ring.creases = std::move(creases);
  }

  /// A small ring may now lie on the wrong side of a large one.
  std::vector<Outline>
  withoutStrays() const
  {
    Indices order = allIndices(rings_.size());
    std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) {
      return std::abs(areaOf(outlines_[a])) > std::abs(areaOf(outlines_[b]));
    });
    std::vector<Outline> kept;
    for (const Index r : order) {
      if (outlines_[r].empty())
        continue;
      int winding = 0;
      for (const Outline& outline : kept)
        winding += windingAround(outline, outlines_[r][0].start);
      if (winding == (rings_[r].area > 0 ? 0 : 1))
        kept.push_back(outlines_[r]);
    }
    return kept;
  }

  std::vector<Ring> rings_; ///< Those that are given up have no spots
  double gap_;
  std::vector<Outline> outlines_;
};

} // namespace

std::vector<std::vector<Outline>>
traceOutlines(const Survey& survey, const Contacts& contacts, double simplicity)
{
  constexpr double least_gap = 1e-7; // Well above what fillSheet() can tell apart
  std::vector<std::vector<Ring>> rings(survey.regions.size());
  for (std::size_t region = 0; region < rings.size(); ++region)
    for (const std::vector<Spot>& spots : survey.regions[region].footprint.rings)
      rings[region].push_back(prepare(spots, survey.detail, simplicity));
  findCreases(rings, survey, contacts);
  std::vector<std::vector<Outline>> outlines(rings.size());
#pragma omp parallel for schedule(dynamic)
  for (std::size_t region = 0; region < rings.size(); ++region)
    outlines[region] = Tracer(std::move(rings[region]), least_gap).run();
  return outlines;
}

} // namespace vsa_pcl
