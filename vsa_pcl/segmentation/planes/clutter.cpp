// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/segmentation/planes/clutter.h>

namespace vsa_pcl {
namespace {

// Points that fill the tolerance evenly have a variance of 1/3, and a face's noise one
// of about 1/16.
constexpr double filled = 0.17;
constexpr double rough = 0.12;
/// Random normals give 2/3, and those of a round part under 0.1.
constexpr double askew = 0.4;
// Shares of the edges. A surface has next to none that leave its plane, except at a
// crease, and those lead to one side and to another region.
constexpr double two_sided = 0.1;
constexpr double loose = 0.13;
constexpr double very_loose = 0.3;

/// A region is judged on about so many of its points.
constexpr std::size_t judged_points = 64;
/// Points whose second variance is below this share of the largest lie on a line.
constexpr double line_variance = 1e-10;

/// What tells a surface from clutter. Distances are in tolerances.
struct Evidence {
  Eigen::Vector3d variances;
  double askew = 0;  ///< The mean squared sine between its normals and the plane's
  double before = 0; ///< The share of its edges that end beyond the tolerance, in front
  double behind = 0;
  double loose = 0;   ///< The share that end beyond it, at an unassigned point
  double foreign = 0; ///< The share that end outside the region
  double bare = 0;    ///< The share that end at any unassigned point
  double mass = 0;    ///< What a point counts for; see Cell
};

Evidence
examine(const Partition<PlaneEnergy>& partition, Label label, const Indices& members)
{
  const Cloud& cloud = partition.energy().cloud();
  const double usual_tolerance =
      partition.energy().scale() * std::sqrt(partition.penalties.unassigned);
  const PlaneEnergy::Proxy& proxy = partition.region(label).proxy;

  Moments moments;
  double sines = 0;
  Index before = 0;
  Index behind = 0;
  Index beyond = 0;
  Index foreign = 0;
  Index bare = 0;
  double edges = 0;
  double points = 0;
  for (std::size_t m = 0; m < members.size(); m += 1 + members.size() / judged_points) {
    const double tolerance = usual_tolerance / std::sqrt(cloud.weight(members[m]));
    const double size = cloud.size(members[m]);
    moments.add((cloud.points[members[m]] - proxy.centre).cast<double>() / tolerance,
                size,
                cloud.covariance(members[m]) / (tolerance * tolerance));
    sines += size * (1 - std::pow(cloud.normals[members[m]].dot(proxy.normal), 2));
    points += cloud.cells.empty() ? 1 : cloud.cells[members[m]].count;
    edges += cloud.innerEdges(members[m]);
    const IndexRange neighbours = partition.graph()[members[m]];
    edges += neighbours.size();
    const auto limit = static_cast<float>(tolerance);
    for (const Index near : neighbours) {
      const float height = proxy.signedDistance(cloud.points[near]);
      const Label other = partition.labels()[near];
      bare += other == unassigned;
      foreign += other != label;
      before += height > limit;
      behind += height < -limit;
      beyond += (std::abs(height) > limit) & (other == unassigned);
    }
  }
  edges = std::max(edges, 1.0);
  // A few points always lie near their own plane.
  return {moments.principalAxes().variances * moments.weight /
              std::max(moments.weight - 3, 1.0),
          sines / moments.weight,
          before / edges,
          behind / edges,
          beyond / edges,
          foreign / edges,
          bare / edges,
          moments.weight / points};
}

bool
isClutter(const Evidence& evidence)
{
  if (evidence.variances[1] <= line_variance * evidence.variances[2])
    return true;
  // A narrow face has odd normals and neighbours too, but its points keep close to its
  // plane.
  const double fill = evidence.variances[0];
  return evidence.loose > very_loose || (fill > filled && evidence.askew > askew) ||
         (fill > rough && (std::min(evidence.before, evidence.behind) > two_sided ||
                           evidence.loose > loose));
}

/// A tolerance that was chosen in foliage spans a slice of it, which is then neither
/// filled nor left by many edges. But the slice is several spacings thick, and it
/// touches others all over, where a face does only at its rim.
bool
isSlice(const Evidence& evidence)
{
  constexpr double dense = 0.5;
  constexpr double of_noise = 0.05;
  constexpr double most_doubt = 0.006;
  const double exposure = evidence.bare + 2 * evidence.askew * evidence.foreign;
  return evidence.mass < dense &&
         (evidence.variances[0] - of_noise) * exposure > most_doubt;
}

} // namespace

Indices
dropClutter(Partition<PlaneEnergy>& partition, bool is_tolerance_chosen)
{
  // Each slice that goes leaves the next one surrounded by unassigned points.
  Indices freed;
  std::vector<std::uint8_t> is_due(partition.labelCount(), 1); // For an examination
  for (std::size_t before = no_index; before != freed.size();) {
    before = freed.size();
    const std::vector<std::uint8_t> clutter = partition.examineRegions(
        [&](Label label, const Indices& members) -> std::uint8_t {
          if (is_due[label] == 0)
            return 0;
          const Evidence evidence = examine(partition, label, members);
          return isClutter(evidence) || (is_tolerance_chosen && isSlice(evidence));
        });
    std::fill(is_due.begin(), is_due.end(), 0);
    for (Label label = 0; label < partition.labelCount(); ++label)
      if (clutter[label] != 0)
        for (const Index point : Indices(partition.members(label))) {
          partition.assign(point, unassigned);
          freed.push_back(point);
          for (const Index near : partition.graph()[point])
            if (const Label other = partition.labels()[near]; other != unassigned)
              is_due[other] = 1;
        }
  }
  partition.updateProxies();
  return freed;
}

} // namespace vsa_pcl
