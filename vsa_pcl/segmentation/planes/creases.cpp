// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/partition/borders.h>
#include <vsa_pcl/segmentation/planes/creases.h>

#include <map>

namespace vsa_pcl {
namespace {

/// At a crease the steps cross its line one way. This share is left of that by noise.
constexpr float least_agreement = 0.3F;

/// The plane's nearness, as a function of (x, y, 1).
Eigen::Vector3d
nearnessOf(const PlaneEnergy::Proxy& proxy)
{
  const Plane plane = proxy.cast<double>();
  return Eigen::Vector3d(plane.normal.x(), plane.normal.y(), plane.offset()) /
         -plane.normal.z();
}

} // namespace

Creases::Creases(const std::vector<PlaneEnergy::Proxy>& planes,
                 std::vector<Step> steps,
                 double tolerance)
: planes_(planes)
, creases_(planes.size())
{
  std::vector<std::vector<Step>> by_label(planes.size());
  for (Step& step : steps) {
    if (step.from.first > step.to.first)
      std::swap(step.from, step.to);
    by_label[step.from.first].push_back(step);
  }
  for (std::vector<Step>& own : by_label)
    for (auto first = own.begin(); first != own.end();) {
      const auto last = std::stable_partition(
          first, own.end(), [other = first->to.first](const Step& step) {
            return step.to.first == other;
          });
      addCrease(&*first, &*first + (last - first), tolerance);
      first = last;
    }
}

void
Creases::addCrease(const Step* first, const Step* last, double tolerance)
{
  constexpr int least_steps = 6;

  // In tolerances. Planes that are mostly further apart form a step.
  constexpr double meeting = 0.5;
  constexpr float margin = 2; // In pixels, for the ends of the steps lie a quad apart
  const Label own = first->from.first;
  const Label other = first->to.first;
  const Eigen::Vector3d gap = nearnessOf(planes_[own]) - nearnessOf(planes_[other]);
  const auto gapAt = [&](const Eigen::Vector3f& point) {
    return gap.dot(point.head<2>().cast<double>().homogeneous());
  };
  const Eigen::Vector3f across = (gap / gap.head<2>().norm()).cast<float>();
  const Eigen::Vector2f along(-across.y(), across.x());
  double rise = 0;
  double climb = 0;
  int count = 0;
  Eigen::AlignedBox2f span;
  for (const Step* step = first; step != last; ++step) {
    const double from = gapAt(step->from.second);
    const double to = gapAt(step->to.second);
    if (!(std::abs(from + to) / 2 < meeting * tolerance + std::abs(to - from)))
      continue;
    rise += to - from;
    climb += std::abs(to - from);
    ++count;
    for (const Eigen::Vector3f& end : {step->from.second, step->to.second})
      span.extend(Eigen::Vector2f(along.dot(end.head<2>()),
                                  across.dot(end.head<2>().homogeneous())));
  }
  if (!(std::abs(rise) > least_agreement * climb) || count < least_steps ||
      count < (last - first) / 2)
    return;
  span.min().y() -= margin;
  span.max().y() += margin;
  const Crease rising{other, across, along, span};
  const Crease falling{other, -across, -along, {-span.max(), -span.min()}};
  creases_[own].push_back(rise > 0 ? rising : falling);
  creases_[other].emplace_back(rise > 0 ? falling : rising).other = own;
}

Label
Creases::leadOn(Label label,
                const Eigen::Vector3f& point,
                float tolerance,
                float radius) const
{
  for (const Crease& crease : creases_[label]) {
    const float across = crease.across.dot(point.head<2>().homogeneous());
    if (across <= -radius || across > crease.span.max().y() + radius)
      continue;
    const float along = crease.along.dot(point.head<2>());
    if (along >= crease.span.min().x() - radius &&
        along <= crease.span.max().x() + radius &&
        (radius > 0 ||
         std::abs(planes_[crease.other].signedDistance(point)) < tolerance))
      return crease.other;
  }
  return label;
}

void
followCreases(Partition<PlaneEnergy>& partition)
{
  const Cloud& cloud = partition.energy().cloud();
  const Labels& labels = partition.labels();
  const double tolerance = partition.energy().scale();
  std::vector<Creases::Step> steps;
  for (const auto& [i, j] : findBorderEdges(partition.graph(), labels))
    steps.push_back({{labels[i], cloud.points[i]}, {labels[j], cloud.points[j]}});
  const std::vector<PlaneEnergy::Proxy> planes = partition.proxies();
  const Creases creases(planes, std::move(steps), tolerance);
  for (Index cell = 0; cell < labels.size(); ++cell)
    if (const Label label = labels[cell]; label != unassigned)
      if (const Label beyond = creases.leadOn(
              label, cloud.points[cell], tolerance / std::sqrt(cloud.weight(cell)));
          beyond != label &&
          partition.costIn(cell, beyond) < partition.costIn(cell, unassigned))
        partition.assign(cell, beyond);
  partition.updateProxies();
}

void
followBisectors(Partition<PlaneEnergy>& partition)
{
  constexpr double most_cosine = 0.95; // A flatter crease has no sure place
  constexpr double most_loss = 0.4;    // A point that fits far worse lies past its end
  const Points& points = partition.energy().cloud().points;
  const Labels& labels = partition.labels();
  const auto heights = [&](const std::pair<Label, Label>& pair, Index node) {
    return Eigen::Array2f(
        partition.region(pair.second).proxy.signedDistance(points[node]),
        -partition.region(pair.first).proxy.signedDistance(points[node]));
  };
  // On which side of the other's plane each of two regions lies.
  struct Sides {
    Eigen::Array2f rise = Eigen::Array2f::Zero();
    Eigen::Array2f climb = Eigen::Array2f::Zero();
    Indices nodes;
  };
  std::map<std::pair<Label, Label>, Sides> creases;
  for (const auto& [i, j] : findBorderEdges(partition.graph(), labels)) {
    const std::pair pair(labels[i], labels[j]);
    const Eigen::Array2f rise = heights(pair, i) - heights(pair, j);
    Sides& sides = creases[pair];
    sides.rise += rise;
    sides.climb += rise.abs();
    sides.nodes.insert(sides.nodes.end(), {i, j});
  }
  for (const auto& [pair, sides] : creases)
    if ((sides.rise.abs() > least_agreement * sides.climb).all() &&
        PlaneEnergy::cosine(partition.region(pair.first).proxy,
                            partition.region(pair.second).proxy) < most_cosine)
      for (const Index node : sides.nodes) {
        const bool is_first = (sides.rise.sign() * heights(pair, node)).sum() > 0;
        const auto [to, from] = is_first ? pair : std::pair(pair.second, pair.first);
        if (labels[node] == from &&
            partition.costIn(node, to) <
                std::min(partition.costIn(node, unassigned),
                         partition.costIn(node, from) +
                             most_loss * partition.sizeOf(node)))
          partition.assign(node, to);
      }
  partition.updateProxies();
}

} // namespace vsa_pcl
