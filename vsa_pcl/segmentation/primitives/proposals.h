// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/primitives/fitting.h>

#include <optional>

namespace vsa_pcl::primitives {

/// What a search for a surface starts from.
struct Clues {
  Samples samples;               ///< They may lie on several surfaces
  std::vector<Primitive> own;    ///< The surfaces that they lie on now
  std::vector<Primitive> around; ///< The adjacent ones, the most telling first
  bool wants_plane = false;      ///< Whether a plane may be proposed too
};

/// Finds the surface that explains most of the samples, with no need for normals. It
/// starts from an osculating quadric, from cross-sections, and from the axes and
/// normals of the surfaces around, since a chamfer, a fillet or a bore has too few
/// points to show its own.
std::optional<Fit>
propose(const Clues& clues, Kinds kinds, double shared_noise);

} // namespace vsa_pcl::primitives
