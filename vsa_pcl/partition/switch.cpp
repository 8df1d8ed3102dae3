// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/partition/switch.h>

namespace vsa_pcl {
namespace {

/// A smaller gain, for a point of unit weight, may be rounding and could go round in a
/// circle.
constexpr double least_gain = 1e-12;

template <typename Energy>
Label
cheapestLabel(const Partition<Energy>& partition, Index point)
{
  const Labels& labels = partition.labels();
  const IndexRange neighbours = partition.graph()[point];
  const Prices& prices = partition.prices;
  const Cloud& cloud = partition.energy().cloud();
  const Label own = labels[point];
  // Without branches, which could not be guessed. As unsigned, `unassigned` is the
  // highest label.
  int assigned = 0;
  int alike = 0;
  Index lowest_other = no_index;
  Label highest_other = unassigned;
  for (const Index neighbour : neighbours) {
    const Label label = labels[neighbour];
    const Label other = label | -static_cast<Label>(label == own);
    const int edges = cloud.contact(point, neighbour);
    assigned += edges * (label != unassigned);
    alike += edges * (label == own);
    lowest_other = std::min(lowest_other, static_cast<Index>(other));
    highest_other = std::max(highest_other, other);
  }
  const int foreign = own == unassigned ? assigned : assigned - alike;

  Label best = own;
  double lowest = partition.costIn(point, own) +
                  (own == unassigned ? 0 : prices.border * foreign) -
                  least_gain * partition.energy().weight(point);
  if (const double left_out = partition.costIn(point, unassigned); left_out < lowest) {
    best = unassigned;
    lowest = left_out;
  }
  const auto consider = [&](Label label, int edges_to_it) {
    const double cost = partition.costIn(point, label);
    if (const double total = cost + prices.border * (assigned - edges_to_it);
        total < lowest && partition.region(label).error + cost <= prices.max_error) {
      best = label;
      lowest = total;
    }
  };
  if (foreign == 0 || lowest <= prices.border * (assigned - foreign))
    return best;
  if (lowest_other == static_cast<Index>(highest_other))
    consider(highest_other, foreign);
  else
    for (Label label = highest_other; label != unassigned;) {
      int edges = 0;
      Label next = unassigned;
      for (const Index neighbour : neighbours) {
        const Label other = labels[neighbour];
        edges += cloud.contact(point, neighbour) * (other == label);
        next = std::max(next,
                        other | -static_cast<Label>((other >= label) | (other == own)));
      }
      consider(std::exchange(label, next), edges);
    }
  return best;
}

/// The active points that would move if no other did. Drops those inside a region from
/// `active`. Few points move, so this is most of the work, and it needs no order.
template <typename Energy>
Indices
findMovers(const Partition<Energy>& partition, Indices& active)
{
  enum Verdict : std::uint8_t { inside, stays, moves };
  std::vector<Verdict> verdicts(active.size());
  forEachPart(
      active.size(), [&](std::size_t /*part*/, std::size_t first, std::size_t last) {
        for (std::size_t n = first; n < last; ++n) {
          const Index point = active[n];
          const Label own = partition.labels()[point];
          if (partition.isOnBorder(point) ||
              partition.costIn(point, own) > partition.costIn(point, unassigned))
            verdicts[n] = cheapestLabel(partition, point) == own ? stays : moves;
        }
      });
  Indices movers;
  std::size_t kept = 0;
  for (std::size_t n = 0; n < active.size(); ++n) {
    if (verdicts[n] == moves)
      movers.push_back(active[n]);
    active[kept] = active[n];
    kept += verdicts[n] != inside;
  }
  active.resize(kept);
  return movers;
}

} // namespace

template <typename Energy>
std::size_t
switchPoints(Partition<Energy>& partition, Indices& active)
{
  const Labels& labels = partition.labels();
  Indices queue = findMovers(partition, active);
  Marks& waiting = partition.freshMarks();
  for (const Index point : queue)
    waiting.insert(point);

  std::size_t moves = 0;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Index point = queue[next];
    const Label own = labels[point];
    waiting.erase(point);
    const Label best = cheapestLabel(partition, point);
    if (best == own || (own != unassigned && partition.region(own).members == 1))
      continue;
    partition.assign(point, best);
    ++moves;
    for (const Index neighbour : partition.graph()[point])
      if (labels[neighbour] != best && waiting.insert(neighbour))
        queue.push_back(neighbour);
  }
  partition.updateProxies();

  Marks& listed = partition.freshMarks();
  for (const Index point : active)
    listed.insert(point);
  for (const Index point : queue)
    if (listed.insert(point))
      active.push_back(point);
  return moves;
}

template std::size_t
switchPoints(Partition<NormalEnergy>&, Indices&);
template std::size_t
switchPoints(Partition<PlaneEnergy>&, Indices&);

} // namespace vsa_pcl
