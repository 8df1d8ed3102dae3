// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/apps/cli/viewing.h>
#include <vsa_pcl/io/gis/write_city.h>
#include <vsa_pcl/io/write_cloud.h>
#include <vsa_pcl/io/write_mesh.h>

#include <list>

namespace vsa_pcl::cli {

/// What an output is, and the extensions that it may have.
struct OutputKind {
  const char* name;
  const char* extensions;
  bool (*fits)(const std::filesystem::path&);
};

constexpr OutputKind mesh_output{"mesh",
                                 ".ply, .obj, .off, .vtk, .stl, .glb or .dxf, or for "
                                 "buildings .city.json or .city.jsonl. Python's "
                                 "vsa_pcl.write also makes a page in .html",
                                 [](const std::filesystem::path& path) {
                                   return io::isMeshOutput(path) ||
                                          io::isCityOutput(path);
                                 }};

/// Files that a run writes together. They are opened before the long work, so that a
/// bad path is found early, and get their names only when all of them are complete. An
/// interruption removes them.
class Outputs {
public:
  explicit Outputs(std::vector<std::string> inputs);
  ~Outputs();

  /// Null if there is no path. Throws io::FileError if it can't be written, and
  /// UsageError if it is an input, is an output already, or has an extension that its
  /// kind doesn't.
  io::OutputFile*
  add(const std::optional<std::string>& path,
      const std::optional<OutputKind>& kind = {});

  /// The same for a labelled cloud. One in LAS needs an input in LAS, whose records no
  /// option changes.
  io::OutputFile*
  addCloud(const std::optional<std::string>& path, const Viewing& viewing);

  /// Gives the files their names, and says so.
  void
  commit();

private:
  std::vector<std::string> inputs_;
  std::list<io::OutputFile> files_;
};

/// Prints advice from Viewing.
void
printAdvice(const std::string& advice);

} // namespace vsa_pcl::cli
