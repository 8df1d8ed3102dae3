// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/marks.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/partition/normal_energy.h>
#include <vsa_pcl/partition/penalties.h>
#include <vsa_pcl/partition/plane_energy.h>
#include <vsa_pcl/search/graph.h>

#include <optional>

namespace vsa_pcl {

/// The state that all operations work on: each point's label, and each region's sums
/// and proxy. `Energy` is NormalEnergy or PlaneEnergy. A "point" here is a node of the
/// graph, which may be a cell of several input points.
///
/// A *trial* is a transaction: its changes are recorded, so that their cost can be read
/// and they can be rolled back. For a longer-lived snapshot, copy the partition.
template <typename Energy>
class Partition {
public:
  using Proxy = typename Energy::Proxy;

  struct Region {
    typename Energy::Sums sums;
    Proxy proxy;
    double error = 0;  ///< The error against `proxy`, even if the proxy is out of date
    double size = 0;   ///< What its nodes count for; see Cell
    Index members = 0; ///< The number of graph nodes
    bool changed = false; ///< Whether it has changed since the last proxy update
    bool saved = false;   ///< Whether the current trial has saved its old state

    void
    join(const Region& other)
    {
      sums += other.sums;
      error += other.error;
      size += other.size;
      members += other.members;
    }
  };

  /// The effect of the current trial so far.
  struct Change {
    double cost = 0;          ///< The increase in cost()
    double largest_error = 0; ///< The largest error among the changed regions
    int regions = 0;          ///< The increase in regionCount()
  };

  /// Creates a partition with no regions. The energy and the graph must outlive it.
  Partition(const Energy& energy,
            const Graph& graph,
            const Penalties& initial_penalties = {});

  Penalties penalties;
  /// While this is true, updateProxies() leaves the proxies unchanged.
  bool proxies_fixed = false;

  const Energy&
  energy() const
  {
    return *energy_;
  }

  const Graph&
  graph() const
  {
    return *graph_;
  }

  const Labels&
  labels() const
  {
    return labels_;
  }

  const Region&
  region(Label label) const
  {
    return regions_[label];
  }

  /// Returns one more than the largest label. Regions that became empty keep
  /// their labels.
  Label
  labelCount() const
  {
    return static_cast<Label>(regions_.size());
  }

  /// Returns the number of regions that are not empty.
  Index
  regionCount() const
  {
    return region_count_;
  }

  double
  sizeOf(Index point) const
  {
    return energy_->cloud().size(point);
  }

  /// Returns whether a neighbour of the point has a different label.
  bool
  isOnBorder(Index point) const
  {
    Label differences = 0;
    for (const Index neighbour : (*graph_)[point])
      differences |= labels_[neighbour] ^ labels_[point];
    return differences != 0;
  }

  /// Returns the data term: the cost of the point if it had this label, which may be
  /// `unassigned`. Border penalties are not included.
  double
  costIn(Index point, Label label) const
  {
    return label == unassigned ? penalties.unassigned * sizeOf(point)
                               : energy_->weight(point) *
                                     energy_->deviation(point, regions_[label].proxy);
  }

  /// Returns the sum of the regions' errors, which is the paper's E (Equation 5).
  double
  error() const;

  /// Returns error() plus the penalties for unassigned points and for borders. The
  /// region penalty is not included.
  double
  cost() const;

  /// Returns the points of a region, in no particular order. The reference is valid
  /// until the partition changes.
  const Indices&
  members(Label label);

  /// Returns `examine(label, members)` for each non-empty region, and a default value
  /// for each empty one. The calls run in parallel, so they must not modify anything.
  template <typename Examine>
  auto
  examineRegions(const Examine& examine)
  {
    for (Label label = 0; label < labelCount(); ++label)
      members(label);
    std::vector<decltype(examine(0, Indices()))> results(regions_.size());
    constexpr std::size_t regions_per_job = 4;
    forEachIndex(regions_.size(), regions_per_job, [&](Label label) {
      if (!members_[label].empty())
        results[label] = examine(label, members_[label]);
    });
    return results;
  }

  /// Adds a region with no points.
  Label
  addRegion(const Proxy& proxy);

  /// Initializes a partition that has no regions from the given proxies and labels.
  void
  adopt(const std::vector<Proxy>& proxies, const Labels& labels);

  std::vector<Proxy>
  proxies() const;

  /// Moves a point to a region, or to `unassigned`. The proxies are not updated.
  void
  assign(Index point, Label label);

  /// The paper's proxy update. Refits the proxy of each region that has changed.
  void
  updateProxies();

  /// Merges each region `r` into the region `targets[r]`, removes the empty regions and
  /// renumbers the rest. It must not be called during a trial.
  void
  joinRegions(const Indices& targets);

  /// Starts a trial. Trials cannot be nested.
  void
  beginTrial();

  Change
  trialChange() const;

  /// Commits the trial if `keep` is true, and otherwise rolls it back.
  void
  endTrial(bool keep);

  /// Returns an empty scratch set of points. The next call clears the same set again.
  Marks&
  freshMarks()
  {
    marks_.clear();
    return marks_;
  }

private:
  struct Trial {
    std::vector<std::pair<Index, Label>> labels;
    std::vector<std::pair<Label, Region>> regions;
    Label label_count = 0;
    Index region_count = 0;
    double unassigned_points = 0;
    double border_edges = 0;
  };

  Region&
  edit(Label label);

  void
  record(Index point, Label label);

  double
  penaltyOf(double unassigned_points, double border_edges) const;

  const Energy* energy_;
  const Graph* graph_;
  Labels labels_;
  std::vector<Region> regions_;
  Index region_count_ = 0;
  Labels changed_;
  /// The points of each region, built on first use. Points that have left a region are
  /// removed lazily, when its list is read.
  std::vector<Indices> members_;
  std::optional<Trial> trial_;
  Marks marks_;
};

} // namespace vsa_pcl
