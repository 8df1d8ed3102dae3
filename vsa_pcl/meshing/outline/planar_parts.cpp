// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/planar_parts.h>
#include <vsa_pcl/segmentation/given_labels.h>
#include <vsa_pcl/segmentation/segmentation.h>

namespace vsa_pcl {
namespace {

bool
isCurved(const Scan& scan, const Region& region, const Indices& sites, double tolerance)
{
  constexpr double max_far_fraction = 0.02;
  const double far = 2 * tolerance;
  // By Chebyshev's inequality, a plane that fits this well can't have too many
  // far points.
  if (region.mean_squared_error < far * far * max_far_fraction ||
      !region.sums.spansPlane())
    return false;
  return std::count_if(sites.begin(), sites.end(), [&](Index site) {
           return std::abs(region.plane.signedDistance(scan.pointOf(site) +
                                                       scan.origin)) > far;
         }) > max_far_fraction * sites.size();
}

/// Segments the sites alone. The result has a label for each of them.
Regions
segmentIntoPlanes(const Scan& scan, const Indices& sites, double tolerance)
{
  const Cloud part{gather(scan.sites(), sites),
                   scan.normals.empty() ? Normals() : gather(scan.normals, sites)};
  Settings settings;
  settings.tolerance = tolerance;
  return findRegions(makeScan({part.points, part.normals}), settings, {});
}

} // namespace

std::optional<PlanarParts>
cutCurvedRegions(const Scan& scan,
                 const Regions& regions,
                 const std::vector<Indices>& members,
                 const std::vector<double>& tolerances,
                 Primitives primitives,
                 const Progress& progress)
{
  const std::size_t count = regions.list.size();
  Indices curved;
  for (Index r = 0; r < count; ++r)
    if (regions.list[r].curved
            ? primitives == Primitives::cut
            : isCurved(scan, regions.list[r], members[r], tolerances[r]))
      curved.push_back(r);
  if (curved.empty())
    return std::nullopt;

  Indices parents = allIndices(count);
  Labels site_labels = labelSites(scan, regions.labels);
  for (std::size_t c = 0; c < curved.size(); ++c) {
    progress(static_cast<double>(c) / curved.size());
    const Indices& sites = members[curved[c]];
    const Regions parts = segmentIntoPlanes(scan, sites, tolerances[curved[c]]);
    for (std::size_t i = 0; i < sites.size(); ++i)
      site_labels[sites[i]] =
          parts.labels[i] == unassigned
              ? unassigned
              : static_cast<Label>(parents.size()) + parts.labels[i];
    parents.resize(parents.size() + parts.list.size(), curved[c]);
  }

  // A curved region had no true creases, so the normals are oriented again.
  Labels labels(scan.row_count, unassigned);
  for (Index entry = 0; entry < scan.entryCount(); ++entry)
    labels[scan.rowOf(entry)] = site_labels[scan.siteOf(entry)];
  Labelling labelling = takeLabels(scan, labels);
  labelling.planes.resize(parents.size());
  for (Index r = 0; r < count; ++r)
    labelling.planes[r] = {regions.list[r].plane.centre - scan.origin,
                           regions.list[r].plane.normal};
  keepCurvedSurfaces(labelling, regions, scan);
  return PlanarParts{summarise(scan, std::move(labelling)), std::move(parents)};
}

} // namespace vsa_pcl
