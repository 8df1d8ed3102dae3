// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/partition/borders.h>
#include <vsa_pcl/partition/tally.h>
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/segmentation/paper/paper_iteration.h>
#include <vsa_pcl/segmentation/paper/paper_method.h>

#include <random>

namespace vsa_pcl {
namespace {

/// The entries of the scan in spatial order, with the normals, graph and weights that
/// the paper's method needs.
struct Samples {
  Indices entries;
  Cloud cloud;
  Graph graph;
  std::vector<double> weights;
};

/// Expands one value for each site into one value for each of the site's rows.
template <typename Values>
Values
repeatForRows(const Values& values, const Lists& site_rows)
{
  Values repeated;
  repeated.reserve(site_rows.items.size());
  for (Index site = 0; site < values.size(); ++site)
    repeated.insert(repeated.end(), site_rows[site].size(), values[site]);
  return repeated;
}

/// Returns the area weights of Equation 6, summed over the neighbours that the search
/// finds. Duplicate points divide their site's weight equally.
std::vector<double>
areaWeights(const Points& sites, const Lists& site_rows, const Lists& neighbours)
{
  std::vector<double> weights(sites.size());
  for (Index i = 0; i < weights.size(); ++i) {
    for (const Index j : neighbours[i])
      weights[i] += (sites[j] - sites[i]).cast<double>().squaredNorm();
    weights[i] /= site_rows[i].size();
  }
  return repeatForRows(weights, site_rows);
}

/// Returns a position toward which normals are oriented: the scan's viewpoint, or a
/// point high above the scan if it is seen from the sky.
Eigen::Vector3f
viewpointOf(const Scan& scan)
{
  constexpr double height_in_extents = 5;
  const Eigen::Vector3d sky =
      scan.scale.middle + height_in_extents * scan.scale.extent * scan.up;
  return (scan.viewpoint.is_sky ? sky : scan.viewpoint.position).cast<float>();
}

Samples
takeSamples(const Scan& scan,
            const Settings& settings,
            const Progress& normals_progress)
{
  const Lists site_rows = scan.entriesOfSites();
  Samples samples;
  samples.entries = site_rows.items;
  samples.cloud.points = repeatForRows(scan.sites(), site_rows);
  samples.graph =
      graphOfRows(buildGraph(scan.tree, scan.rows, settings.neighbourhood), site_rows);
  if (settings.paper.area_weights)
    samples.weights =
        areaWeights(scan.sites(),
                    site_rows,
                    searchNeighbours(scan.tree, scan.rows, settings.neighbourhood));
  else
    for (const Index entry : samples.entries)
      samples.weights.push_back(settings.paper.weights.empty()
                                    ? 1
                                    : settings.paper.weights[scan.rowOf(entry)]);
  for (const Index entry : samples.entries)
    samples.cloud.normals.push_back(scan.normalOf(entry));

  normals_progress(0);
  orientNormals(samples.cloud,
                samples.graph,
                estimateMissingNormals(samples.cloud, samples.graph),
                viewpointOf(scan));
  return samples;
}

/// Returns the user's seeds if there are any, or else `seed_count` random points, or
/// else all points.
Indices
chooseSeeds(const PaperSettings& paper, const Scan& scan, const Indices& entries)
{
  if (!paper.seeds.empty())
    return gather(
        scatter(allIndices(entries.size()), entries, entries.size(), no_index),
        gather(scan.entriesOfRows(), paper.seeds));
  Indices seeds = allIndices(entries.size());
  if (const std::size_t count = paper.seed_count; count > 0 && count < seeds.size()) {
    // Unlike std::shuffle, this gives the same result with every standard library.
    std::mt19937_64 random(paper.random_seed);
    for (std::size_t i = 0; i < count; ++i)
      std::swap(seeds[i], seeds[i + random() % (seeds.size() - i)]);
    seeds.resize(count);
  }
  return seeds;
}

/// Returns each region's plane, which has the proxy's normal and passes through the
/// region's centroid.
std::vector<Plane>
proxyPlanes(const Partition<NormalEnergy>& partition, const Samples& samples)
{
  const std::vector<Moments> sums =
      sumLabels(partition.labels(), partition.labelCount(), [&](Index point) {
        return samples.cloud.points[point];
      });
  std::vector<Plane> planes(sums.size());
  for (Label label = 0; label < partition.labelCount(); ++label)
    if (sums[label].weight > 0)
      planes[label] = {sums[label].centroid(), partition.region(label).proxy};
  return planes;
}

} // namespace

Labelling
runPaperMethod(const Scan& scan, const Settings& settings, const Context& context)
{
  const Samples samples =
      takeSamples(scan, settings, {context, Stage::normals, 0.2, 0.3});
  const Progress progress(context, Stage::regions, 0.3, 1);
  progress(0);
  const NormalEnergy energy(samples.cloud, samples.weights);
  Partition<NormalEnergy> partition(energy, samples.graph);
  Labelling labelling;
  labelling.energies = iterate(partition,
                               chooseSeeds(settings.paper, scan, samples.entries),
                               settings.paper,
                               progress);

  const Indices& entries = samples.entries;
  labelling.labels = scatter(partition.labels(), entries, entries.size(), unassigned);
  labelling.planes = proxyPlanes(partition, samples);
  for (const auto& [i, j] : findBorderEdges(samples.graph, partition.labels()))
    labelling.border_edges.emplace_back(entries[i], entries[j]);
  labelling.estimated_normal =
      [normals = scatter<Eigen::Vector3f>(
           samples.cloud.normals, entries, entries.size(), Eigen::Vector3f::Zero())](
          Index entry) { return normals[entry]; };
  labelling.weights = scatter(samples.weights, entries, entries.size(), 0.0);
  labelling.signed_normals = true;
  labelling.min_size = std::max(settings.min_size, Index{1});
  return labelling;
}

} // namespace vsa_pcl
