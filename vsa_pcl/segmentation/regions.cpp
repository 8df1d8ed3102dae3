// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/segmentation/regions.h>

namespace vsa_pcl {

void
validate(const Labels& labels, std::size_t count, const Scan& scan)
{
  require(labels.size() == scan.row_count,
          "There are " + std::to_string(labels.size()) + " labels for " +
              std::to_string(scan.row_count) + " points.");
  for (std::size_t row = 0; row < labels.size(); ++row)
    if (labels[row] != unassigned && static_cast<std::size_t>(labels[row]) >= count)
      throw std::invalid_argument("The label " + std::to_string(labels[row]) +
                                  " of point " + std::to_string(row) +
                                  " is not from -1 to below " + std::to_string(count) +
                                  ".");
}

void
validate(const Regions& regions, const Scan& scan)
{
  constexpr double rounding = 1e-6;
  validate(regions.labels, regions.list.size(), scan);
  for (std::size_t label = 0; label < regions.list.size(); ++label)
    if (const Region& region = regions.list[label];
        !isValid(region.plane.centre) ||
        !(std::abs(region.plane.normal.norm() - 1) < rounding) ||
        !(region.tolerance >= 0 && std::isfinite(region.tolerance)))
      throw std::invalid_argument(
          "Region " + std::to_string(label) +
          " has no finite plane with a unit normal, or no tolerance.");
}

bool
hasCurved(const Regions& regions)
{
  return std::any_of(regions.list.begin(),
                     regions.list.end(),
                     [](const Region& region) { return region.curved.has_value(); });
}

double
usualTolerance(const Regions& regions)
{
  std::vector<std::pair<double, Index>> tolerances;
  tolerances.reserve(regions.list.size());
  double above = 0;
  for (const Region& region : regions.list) {
    tolerances.emplace_back(region.tolerance, region.size);
    above += region.size / 2.0;
  }
  std::sort(tolerances.begin(), tolerances.end());
  for (const auto& [tolerance, size] : tolerances)
    if (above -= size; above <= 0)
      return tolerance;
  return 0;
}

std::vector<float>
findSignedDistances(const Scan& scan, const Regions& regions)
{
  std::vector<float> distances(scan.row_count, std::numeric_limits<float>::quiet_NaN());
  forEachIndex(scan.entryCount(), [&](Index entry) {
    if (const Label label = regions.labels[scan.rowOf(entry)]; label != unassigned)
      distances[scan.rowOf(entry)] = static_cast<float>(
          regions.list[label].signedDistance(scan.pointOf(entry) + scan.origin));
  });
  return distances;
}

std::vector<Indices>
listMembers(const Labels& labels, std::size_t count)
{
  std::vector<Indices> members(count + 1);
  for (Index first = 0, last = 0; first < labels.size(); first = last) {
    while (last < labels.size() && labels[last] == labels[first])
      ++last;
    Indices& own = members[labels[first] == unassigned ? count : labels[first]];
    own.resize(own.size() + last - first);
    std::iota(own.end() - (last - first), own.end(), first);
  }
  return members;
}

Labels
labelSites(const Scan& scan, const Labels& labels)
{
  Labels site_labels(scan.rows.size());
  forEachIndex(site_labels.size(),
               [&](Index site) { site_labels[site] = labels[scan.rows[site]]; });
  for (const auto& [site, row] : scan.repeats)
    if (site_labels[site] == unassigned)
      site_labels[site] = labels[row];
  return site_labels;
}

} // namespace vsa_pcl
