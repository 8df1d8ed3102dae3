// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/solid/complex.h>

namespace vsa_pcl::solid {

/// The cheapest filling, if each facet's points are known to look out of the solid on
/// one side: `facings` is 1 for the front, -1 for the back and 0 if it is not known.
Filling
cutMinimally(const Complex& complex, const std::vector<int>& facings);

} // namespace vsa_pcl::solid
