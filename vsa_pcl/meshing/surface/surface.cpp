// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/faces/flatten.h>
#include <vsa_pcl/meshing/outline/crease_runs.h>
#include <vsa_pcl/meshing/outline/outlines.h>
#include <vsa_pcl/meshing/surface/stitching.h>
#include <vsa_pcl/meshing/surface/surface.h>
#include <vsa_pcl/meshing/surface/uncrossing.h>

#include <set>

namespace vsa_pcl {
namespace {

using namespace surface;

/// In spacings and tolerances: how far a corner may retreat from a face that it
/// crosses.
constexpr double retreat = 2;
/// After so many attempts, a primitive at a fault loses all its joins at once.
constexpr int patient_attempts = 12;

CornerTable
traceCorners(const Scene& scene, const Contacts& contacts, double simplicity)
{
  const auto outlines = traceOutlines(scene, contacts, simplicity);
  CornerTable table;
  for (Index r = 0; r < outlines.size(); ++r)
    for (const Outline& outline : outlines[r])
      table.add(r, scene.primitives[r].frame, outline);
  return table;
}

/// Gives up what is to blame for the faults of a stitching.
class Mender {
public:
  Mender(const CornerTable& table, std::vector<Join>& joins, const Stitching& stitching)
  : joins_(joins)
  , stitching_(stitching)
  , primitives_at_(stitching.model.vertices.size())
  , joins_of_(stitching.model.boundaries.size())
  {
    for (Index r = 0; r < stitching.model.boundaries.size(); ++r)
      for (const auto& [from, to] : stitching.model.boundaries[r].edges)
        primitives_at_[from].insert(r);
    for (Index j = 0; j < joins.size(); ++j)
      for (const Index side : joins[j].sides)
        joins_of_[table.corners[side].primitive].push_back(j);
  }

  /// The nearest end of a join first leaves the corners alone. If it does so already,
  /// the join goes. Returns the primitives that are at fault and have no join.
  std::set<Index>
  mend(const Indices& faults, bool is_patient)
  {
    std::set<std::pair<std::size_t, std::size_t>> blamed;
    std::set<Index> hopeless;
    for (const Index fault : faults) {
      const auto ends = endsNear(fault);
      if (ends.empty())
        hopeless.insert(primitives_at_[fault].begin(), primitives_at_[fault].end());
      for (const auto& [distance, join, end] : ends)
        if (!is_patient || distance == std::get<0>(*ends.begin()))
          blamed.emplace(join, end);
    }
    std::vector<bool> gone(joins_.size());
    for (const auto& [join, end] : blamed)
      if (!std::exchange(joins_[join].may_merge[end], false) || !is_patient)
        gone[join] = true;
    std::size_t kept = 0;
    for (std::size_t join = 0; join < gone.size(); ++join)
      if (!gone[join])
        joins_[kept++] = joins_[join];
    joins_.erase(joins_.begin() + kept, joins_.end());
    return hopeless;
  }

private:
  /// The ends of the joins of the primitives at a vertex, by their distance from it.
  std::set<std::tuple<double, std::size_t, std::size_t>>
  endsNear(Index vertex) const
  {
    const Vertices& vertices = stitching_.model.vertices;
    std::set<std::tuple<double, std::size_t, std::size_t>> ends;
    for (const Index primitive : primitives_at_[vertex])
      for (const Index j : joins_of_[primitive])
        for (std::size_t end = 0; end < 2; ++end)
          ends.emplace(
              (vertices[stitching_.edges[j][end]] - vertices[vertex]).norm(), j, end);
    return ends;
  }

  std::vector<Join>& joins_;
  const Stitching& stitching_;
  std::vector<std::set<Index>> primitives_at_;
  std::vector<Indices> joins_of_; ///< Each primitive
};

} // namespace

Model
buildSurface(const Scene& scene,
             const Contacts& contacts,
             double simplicity,
             const Progress& progress)
{
  progress(0);
  const CornerTable table = traceCorners(scene, contacts, simplicity);
  std::vector<Join> joins = findJoins(table, scene);
  std::set<Index> dropped;
  for (int attempt = 0;; ++attempt) {
    // Most scans take a few attempts.
    progress((attempt + 2.0) / (attempt + 6));
    Stitching stitching = stitch(table, joins, scene);
    Model& model = stitching.model;
    for (const Index primitive : dropped)
      model.boundaries[primitive].edges.clear();
    Indices faults = flatten(model.vertices, model.boundaries, scene.tolerance / 4);
    if (faults.empty())
      faults = fillBoundaries(model, Promise::surface);
    if (faults.empty()) {
      uncross(
          model, retreat * (scene.spacing + scene.detail), clearance * scene.tolerance);
      for (Face& face : model.faces)
        face.region = scene.primitives[face.boundary].region;
      return std::move(model);
    }
    dropped.merge(
        Mender(table, joins, stitching).mend(faults, attempt < patient_attempts));
  }
}

} // namespace vsa_pcl
