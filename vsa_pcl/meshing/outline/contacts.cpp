// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/contacts.h>
#include <vsa_pcl/search/morton_order.h>

namespace vsa_pcl {

namespace {

constexpr Index several = no_index - 1;

} // namespace

Contacts::Contacts(const Scene& scene)
: scene_(scene)
, tree_(collect())
, owners_(tree_.nodes().size())
{
  for (Index n = owners_.size(); n-- > 0;) {
    const BoxTree::Node& node = tree_.nodes()[n];
    const Index owner = primitives_[node.first];
    const bool is_one = node.second != 0
                            ? owners_[n + 1] == owner && owners_[node.second] == owner
                            : std::count(&primitives_[node.first],
                                         primitives_.data() + node.last,
                                         owner) == node.last - node.first;
    owners_[n] = is_one ? owner : several;
  }
}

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
  const auto is_new = [&](Index other) {
    return other != primitive &&
           std::count(contacts.begin(), contacts.end(), other) == 0;
  };
  const Eigen::Vector3f place =
      scene_.primitives[primitive].frame.lift(surfel.at).cast<float>();
  tree_.visitLeaves(
      [&](Index node, const Eigen::AlignedBox3f& box) {
        return box.squaredExteriorDistance(place) <= squared_reach &&
               is_new(owners_[node]);
      },
      [&](const BoxTree::Node& leaf) {
        for (Index i = leaf.first; i < leaf.last; ++i)
          if (primitives_[i] != primitive &&
              (tree_.points()[i] - place).squaredNorm() <= squared_reach &&
              is_new(primitives_[i]))
            contacts.push_back(primitives_[i]);
      });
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

double
Contacts::remoteness(const Eigen::Vector3d& point) const
{
  constexpr double gap_spacings = 3;
  std::vector<BoxTree::Hit> hits;
  tree_.search(point.cast<float>(), 1, std::numeric_limits<float>::max(), hits);
  return std::sqrt(hits[0].first) /
         (gap_spacings * scene_.spacing + std::min(scene_.tolerance, scene_.spacing));
}

bool
Contacts::hasPrimitiveNear(const Eigen::Vector3d& point, double reach) const
{
  bool has = false;
  const auto squared_reach = static_cast<float>(reach * reach);
  tree_.visitNear(point.cast<float>(), squared_reach, [&](const BoxTree::Hit& hit) {
    const Index p = primitives_[hit.second];
    has = has || (p != no_index && scene_.primitives[p].points.empty());
    return has ? 0 : squared_reach;
  });
  return has;
}

FreeBorder
findFreeBorder(const Scene& scene, const Contacts& contacts)
{
  FreeBorder border;
  double whole = 0;
  for (Index r = 0; r < scene.primitives.size(); ++r) {
    const PlaneBasis& frame = scene.primitives[r].frame;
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
