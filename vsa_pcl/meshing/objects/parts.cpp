// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/geometry/hull.h>
#include <vsa_pcl/geometry/rectangle.h>
#include <vsa_pcl/meshing/objects/parts.h>

#include <map>

namespace vsa_pcl::objects {
namespace {

/// In tolerances. A support's region takes the lowest points of what stands on it, and
/// those that border on it.
constexpr double foot_tolerances = 2;

void
measurePart(Part& part, const Pieces& pieces, const Surroundings& surroundings)
{
  part.sample = sampleSites(pieces, part.sites);
  for (const Index p : part.pieces) {
    const Piece& piece = pieces.list[p];
    part.tolerance += piece.tolerance * piece.sites.size() / part.sites.size();
    if (surroundings.roles[p] == Role::top)
      part.tops.push_back(p);
  }
  part.hull = findHull(pieces, part.sites, surroundings.plan);
  for (const Eigen::Vector3d& point : part.sample)
    part.extent.extend(surroundings.plan.flatten(point));
  for (const Eigen::Vector2d& vertex : part.hull)
    part.extent.extend(vertex);
  const auto rectangle = findSmallestRectangle(part.hull);
  part.width = (rectangle[2] - rectangle[1]).norm();
}

/// Finds what one part stands on.
class Footing {
public:
  Footing(Part& part, const Pieces& pieces, const Surroundings& surroundings)
  : part_(part)
  , pieces_(pieces)
  , surroundings_(surroundings)
  {}

  /// `touched` has the size of the part's contact with each piece.
  void
  tryBase(const Base& base, const std::map<Index, Index>& touched)
  {
    Index nearest = base.pieces[0];
    Index most = 0;
    for (const auto& [piece, size] : touched)
      if (size > most && surroundings_.roles[piece] == Role::base &&
          std::count(base.pieces.begin(), base.pieces.end(), piece) > 0) {
        most = size;
        nearest = piece;
      }
    const Label group = pieces_.list[nearest].group;
    if (most > 0 && heightOver(group, 1 - outliers) < part_.tolerance)
      part_.is_furniture = part_.is_furniture || base.size > part_.sites.size();
    // At the rim of the scan, an object hides the base that it stands on.
    if (tryPlane(group, base.hull, most > 0 ? part_.width / 2 + part_.tolerance : 0)) {
      const Plane& main = surroundings_.planes[pieces_.list[base.pieces[0]].group];
      const Eigen::Vector3d foot = surroundings_.planes[group].project(part_.sample[0]);
      part_.is_ground_uneven = std::abs(main.signedDistance(foot)) > part_.tolerance;
    }
  }

  void
  tryPart(const Part& other, Index number)
  {
    if (other.extent.contains(part_.extent.center()))
      for (const Index top : other.tops)
        if (tryPlane(pieces_.list[top].group, other.hull, 0)) {
          part_.carrier = number;
          part_.is_ground_uneven = false;
        }
  }

private:
  static constexpr double outliers = 0.02;

  double
  heightOver(Label group, double share) const
  {
    return quantile(part_.sample, share, [&](const Eigen::Vector3d& point) {
      return surroundings_.planes[group].signedDistance(point);
    });
  }

  /// Takes the plane as the support, if it is the highest so far under the part.
  bool
  tryPlane(Label group, const Points2& hull, double margin)
  {
    constexpr double min_area_share = 0.5; // A small patch carries nothing large
    if (depthInHull(hull, part_.extent.center()) < -margin ||
        areaOf(hull) < min_area_share * areaOf(part_.hull))
      return false;
    const double low = heightOver(group, outliers);
    const double high = heightOver(group, 1 - outliers);
    if (low < -foot_tolerances * part_.tolerance || high < part_.tolerance ||
        (part_.support != unassigned && high >= part_.high))
      return false;
    part_.support = group;
    part_.low = low;
    part_.high = high;
    return true;
  }

  Part& part_;
  const Pieces& pieces_;
  const Surroundings& surroundings_;
};

bool
touchesSupport(const Part& part)
{
  constexpr double unseen_foot = 0.1; // Of its height
  return part.low < 2 * foot_tolerances * part.tolerance + unseen_foot * part.high;
}

} // namespace

bool
Part::isObject() const
{
  // Seen from above, an object shows only its top, and hides the support beneath it.
  return support != unassigned && !is_furniture && sites.size() >= min_sites &&
         high > 1.5 * tolerance &&
         (touchesSupport(*this) ||
          (!overhangs && (!tops.empty() || width > 2 * foot_tolerances * tolerance)));
}

bool
Part::standsAlone() const
{
  return isObject() && !overhangs && width > 2 * foot_tolerances * tolerance &&
         (touchesSupport(*this) || !tops.empty());
}

std::vector<Part>
describeParts(const Pieces& pieces,
              const Surroundings& surroundings,
              std::vector<Indices> lists)
{
  std::vector<Part> parts(lists.size());
  forEachIndex(parts.size(), 16, [&](Index p) {
    parts[p].sites = sitesOf(pieces, lists[p]);
    parts[p].pieces = std::move(lists[p]);
    measurePart(parts[p], pieces, surroundings);
  });
  std::stable_sort(parts.begin(), parts.end(), [](const Part& a, const Part& b) {
    return a.sites.size() > b.sites.size();
  });

  Indices part_of(pieces.list.size(), no_index);
  Indices carriers;
  for (Index p = 0; p < parts.size(); ++p) {
    for (const Index piece : parts[p].pieces)
      part_of[piece] = p;
    if (!parts[p].tops.empty())
      carriers.push_back(p);
  }
  std::vector<std::map<Index, Index>> touched(parts.size());
  for (const Contact& contact : pieces.contacts)
    for (const auto& [own, other] : {std::pair(contact.first, contact.second),
                                     std::pair(contact.second, contact.first)})
      if (part_of[own] != no_index && part_of[own] != part_of[other])
        touched[part_of[own]][other] += contact.size;

  forEachIndex(parts.size(), 16, [&](Index p) {
    Part& part = parts[p];
    Footing footing(part, pieces, surroundings);
    for (const Base& base : surroundings.bases)
      footing.tryBase(base, touched[p]);
    for (const Index other : carriers)
      if (other != p)
        footing.tryPart(parts[other], other);
    part.overhangs =
        part.support != unassigned &&
        isSeenBeneath(pieces, surroundings, part.sample, part.support, part.tolerance);
    Index most = 0;
    for (const auto& [piece, size] : touched[p])
      if (part_of[piece] != no_index && size > most) {
        most = size;
        part.neighbour = part_of[piece];
      }
  });
  return parts;
}

} // namespace vsa_pcl::objects
