// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/partition/contraction.h>

#include <array>

namespace vsa_pcl {
namespace {

/// Finds the cells within one index range of the points, and numbers them from 0.
class CellFinder {
public:
  CellFinder(const PlaneEnergy& energy,
             const Graph& graph,
             Index size,
             double limit,
             Indices& cells)
  : energy_(energy)
  , graph_(graph)
  , size_(size)
  , limit_(limit)
  , cells_(cells)
  {}

  /// Returns each cell's points.
  Lists
  run(Index first, Index last)
  {
    first_ = first;
    count_ = last - first;
    std::fill_n(cells_.begin() + first, count_, no_index);
    for (Index seed = first; seed < last; ++seed)
      if (cells_[seed] == no_index) {
        collect(seed);
        if (const Index host =
                points_.size() <= max_remnant_size ? findHost() : no_index;
            host != no_index)
          for (const Index point : points_)
            cells_[point] = host;
        else
          seeds_.push_back(seed);
      }
    return members();
  }

private:
  /// A group of at most this many points is a remnant between other cells, and joins
  /// one of them if it fits.
  static constexpr std::size_t max_remnant_size = 2;

  bool
  isOwn(Index point) const
  {
    return point - first_ < count_;
  }

  void
  collect(Index seed)
  {
    const PlaneEnergy::Proxy plane = energy_.proxyAt(seed);
    const auto cell = static_cast<Index>(seeds_.size());
    cells_[seed] = cell;
    points_.assign(1, seed);
    for (std::size_t next = 0; next < points_.size() && points_.size() < size_; ++next)
      for (const Index near : graph_[points_[next]])
        if (isOwn(near) && cells_[near] == no_index &&
            energy_.deviation(near, plane) < limit_) {
          cells_[near] = cell;
          points_.push_back(near);
        }
  }

  /// Returns an adjacent cell whose plane fits all the collected points, or no_index.
  Index
  findHost() const
  {
    for (const Index near : graph_[points_[0]])
      if (isOwn(near) && cells_[near] < seeds_.size()) {
        const PlaneEnergy::Proxy plane = energy_.proxyAt(seeds_[cells_[near]]);
        if (std::all_of(points_.begin(), points_.end(), [&](Index point) {
              return energy_.deviation(point, plane) < limit_;
            }))
          return cells_[near];
      }
    return no_index;
  }

  Lists
  members() const
  {
    Lists lists{Buffer<std::size_t>(seeds_.size() + 1), Indices(count_)};
    for (Index point = first_; isOwn(point); ++point)
      ++lists.starts[cells_[point]];
    std::partial_sum(lists.starts.begin(), lists.starts.end(), lists.starts.begin());
    for (Index point = first_ + count_; point-- > first_;)
      lists.items[--lists.starts[cells_[point]]] = point;
    return lists;
  }

  const PlaneEnergy& energy_;
  const Graph& graph_;
  Index size_;
  double limit_;
  Indices& cells_;
  Index first_ = 0;
  Index count_ = 0;
  Indices seeds_;
  Indices points_;
};

void
describe(const Cloud& points, IndexRange members, Index cell, Cloud& cells)
{
  const Eigen::Vector3f& origin = points.points[members[0]];
  const Eigen::Vector3f& reference = points.normals[members[0]];
  Eigen::Vector3f first = Eigen::Vector3f::Zero();
  Eigen::Matrix3f second = Eigen::Matrix3f::Zero();
  Eigen::Vector3f normal = Eigen::Vector3f::Zero();
  float weight = 0;
  for (const Index point : members) {
    const Eigen::Vector3f offset = points.points[point] - origin;
    first += offset;
    second.noalias() += offset * offset.transpose();
    normal += std::copysign(1.0F, reference.dot(points.normals[point])) *
              points.normals[point];
    weight += points.weight(point);
  }
  const float share = 1.0F / members.size();
  first *= share;
  cells.points[cell] = origin + first;
  cells.normals[cell] = normal.normalized();
  cells.cells[cell].size = members.size();
  cells.cells[cell].covariance = share * second - first * first.transpose();
  if (!cells.weights.empty())
    cells.weights[cell] = share * weight;
}

/// Finds the adjacent cells of each cell in turn.
class NeighbourFinder {
public:
  NeighbourFinder(const Graph& graph, const Indices& cells)
  : graph_(graph)
  , cells_(cells)
  {
    seen_.fill(std::numeric_limits<std::uint64_t>::max());
  }

  /// Appends the neighbours of the cell that has these members. Returns the mean number
  /// of edges to a neighbour.
  int
  add(IndexRange members, Indices& neighbours)
  {
    // The filter is branchless, since the branches would be unpredictable.
    const Index own = cells_[members[0]];
    std::size_t edges = 0;
    std::size_t count = 0;
    for (const Index point : members) {
      others_.resize(std::max(others_.size(), count + graph_[point].size()));
      for (const Index near : graph_[point]) {
        const Index other = others_[count] = cells_[near];
        const std::uint64_t pair = std::uint64_t{own} << 32 | other;
        count +=
            (std::exchange(seen_[other % seen_.size()], pair) != pair) & (other != own);
        edges += other != own;
      }
    }
    const std::size_t first = neighbours.size();
    for (std::size_t n = 0; n < count; ++n)
      if (std::count(neighbours.begin() + first, neighbours.end(), others_[n]) == 0)
        neighbours.push_back(others_[n]);
    count = neighbours.size() - first;
    return count > 0 ? static_cast<int>((edges + count / 2) / count) : 1;
  }

private:
  const Graph& graph_;
  const Indices& cells_;
  /// A direct-mapped cache of the pairs of cells seen, which may miss repeats.
  std::array<std::uint64_t, 512> seen_;
  Indices others_;
};

} // namespace

Contraction
contract(const PlaneEnergy& energy, const Graph& graph, Index size, double limit)
{
  const Cloud& points = energy.cloud();
  Contraction result;
  result.cells = uninitialized<Index>(graph.size());
  std::vector<Lists> members(partCount(graph.size()));
  forEachPart(graph.size(), [&](std::size_t part, Index first, Index last) {
    members[part] =
        CellFinder(energy, graph, size, limit, result.cells).run(first, last);
  });
  Indices firsts{0};
  for (const Lists& own : members)
    firsts.push_back(firsts.back() + own.size());
  forEachPart(graph.size(), [&](std::size_t part, Index first, Index last) {
    for (Index point = first; point < last; ++point)
      result.cells[point] += firsts[part];
  });

  const Index count = firsts.back();
  Cloud& cloud = result.cloud;
  cloud = {Points(count),
           Normals(count),
           Buffer<float>(points.weights.empty() ? 0 : count),
           Buffer<Cell>(count)};
  auto& starts = result.graph.starts;
  starts.resize(count + std::size_t{1});
  std::vector<Indices> neighbours(members.size());
  forEachJob(members.size(), [&](std::size_t part) {
    NeighbourFinder finder(graph, result.cells);
    Indices found;
    for (Index cell = firsts[part]; cell < firsts[part + 1]; ++cell) {
      const IndexRange own = members[part][cell - firsts[part]];
      const std::size_t before = found.size();
      describe(points, own, cell, cloud);
      cloud.cells[cell].width = finder.add(own, found);
      starts[cell + 1] = found.size() - before;
    }
    neighbours[part] = std::move(found);
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  result.graph.items = concatenate(neighbours);
  return result;
}

} // namespace vsa_pcl
