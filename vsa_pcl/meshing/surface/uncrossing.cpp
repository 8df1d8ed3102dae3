// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/triangle_tree.h>
#include <vsa_pcl/meshing/surface/uncrossing.h>

#include <optional>
#include <set>

namespace vsa_pcl::surface {
namespace {

constexpr int most_rounds = 8;

/// New places for some vertices.
struct Retreat {
  std::vector<std::pair<Index, Eigen::Vector3d>> places;
  double distance = 0; ///< The longest way that one of them goes
};

class Uncrosser {
public:
  Uncrosser(Model& model, double reach, double gap)
  : model_(model)
  , starts_(model.vertices)
  , travelled_(model.vertices.size())
  , boundaries_at_(model.vertices.size())
  , reach_(reach)
  , gap_(gap)
  {
    for (Index s = 0; s < model.boundaries.size(); ++s)
      for (const auto& [from, to] : model.boundaries[s].edges)
        boundaries_at_[from].push_back(s);
  }

  /// A retreat may make new crossings, so the best round counts.
  void
  run()
  {
    std::vector<Model> bests;
    std::size_t fewest = std::numeric_limits<std::size_t>::max();
    for (int round = 0; round < most_rounds; ++round) {
      std::vector<Indices> triangles;
      Indices boundaries;
      for (const Face& face : model_.faces) {
        triangles.insert(triangles.end(), face.triangles.begin(), face.triangles.end());
        boundaries.resize(triangles.size(), face.boundary);
      }
      const Edges crossings = findCrossings(model_.vertices, triangles);
      if (crossings.size() < fewest) {
        fewest = crossings.size();
        bests.push_back(model_);
      }
      moved_.clear();
      for (const auto& [a, b] : crossings) {
        std::vector<Retreat> retreats;
        for (const double side : {1, -1}) {
          addRetreat(triangles[a], boundaries[b], side, retreats);
          addRetreat(triangles[b], boundaries[a], side, retreats);
        }
        takeShortest(retreats);
      }
      if (moved_.empty() || !refill())
        break;
    }
    // The first is known to be sound as a whole.
    while (bests.size() > 1 && !fillBoundaries(bests.back(), Promise::surface).empty())
      bests.pop_back();
    model_ = std::move(bests.back());
  }

private:
  /// Gives the boundaries at the moved vertices new faces. False if one has none.
  bool
  refill()
  {
    std::set<Index> moved;
    for (const Index vertex : moved_)
      moved.insert(boundaries_at_[vertex].begin(), boundaries_at_[vertex].end());
    std::vector<Face>& faces = model_.faces;
    faces.erase(std::remove_if(
                    faces.begin(),
                    faces.end(),
                    [&](const Face& face) { return moved.count(face.boundary) > 0; }),
                faces.end());
    Indices faults;
    for (const Index boundary : moved)
      for (Face& face :
           fillBoundary(model_.vertices, model_.boundaries[boundary], faults))
        faces.emplace_back(std::move(face)).boundary = boundary;
    return faults.empty();
  }

  /// The part of a direction in which a vertex can go and stay in its planes.
  Eigen::Vector3d
  freePart(Index vertex, const Eigen::Vector3d& direction) const
  {
    const Indices& boundaries = boundaries_at_[vertex];
    const Eigen::Vector3d& normal = model_.boundaries[boundaries[0]].frame.normal;
    if (boundaries.size() == 1)
      return direction - direction.dot(normal) * normal;
    const Eigen::Vector3d crease =
        normal.cross(model_.boundaries[boundaries[1]].frame.normal).normalized();
    return (boundaries.size() == 2 ? direction.dot(crease) : 0) * crease;
  }

  /// Takes the triangle to one side of another boundary's plane, if it can go there.
  void
  addRetreat(const Indices& triangle,
             Index boundary,
             double side,
             std::vector<Retreat>& retreats) const
  {
    const Frame& plane = model_.boundaries[boundary].frame;
    Retreat retreat;
    for (const Index vertex : triangle) {
      const Eigen::Vector3d& at = model_.vertices[vertex];
      const double depth = -side * plane.height(at);
      if (depth < 0 || std::count(boundaries_at_[vertex].begin(),
                                  boundaries_at_[vertex].end(),
                                  boundary) > 0)
        continue;
      const Eigen::Vector3d way = freePart(vertex, side * plane.normal);
      if (way.isZero(0) || moved_.count(vertex) > 0)
        return;
      const Eigen::Vector3d place = at + (depth / way.norm() + gap_) * way.normalized();
      retreat.places.emplace_back(vertex, place);
      retreat.distance =
          std::max(retreat.distance, travelled_[vertex] + (place - at).norm());
    }
    if (!retreat.places.empty() && retreat.distance < reach_)
      retreats.push_back(std::move(retreat));
  }

  void
  takeShortest(std::vector<Retreat>& retreats)
  {
    std::stable_sort(
        retreats.begin(), retreats.end(), [](const Retreat& a, const Retreat& b) {
          return a.distance < b.distance;
        });
    for (Retreat& retreat : retreats) {
      const auto swap_places = [&] {
        for (auto& [vertex, place] : retreat.places)
          model_.vertices[vertex].swap(place);
      };
      swap_places();
      if (areSound(retreat)) {
        for (const auto& [vertex, place] : retreat.places) {
          moved_.insert(vertex);
          travelled_[vertex] += (place - model_.vertices[vertex]).norm();
        }
        return;
      }
      swap_places();
    }
  }

  bool
  areSound(const Retreat& retreat) const
  {
    std::set<Index> boundaries;
    for (const auto& [vertex, place] : retreat.places)
      boundaries.insert(boundaries_at_[vertex].begin(), boundaries_at_[vertex].end());
    Indices faults;
    for (const Index boundary : boundaries) {
      const Boundary& own = model_.boundaries[boundary];
      for (const auto& [from, to] : own.edges)
        if ((model_.vertices[from] - model_.vertices[to]).norm() <
            std::min(gap_, (starts_[from] - starts_[to]).norm() / 2))
          return false;
      fillBoundary(model_.vertices, own, faults);
    }
    return faults.empty();
  }

  Model& model_;
  Vertices starts_;
  std::vector<double> travelled_;
  std::vector<Indices> boundaries_at_;
  double reach_;
  double gap_;
  std::set<Index> moved_; ///< In this round
};

} // namespace

void
uncross(Model& model, double reach, double gap)
{
  if (!model.faces.empty())
    Uncrosser(model, reach, gap).run();
}

} // namespace vsa_pcl::surface
