// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/compare/experiment_tables.h>
#include <tools/apps/compare/view.h>
#include <vsa_pcl/io/write_mesh.h>

#include <pcl/segmentation/impl/vsa_colours.h>

// The rendering for -view and -screenshot. Only picture.cpp needs VTK.

namespace vsa_pcl::compare {

using pcl::vsa::detail::Colours;

/// RegionGrowing's regions, ours, and our mesh, side by side.
struct Panels {
  std::string title;
  Points points; ///< Only the points that are shown
  double spacing = 0;
  std::array<Colours, 2> colours; ///< Already shaded, like the mesh's colours
  io::Mesh mesh;
  std::array<std::string, 3> captions;
  View view;
};

/// Throws std::runtime_error if nothing can be drawn. The message names the remedy.
void
requireDisplay();

/// Draws into the PNG file or, if `png` is null, into a window until the user
/// closes it.
void
draw(const Panels& panels, io::OutputFile* png);

void
draw(const Histogram& histogram, io::OutputFile* png);

} // namespace vsa_pcl::compare
