// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/labelling.h>

namespace vsa_pcl {

/// The least-squares planes and the borders of labels that something else has given to
/// the rows. Points on one line leave the plane to their normals. Throws
/// std::invalid_argument for labels that don't fit the scan.
Labelling
takeLabels(const Scan& scan, const Labels& labels);

/// Gives the labels that are curved in `regions` their surfaces.
void
keepCurvedSurfaces(Labelling& labelling, const Regions& regions, const Scan& scan);

/// Regions that go by any numbers, as a file's do.
struct Numbering {
  Labels labels;                    ///< For each row, with the largest region first
  std::vector<std::uint32_t> names; ///< The number that each label had
};

/// `names` has one for each row, with 0 for none. Throws std::invalid_argument if not.
Numbering
numberRegions(const Scan& scan, const std::vector<std::uint32_t>& names);

} // namespace vsa_pcl
