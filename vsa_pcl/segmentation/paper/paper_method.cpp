// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/scan/sites.h>
#include <vsa_pcl/segmentation/paper/paper_iteration.h>
#include <vsa_pcl/segmentation/paper/paper_method.h>

#include <random>

namespace vsa_pcl {
namespace {

/// The valid rows of the input in spatial order, with what the paper needs of them.
struct Samples {
  Indices rows;
  Eigen::Vector3d origin;
  Cloud cloud;
  Graph graph;
  std::vector<double> weights;
  bool any_estimated = false;
};

/// One value for each site becomes one for each of its rows.
template <typename T>
std::vector<T>
repeatForRows(const std::vector<T>& values, const Lists& site_rows)
{
  std::vector<T> repeated;
  repeated.reserve(site_rows.items.size());
  for (Index site = 0; site < values.size(); ++site)
    repeated.insert(repeated.end(), site_rows[site].size(), values[site]);
  return repeated;
}

/// Equation 6, over the neighbours that the search finds. Repeated points share theirs.
std::vector<double>
areaWeights(const Sites& sites, const Lists& site_rows, const Lists& neighbours)
{
  std::vector<double> weights(sites.points.size());
  for (Index i = 0; i < weights.size(); ++i) {
    for (const Index j : neighbours[i])
      weights[i] += (sites.points[j] - sites.points[i]).cast<double>().squaredNorm();
    weights[i] /= site_rows[i].size();
  }
  return repeatForRows(weights, site_rows);
}

Samples
prepare(const CloudView& input,
        const Settings& settings,
        Search& search,
        const Progress& progress)
{
  const Sites sites = findSites(input.points);
  const Lists site_rows = sites.allRows();
  Samples samples;
  samples.rows = site_rows.items;
  samples.origin = sites.origin;
  samples.cloud.points = repeatForRows(sites.points, site_rows);
  samples.graph = graphOfRows(
      buildGraph(sites.points, sites.rows, settings.neighbourhood, search), site_rows);

  if (settings.paper.area_weights && !sites.rows.empty())
    samples.weights =
        areaWeights(sites,
                    site_rows,
                    search.find(allIndices(sites.rows.size()), settings.neighbourhood));
  else
    for (const Index row : samples.rows)
      samples.weights.push_back(
          settings.paper.weights.empty() ? 1 : settings.paper.weights[row]);

  for (const Index row : samples.rows)
    samples.cloud.normals.push_back(givenNormal(input.normals, row));
  progress(Stage::normals, 0.2);
  const Indices estimated = estimateMissingNormals(samples.cloud, samples.graph);
  orientNormals(samples.cloud,
                samples.graph,
                estimated,
                settings.viewpoint - sites.origin.cast<float>());
  samples.any_estimated = !estimated.empty();
  return samples;
}

/// The given seeds, or so many random ones, or every point.
Indices
chooseSeeds(const PaperSettings& paper, const Indices& rows, std::size_t row_count)
{
  if (!paper.seeds.empty()) {
    Indices point_of_row(row_count);
    for (Index point = 0; point < rows.size(); ++point)
      point_of_row[rows[point]] = point;
    return gather(point_of_row, paper.seeds);
  }
  Indices seeds = allIndices(rows.size());
  if (const std::size_t count = paper.seed_count; count > 0 && count < seeds.size()) {
    // Unlike std::shuffle, this draws the same with every standard library.
    std::mt19937_64 random(paper.random_seed);
    for (std::size_t i = 0; i < count; ++i)
      std::swap(seeds[i], seeds[i + random() % (seeds.size() - i)]);
    seeds.resize(count);
  }
  return seeds;
}

/// Each proxy's plane passes through its region's centroid.
std::vector<Plane>
proxyPlanes(const Partition<NormalEnergy>& partition, const Samples& samples)
{
  std::vector<Eigen::Vector3d> sums(partition.labelCount(), Eigen::Vector3d::Zero());
  for (Index point = 0; point < samples.rows.size(); ++point)
    sums[partition.labels()[point]] += samples.cloud.points[point].cast<double>();
  std::vector<Plane> planes;
  for (Label label = 0; label < partition.labelCount(); ++label) {
    const auto& region = partition.region(label);
    planes.push_back(
        {samples.origin + sums[label] / std::max(region.size, Index{1}), region.proxy});
  }
  return planes;
}

} // namespace

Labelling
runPaperMethod(const CloudView& input,
               const Settings& settings,
               Search& search,
               const Progress& progress)
{
  const std::size_t row_count = input.points.size();
  const Samples samples = prepare(input, settings, search, progress);
  progress(Stage::regions, 0.3);

  const NormalEnergy energy(samples.cloud, samples.weights);
  Partition<NormalEnergy> partition(energy, samples.graph);
  Labelling labelling;
  labelling.energies =
      iterate(partition,
              chooseSeeds(settings.paper, samples.rows, row_count),
              settings.paper,
              [&](double share) { progress(Stage::regions, 0.3 + 0.7 * share); });

  labelling.labels = scatter(partition.labels(), samples.rows, row_count, unassigned);
  labelling.planes = proxyPlanes(partition, samples);
  labelling.borders =
      findBorders(samples.graph, partition.labels(), partition.labelCount());
  if (samples.any_estimated)
    labelling.estimated_normals = scatter<Eigen::Vector3f>(
        samples.cloud.normals, samples.rows, row_count, Eigen::Vector3f::Zero());
  labelling.weights = scatter(samples.weights, samples.rows, row_count, 0.0);
  labelling.signed_normals = true;
  labelling.min_size = std::max(settings.min_size, Index{1});
  return labelling;
}

} // namespace vsa_pcl
