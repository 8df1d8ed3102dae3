// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/scan.h>

// The one place that decides which sensor made a cloud, and from where. A sensor that
// the user names is the only one that is looked for.

namespace vsa_pcl {

/// The camera that best fits an organized cloud's grid, which may not be well enough.
std::optional<Camera>
findGridCamera(const VectorView& points, const ScanView& view);

/// Sets the sensor and the viewpoint of a scan that has its sites and its scale. A
/// depth frame that has no image yet gets one, and its sites are sorted again.
/// `of_grid` is from findGridCamera(), about the scan's origin.
void
recognizeSensor(Scan& scan, const ScanView& view, const std::optional<Camera>& of_grid);

} // namespace vsa_pcl
