// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/scan.h>
#include <vsa_pcl/search/search.h>

namespace vsa_pcl::cli {

/// The neighbourhood, found among the scan's sites by pcl::search::KdTree.
Neighbourhood
withFlann(const Neighbourhood& neighbourhood, const Scan& scan);

} // namespace vsa_pcl::cli
