// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/compare/picture.h>

// Replaces picture.cpp in builds without VTK.

namespace vsa_pcl::compare {

void
requireDisplay()
{
  throw std::runtime_error(
      "this build has no viewer, since VTK was missing or VSA_PCL_VIEWER off. Save the "
      "clouds with -save_labels instead");
}

void
draw(const Panels& /*panels*/, io::OutputFile* /*png*/)
{
  requireDisplay();
}

void
draw(const Histogram& /*histogram*/, io::OutputFile* /*png*/)
{
  requireDisplay();
}

} // namespace vsa_pcl::compare
