// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/segmentation/primitives/evidence.h>

namespace vsa_pcl::primitives {
namespace {

/// One ring of a sweep lies on a cone about the sensor better than on any wall, but
/// that cone holds the rays.
bool
isSeen(const Primitive& surface, const Samples& samples, const Viewpoint& viewpoint)
{
  constexpr double edge_on_cosine = 0.1;
  return (!viewpoint.sees_rings && !viewpoint.sees_all) ||
         quantile(samples, 0.5, [&](const Sample& sample) {
           return std::abs(surface.normalAt(sample.point)
                               .dot((sample.point - viewpoint.position).normalized()));
         }) > edge_on_cosine;
}

/// A single scan line does not tell a normal. The samples stand for `count` nodes.
bool
tellsNormal(const Fit& fit, Samples samples, double count)
{
  constexpr double most_error = 0.1; // In radians
  // Their noise would pass for a width, so the samples are moved onto the surface.
  for (Sample& sample : samples)
    sample.point = fit.surface.tangentPlane(sample.point).centre;
  const StepMatrix covariance =
      invertFor(fit.surface.kind,
                NormalEquations(fit.surface, samples.data(), samples.size(), 1).matrix);
  const double variance = covariance(1, 1) + covariance(2, 2);
  return variance > 0 &&
         variance * std::pow(fit.spread() / most_error, 2) * samples.size() < count;
}

/// A tube that is thinner than its tolerance fits whatever lies along a line.
bool
tellsRadii(const Fit& fit, const Samples& samples)
{
  const Primitive& surface = fit.surface;
  return std::max(std::abs(surface.meridian_curvature),
                  std::abs(surface.parallel_curvature.y())) *
             Fit::in_deviations * fit.spread() <
         quantile(
             samples, 0.5, [](const Sample& sample) { return sample.weight; });
}

/// A surface whose normals hardly turn counts as curved only if it is far from flat.
/// The more of the noise is shared, the more a sensor may have bent it.
bool
isBent(const Fit& fit,
       const Samples& samples,
       double planar_spread,
       double shared_noise)
{
  // The RMS of the normals about their mean. An arc of 20 degrees has 0.1.
  constexpr double least_turn = 0.1;
  // The spread about a plane, over that about the fit.
  constexpr double white_bulge = 1.3;
  constexpr double shared_bulge = 2;
  const double least_bulge = white_bulge + shared_bulge * shared_noise;
  // A slight bend must be beyond the planar stage's noise, or far beyond the fit's.
  constexpr double planar_excess = 2.5;
  constexpr double own_excess = 6;
  const double sure_spread =
      std::min(planar_excess * planar_spread, own_excess * fit.spread()) /
      std::pow(1 - shared_noise, 3);
  const Plane plane = sumsOf(samples).plane();
  Eigen::Vector3d mean = Eigen::Vector3d::Zero();
  double squares = 0;
  for (const Sample& sample : samples) {
    mean += fit.surface.normalAt(sample.point) / samples.size();
    squares += std::pow(sample.weight * plane.signedDistance(sample.point), 2);
  }
  const double spread = std::sqrt(squares / samples.size());
  return spread > least_bulge * fit.spread() &&
         (1 - mean.squaredNorm() > least_turn * least_turn || spread > sure_spread);
}

/// Nodes that are this much nearer to a surface than to each other are not there by
/// chance.
bool
isExact(const Mosaic& mosaic, const Fit& fit, const Indices& nodes)
{
  constexpr double most_distance = 0.01; // In spacings
  return quantile(nodes, 0.75, [&](Index number) {
           const Node& node = mosaic.nodes[number];
           return std::abs(fit.surface.signedDistance(mosaic.pointOf(number))) *
                  node.weight / node.spacing;
         }) < most_distance;
}

} // namespace

bool
isWelcome(const Mosaic& mosaic, const Fit& fit, const Indices& nodes)
{
  constexpr double most_clutter = 0.2;  // Of the edges within it
  constexpr double least_curved = 0.25; // Of the edges to planes
  constexpr double most_loss = 0.05;    // In nats for each node
  if (isExact(mosaic, fit, nodes))
    return true;
  const Surroundings edges = mosaic.findSurroundings(nodes);
  if (edges.unassigned > most_clutter * edges.inner)
    return false;
  if (fit.surface.kind == Kind::plane)
    return edges.curved > least_curved * edges.planar;
  double gain = 0;
  for (const Index number : nodes) {
    const Node& node = mosaic.nodes[number];
    gain += node.planar_cost - std::min(mosaic.costOf(node, fit), node.outlier_cost);
  }
  return gain > -most_loss * nodes.size();
}

bool
isEvident(const Mosaic& mosaic, const Fit& fit, const Indices& nodes)
{
  constexpr std::size_t sample_size = 256;
  // A rougher surface is only a slab through clutter.
  constexpr double most_roughness = 1.5;
  const Samples samples = mosaic.sample(nodes, sample_size);
  const double planar_spread = mosaic.planarSpread(nodes);
  return fit.spread() < most_roughness * planar_spread &&
         isSeen(fit.surface, samples, mosaic.viewpoint) &&
         tellsNormal(fit, samples, nodes.size()) &&
         (fit.surface.kind == Kind::plane ||
          (tellsRadii(fit, samples) &&
           isBent(fit, samples, planar_spread, mosaic.shared_noise)));
}

} // namespace vsa_pcl::primitives
