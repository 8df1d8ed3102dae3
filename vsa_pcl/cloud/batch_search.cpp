// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/cloud/batch_search.h>

#include <algorithm>
#include <array>

namespace vsa_pcl {
namespace {

constexpr int lanes = 16;

/// One candidate for each query.
struct alignas(64) Rank {
  float distance[lanes];
  Index point[lanes];
};

/// The loops over the lanes have no branch, so that the compiler makes vector code of
/// them.
class Batch {
public:
  Batch(const BoxTree& tree,
        const Index* queries,
        std::size_t query_count,
        std::vector<Rank>& ranks)
  : points_(tree.points().data())
  , nodes_(tree.nodes().data())
  , ranks_(ranks.data())
  , count_(ranks.size())
  {
    for (int lane = 0; lane < lanes; ++lane) {
      self_[lane] = queries[std::min<std::size_t>(lane, query_count - 1)];
      for (int axis = 0; axis < 3; ++axis)
        position_[axis][lane] = points_[self_[lane]][axis];
    }
    for (Rank& rank : ranks)
      std::fill_n(rank.distance, lanes, std::numeric_limits<float>::infinity());
  }

  void
  run()
  {
    // The leaves nearest in the order of the points come first: they tighten the
    // bounds.
    const Index middle = self_[lanes / 2];
    std::array<Index, BoxTree::max_depth> stack;
    int depth = 0;
    stack[depth++] = 0;
    while (depth > 0) {
      const Index number = stack[--depth];
      const BoxTree::Node& node = nodes_[number];
      if (!anyReaches(node.box))
        continue;
      if (node.second == 0) {
        for (Index point = node.first; point < node.last; ++point)
          offer(point);
        continue;
      }
      const bool second_first = middle >= nodes_[node.second].first;
      stack[depth++] = second_first ? number + 1 : node.second;
      stack[depth++] = second_first ? node.second : number + 1;
    }
  }

private:
  bool
  anyReaches(const Eigen::AlignedBox3f& box) const
  {
    const float* bounds = ranks_[count_ - 1].distance;
    const float low[3] = {box.min()[0], box.min()[1], box.min()[2]};
    const float high[3] = {box.max()[0], box.max()[1], box.max()[2]};
    const auto squaredGap = [&](int axis, int lane) {
      const float at = position_[axis][lane];
      const float above = at < low[axis] ? low[axis] : at;
      const float gap = (above > high[axis] ? high[axis] : above) - at;
      return gap * gap;
    };
    int any = 0;
#pragma omp simd reduction(| : any)
    for (int lane = 0; lane < lanes; ++lane)
      any |=
          squaredGap(0, lane) + squaredGap(1, lane) + squaredGap(2, lane) < bounds[lane]
              ? -1
              : 0;
    return any != 0;
  }

  /// Passes the point down the ranks. At each, the nearer stays and the other goes on.
  void
  offer(Index point)
  {
    const float x = points_[point].x();
    const float y = points_[point].y();
    const float z = points_[point].z();
    Rank next;
#pragma omp simd
    for (int lane = 0; lane < lanes; ++lane) {
      const float dx = position_[0][lane] - x;
      const float dy = position_[1][lane] - y;
      const float dz = position_[2][lane] - z;
      const float distance = dx * dx + dy * dy + dz * dz;
      next.distance[lane] =
          self_[lane] == point ? std::numeric_limits<float>::infinity() : distance;
      next.point[lane] = point;
    }
    for (Rank* rank = ranks_; rank != ranks_ + count_; ++rank) {
#pragma omp simd
      for (int lane = 0; lane < lanes; ++lane) {
        const float held = rank->distance[lane];
        const float offered = next.distance[lane];
        const Index swap =
            (offered < held ? ~Index{0} : 0) & (rank->point[lane] ^ next.point[lane]);
        rank->distance[lane] = offered < held ? offered : held;
        next.distance[lane] = offered < held ? held : offered;
        rank->point[lane] ^= swap;
        next.point[lane] ^= swap;
      }
    }
  }

  alignas(64) float position_[3][lanes];
  alignas(64) Index self_[lanes];
  const Eigen::Vector3f* points_;
  const BoxTree::Node* nodes_;
  Rank* ranks_;
  std::size_t count_;
};

#ifdef VSA_PCL_DISPATCH
__attribute__((target("avx2"), flatten)) void
runAvx2(Batch batch)
{
  batch.run();
}

__attribute__((target("avx512f"), flatten)) void
runAvx512(Batch batch)
{
  batch.run();
}
#endif

void
run(Batch batch, [[maybe_unused]] InstructionSet instructions)
{
#ifdef VSA_PCL_DISPATCH
  if (instructions == InstructionSet::avx512)
    return runAvx512(batch);
  if (instructions == InstructionSet::avx2)
    return runAvx2(batch);
#endif
  batch.run();
}

} // namespace

Lists
findNearest(const BoxTree& tree,
            const Indices& queries,
            std::size_t count,
            InstructionSet instructions)
{
  Lists lists;
  if (queries.empty())
    return lists;
  count = std::min(count, tree.points().size() - 1);
  lists.starts.resize(queries.size() + 1);
  for (std::size_t i = 0; i < lists.starts.size(); ++i)
    lists.starts[i] = i * count;
  lists.items.resize(queries.size() * count);
  if (count == 0)
    return lists;

#pragma omp parallel
  {
    std::vector<Rank> ranks(count);
#pragma omp for schedule(dynamic, 64)
    for (std::size_t first = 0; first < queries.size(); first += lanes) {
      const std::size_t used = std::min<std::size_t>(lanes, queries.size() - first);
      run(Batch(tree, &queries[first], used, ranks), instructions);
      for (std::size_t lane = 0; lane < used; ++lane)
        for (std::size_t rank = 0; rank < count; ++rank)
          lists.items[(first + lane) * count + rank] = ranks[rank].point[lane];
    }
  }
  return lists;
}

} // namespace vsa_pcl
