// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/partition/partition.h>
#include <vsa_pcl/partition/tally.h>

#include <cassert>
#include <utility>

namespace vsa_pcl {

template <typename Energy>
Partition<Energy>::Partition(const Energy& energy,
                             const Graph& graph,
                             const Penalties& initial_penalties)
: penalties(initial_penalties)
, energy_(&energy)
, graph_(&graph)
, labels_(graph.size(), unassigned)
, marks_(graph.size())
{
  assert(energy.cloud().points.size() == graph.size() && isSymmetric(graph));
}

template <typename Energy>
double
Partition<Energy>::error() const
{
  double sum = 0;
  for (const Region& region : regions_)
    sum += region.error;
  return sum;
}

template <typename Energy>
double
Partition<Energy>::penaltyOf(double unassigned_points, double border_edges) const
{
  return (unassigned_points == 0 ? 0 : penalties.unassigned * unassigned_points) +
         penalties.border * border_edges;
}

template <typename Energy>
double
Partition<Energy>::cost() const
{
  std::vector<double> parts(partCount(labels_.size()));
  forEachPart(labels_.size(), [&](std::size_t part, Index first, Index last) {
    double edges = 0;
    double left = 0;
    for (Index i = first; i < last; ++i)
      if (labels_[i] == unassigned)
        left += sizeOf(i);
      else {
        float own = 0;
        for (const Index j : (*graph_)[i]) // Each edge counts at its lower label
          own += maskedBy(labels_[j] > labels_[i], energy_->cloud().edgeWeight(i, j));
        edges += own;
      }
    parts[part] = penaltyOf(left, edges);
  });
  return std::accumulate(parts.begin(), parts.end(), error());
}

template <typename Energy>
const Indices&
Partition<Energy>::members(Label label)
{
  if (members_.empty()) {
    members_.resize(regions_.size());
    for (std::size_t each = 0; each < regions_.size(); ++each)
      members_[each].reserve(regions_[each].members);
    for (Index i = 0; i < labels_.size(); ++i)
      if (labels_[i] != unassigned)
        members_[labels_[i]].push_back(i);
  }
  Indices& list = members_[label];
  if (list.size() != regions_[label].members) {
    // To remove duplicates, each kept point's label is cleared until the whole list has
    // been read.
    std::size_t kept = 0;
    for (const Index i : list)
      if (labels_[i] == label) {
        labels_[i] = unassigned;
        list[kept++] = i;
      }
    list.resize(kept);
    for (const Index i : list)
      labels_[i] = label;
  }
  assert(list.size() == regions_[label].members);
  return list;
}

template <typename Energy>
Label
Partition<Energy>::addRegion(const Proxy& proxy)
{
  regions_.push_back({{}, proxy});
  if (!members_.empty())
    members_.emplace_back();
  return labelCount() - 1;
}

template <typename Energy>
void
Partition<Energy>::adopt(const std::vector<Proxy>& proxies, const Labels& labels)
{
  assert(regions_.empty() && !trial_ && labels.size() == labels_.size());
  struct Tally {
    Region region;

    Tally&
    operator+=(const Tally& other)
    {
      region.join(other.region);
      return *this;
    }
  };
  const auto add = [&](Index first, Index last, Tally& tally) {
    Region run;
    for (Index point = first; point < last; ++point) {
      energy_->add(run.sums, point);
      run.size += sizeOf(point);
      if (proxies_fixed)
        run.error +=
            energy_->weight(point) * energy_->deviation(point, proxies[labels[first]]);
    }
    run.members = last - first;
    tally.region.join(run);
  };
  const std::vector<Tally> tallies = tallyRuns<Tally>(labels, proxies.size(), add);
  labels_ = labels;
  for (const Proxy& proxy : proxies)
    if (const Label label = addRegion(proxy); tallies[label].region.members > 0) {
      edit(label).join(tallies[label].region);
      ++region_count_;
    }
  updateProxies();
}

template <typename Energy>
std::vector<typename Energy::Proxy>
Partition<Energy>::proxies() const
{
  std::vector<Proxy> all;
  all.reserve(regions_.size());
  for (const Region& region : regions_)
    all.push_back(region.proxy);
  return all;
}

template <typename Energy>
typename Partition<Energy>::Region&
Partition<Energy>::edit(Label label)
{
  Region& region = regions_[label];
  if (trial_ && !region.saved) {
    trial_->regions.emplace_back(label, region);
    region.saved = true;
  }
  if (!region.changed) {
    changed_.push_back(label);
    region.changed = true;
  }
  return region;
}

template <typename Energy>
void
Partition<Energy>::record(Index point, Label label)
{
  const Label from = labels_[point];
  trial_->labels.emplace_back(point, from);
  trial_->unassigned_points +=
      sizeOf(point) * ((label == unassigned) - (from == unassigned));
  float assigned = 0;
  float in_old = 0;
  float in_new = 0;
  for (const Index j : (*graph_)[point]) {
    const float edges = energy_->cloud().edgeWeight(point, j);
    assigned += maskedBy(labels_[j] != unassigned, edges);
    in_old += maskedBy(labels_[j] == from, edges);
    in_new += maskedBy(labels_[j] == label, edges);
  }
  trial_->border_edges += (label == unassigned ? 0 : assigned - in_new) -
                          (from == unassigned ? 0 : assigned - in_old);
}

template <typename Energy>
void
Partition<Energy>::assign(Index point, Label label)
{
  assert(label >= unassigned && label < labelCount());
  if (trial_)
    record(point, label);
  if (const Label from = labels_[point]; from != unassigned) {
    Region& region = edit(from);
    energy_->add(region.sums, point, -1);
    region.error -= costIn(point, from);
    region.size -= sizeOf(point);
    if (--region.members == 0) {
      region.sums = {};
      region.size = 0;
      --region_count_;
    }
  }
  labels_[point] = label;
  if (label != unassigned) {
    Region& region = edit(label);
    energy_->add(region.sums, point);
    region.error += costIn(point, label);
    region.size += sizeOf(point);
    region_count_ += region.members++ == 0;
    if (!members_.empty())
      members_[label].push_back(point);
  }
}

template <typename Energy>
void
Partition<Energy>::updateProxies()
{
  for (const Label label : changed_) {
    Region& region = regions_[label];
    region.changed = false;
    if (proxies_fixed)
      continue;
    const auto fit = energy_->fit(region.sums);
    region.proxy = fit.proxy;
    region.error = fit.error;
  }
  changed_.clear();
}

template <typename Energy>
void
Partition<Energy>::joinRegions(const Indices& targets)
{
  assert(!trial_ && targets.size() == regions_.size());
  updateProxies();
  const std::vector<Region> parts = std::exchange(regions_, {});
  members_.clear();
  Labels new_labels(parts.size(), unassigned);
  for (std::size_t part = 0; part < parts.size(); ++part) {
    if (parts[part].members == 0)
      continue;
    Label& joined = new_labels[targets[part]];
    if (joined == unassigned) {
      joined = labelCount();
      regions_.push_back(parts[part]);
    }
    else
      edit(joined).join(parts[part]);
  }
  forEachIndex(labels_.size(), min_parallel_items * 4, [&](Index point) {
    if (Label& label = labels_[point]; label != unassigned)
      label = new_labels[targets[label]];
  });
  region_count_ = static_cast<Index>(regions_.size());
  updateProxies();
}

template <typename Energy>
void
Partition<Energy>::beginTrial()
{
  assert(!trial_);
  updateProxies();
  trial_ = Trial{{}, {}, labelCount(), region_count_};
}

template <typename Energy>
typename Partition<Energy>::Change
Partition<Energy>::trialChange() const
{
  Change change;
  change.cost = penaltyOf(trial_->unassigned_points, trial_->border_edges);
  change.regions = static_cast<int>(region_count_ - trial_->region_count);
  for (const auto& [label, before] : trial_->regions) {
    change.cost += regions_[label].error - before.error;
    change.largest_error = std::max(change.largest_error, regions_[label].error);
  }
  return change;
}

template <typename Energy>
void
Partition<Energy>::endTrial(bool keep)
{
  updateProxies();
  for (const auto& [label, before] : trial_->regions) {
    regions_[label].saved = false;
    if (!keep)
      regions_[label] = before;
  }
  if (!keep) {
    for (auto move = trial_->labels.rbegin(); move != trial_->labels.rend(); ++move) {
      labels_[move->first] = move->second;
      if (!members_.empty() && move->second != unassigned)
        members_[move->second].push_back(move->first);
    }
    region_count_ = trial_->region_count;
    regions_.resize(trial_->label_count);
    if (!members_.empty())
      members_.resize(regions_.size());
  }
  trial_.reset();
}

template class Partition<NormalEnergy>;
template class Partition<PlaneEnergy>;

} // namespace vsa_pcl
