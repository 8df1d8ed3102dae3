// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/segmentation/labelling.h>

#include <algorithm>

namespace vsa_pcl {
namespace {

struct Tally {
  RegionSummary region;
  Index first_row = no_index;
  Index given_normals = 0;
  /// Given normals that agree with the plane, less the others
  std::ptrdiff_t facing = 0;
  Tally&
  operator+=(const Tally& other)
  {
    region.size += other.region.size;
    region.centroid += other.region.centroid;
    region.l21_error += other.region.l21_error;
    region.mean_squared_error += other.region.mean_squared_error;
    region.max_distance = std::max(region.max_distance, other.region.max_distance);
    first_row = std::min(first_row, other.first_row);
    given_normals += other.given_normals;
    facing += other.facing;
    return *this;
  }
};

/// The methods work in floats, so at a very fine tolerance a point may yet prove beyond
/// it here.
std::vector<Tally>
measureRows(Labelling& labelling, const CloudView& input, Index first, Index last)
{
  std::vector<Tally> tallies(labelling.planes.size());
  for (Index row = first; row < last; ++row) {
    if (labelling.labels[row] == unassigned)
      continue;
    const Plane& plane = labelling.planes[labelling.labels[row]];
    const Eigen::Vector3d point = input.points[row].cast<double>();
    const double distance = std::abs(plane.height(point));
    if (labelling.tolerance > 0 && distance > labelling.tolerance) {
      labelling.labels[row] = unassigned;
      continue;
    }

    Tally& tally = tallies[labelling.labels[row]];
    RegionSummary& region = tally.region;
    tally.first_row = std::min(tally.first_row, row);
    ++region.size;
    region.centroid += point;
    region.mean_squared_error += distance * distance;
    region.max_distance = std::max(region.max_distance, distance);

    const Eigen::Vector3f given = givenNormal(input.normals, row);
    const Eigen::Vector3d normal =
        (isMissing(given) ? labelling.estimated_normals[row] : given).cast<double>();
    const double sign = std::copysign(1, normal.dot(plane.normal));
    if (!isMissing(given)) {
      ++tally.given_normals;
      tally.facing += static_cast<int>(sign);
    }
    region.l21_error +=
        (labelling.weights.empty() ? 1 : labelling.weights[row]) *
        ((labelling.signed_normals ? 1 : sign) * normal - plane.normal).squaredNorm();
  }
  return tallies;
}

std::vector<Tally>
measure(Labelling& labelling, const CloudView& input)
{
  // A tally for each part would outweigh the points of very small regions.
  if (labelling.planes.size() * part_count > labelling.labels.size())
    return measureRows(labelling, input, 0, labelling.labels.size());
  std::vector<std::vector<Tally>> parts(part_count);
  forEachPart(labelling.labels.size(), [&](std::size_t part, Index first, Index last) {
    parts[part] = measureRows(labelling, input, first, last);
  });
  for (std::size_t part = 1; part < part_count; ++part)
    for (std::size_t label = 0; label < labelling.planes.size(); ++label)
      parts[0][label] += parts[part][label];
  return parts[0];
}

RegionSummary
finish(const Tally& tally,
       const Plane& plane,
       bool signed_normals,
       const Settings& settings)
{
  RegionSummary region = tally.region;
  region.centroid /= region.size;
  region.mean_squared_error /= region.size;
  region.plane = plane;
  // The paper's proxy is the mean of the given normals, so it faces their way already.
  if (tally.given_normals == 0 ? plane.height(settings.viewpoint.cast<double>()) < 0
                               : !signed_normals && tally.facing < 0)
    region.plane.normal *= -1;
  return region;
}

} // namespace

Segmentation
summarise(Labelling labelling, const CloudView& input, const Settings& settings)
{
  const std::vector<Tally> tallies = measure(labelling, input);
  Indices order;
  for (Index label = 0; label < tallies.size(); ++label)
    if (const Index size = tallies[label].region.size;
        size >= labelling.min_size && size <= settings.max_size)
      order.push_back(label);
  std::sort(order.begin(), order.end(), [&](Index a, Index b) {
    return std::pair(tallies[b].region.size, tallies[a].first_row) <
           std::pair(tallies[a].region.size, tallies[b].first_row);
  });

  Segmentation result{std::move(labelling.labels),
                      {},
                      std::move(labelling.energies),
                      labelling.tolerance,
                      labelling.min_size};
  Labels new_labels(tallies.size(), unassigned);
  for (const Index label : order) {
    new_labels[label] = static_cast<Label>(result.regions.size());
    result.regions.push_back(finish(
        tallies[label], labelling.planes[label], labelling.signed_normals, settings));
  }
  for (Label& label : result.labels)
    if (label != unassigned)
      label = new_labels[label];
  for (const Border& border : labelling.borders) {
    const Label a = new_labels[border.low];
    const Label b = new_labels[border.high];
    if (a != unassigned && b != unassigned) {
      result.regions[a].neighbours.push_back(b);
      result.regions[b].neighbours.push_back(a);
    }
  }
  for (RegionSummary& region : result.regions)
    std::sort(region.neighbours.begin(), region.neighbours.end());
  return result;
}

} // namespace vsa_pcl
