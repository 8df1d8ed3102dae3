// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/primitives/flooding.h>
#include <vsa_pcl/segmentation/primitives/mosaic.h>

#include <optional>

namespace vsa_pcl::primitives {

/// A surface, and the nodes that it would take.
struct Expansion {
  Fit fit;
  Indices nodes;
  double gain = 0; ///< By how much that lowers the energy
};

/// Grows surfaces over a mosaic, which it does not change.
class Expander {
public:
  /// A node may be this much worse off and still be taken, if its neighbours hold it.
  static constexpr float slack = 2.5;

  explicit Expander(const Mosaic& mosaic);

  /// In turn takes the connected nodes on which the surface lowers the energy, and fits
  /// the simplest kind to them, until it gains no more. Returns nothing if that is too
  /// small.
  std::optional<Expansion>
  grow(Fit fit, Indices seeds);

private:
  Indices
  flood(const Fit& fit, const Indices& seeds);

  void
  peel(Indices& nodes);

  void
  keepLargestComponent(const Fit& fit, Indices& nodes);

  /// How much more the energy is with the node in the new piece than under its label.
  double
  excessOf(Index node);

  /// Whether a small seed has only found a large piece again.
  bool
  isRediscovery(const Indices& nodes, std::size_t seed_size) const;

  double
  borderPriceAt(Index node);

  double
  gainOf(const Piece& piece, const Indices& nodes);

  const Mosaic& mosaic_;
  Flooder flooder_;
  Marks taken_;
  Primitive surface_;
  Buffer<float> border_prices_; ///< Negative until they are needed
  Buffer<float> costs_;         ///< Of the nodes that were seen, under the new surface
};

} // namespace vsa_pcl::primitives
