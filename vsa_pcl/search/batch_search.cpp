// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/instruction_set.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/search/batch_search.h>

#include <cstring>

namespace vsa_pcl {
namespace {

/// The number of queries that share one traversal order. Narrower SIMD vectors repeat
/// that order for each part of the group, so that ties between equally near points are
/// broken the same way with every instruction set.
constexpr std::size_t group_size = 16;

struct Task {
  const BoxTree& tree;
  const BoxTree::Node* nodes;
  const Indices& queries;
  std::size_t count; ///< The number of neighbours for each query
  Index* found;
};

/// SIMD vectors with one lane for each query. The compiler's vector extensions support
/// the same operators as scalars.
template <int Width>
struct Lanes {
#ifdef __GNUC__
  using Floats [[gnu::vector_size(4 * Width)]] = float;
  using Ints [[gnu::vector_size(4 * Width)]] = std::int32_t;
#else
  using Floats = float;
  using Ints = std::int32_t;
#endif
};

#ifdef __GNUC__
constexpr int portable_width = 4;
#else
constexpr int portable_width = 1;
#endif

#ifdef VSA_PCL_DISPATCH
__attribute__((target("avx2"))) inline bool
anyNegative(const Lanes<8>::Floats& values)
{
  return __builtin_ia32_movmskps256(values) != 0;
}

__attribute__((target("avx2"))) inline void
raise(Lanes<8>::Floats& values, const Lanes<8>::Floats& lower_bound)
{
  values = __builtin_ia32_maxps256(values, lower_bound);
}
#endif

/// Finds the neighbours of `Width` queries at once. A `Count` other than 0 fixes the
/// number of neighbours at compile time, so that they stay in registers.
template <int Width, std::size_t Count>
class Batch {
public:
  explicit Batch(const Task& task) : task_(task)
  {
    if constexpr (Count == 0)
      ranks_.resize(task.count);
  }

  void
  run(std::size_t first, Index middle)
  {
    load(first);
    const BoxTree::Node* nodes = task_.nodes;
    std::array<Index, BoxTree::max_depth> stack;
    int depth = 0;
    // The leaves closest to the queries in index order are visited first, since they
    // tighten the bounds.
    const auto descend = [&](Index number) {
      const Index second = nodes[number].second;
      const bool second_first = middle >= nodes[second].first;
      stack[depth++] = second_first ? number + 1 : second;
      return second_first ? second : number + 1;
    };
    Index number = 0;
    while (nodes[number].second != 0)
      number = descend(number);
    while (true) {
      const BoxTree::Node& node = nodes[number];
      if (anyReaches(node.box)) {
        if (node.second != 0) {
          number = descend(number);
          continue;
        }
        offerLeaf(node.first, node.last);
      }
      if (depth == 0)
        break;
      number = stack[--depth];
    }
    store(first);
  }

private:
  using Floats = typename Lanes<Width>::Floats;
  using Ints = typename Lanes<Width>::Ints;

  struct alignas(4 * Width) Rank {
    Floats distance;
    Ints point;
  };

  static constexpr float far = std::numeric_limits<float>::infinity();

  void
  load(std::size_t first)
  {
    Index self[Width];
    float position[3][Width];

    for (std::size_t lane = 0; lane < Width; ++lane) {
      const std::size_t query = std::min(first + lane, task_.queries.size() - 1);
      self[lane] = task_.queries[query];
      for (int axis = 0; axis < 3; ++axis)
        position[axis][lane] = task_.tree.points()[self[lane]][axis];
    }
    std::memcpy(&self_, self, sizeof self);
    for (int axis = 0; axis < 3; ++axis)
      std::memcpy(&position_[axis], position[axis], sizeof position[axis]);
    for (Rank& rank : ranks_)
      rank = {Floats{} + far, Ints{} - 1};
  }

  void
  store(std::size_t first) const
  {
    const std::size_t used = std::min<std::size_t>(Width, task_.queries.size() - first);
    for (std::size_t rank = 0; rank < ranks_.size(); ++rank) {
      Index points[Width];
      std::memcpy(points, &ranks_[rank].point, sizeof points);
      for (std::size_t lane = 0; lane < used; ++lane)
        task_.found[(first + lane) * ranks_.size() + rank] = points[lane];
    }
  }

  static void
  raiseTo(Floats& values, const Floats& lower_bound)
  {
#ifdef VSA_PCL_DISPATCH
    if constexpr (Width == 8)
      return raise(values,
                   lower_bound); // GCC needs three instructions for the line below
#endif
    values = values > lower_bound ? values : lower_bound;
  }

  bool
  anyReaches(const Eigen::AlignedBox3f& box) const
  {
    Floats distance{};
    for (int axis = 0; axis < 3; ++axis) {
      Floats gap = box.min()[axis] - position_[axis];
      raiseTo(gap, position_[axis] - box.max()[axis]);
      raiseTo(gap, Floats{});
      distance += gap * gap;
    }
    return anyBelow(distance, ranks_.back().distance);
  }

  static bool
  anyBelow(const Floats& values, const Floats& limits)
  {
    const Floats excess = values - limits;
#ifdef VSA_PCL_DISPATCH
    if constexpr (Width == 8)
      return anyNegative(excess);
#endif
    std::int32_t bits[Width];
    std::memcpy(bits, &excess, sizeof bits);
    std::int32_t any = 0;
#pragma omp simd reduction(| : any)
    for (int lane = 0; lane < Width; ++lane)
      any |= bits[lane];
    return any < 0;
  }

  /// Offers the points of a leaf to the queries. Most are near no query, so a
  /// branchless filter removes them first.
  void
  offerLeaf(Index first, Index last)
  {
    const Eigen::Vector3f* points = task_.tree.points().data();
    const Floats x = position_[0];
    const Floats y = position_[1];
    const Floats z = position_[2];
    const Floats limits = ranks_.back().distance;
    Floats distances[BoxTree::leaf_size];
    Index offered[BoxTree::leaf_size];
    std::size_t count = 0;
    for (std::size_t index = first; index < last; ++index) {
      const Floats dx = x - points[index].x();
      const Floats dy = y - points[index].y();
      const Floats dz = z - points[index].z();
      const Floats distance = dx * dx + dy * dy + dz * dz;
      distances[count] = distance;
      offered[count] = static_cast<Index>(index);
      count += anyBelow(distance, limits);
    }
    for (std::size_t n = 0; n < count; ++n) {
      const Ints point = Ints{} + static_cast<std::int32_t>(offered[n]);
      offer(self_ == point ? Floats{} + far : distances[n], point);
    }
  }

  /// Inserts the point into each query's sorted list of neighbours, without branches.
  void
  offer(const Floats& distance, const Ints& point)
  {
    const auto takeIfNearer =
        [&](Rank& rank, const Floats& new_distance, const Ints& new_point) {
          rank.point = distance < rank.distance ? new_point : rank.point;
          rank.distance = distance < rank.distance ? new_distance : rank.distance;
        };
    for (std::size_t rank = ranks_.size() - 1; rank > 0; --rank) {
      const Rank& nearer = ranks_[rank - 1];
      takeIfNearer(ranks_[rank],
                   distance < nearer.distance ? nearer.distance : distance,
                   distance < nearer.distance ? nearer.point : point);
    }
    takeIfNearer(ranks_[0], distance, point);
  }

  Floats position_[3];
  Ints self_;
  std::conditional_t<Count == 0, std::vector<Rank>, std::array<Rank, Count>> ranks_;
  const Task& task_;
};

template <int Width, std::size_t Count>
void
runBatches(const Task& task, std::size_t first, std::size_t last)
{
  Batch<Width, Count> batch(task);
  for (; first < last; first += Width)
    batch.run(
        first,
        task.queries[std::min(first - first % group_size + group_size / 2, last - 1)]);
}

template <int Width>
void
runRange(const Task& task, std::size_t first, std::size_t last)
{
  constexpr std::size_t usual_count = 8;
  if (task.count == 1)
    runBatches<Width, 1>(task, first, last);
  else if (task.count == usual_count)
    runBatches<Width, usual_count>(task, first, last);
  else
    runBatches<Width, 0>(task, first, last);
}

#ifdef VSA_PCL_DISPATCH
__attribute__((target("avx2"), flatten)) void
runAvx2(const Task& task, std::size_t first, std::size_t last)
{
  runRange<8>(task, first, last);
}

__attribute__((target("avx512f"), flatten)) void
runAvx512(const Task& task, std::size_t first, std::size_t last)
{
  runRange<16>(task, first, last);
}
#endif

auto
chooseRunner()
{
#ifdef VSA_PCL_DISPATCH
  if (activeInstructionSet() == InstructionSet::avx512)
    return runAvx512;
  if (activeInstructionSet() == InstructionSet::avx2)
    return runAvx2;
#endif
  return runRange<portable_width>;
}

} // namespace

Lists
findNearest(const BoxTree& tree, const Indices& queries, std::size_t count)
{
  constexpr std::size_t queries_per_job = 16 * group_size;
  constexpr std::size_t spare = 1; // Spare capacity for each query, for later additions
  Lists lists;
  if (queries.empty())
    return lists;
  count = std::min(count, tree.points().size() - 1);
  if (count == 0) {
    lists.starts.resize(queries.size() + 1);
    return lists;
  }
  lists.starts = uninitialized<std::size_t>(queries.size() + 1);
  lists.starts[0] = 0;
  lists.items = uninitialized<Index>(queries.size() * count + spare * queries.size());
  lists.items.resize(queries.size() * count);

  const Task task{tree, tree.nodes().data(), queries, count, lists.items.data()};
  const auto run = chooseRunner();
  forEachJob((queries.size() - 1) / queries_per_job + 1, [&](std::size_t job) {
    const std::size_t first = job * queries_per_job;
    const std::size_t last = std::min(first + queries_per_job, queries.size());
    run(task, first, last);
    for (std::size_t end = first + 1; end <= last; ++end)
      lists.starts[end] = end * count;
  });
  return lists;
}

} // namespace vsa_pcl
