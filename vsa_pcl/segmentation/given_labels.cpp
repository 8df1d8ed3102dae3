// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/partition/borders.h>
#include <vsa_pcl/partition/tally.h>
#include <vsa_pcl/segmentation/given_labels.h>

#include <unordered_map>

namespace vsa_pcl {
namespace {

/// Labels may leave gaps, but each gap takes memory.
constexpr std::size_t most_empty_regions = 1U << 20U;

std::vector<Plane>
fitPlanes(const Scan& scan, const Labels& labels)
{
  const std::size_t count =
      labels.empty() ? 0 : *std::max_element(labels.begin(), labels.end()) + 1;
  const std::vector<Moments> sums =
      sumLabels(labels, count, [&](Index entry) { return scan.pointOf(entry); });
  std::vector<Eigen::Vector3d> normals(count, Eigen::Vector3d::Zero());
  for (Index entry = 0; entry < scan.normals.size(); ++entry)
    if (labels[entry] != unassigned)
      normals[labels[entry]] += scan.normals[entry].cast<double>();

  std::vector<Plane> planes(count);
  for (std::size_t label = 0; label < count; ++label)
    if (sums[label].weight > 0)
      planes[label] = sums[label].spansPlane() || normals[label].isZero(0)
                          ? sums[label].plane()
                          : Plane{sums[label].centroid(), normals[label].normalized()};
  return planes;
}

} // namespace

Labelling
takeLabels(const Scan& scan, const Labels& labels)
{
  validate(labels, scan.row_count + most_empty_regions, scan);
  Labelling labelling;
  labelling.labels.resize(scan.entryCount());
  forEachIndex(scan.entryCount(), [&](Index entry) {
    labelling.labels[entry] = labels[scan.rowOf(entry)];
  });
  labelling.planes = fitPlanes(scan, labelling.labels);
  labelling.border_edges =
      findBorderEdges(buildGraph(scan.tree, scan.rows, {}), labelling.labels);
  labelling.estimated_normal = [](Index /*entry*/) -> Eigen::Vector3f {
    return Eigen::Vector3f::Constant(std::numeric_limits<float>::quiet_NaN());
  };
  return labelling;
}

void
keepCurvedSurfaces(Labelling& labelling, const Regions& regions, const Scan& scan)
{
  labelling.surfaces.resize(labelling.planes.size());
  for (std::size_t label = 0;
       label < std::min(regions.list.size(), labelling.planes.size());
       ++label)
    if (const std::optional<CurvedShape>& shape = regions.list[label].curved) {
      labelling.surfaces[label] = shape->surface;
      labelling.surfaces[label].anchor -= scan.origin;
      labelling.planes[label] = labelling.surfaces[label].tangentPlane(
          regions.list[label].plane.centre - scan.origin);
    }
}

Numbering
numberRegions(const Scan& scan, const std::vector<std::uint32_t>& names)
{
  Numbering numbering{Labels(names.size(), unassigned), {}};
  validate(numbering.labels, 0, scan);
  std::unordered_map<std::uint32_t, Index> sizes;
  for (Index entry = 0; entry < scan.entryCount(); ++entry)
    if (const std::uint32_t name = names[scan.rowOf(entry)];
        name != 0 && sizes[name]++ == 0)
      numbering.names.push_back(name);
  std::sort(numbering.names.begin(), numbering.names.end(), [&](auto a, auto b) {
    return std::pair(sizes[b], a) < std::pair(sizes[a], b);
  });

  std::unordered_map<std::uint32_t, Label> labels{{0, unassigned}};
  for (std::size_t label = 0; label < numbering.names.size(); ++label)
    labels[numbering.names[label]] = static_cast<Label>(label);
  for (Index entry = 0; entry < scan.entryCount(); ++entry)
    numbering.labels[scan.rowOf(entry)] = labels[names[scan.rowOf(entry)]];
  return numbering;
}

} // namespace vsa_pcl
