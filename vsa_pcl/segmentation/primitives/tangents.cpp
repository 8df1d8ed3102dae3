// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/marks.h>
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/segmentation/primitives/tangents.h>

#include <queue>

namespace vsa_pcl::primitives {
namespace {

class Watershed {
public:
  explicit Watershed(Mosaic& mosaic)
  : mosaic_(mosaic)
  , seen_(mosaic.labels.size())
  , undecided_(mosaic.labels.size())
  , separations_(mosaic.labels.size())
  {}

  void
  run(const Contact& contact)
  {
    const Indices band = findBand(contact);
    std::priority_queue<std::pair<float, Index>> front;
    seen_.clear();
    const auto offer = [&](Index node) {
      if (undecided_.contains(node) && seen_.insert(node))
        front.emplace(separations_[node], node);
    };
    for (const Index node : band)
      if (const auto [first, second] = countVotes(node, contact); first + second > 1)
        offer(node);
    while (!front.empty()) {
      const Index node = front.top().second;
      front.pop();
      const auto [first, second] = countVotes(node, contact);
      if (const Label label = contact.labels[first > second ? 0 : 1];
          first != second && label != mosaic_.labels[node])
        if (const float cost = mosaic_.costOf(node, label); std::isfinite(cost))
          mosaic_.relabel(node, label, cost);
      undecided_.erase(node);
      for (const Index near : mosaic_.graph[node])
        offer(near);
    }
  }

private:
  /// The nodes of both pieces, from their border on, at which the surfaces are nearly
  /// parallel and within the noise of each other.
  Indices
  findBand(const Contact& contact)
  {
    constexpr double most_separation = 2.5; // In deviations
    constexpr double least_cosine = 0.9;
    const Fit& first = mosaic_.pieces[contact.labels[0]].fit;
    const Fit& second = mosaic_.pieces[contact.labels[1]].fit;
    const double unit = std::min(first.spread(), second.spread());
    seen_.clear();
    undecided_.clear();
    Indices band;
    const auto offer = [&](Index node) {
      if (!contact.has(mosaic_.labels[node]) || !seen_.insert(node))
        return;
      const Plane one = first.surface.tangentPlane(mosaic_.pointOf(node));
      const Plane other = second.surface.tangentPlane(one.centre);
      separations_[node] = static_cast<float>((one.centre - other.centre).norm() *
                                              mosaic_.nodes[node].weight / unit);
      if (separations_[node] < most_separation &&
          std::abs(one.normal.dot(other.normal)) > least_cosine) {
        undecided_.insert(node);
        band.push_back(node);
      }
    };
    for (const Index node : contact.nodes)
      offer(node);
    for (std::size_t next = 0; next < band.size();) // It grows meanwhile
      for (const Index near : mosaic_.graph[band[next++]])
        offer(near);
    return band;
  }

  /// The numbers of a node's decided neighbours in each of the two pieces.
  std::pair<int, int>
  countVotes(Index node, const Contact& contact) const
  {
    std::pair<int, int> votes;
    for (const Index near : mosaic_.graph[node])
      if (!undecided_.contains(near)) {
        votes.first += mosaic_.labels[near] == contact.labels[0] ? 1 : 0;
        votes.second += mosaic_.labels[near] == contact.labels[1] ? 1 : 0;
      }
    return votes;
  }

  Mosaic& mosaic_;
  Marks seen_;
  Marks undecided_;
  Buffer<float> separations_;
};

} // namespace

void
settleTangentBorders(Mosaic& mosaic)
{
  Watershed watershed(mosaic);
  for (const Contact& contact : mosaic.findContacts())
    if (mosaic.pieces[contact.labels[0]].is_new ||
        mosaic.pieces[contact.labels[1]].is_new) {
      checkCancelled();
      watershed.run(contact);
    }
}

} // namespace vsa_pcl::primitives
