// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/result.h>
#include <vsa_pcl/scan/scan.h>

namespace vsa_pcl {

/// Returns the area and the volume of a meshing's triangles, and how well they match
/// the scan's points or, if it has objects, the points of those. The scan must have a
/// valid point.
MeshMeasures
measure(const Meshing& meshing, const Scan& scan, const Regions& regions);

/// The volume that a closed triangle mesh encloses.
double
enclosedVolume(const Mesh& triangles);

/// Returns `count` points that are spread over some triangles by area, or none if those
/// have no area. They are the same on every run.
Vertices
sampleTriangles(const Vertices& vertices,
                const std::vector<Indices>& triangles,
                std::size_t count);

/// Estimates the share of the triangles' area that lies on no points. Such a place is
/// further from the nearest point than the tolerance and the gaps around that point.
double
measureUnsupported(const Vertices& vertices,
                   const std::vector<Indices>& triangles,
                   const Scan& scan,
                   const Regions& regions,
                   std::size_t sample_size);

} // namespace vsa_pcl
