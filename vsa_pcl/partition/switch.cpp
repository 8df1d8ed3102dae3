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
cheapestLabel(const Partition<Energy>& partition, const Labels& labels, Index point)
{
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

template <typename Energy>
bool
mayLeave(const Partition<Energy>& partition, Index point)
{
  const Label own = partition.labels()[point];
  return own == unassigned || partition.region(own).members > 1;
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
            verdicts[n] = cheapestLabel(partition, partition.labels(), point) == own
                              ? stays
                              : moves;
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

/// Makes, in parallel, the moves of the points that have all their neighbours in their
/// own part. The others stay in the queue. Adds the points that it looked at to `seen`,
/// and returns the number of moves. It does not heed the largest error.
template <typename Energy>
std::size_t
switchWithinParts(Partition<Energy>& partition, Indices& queue, Indices& seen)
{
  const Graph& graph = partition.graph();
  const std::size_t part_size = 1 + graph.size() / (partCount(graph.size()) / 2);
  std::vector<Indices> queues(1 + graph.size() / part_size);
  std::vector<Indices> left(queues.size());
  Labels labels = partition.labels();
  Buffer<std::uint8_t> is_waiting(graph.size());
  for (const Index point : queue) {
    queues[point / part_size].push_back(point);
    is_waiting[point] = 1;
  }
  forEachJob(queues.size(), [&](std::size_t part) {
    Indices own = std::move(queues[part]);
    const auto isOutside = [first = part * part_size, part_size](Index point) {
      return point - first >= part_size;
    };
    for (std::size_t next = 0; next < own.size(); ++next) {
      const Index point = own[next];
      if (std::any_of(graph[point].begin(), graph[point].end(), isOutside)) {
        left[part].push_back(point);
        continue;
      }
      is_waiting[point] = 0;
      const Label best = cheapestLabel(partition, labels, point);
      if (std::exchange(labels[point], best) != best)
        for (const Index neighbour : graph[point])
          if (labels[neighbour] != best && std::exchange(is_waiting[neighbour], 1) == 0)
            own.push_back(neighbour);
    }
    queues[part] = std::move(own);
  });

  queue = concatenate(left);
  seen = concatenate(queues);
  std::size_t moves = 0;
  for (const Index point : seen)
    if (labels[point] != partition.labels()[point] && mayLeave(partition, point)) {
      partition.assign(point, labels[point]);
      ++moves;
    }
  return moves;
}

} // namespace

template <typename Energy>
std::size_t
switchPoints(Partition<Energy>& partition, Indices& active)
{
  const Labels& labels = partition.labels();
  Indices queue = findMovers(partition, active);
  Indices seen;
  // The paper's switch keeps to one order.
  constexpr std::size_t least_movers = 64;
  constexpr std::size_t points_per_mover = 512; // Any fewer don't pay for a copy
  const bool is_worth_parts =
      std::is_same_v<Energy, PlaneEnergy> &&
      queue.size() > least_movers + labels.size() / points_per_mover;
  std::size_t moves = is_worth_parts ? switchWithinParts(partition, queue, seen) : 0;
  Marks& waiting = partition.freshMarks();
  for (const Index point : queue)
    waiting.insert(point);

  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Index point = queue[next];
    const Label own = labels[point];
    waiting.erase(point);
    const Label best = cheapestLabel(partition, labels, point);
    if (best == own || !mayLeave(partition, point))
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
  for (const Indices* points : {&seen, &queue})
    for (const Index point : *points)
      if (listed.insert(point))
        active.push_back(point);
  return moves;
}

template std::size_t
switchPoints(Partition<NormalEnergy>&, Indices&);
template std::size_t
switchPoints(Partition<PlaneEnergy>&, Indices&);

} // namespace vsa_pcl
