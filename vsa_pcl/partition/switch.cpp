// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/partition/switch.h>

namespace vsa_pcl {
namespace {

/// The minimum gain for a point of unit weight. A smaller gain may be rounding error,
/// and could make the switches cycle.
constexpr double min_gain = 1e-12;

/// Returns the label with the lowest sum of data term and border penalty for the point,
/// among its own label, its neighbours' labels and `unassigned`.
template <typename Energy>
Label
cheapestLabel(const Partition<Energy>& partition, const Labels& labels, Index point)
{
  const IndexRange neighbours = partition.graph()[point];
  const Penalties& penalties = partition.penalties;
  const Cloud& cloud = partition.energy().cloud();
  const Label own = labels[point];
  // The loop is branchless, since the branches would be unpredictable. Cast to
  // unsigned, `unassigned` is the highest label.
  float assigned = 0;
  float same = 0;
  Index lowest_other = no_index;
  Label highest_other = unassigned;
  for (const Index neighbour : neighbours) {
    const Label label = labels[neighbour];
    const Label other = label | -static_cast<Label>(label == own);
    const float edges = cloud.edgeWeight(point, neighbour);
    assigned += maskedBy(label != unassigned, edges);
    same += maskedBy(label == own, edges);
    lowest_other = std::min(lowest_other, static_cast<Index>(other));
    highest_other = std::max(highest_other, other);
  }
  const float foreign = own == unassigned ? assigned : assigned - same;

  Label best = own;
  double lowest = partition.costIn(point, own) +
                  (own == unassigned ? 0 : penalties.border * foreign) -
                  min_gain * partition.energy().weight(point);
  if (const double unassigned_cost = partition.costIn(point, unassigned);
      unassigned_cost < lowest) {
    best = unassigned;
    lowest = unassigned_cost;
  }
  const auto consider = [&](Label label, float edges_to_it) {
    const double cost = partition.costIn(point, label);
    if (const double total = cost + penalties.border * (assigned - edges_to_it);
        total < lowest && partition.region(label).error + cost <= penalties.max_error) {
      best = label;
      lowest = total;
    }
  };
  if (foreign == 0 || lowest <= penalties.border * (assigned - foreign))
    return best;
  if (lowest_other == static_cast<Index>(highest_other))
    consider(highest_other, foreign);
  else
    for (Label label = highest_other; label != unassigned;) {
      float edges = 0;
      Label next = unassigned;
      for (const Index neighbour : neighbours) {
        const Label other = labels[neighbour];
        edges += maskedBy(other == label, cloud.edgeWeight(point, neighbour));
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

/// Returns the active points that would move if no other point did, and removes the
/// points in the interior of a region from `active`. Few points move, so this is most
/// of the work, and it can run in parallel.
template <typename Energy>
Indices
findMovers(const Partition<Energy>& partition, Indices& active)
{
  enum Verdict : std::uint8_t { inside, stays, moves };
  constexpr std::size_t points_per_job = 512;
  std::vector<Verdict> verdicts(active.size());
  forEachIndex(active.size(), points_per_job, [&](std::size_t n) {
    const Index point = active[n];
    const Label own = partition.labels()[point];
    if (partition.isOnBorder(point) ||
        partition.costIn(point, own) > partition.costIn(point, unassigned))
      verdicts[n] =
          cheapestLabel(partition, partition.labels(), point) == own ? stays : moves;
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

/// Switches, in parallel, the queued points whose neighbours all lie in the same index
/// range as the point. The other points stay in `queue`. Sets `seen` to the points that
/// were examined, and returns the number of moves. `max_error` is not enforced here.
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
  // The paper's method always switches sequentially, in one fixed order.
  constexpr std::size_t min_movers = 64;
  // Fewer movers do not justify copying the labels.
  constexpr std::size_t points_per_mover = 512;
  const bool is_parallel = std::is_same_v<Energy, PlaneEnergy> &&
                           queue.size() > min_movers + labels.size() / points_per_mover;
  std::size_t moves = is_parallel ? switchWithinParts(partition, queue, seen) : 0;
  Marks& waiting = partition.freshMarks();
  for (const Index point : queue)
    waiting.insert(point);

  for (std::size_t next = 0; next < queue.size(); ++next) {
    checkCancelled(next);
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
