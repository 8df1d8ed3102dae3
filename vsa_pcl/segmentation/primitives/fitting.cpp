// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/segmentation/primitives/fitting.h>

#include <Eigen/Cholesky>

#include <algorithm>

namespace vsa_pcl::primitives {
namespace {

/// A sample that is neither at the rim nor, as the middle may be, on the axis.
const Eigen::Vector3d&
typicalPoint(const Samples& samples)
{
  Eigen::Vector3d centroid = Eigen::Vector3d::Zero();
  for (const Sample& sample : samples)
    centroid += sample.point / samples.size();
  std::vector<std::pair<double, std::size_t>> distances(samples.size());
  for (std::size_t n = 0; n < samples.size(); ++n)
    distances[n] = {(samples[n].point - centroid).squaredNorm(), n};
  const auto chosen = distances.begin() + distances.size() / 4;
  std::nth_element(distances.begin(), chosen, distances.end());
  return samples[chosen->second].point;
}

} // namespace

NormalEquations::NormalEquations(const Primitive& surface,
                                 const Sample* samples,
                                 std::size_t count,
                                 double reach)
{
  using Lanes = Primitive::Lanes;
  constexpr std::size_t size = 8;
  std::array<double, size*(size + 1) / 2> sums{};
  for (std::size_t first = 0; first < count; first += Primitive::lanes) {
    std::array<Lanes, 3> points;
    Lanes weights;
    for (int lane = 0; lane < Primitive::lanes; ++lane) {
      const Sample& sample = samples[std::min(first + lane, count - 1)];
      for (int axis = 0; axis < 3; ++axis)
        points[axis][lane] = sample.point[axis];
      weights[lane] = first + lane < count ? sample.weight : 0;
    }
    std::array<Lanes, size> row = surface.linearize(points);
    const Lanes roots = (1 - (row.back() * weights * (1 / reach)).square()).max(0);
    loss += (1 - roots.cube()).sum() * reach * reach / 3;
    for (Lanes& column : row)
      column *= roots * weights;
    for (std::size_t a = 0, n = 0; a < size; ++a)
      for (std::size_t b = 0; b <= a; ++b)
        sums[n++] += (row[a] * row[b]).sum();
  }
  std::size_t n = 0;
  for (int a = 0; a < matrix.rows(); ++a)
    for (int b = 0; b <= a; ++b)
      matrix(a, b) = matrix(b, a) = sums[n++];
  gradient = Primitive::Step(&sums[n]);
  squares = sums.back();
}

StepMatrix
freedomsOf(Kind kind)
{
  StepMatrix freedoms = StepMatrix::Zero();
  for (int n = 0; n < parameterCount(kind); ++n)
    freedoms(n, n) = 1;
  if (kind == Kind::sphere)
    freedoms.col(3) << 0, 0, 0, 0, 1, 0, -1;
  else if (kind == Kind::cylinder || kind == Kind::cone)
    freedoms.col(4) = Primitive::Step::Unit(6);
  return freedoms;
}

StepMatrix
invertFor(Kind kind, const StepMatrix& normal, double damping)
{
  constexpr double least_damping = 1e-13; // Keeps what the samples don't tell finite
  const StepMatrix freedoms = freedomsOf(kind);
  StepMatrix own =
      freedoms.transpose().lazyProduct(normal.lazyProduct(freedoms).eval());
  // The parameters have different units, so the system is scaled to a unit diagonal.
  Primitive::Step scales;
  for (int n = 0; n < scales.size(); ++n)
    scales[n] = own(n, n) > 0 ? 1 / std::sqrt(own(n, n)) : 0;
  own = scales.asDiagonal() * own * scales.asDiagonal();
  own.diagonal().setConstant(1 + std::max(damping, least_damping));
  const Eigen::LLT<StepMatrix> factors(own);
  StepMatrix inverse;
  for (int n = 0; n < scales.size(); ++n)
    inverse.col(n) = scales.cwiseProduct(
        factors.solve(Primitive::Step(scales[n] * Primitive::Step::Unit(n))));
  return inverse;
}

int
parameterCount(Kind kind)
{
  constexpr std::array<int, kind_names.size()> counts{3, 5, 4, 6, 7};
  return counts[static_cast<std::size_t>(kind)];
}

double
priceOf(Kind kind, double count, double shared_noise)
{
  constexpr double significance = 4;
  // No real surface is exact. So a parameter must also lower the spread by some share,
  // however many samples make less significant.
  constexpr double least_share = 0.01;
  // A sensor's distortion tapers or bends a cylinder by much more.
  constexpr double distortion_share = 0.2;
  // A sphere has few parameters, but it fits any narrow ring about as well as a
  // cylinder or a cone, which are far more common.
  constexpr std::array<double, kind_names.size()> weights{3, 4.5, 7, 5.5, 8.5};
  return (significance + least_share * count) *
             weights[static_cast<std::size_t>(kind)] +
         distortion_share * shared_noise * count *
             std::max(0, parameterCount(kind) - parameterCount(Kind::cylinder));
}

Moments
sumsOf(const Samples& samples)
{
  Moments sums;
  for (const Sample& sample : samples)
    sums.add(sample.point);
  return sums;
}

double
refine(Primitive& surface, const Samples& samples, double reach, int max_steps)
{
  constexpr double least_damping = 1e-9;
  constexpr double damping_after_failure = 1e-4;
  constexpr double negligible = 0.05; // In variances of one sample
  const StepMatrix freedoms = freedomsOf(surface.kind);
  NormalEquations here(surface, samples.data(), samples.size(), reach);
  double damping = least_damping;
  for (int steps = 0; steps < max_steps; ++steps) {
    const Primitive::Step slopes = freedoms.transpose().lazyProduct(here.gradient);
    const Primitive::Step multiples =
        invertFor(surface.kind, here.matrix, damping).lazyProduct(slopes);
    const Primitive::Step step = -freedoms.lazyProduct(multiples);
    const double variance = here.loss / samples.size();
    const double expected = -step.dot(here.gradient);
    if (!(expected > negligible * variance))
      break;
    const Primitive moved = surface.moved(step);
    if (const NormalEquations there(moved, samples.data(), samples.size(), reach);
        there.loss < here.loss) {
      surface = moved;
      here = there;
      damping = std::max(least_damping, damping / 30);
    }
    else
      damping = std::max(damping_after_failure, 30 * damping);
  }
  return here.loss;
}

void
measureSpread(Fit& fit, const Samples& samples)
{
  const double reach = Fit::in_deviations * fit.spread();
  double squares = 0;
  double count = -parameterCount(fit.surface.kind);
  for (const Sample& sample : samples)
    if (const double distance =
            sample.weight * fit.surface.signedDistance(sample.point);
        std::abs(distance) < reach) {
      squares += distance * distance;
      ++count;
    }
  if (count > 0)
    fit.setSpread(std::sqrt(squares / count));
}

Fit
fitSimplest(const Fit& start, const Samples& samples, Kinds kinds, double shared_noise)
{
  constexpr int max_steps = 6;
  const double reach = Fit::in_deviations * start.spread();
  const auto count = static_cast<double>(samples.size());
  std::array<std::pair<double, Primitive>, kind_names.size()> fits;
  fits.fill({std::numeric_limits<double>::infinity(), start.surface});
  const auto fitOf = [&](Kind kind) -> auto&
  {
    return fits[static_cast<std::size_t>(kind)];
  };
  const auto attempt = [&](Primitive surface) {
    // Below the noise, the likelihood is taken at the least spread.
    const double variance = refine(surface, samples, reach, max_steps) / count;
    const double used = std::max(variance, Fit::least_spread * Fit::least_spread);
    if (const double cost = count * (std::log(used) + variance / used) / 2 +
                            priceOf(surface.kind, count, shared_noise);
        cost < fitOf(surface.kind).first && kinds.has(surface.kind))
      fitOf(surface.kind) = {cost, surface};
    return surface;
  };

  const Primitive own = attempt(start.surface.anchoredAt(typicalPoint(samples)));
  if (own.kind != Kind::plane) {
    // The parallel of a cylinder or a cone is the direction that bends more.
    const bool is_transposed =
        std::abs(own.meridian_curvature) > std::abs(own.parallel_curvature.y());
    const Primitive ruled = is_transposed ? own.transposed() : own;
    attempt(Primitive(sumsOf(samples).plane()));
    for (const Kind kind : kinds.curved())
      if (kind != own.kind)
        attempt((kind == Kind::cylinder ? ruled : own).as(kind));
    // A pipe may turn out to be bent, and a bent one to be tapered instead.
    if (own.kind == Kind::torus && is_transposed && kinds.has(Kind::cone))
      attempt(ruled.as(Kind::cone));
    else if (own.kind != Kind::torus && kinds.has(Kind::torus))
      attempt(own.transposed());
  }
  // A sphere's surcharge is for its likeness to a cone, and does not help a torus.
  if (fitOf(Kind::sphere).first - priceOf(Kind::sphere, count, 0) +
          priceOf(Kind::plane, count, 0) <
      fitOf(Kind::torus).first)
    fitOf(Kind::torus).first = std::numeric_limits<double>::infinity();
  Fit best = start;
  best.surface =
      std::min_element(fits.begin(), fits.end(), [](const auto& a, const auto& b) {
        return a.first < b.first;
      })->second;
  measureSpread(best, samples);
  return best;
}

} // namespace vsa_pcl::primitives
