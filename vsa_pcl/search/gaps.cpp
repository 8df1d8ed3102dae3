// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/instruction_set.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/search/gaps.h>

namespace vsa_pcl {
namespace {

// These three lengths are in spacings of the full cloud.
/// Random sampling leaves narrower gaps by chance.
constexpr float min_gap = 4.5F;
constexpr float probe_step = 2.5F;
/// On a surface, only one ball of this radius in 500 is empty.
constexpr float probe_radius = 1.4F;
/// The mean distance to the eight nearest neighbours, in spacings.
constexpr float mean_edge = 1.2F;
/// The balls also grow by this multiple of the noise, since the endpoints of an edge
/// lie off the surface.
constexpr float probe_radius_in_noise = 1.5F;
/// If a larger fraction of the edges at two samples crosses gaps, the samples lie on
/// scan lines.
constexpr double max_crossing_fraction = 0.6;

} // namespace

GapFinder::GapFinder(const BoxTree& tree,
                     const Points& samples,
                     Index stride,
                     double noise,
                     const Graph& graph)
: tree_(&tree)
, stride_(stride)
, noise_(static_cast<float>(noise))
, samples_(samples.data())
, spacings_(graph.size())
{
  tree.nodes(); // Build them now; inside a parallel loop, one thread would do it alone
  const float to_spacing = 1 / (mean_edge * std::sqrt(static_cast<float>(stride)));
  forEachIndex(graph.size(), [&](Index s) {
    float length = 0;
    for (const Index near : graph[s])
      length += (sample(near) - sample(s)).norm();
    spacings_[s] = to_spacing * length / std::max<std::size_t>(graph[s].size(), 1);
  });
}

int
GapFinder::probeCount(Index a, Index b) const
{
  constexpr float max_probes = 32;
  const float length =
      (sample(a) - sample(b)).norm() / std::min(spacings_[a], spacings_[b]);
  return length > min_gap ? static_cast<int>(std::min(length / probe_step, max_probes))
                          : 0;
}

bool
GapFinder::containsNearbyPoint(const Ball& ball, Index s) const
{
  constexpr std::size_t window = 32;
  const Points& points = tree_->points();
  if (points.size() < window)
    return false;
  const std::size_t middle = std::size_t{s} * stride_;
  const Eigen::Vector3f* near =
      &points[std::clamp(middle, window / 2, points.size() - window / 2) - window / 2];
  int count = 0;
  withWideVectors([&] {
    int own = 0;
    for (std::size_t n = 0; n < window; ++n) {
      const float x = near[n].x() - ball.centre.x();
      const float y = near[n].y() - ball.centre.y();
      const float z = near[n].z() - ball.centre.z();
      own += x * x + y * y + z * z < ball.squared_radius;
    }
    count = own;
  });
  return count > 0;
}

std::vector<std::uint8_t>
GapFinder::crossGaps(const Edges& edges) const
{
  std::vector<std::uint8_t> crossing(edges.size());
  forEachPart(
      edges.size(), [&](std::size_t /*part*/, std::size_t first, std::size_t last) {
        std::vector<Ball> probes;
        Indices beside;
        Indices edge_of;
        for (std::size_t e = first; e < last; ++e) {
          const auto [a, b] = edges[e];
          const float spacing = probe_radius * std::min(spacings_[a], spacings_[b]);
          const float noise = probe_radius_in_noise * noise_;
          for (int count = probeCount(a, b), probe = 1; probe <= count; ++probe) {
            const Ball ball{sample(a) +
                                (sample(b) - sample(a)) * (probe / (count + 1.0F)),
                            spacing * spacing + noise * noise};
            if (containsNearbyPoint(ball, a) || containsNearbyPoint(ball, b))
              continue;
            probes.push_back(ball);
            beside.push_back(a * stride_);
            edge_of.push_back(e);
          }
        }
        const std::vector<bool> empty = findEmptyBalls(*tree_, probes, beside);
        for (std::size_t p = 0; p < probes.size(); ++p)
          crossing[edge_of[p]] |= static_cast<std::uint8_t>(empty[p]);
      });
  return crossing;
}

void
GapFinder::filter(Edges& edges) const
{
  const std::vector<std::uint8_t> crossing = crossGaps(edges);
  std::size_t kept = 0;
  for (std::size_t e = 0; e < edges.size(); ++e)
    if (crossing[e] == 0)
      edges[kept++] = edges[e];
  edges.resize(kept);
}

void
GapFinder::filter(Graph& graph) const
{
  const auto addLongEdges = [&](Index a, Edges& some) {
    for (const Index b : graph[a])
      if (const float min_length = min_gap * std::min(spacings_[a], spacings_[b]);
          (a < b) & ((sample(a) - sample(b)).squaredNorm() > min_length * min_length))
        some.emplace_back(a, b);
  };
  const Edges edges = collect<Edge>(graph.size(), min_parallel_items / 2, addLongEdges);
  const std::vector<std::uint8_t> crossing = crossGaps(edges);
  Indices counts(graph.size());
  for (std::size_t e = 0; e < edges.size(); ++e) {
    counts[edges[e].first] += crossing[e];
    counts[edges[e].second] += crossing[e];
  }
  Edges dropped;
  for (std::size_t e = 0; e < edges.size(); ++e)
    if (const auto [a, b] = edges[e];
        crossing[e] != 0 &&
        counts[a] + counts[b] <=
            max_crossing_fraction * (graph[a].size() + graph[b].size()))
      dropped.push_back(edges[e]);
  removeEdges(graph, dropped);
}

} // namespace vsa_pcl
