// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/segmentation/planes/creases.h>
#include <vsa_pcl/segmentation/planes/pixels.h>

#include <array>
#include <utility>

namespace vsa_pcl {
namespace {

constexpr std::size_t lines_per_job = 8;
constexpr std::size_t quads_per_job = 1024;

class PixelLabeller {
public:
  PixelLabeller(const PlanarRegions& regions,
                const Cells& cells,
                const Scan& frame,
                const ImageSpace& space,
                const PlanePlan& plan)
  : regions_(regions)
  , cells_(cells)
  , image_(*frame.image)
  , sites_(frame.sites())
  , space_(space)
  , plan_(plan)
  , quads_(image_.size(), unassigned)
  , labels_(sites_.size(), unassigned)
  {}

  Labelling
  run()
  {
    forEachIndex(cells_.squares.size(), [&](Index cell) {
      const auto [first, side] = cells_.squares[cell];
      quads_.fillSquare(image_.placeOf(first), side, regions_.labels[cell]);
      std::fill(labels_.begin() + image_.start(first),
                labels_.begin() + image_.start(first + side * side),
                regions_.labels[cell]);
    });
    const Buffer<Image::Place> band = collect<Image::Place>(
        image_.size().y(), lines_per_job, [&](int y, auto& places) {
          for (int x = 0; x < image_.size().x(); ++x)
            if (!isInside(x, y) && chooseLabels(x, y))
              places.emplace_back(x, y);
        });
    Labelling labelling;
    labelling.border_edges =
        collect<Edge>(band.size(), quads_per_job, [&](Index n, Edges& edges) {
          addEdges(band[n], edges);
        });
    straightenCreases(labelling.border_edges);
    labelling.labels = std::move(labels_);
    labelling.planes = regions_.planesInDoubles();
    return labelling;
  }

private:
  bool
  isInside(int x, int y) const
  {
    const Label own = quads_(x, y);
    Label differences = 0;
    for (int dy = -1; dy <= 1; ++dy)
      for (int dx = -1; dx <= 1; ++dx)
        differences |= quads_(x + dx, y + dy) ^ own;
    return differences == 0 && own != unassigned;
  }

  struct Candidate {
    Label label;
    float weight; ///< Of squared distances
    int votes;    ///< The quads about it that have the label
  };

  /// Returns false if the quad has no pixel or no region near it.
  bool
  chooseLabels(int x, int y)
  {
    const Index quad = image_.quadAt({x, y});
    const Index first = image_.start(quad);
    const Index last = image_.start(quad + 1);
    if (first == last)
      return false;
    std::array<Candidate, 25> candidates;
    Candidate* const begin = candidates.data();
    Candidate* end = begin;
    const int reach = quads_(x, y) == unassigned ? 2 : 1;
    for (int dy = -reach; dy <= reach; ++dy)
      for (int dx = -reach; dx <= reach; ++dx)
        if (const Label label = quads_(x + dx, y + dy); label != unassigned) {
          Candidate* const known = std::find_if(
              begin, end, [&](const Candidate& c) { return c.label == label; });
          if (known == end)
            *end++ = {label,
                      plan_.weight(cells_.at(x + dx, y + dy)) /
                          static_cast<float>(plan_.tolerance * plan_.tolerance),
                      0};
          known->votes += std::abs(dx) < 2 && std::abs(dy) < 2;
        }
    // With no limit on distance, a pixel outside the regions must still not join one
    // across a jump.
    constexpr float near_enough = 10 * 10;
    const float limit = plan_.limited ? 1
                        : quads_(x, y) == unassigned
                            ? near_enough
                            : std::numeric_limits<float>::infinity();
    const auto vote = static_cast<float>(distancePenalties(plan_).border);
    for (Index site = first; site < last; ++site) {
      const Eigen::Vector3f point = space_.map(sites_[site]);
      float lowest = limit;
      Label best = unassigned;
      for (const Candidate* candidate = begin; candidate != end; ++candidate) {
        const float height = regions_.planes[candidate->label].signedDistance(point);
        const float cost = candidate->weight * height * height;
        if (cost < limit && cost - vote * candidate->votes < lowest) {
          lowest = cost - vote * candidate->votes;
          best = candidate->label;
        }
      }
      labels_[site] = best;
    }
    return begin != end;
  }

  /// Between the first pixels of this quad and of those to its right and below it.
  void
  addEdges(const Image::Place& place, Edges& edges) const
  {
    const Index site = image_.start(image_.quadAt(place));
    for (const Image::Place& step : {Image::Place(1, 0), Image::Place(0, 1)}) {
      if ((place + step >= image_.size()).any())
        continue;
      const Index quad = image_.quadAt(place + step);
      const Index other = image_.start(quad);
      if (other < image_.start(quad + 1) && labels_[site] != labels_[other] &&
          labels_[site] != unassigned && labels_[other] != unassigned &&
          !isJump(space_.map(sites_[site]), space_.map(sites_[other])))
        edges.emplace_back(site, other);
    }
  }

  /// Gives each pixel the region on whose side of a crease it lies.
  void
  straightenCreases(const Edges& border_edges)
  {
    constexpr std::size_t cells_per_job = 512;
    constexpr float radius_in_sides = 1.5; // Half a square's diagonal, in pixels
    std::vector<Creases::Step> steps;
    steps.reserve(border_edges.size());
    for (const auto& [i, j] : border_edges)
      steps.push_back(
          {{labels_[i], space_.map(sites_[i])}, {labels_[j], space_.map(sites_[j])}});
    const Creases creases(regions_.planes, std::move(steps), plan_.tolerance);
    forEachIndex(cells_.squares.size(), cells_per_job, [&](Index cell) {
      const auto tolerance = static_cast<float>(plan_.toleranceAt(cell));
      const auto [first, side] = cells_.squares[cell];
      Label known = unassigned;
      bool may_move = false;
      const Index last = image_.start(first + side * side);
      for (Index site = image_.start(first); site < last; ++site) {
        Label& label = labels_[site];
        if (label == unassigned)
          continue;
        if (std::exchange(known, label) != label)
          may_move = creases.leadOn(label,
                                    cells_.cloud.points[cell],
                                    tolerance,
                                    radius_in_sides * side) != label;
        if (!may_move)
          continue;
        const Eigen::Vector3f point = space_.map(sites_[site]);
        // At a corner it may pass two.
        if (const Label next = creases.leadOn(label, point, tolerance); next != label)
          label = creases.leadOn(next, point, tolerance);
      }
    });
  }

  const PlanarRegions& regions_;
  const Cells& cells_;
  const Image& image_;
  const Points& sites_;
  const ImageSpace& space_;
  const PlanePlan& plan_;
  Raster<Label> quads_;
  Labels labels_;
};

} // namespace

Labelling
labelPixels(const PlanarRegions& regions,
            const Cells& cells,
            const Scan& frame,
            const ImageSpace& space,
            const PlanePlan& plan)
{
  return PixelLabeller(regions, cells, frame, space, plan).run();
}

} // namespace vsa_pcl
