// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/cli/own_labels.h>
#include <tools/apps/cli/segment_options.h>
#include <tools/apps/cli/stopwatch.h>
#include <tools/apps/cli/viewing.h>
#include <vsa_pcl/io/write_meshing.h>
#include <vsa_pcl/vsa.h>

namespace vsa_pcl::cli {

struct Seconds {
  double read = 0;
  double normals = 0;
  double segment = 0;
  double mesh = 0;
  double write = 0;
};

/// One input file, with all that a tool has made of it so far.
struct Job {
  SegmentChoices choices;
  io::Source source;
  Scan scan;
  Regions regions;
  std::vector<std::uint32_t> names;    ///< Each region's label in the outputs
  std::optional<OwnLabels> own_labels; ///< If the regions are the file's
  Seconds seconds;
};

/// The source with the user's choices, as the engine takes it.
ScanView
viewOf(const Job& job);

/// Reads the input. The job must have its choices.
void
read(Job& job, const std::filesystem::path& input, const Arguments& arguments);

/// Finds the regions. If the engine refuses or fails, here or below, its
/// std::runtime_error names the file.
void
segment(Job& job);

/// Takes the regions from the file instead. Throws what readOwnLabels() does.
void
takeOwnLabels(Job& job, const Arguments& arguments);

Meshing
mesh(Job& job, MeshSettings settings);

/// The warnings on a mesh's figures, which name the tools' options.
std::vector<std::string>
warningsOf(const Meshing& meshing);

/// The colour of the unassigned points, and then that of each region.
Colours
coloursOf(const Job& job);

/// The labels, colours and coordinate system of the outputs.
io::OutputStyle
styleOf(const Job& job);

/// Whether a finite point has no region.
bool
hasUnassigned(const Job& job);

/// Prints a few lines on what was read and found. The regions face as in the mesh, if
/// there is one.
void
printSummary(const Job& job, const Viewing& viewing, const Meshing* meshing = nullptr);

} // namespace vsa_pcl::cli
