// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/solid/complex.h>

// A pinch is a vertex at which the solid touches itself, along an edge or in a point.

namespace vsa_pcl::solid {

bool
hasPinch(const Complex& complex, const Filling& filling);

/// At each pinch, cuts a chip of this depth off a cell, so that the pinch can be
/// removed at little cost. The solid stays as it is, but the complex is then outdated.
void
chipPinches(Space& space, const Complex& complex, Filling& filling, double depth);

/// Fills cells until there is no pinch, whatever it costs.
void
fillPinches(const Complex& complex, Filling& filling);

} // namespace vsa_pcl::solid
