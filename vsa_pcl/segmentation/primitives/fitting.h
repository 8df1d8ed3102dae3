// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/segmentation/primitives/kinds.h>

namespace vsa_pcl::primitives {

/// A point to which a surface is fitted.
struct Sample {
  Eigen::Vector3d point;
  double weight; ///< The inverse of the local noise
  double cost;   ///< What it costs under its present label; see Fit::costOf()
};

using Samples = std::vector<Sample>;

/// A surface, and how closely its points follow it.
struct Fit {
  /// The local noise is only an estimate, but a fit that is much closer has picked its
  /// points.
  static constexpr double least_spread = 0.8;
  /// A tolerance, in standard deviations, as for planes.
  static constexpr double in_deviations = 4.5;

  /// The negative log-likelihood of a point's distance, given in units of the local
  /// noise.
  double
  costOf(double distance) const
  {
    return log_spread + distance * distance * half_precision;
  }

  double
  spread() const
  {
    return std::exp(log_spread);
  }

  /// Sets the standard deviation of its points, in units of the local noise.
  void
  setSpread(double spread)
  {
    spread = std::max(spread, least_spread);
    log_spread = std::log(spread);
    half_precision = 0.5 / (spread * spread);
  }

  Primitive surface;
  double log_spread = 0;
  double half_precision = 0.5;
};

using StepMatrix = Eigen::Matrix<double, 7, 7>;

/// The normal equations of a Gauss-Newton step for Tukey's biweight; see refine().
struct NormalEquations {
  NormalEquations(const Primitive& surface,
                  const Sample* samples,
                  std::size_t count,
                  double reach);

  StepMatrix matrix;
  Primitive::Step gradient;
  double squares = 0; ///< The weighted sum of the squared distances
  double loss = 0;
};

/// The steps that keep a surface of its kind, as columns. The last ones are zero,
/// unless it is a torus.
StepMatrix
freedomsOf(Kind kind);

/// The inverse of a normal matrix for the multiples of a kind's freedoms, with a
/// relative `damping` of its diagonal.
StepMatrix
invertFor(Kind kind, const StepMatrix& normal, double damping = 0);

int
parameterCount(Kind kind);

/// What the parameters of a kind cost in log-likelihood, for a fit to `count` samples
/// that share this part of their noise's variance.
double
priceOf(Kind kind, double count, double shared_noise);

Moments
sumsOf(const Samples& samples);

/// Minimises Tukey's biweight of the samples' true distances, by Levenberg-Marquardt.
/// Samples beyond `reach`, in units of their noise, have no influence. Returns the
/// loss, which is about the sum of the squared distances in those units.
double
refine(Primitive& surface, const Samples& samples, double reach, int max_steps);

/// Fits each of the kinds, starting from a fit of any kind, and takes the most likely
/// one after priceOf(). It also measures the spread.
Fit
fitSimplest(const Fit& start, const Samples& samples, Kinds kinds, double shared_noise);

/// Sets a fit's spread from those samples that are within its tolerance.
void
measureSpread(Fit& fit, const Samples& samples);

} // namespace vsa_pcl::primitives
