// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/geometry/triangle_tree.h>
#include <vsa_pcl/meshing/measures.h>

#include <random>

namespace vsa_pcl {
namespace {

/// The mean distance of a sample of this size is within a percent or two of the mean
/// over all points.
constexpr std::size_t measured_points = 10000;
/// A share from this many samples is within about a percent.
constexpr std::size_t measured_places = 2000;

/// Entries at even steps, without blank pixels, and only those of objects if there are
/// any.
Indices
chooseEntries(const Scan& scan, const Labels& objects)
{
  Indices entries;
  for (Index entry = 0; entry < scan.entryCount(); ++entry)
    if (!scan.isMiss(entry) &&
        (objects.empty() || objects[scan.rowOf(entry)] != unassigned))
      entries.push_back(entry);
  Indices sample(std::min(measured_points, entries.size()));
  for (std::size_t i = 0; i < sample.size(); ++i)
    sample[i] = entries[i * entries.size() / sample.size()];
  return sample;
}

double
totalArea(const Vertices& vertices, const std::vector<Indices>& triangles)
{
  double area = 0;
  for (const Indices& triangle : triangles)
    area += areaVector(vertices, triangle).norm();
  return area;
}

bool
liesOnPoints(const Eigen::Vector3d& place, const Scan& scan, const Regions& regions)
{
  // Among random points, one place in thousands is further from all than this many of
  // them are from each other.
  constexpr std::size_t gap_points = 12;
  constexpr double gap_spacings = 2;
  constexpr float anywhere = std::numeric_limits<float>::max();
  std::vector<BoxTree::Hit> hits;
  scan.tree.search((place - scan.origin).cast<float>(), 1, anywhere, hits);
  const auto [squared_distance, site] = hits[0];
  const Label label = regions.labels[scan.rows[site]];
  // An outlier is far from its neighbours, and must not cover that gap.
  if (label == unassigned)
    return std::sqrt(squared_distance) <= gap_spacings * scan.scale.spacing;
  const double beyond = std::sqrt(squared_distance) - regions.list[label].tolerance;
  if (beyond <= 0)
    return true;
  scan.tree.search(scan.sites()[site], gap_points, anywhere, hits);
  return beyond * beyond <= hits.back().first;
}

} // namespace

double
enclosedVolume(const Mesh& triangles)
{
  const Vertices& vertices = triangles.vertices;
  double volume = 0;
  for (const Indices& triangle : triangles.polygons)
    volume +=
        areaVector(vertices, triangle).dot(vertices[triangle[0]] - vertices[0]) / 3;
  return std::abs(volume); // It is negative for a room
}

Vertices
sampleTriangles(const Vertices& vertices,
                const std::vector<Indices>& triangles,
                std::size_t count)
{
  const double total_area = totalArea(vertices, triangles);
  std::mt19937 random(1);
  const auto draw = [&] { return static_cast<double>(random()) / std::mt19937::max(); };
  Vertices sample;
  double area = 0;
  for (const Indices& t : triangles)
    for (area += areaVector(vertices, t).norm();
         sample.size() * total_area < area * count;) {
      const Eigen::Vector3d base =
          vertices[t[1]] + draw() * (vertices[t[2]] - vertices[t[1]]);
      sample.emplace_back(vertices[t[0]] + std::sqrt(draw()) * (base - vertices[t[0]]));
    }
  return sample;
}

double
measureUnsupported(const Vertices& vertices,
                   const std::vector<Indices>& triangles,
                   const Scan& scan,
                   const Regions& regions,
                   std::size_t sample_size)
{
  constexpr std::size_t places_per_job = 128;
  const Vertices places = sampleTriangles(vertices, triangles, sample_size);
  std::vector<char> is_bare(places.size());
  forEachIndex(places.size(), places_per_job, [&](Index n) {
    is_bare[n] = liesOnPoints(places[n], scan, regions) ? 0 : 1;
  });
  return std::accumulate(is_bare.begin(), is_bare.end(), 0.0) /
         std::max<std::size_t>(places.size(), 1);
}

MeshMeasures
measure(const Meshing& meshing, const Scan& scan, const Regions& regions)
{
  constexpr double missed_tolerances = 3;
  const auto& [vertices, triangles, labels] = meshing.triangles;
  MeshMeasures measures;
  measures.area = totalArea(vertices, triangles);
  measures.volume = isClosed(meshing.triangles) ? enclosedVolume(meshing.triangles) : 0;
  measures.unsupported =
      measureUnsupported(vertices, triangles, scan, regions, measured_places);

  const Indices entries = chooseEntries(scan, meshing.objects.labels);
  Vertices points;
  for (const Index entry : entries)
    points.emplace_back(scan.pointOf(entry) + scan.origin);
  const std::vector<double> distances = findDistances(vertices, triangles, points);
  for (std::size_t n = 0; n < entries.size(); ++n) {
    measures.mean_distance += distances[n];
    measures.max_distance = std::max(measures.max_distance, distances[n]);
    if (const Label label = regions.labels[scan.rowOf(entries[n])];
        label != unassigned &&
        distances[n] > missed_tolerances *
                           std::max(regions.list[label].tolerance, meshing.tolerance))
      measures.missed += 1.0 / entries.size();
  }
  measures.mean_distance /= entries.size();
  return measures;
}

} // namespace vsa_pcl
