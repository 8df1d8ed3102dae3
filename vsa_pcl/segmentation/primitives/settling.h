// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/primitives/mosaic.h>

// The moves that lower a mosaic's energy without a new surface. They change only its
// open pieces.
namespace vsa_pcl::primitives {

/// Moves single nodes to an adjacent label, by iterated conditional modes. It also
/// opens the pieces that touch a curved one.
void
switchNodes(Mosaic& mosaic);

/// Fits the pieces that have changed again, each as the simplest kind that suits it.
void
refitPieces(Mosaic& mosaic);

/// Removes the pieces whose neighbours explain their nodes for less than their price.
void
dissolvePieces(Mosaic& mosaic);

/// A curved piece may have changed so much that it is no longer evident. Its nodes then
/// return to their planar regions.
void
revokeDoubtfulPieces(Mosaic& mosaic);

/// Makes a piece of each connected component, and unassigns those that are too small.
void
separatePieces(Mosaic& mosaic);

/// Gives each unassigned node to the adjacent piece that fits it best, if it is within
/// that piece's tolerance.
void
assignRest(Mosaic& mosaic);

/// Unassigns the nodes of curved pieces that lie far from all others. Such an outlier
/// is on the surface by chance, and would add to its length.
void
dropIsolatedNodes(Mosaic& mosaic);

} // namespace vsa_pcl::primitives
