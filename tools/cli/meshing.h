// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <tools/cli/job.h>
#include <tools/io/write_mesh.h>

#include <pcl/surface/proxy_mesher.h>

namespace vsa_pcl::cli {

using Mesher = pcl::ProxyMesher<pcl::PointNormal>;

/// The options of every tool that meshes.
OptionGroup
meshOptions();

/// Applies them, and those that the mesher shares with the segmenter. Throws
/// UsageError.
void
configure(Mesher& mesher, const Segmenter& segmenter, const Arguments& arguments);

bool
usesPapersMethod(const Mesher& mesher);

/// The job's mesh in the coordinates of its cloud. It is empty, and the mesher has said
/// why, if the regions give no face.
io::Mesh
buildMesh(Mesher& mesher, Job& job);

/// As -method spells it.
std::string
nameOf(pcl::vsa::MeshMethod method);

} // namespace vsa_pcl::cli
