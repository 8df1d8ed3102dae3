// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/contacts.h>
#include <vsa_pcl/search/morton_order.h>

namespace vsa_pcl {

namespace {

constexpr Index mixed_patches = no_index - 1;

} // namespace

Contacts::Contacts(const Scene& scene)
: scene_(scene)
, tree_(collect())
, node_patches_(tree_.nodes().size())
{
  for (Index n = node_patches_.size(); n-- > 0;) {
    const BoxTree::Node& node = tree_.nodes()[n];
    const Index first_patch = patches_[node.first];
    const bool is_uniform = node.second != 0
                                ? node_patches_[n + 1] == first_patch &&
                                      node_patches_[node.second] == first_patch
                                : std::count(&patches_[node.first],
                                             patches_.data() + node.last,
                                             first_patch) == node.last - node.first;
    node_patches_[n] = is_uniform ? first_patch : mixed_patches;
  }
}

Points
Contacts::collect()
{
  Points points = scene_.outliers;
  patches_.assign(points.size(), no_index);
  for (Index r = 0; r < scene_.patches.size(); ++r) {
    const PlanarPatch& patch = scene_.patches[r];
    for (const Surfel& surfel : patch.coverage.surfels)
      points.emplace_back(patch.basis.lift(surfel.at).cast<float>());
    patches_.resize(points.size(), r);
  }
  const Indices order = mortonOrder(points);
  patches_ = gather(patches_, order);
  return gather(points, order);
}

double
Contacts::contactRadius(const Surfel& surfel, double tolerance)
{
  // Both borders fall short of a crease by up to a spacing, and noise blurs them.
  return 2 * surfel.spacing + 1.5 * tolerance;
}

Indices
Contacts::find(Index patch, const Surfel& surfel) const
{
  Indices contacts;
  const auto squared_radius = static_cast<float>(
      std::pow(contactRadius(surfel, scene_.patches[patch].tolerance), 2));
  const auto is_new = [&](Index other) {
    return other != patch && std::count(contacts.begin(), contacts.end(), other) == 0;
  };
  const Eigen::Vector3f place =
      scene_.patches[patch].basis.lift(surfel.at).cast<float>();
  tree_.visitLeaves(
      [&](Index node, const Eigen::AlignedBox3f& box) {
        return box.squaredExteriorDistance(place) <= squared_radius &&
               is_new(node_patches_[node]);
      },
      [&](const BoxTree::Node& leaf) {
        for (Index i = leaf.first; i < leaf.last; ++i)
          if (patches_[i] != patch &&
              (tree_.points()[i] - place).squaredNorm() <= squared_radius &&
              is_new(patches_[i]))
            contacts.push_back(patches_[i]);
      });
  return contacts;
}

bool
Contacts::isNear(const Eigen::Vector3d& point) const
{
  bool is_near = false;
  tree_.visitNear(point.cast<float>(),
                  static_cast<float>(std::pow(
                      contactRadius({{0, 0}, 0, scene_.spacing}, scene_.tolerance), 2)),
                  [&](const BoxTree::Hit& /*hit*/) {
                    is_near = true;
                    return 0.0F;
                  });
  return is_near;
}

double
Contacts::relativeDistance(const Eigen::Vector3d& point) const
{
  constexpr double gap_spacings = 3;
  std::vector<BoxTree::Hit> hits;
  tree_.search(point.cast<float>(), 1, std::numeric_limits<float>::max(), hits);
  return std::sqrt(hits[0].first) /
         (gap_spacings * scene_.spacing + std::min(scene_.tolerance, scene_.spacing));
}

bool
Contacts::hasPatchNear(const Eigen::Vector3d& point, double radius) const
{
  bool has = false;
  const auto squared_radius = static_cast<float>(radius * radius);
  tree_.visitNear(point.cast<float>(), squared_radius, [&](const BoxTree::Hit& hit) {
    const Index p = patches_[hit.second];
    has = has || (p != no_index && scene_.patches[p].points.empty());
    return has ? 0 : squared_radius;
  });
  return has;
}

FreeBorder
findFreeBorder(const Scene& scene, const Contacts& contacts)
{
  FreeBorder border;
  double total_length = 0;
  for (Index r = 0; r < scene.patches.size(); ++r) {
    const PlaneBasis& basis = scene.patches[r].basis;
    for (const std::vector<Surfel>& ring : scene.patches[r].coverage.rings)
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const Eigen::Vector3d at = basis.lift(ring[i].at);
        const Eigen::Vector3d step = basis.lift(ring[(i + 1) % ring.size()].at) - at;
        total_length += step.norm();
        if (contacts.find(r, ring[i]).empty()) {
          border.samples.push_back({at, basis.normal, step.cross(basis.normal)});
          border.fraction += step.norm();
        }
      }
  }
  border.fraction /= total_length;
  return border;
}

} // namespace vsa_pcl
