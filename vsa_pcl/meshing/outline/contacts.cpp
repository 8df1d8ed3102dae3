// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/contacts.h>
#include <vsa_pcl/search/morton_order.h>

namespace vsa_pcl {

Contacts::Contacts(const Survey& survey)
: survey_(survey)
, points_(collect())
, tree_(points_)
{}

Points
Contacts::collect()
{
  Points points = survey_.strays;
  regions_.assign(points.size(), no_index);
  for (Index r = 0; r < survey_.regions.size(); ++r) {
    const Region& region = survey_.regions[r];
    for (const Spot& spot : region.footprint.spots)
      points.emplace_back(region.frame.lift(spot.at).cast<float>());
    regions_.resize(points.size(), r);
  }
  const Indices order = mortonOrder(points);
  regions_ = gather(regions_, order);
  return gather(points, order);
}

double
Contacts::reachOf(const Spot& spot) const
{
  // Both borders fall short of a crease by up to a spacing, and noise blurs it.
  return 2 * spot.spacing + 1.5 * survey_.tolerance;
}

Indices
Contacts::find(Index region, const Spot& spot) const
{
  Indices contacts;
  const auto squared_reach = static_cast<float>(std::pow(reachOf(spot), 2));
  const auto note = [&](const BoxTree::Hit& hit) {
    const Index other = regions_[hit.second];
    if (other != region && std::count(contacts.begin(), contacts.end(), other) == 0)
      contacts.push_back(other);
    return squared_reach;
  };
  tree_.visitNear(
      survey_.regions[region].frame.lift(spot.at).cast<float>(), squared_reach, note);
  return contacts;
}

bool
Contacts::isNear(const Eigen::Vector3d& point) const
{
  bool is_near = false;
  tree_.visitNear(
      point.cast<float>(),
      static_cast<float>(std::pow(reachOf({{0, 0}, 0, survey_.spacing}), 2)),
      [&](const BoxTree::Hit& /*hit*/) {
        is_near = true;
        return 0.0F;
      });
  return is_near;
}

FreeBorder
findFreeBorder(const Survey& survey, const Contacts& contacts)
{
  FreeBorder border;
  double whole = 0;
  for (Index r = 0; r < survey.regions.size(); ++r) {
    const Frame& frame = survey.regions[r].frame;
    for (const std::vector<Spot>& ring : survey.regions[r].footprint.rings)
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const Eigen::Vector3d at = frame.lift(ring[i].at);
        const Eigen::Vector3d step = frame.lift(ring[(i + 1) % ring.size()].at) - at;
        whole += step.norm();
        if (contacts.find(r, ring[i]).empty()) {
          border.places.push_back({at, frame.normal, step.cross(frame.normal)});
          border.share += step.norm();
        }
      }
  }
  border.share /= whole;
  return border;
}

} // namespace vsa_pcl
