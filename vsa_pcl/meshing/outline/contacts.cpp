// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/contacts.h>
#include <vsa_pcl/search/morton_order.h>

namespace vsa_pcl {

Contacts::Contacts(const Scene& scene) : scene_(scene), tree_(collect()) {}

Points
Contacts::collect()
{
  Points points = scene_.strays;
  primitives_.assign(points.size(), no_index);
  for (Index r = 0; r < scene_.primitives.size(); ++r) {
    const Primitive& primitive = scene_.primitives[r];
    for (const Surfel& surfel : primitive.footprint.surfels)
      points.emplace_back(primitive.frame.lift(surfel.at).cast<float>());
    primitives_.resize(points.size(), r);
  }
  const Indices order = mortonOrder(points);
  primitives_ = gather(primitives_, order);
  return gather(points, order);
}

double
Contacts::reachOf(const Surfel& surfel, double tolerance)
{
  // Both borders fall short of a crease by up to a spacing, and noise blurs it.
  return 2 * surfel.spacing + 1.5 * tolerance;
}

Indices
Contacts::find(Index primitive, const Surfel& surfel) const
{
  Indices contacts;
  const auto squared_reach = static_cast<float>(
      std::pow(reachOf(surfel, scene_.primitives[primitive].tolerance), 2));
  const auto note = [&](const BoxTree::Hit& hit) {
    const Index other = primitives_[hit.second];
    if (other != primitive && std::count(contacts.begin(), contacts.end(), other) == 0)
      contacts.push_back(other);
    return squared_reach;
  };
  tree_.visitNear(scene_.primitives[primitive].frame.lift(surfel.at).cast<float>(),
                  squared_reach,
                  note);
  return contacts;
}

bool
Contacts::isNear(const Eigen::Vector3d& point) const
{
  bool is_near = false;
  tree_.visitNear(point.cast<float>(),
                  static_cast<float>(std::pow(
                      reachOf({{0, 0}, 0, scene_.spacing}, scene_.tolerance), 2)),
                  [&](const BoxTree::Hit& /*hit*/) {
                    is_near = true;
                    return 0.0F;
                  });
  return is_near;
}

FreeBorder
findFreeBorder(const Scene& scene, const Contacts& contacts)
{
  FreeBorder border;
  double whole = 0;
  for (Index r = 0; r < scene.primitives.size(); ++r) {
    const Frame& frame = scene.primitives[r].frame;
    for (const std::vector<Surfel>& ring : scene.primitives[r].footprint.rings)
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
