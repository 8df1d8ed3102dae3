// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/partition/borders.h>
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/segmentation/labelling.h>
#include <vsa_pcl/segmentation/primitives/dimensions.h>
#include <vsa_pcl/segmentation/primitives/outward.h>
#include <vsa_pcl/segmentation/primitives/primitives.h>
#include <vsa_pcl/segmentation/primitives/rounds.h>
#include <vsa_pcl/segmentation/primitives/thin_walls.h>

namespace vsa_pcl {
namespace {

using namespace primitives;

/// Gives a label to a site that the mosaic lacks, from the nodes near it.
Label
chooseLabel(const Mosaic& mosaic,
            const Node& node,
            Label planar,
            const std::vector<BoxTree::Hit>& hits)
{
  if (std::all_of(hits.begin(),
                  hits.end(),
                  [&](const BoxTree::Hit& hit) {
                    return mosaic.labels[hit.second] ==
                           mosaic.nodes[hit.second].planar_label;
                  }) &&
      (planar == unassigned ||
       std::any_of(hits.begin(), hits.end(), [&](const BoxTree::Hit& hit) {
         return mosaic.labels[hit.second] == planar;
       })))
    return planar;
  // Each node's vote falls with its distance, so that borders run between the nodes.
  constexpr double vote = 3;
  const float reach = hits.back().first;
  std::pair<double, Label> best{std::numeric_limits<float>::max(), unassigned};
  for (const auto& [squared, near] : hits)
    if (const Label label = mosaic.labels[near];
        label != unassigned && label != best.second) {
      double cost = mosaic.costOf(node, label);
      for (const auto& [other_squared, other] : hits)
        cost -= mosaic.labels[other] == label ? vote * (1 - other_squared / reach) : 0;
      best = std::min(best, {cost, label});
    }
  return best.second;
}

/// Extends the labels of the mosaic's nodes to all sites.
Labels
labelAllSites(const Scan& scan,
              const Mosaic& mosaic,
              const NoiseField& noise,
              Labels labels)
{
  constexpr std::size_t nearest = 6;
  forEachIndex(mosaic.sites.size(), 256, [&](Index number) {
    std::vector<BoxTree::Hit> hits;
    const Index first = mosaic.sites[number];
    labels[first] = mosaic.labels[number];
    const Index end =
        number + 1 < mosaic.sites.size() ? mosaic.sites[number + 1] : labels.size();
    for (Index site = first + 1; site < end && !scan.isMiss(site); ++site)
      if (labels[site] == unassigned || mosaic.pieces[labels[site]].is_open) {
        mosaic.tree.search(
            scan.sites()[site], nearest, std::numeric_limits<float>::max(), hits);
        labels[site] = chooseLabel(mosaic,
                                   {scan.sites()[site], noise[site], labels[site]},
                                   labels[site],
                                   hits);
      }
  });
  return labels;
}

Samples
samplesOf(const Scan& scan, const NoiseField& noise, const Indices& sites)
{
  // More would make no parameter better than a sensor's own errors allow.
  constexpr std::size_t most = 100000;
  Samples samples(std::min(most, sites.size()));
  for (std::size_t n = 0; n < samples.size(); ++n) {
    const Index site = sites[n * sites.size() / samples.size()];
    samples[n] = {scan.pointOf(site), noise[site].weight, 0};
  }
  return samples;
}

/// Errors that are shared don't average out where the noise is low. So as far as they
/// are, all samples get the same weight.
Samples
evenOut(Samples samples, double shared_noise)
{
  const double usual =
      quantile(samples, 0.5, [](const Sample& sample) { return sample.weight; });
  for (Sample& sample : samples)
    sample.weight = 1 / std::sqrt((1 - shared_noise) / (sample.weight * sample.weight) +
                                  shared_noise / (usual * usual));
  return samples;
}

/// Fits a piece to all its sites, and sets its surface and tolerances.
void
finish(Labelling& labelling, Label label, const Mosaic& mosaic, const Samples& samples)
{
  Piece piece = mosaic.pieces[label];
  constexpr int steps = 4;
  if (piece.is_open)
    refine(piece.fit.surface,
           evenOut(samples, mosaic.shared_noise),
           Fit::in_deviations * piece.fit.spread(),
           steps);
  const Primitive& surface = labelling.surfaces[label] = piece.fit.surface;
  const Eigen::Vector3d centroid = sumsOf(samples).centroid();
  const Sample& middle = *std::min_element(
      samples.begin(), samples.end(), [&](const Sample& a, const Sample& b) {
        return (a.point - centroid).squaredNorm() < (b.point - centroid).squaredNorm();
      });
  labelling.planes[label] =
      surface.tangentPlane(surface.kind == Kind::plane ? centroid : middle.point);
  double mean = 0;
  double most = 0;
  for (const Sample& sample : samples) {
    const double own = Fit::in_deviations * piece.fit.spread() / sample.weight;
    mean += own / samples.size();
    most = std::max(most, own);
  }
  labelling.widen(
      label,
      std::min(mosaic.limit,
               piece.is_open ? std::max(most, piece.tolerance) : piece.tolerance));
  labelling.typical_tolerances[label] = piece.is_open ? mean : piece.tolerance;
}

void
addNormalsAndBorders(Labelling& labelling, const Scan& scan, const Mosaic& mosaic)
{
  for (const auto& [a, b] : findBorderEdges(mosaic.graph, mosaic.labels))
    labelling.border_edges.emplace_back(mosaic.sites[a], mosaic.sites[b]);
  Cloud cloud{mosaic.tree.points(),
              Normals(mosaic.sites.size(), Eigen::Vector3f::Zero())};
  estimateMissingNormals(cloud, mosaic.graph);
  Indices nodes(scan.rows.size());
  for (Index site = 0, node = 0; site < nodes.size(); ++site) {
    node += node + 1 < mosaic.sites.size() && mosaic.sites[node + 1] == site ? 1 : 0;
    nodes[site] = node;
  }
  labelling.estimated_normal =
      [&scan, nodes = std::move(nodes), normals = std::move(cloud.normals)](
          Index entry) { return normals[nodes[scan.siteOf(entry)]]; };
}

} // namespace

std::optional<Regions>
fitPrimitives(const Scan& scan,
              const Regions& given,
              const Settings& settings,
              const Progress& progress)
{
  constexpr std::size_t least_sites = 10;
  progress(0);
  if (scan.rows.size() < least_sites)
    return std::nullopt;
  // The user's tolerance says what counts as one face.
  const std::optional<Regions> split =
      settings.tolerance == 0 ? splitThinWalls(scan, given) : std::nullopt;
  const Regions& planar = split ? *split : given;
  Labels planar_labels = labelSites(scan, planar.labels);
  const NoiseField noise(scan, planar_labels, planar, settings);
  Mosaic mosaic(scan, planar, planar_labels, noise, settings);
  findSurfaces(mosaic, progress.part(0.1, 0.9));
  if (!split &&
      std::none_of(mosaic.pieces.begin(), mosaic.pieces.end(), [](const Piece& piece) {
        return piece.size > 0 && piece.fit.surface.kind != Kind::plane;
      }))
    return std::nullopt;

  const std::size_t count = mosaic.pieces.size();
  Labelling labelling;
  labelling.labels = labelAllSites(scan, mosaic, noise, std::move(planar_labels));
  const std::vector<Indices> members = listMembers(labelling.labels, count);
  labelling.planes.resize(count);
  labelling.surfaces.resize(count);
  labelling.tolerances.resize(count);
  labelling.typical_tolerances.resize(count);
  for (std::size_t label = 0; label < count; ++label)
    if (!members[label].empty()) {
      checkCancelled();
      finish(labelling,
             static_cast<Label>(label),
             mosaic,
             samplesOf(scan, noise, members[label]));
    }
  if (settings.tolerance > 0) {
    labelling.tolerances = labelling.typical_tolerances = {};
    labelling.limit = planar.limit;
  }
  for (const auto& [site, row] : scan.repeats)
    labelling.labels.push_back(labelling.labels[site]);
  addNormalsAndBorders(labelling, scan, mosaic);
  labelling.energies = planar.energies;
  labelling.noise = settings.noise.empty() ? nullptr : &settings.noise;
  labelling.min_size = settings.min_size > 0
                           ? settings.min_size
                           : std::min(Mosaic::min_nodes, settings.max_size);

  Regions regions = summarise(scan, std::move(labelling));
  faceOutwardIfObject(scan, labelSites(scan, regions.labels), noise, regions);
  forEachJob(count, [&](std::size_t label) {
    if (std::optional<CurvedShape>& shape = regions.list[label].curved) {
      shape->surface.anchor -= scan.origin;
      shape = measureShape(
          shape->surface,
          evenOut(samplesOf(scan, noise, members[label]), mosaic.shared_noise));
      shape->surface.anchor += scan.origin;
      shape->centre += scan.origin;
    }
  });
  return regions;
}

} // namespace vsa_pcl
