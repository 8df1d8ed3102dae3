// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/instruction_set.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/search/nearest_points.h>

namespace vsa_pcl {
namespace {

/// Queries that are searched together, as the lanes of a vector.
class Packet {
public:
  static constexpr std::size_t width = 8;

  Packet(const Points& queries, std::size_t first, float radius)
  {
    for (std::size_t n = 0; n < width; ++n)
      for (int axis = 0; axis < 3; ++axis)
        at_[axis][n] = queries[std::min(first + n, queries.size() - 1)][axis];
    squares_.fill(radius * radius);
    nearest.fill(no_index);
  }

  bool
  reaches(const Eigen::AlignedBox3f& box) const
  {
    int count = 0;
#pragma omp simd reduction(+ : count)
    for (std::size_t n = 0; n < width; ++n) {
      const auto gap = [&](int axis) {
        const float own = at_[axis][n];
        return own - std::min(std::max(own, box.min()[axis]), box.max()[axis]);
      };
      count += static_cast<int>(gap(0) * gap(0) + gap(1) * gap(1) + gap(2) * gap(2) <
                                squares_[n]);
    }
    return count > 0;
  }

  void
  offer(const Points& points, Index first, Index last)
  {
    for (Index i = first; i < last; ++i) {
      const Eigen::Vector3f& point = points[i];
#pragma omp simd
      for (std::size_t n = 0; n < width; ++n) {
        const float x = at_[0][n] - point.x();
        const float y = at_[1][n] - point.y();
        const float z = at_[2][n] - point.z();
        const float square = x * x + y * y + z * z;
        const Index known = nearest[n];
        nearest[n] = square < squares_[n] ? i : known;
        squares_[n] = std::min(square, squares_[n]);
      }
    }
  }

  std::array<Index, width> nearest;

private:
  std::array<std::array<float, width>, 3> at_;
  std::array<float, width> squares_; ///< Of the distances to the nearest so far
};

} // namespace

Indices
findNearestPoints(const BoxTree& tree, const Points& queries, float radius)
{
  constexpr std::size_t job_size = 64 * Packet::width;
  const Points& points = tree.points();
  Indices nearest(queries.size());
  forEachJob((queries.size() + job_size - 1) / job_size, [&](std::size_t job) {
    const std::size_t end = std::min((job + 1) * job_size, queries.size());
    withWideVectors([&] {
      for (std::size_t first = job * job_size; first < end; first += Packet::width) {
        Packet packet(queries, first, radius);
        // The points that follow the last query's nearest give a first bound.
        if (const Index last = first > job * job_size ? nearest[first - 1] : no_index;
            last != no_index)
          packet.offer(
              points, last, std::min<Index>(last + BoxTree::leaf_size, points.size()));
        tree.visitLeaves(
            [&](Index /*node*/, const Eigen::AlignedBox3f& box) {
              return packet.reaches(box);
            },
            [&](const BoxTree::Node& leaf) {
              packet.offer(points, leaf.first, leaf.last);
            });
        std::copy_n(packet.nearest.begin(),
                    std::min(Packet::width, end - first),
                    nearest.begin() + first);
      }
    });
  });
  return nearest;
}

} // namespace vsa_pcl
