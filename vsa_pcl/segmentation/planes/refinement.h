// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>
#include <vsa_pcl/partition/plane_energy.h>
#include <vsa_pcl/scan/hierarchy.h>
#include <vsa_pcl/scan/scan.h>
#include <vsa_pcl/search/search.h>

namespace vsa_pcl {

/// In region penalties. A smaller region's plane is a guess on leaves, so all its sites
/// are taken out of them, and it may yet be split or dissolved.
constexpr double small_region = 10;

/// Nodes that are the cores of leaves inside the regions, and single sites everywhere
/// else.
struct Refinement {
  Cloud cloud;
  Graph graph;
  Labels labels;  ///< As the leaves had them
  Indices nodes;  ///< For each site
  Indices sites;  ///< For each node, its first
  Indices leaves; ///< For each node
  Indices firsts; ///< Each leaf's first node, and then their number
  std::vector<PlaneEnergy::Proxy> planes; ///< Of the labels
};

/// Takes the doubtful sites out of a partition's leaves: those that are unassigned, or
/// fit their plane badly or an adjacent one about as well. Only they need a search for
/// neighbours. The rest of a leaf is its *core*. With a radius, or if it `opens_all`,
/// there are no cores.
Refinement
refine(const Partition<PlaneEnergy>& coarse,
       const Scan& scan,
       const Hierarchy& hierarchy,
       const Neighbourhood& neighbourhood,
       bool opens_all);

} // namespace vsa_pcl
