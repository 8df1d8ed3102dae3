// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/surface/cracks.h>

#include <set>

namespace vsa_pcl::surface {
namespace {

/// Each round adds a triangle at either end of a crack.
constexpr int max_rounds = 6;
/// The maximum width of a crack. A wider gap may be an opening.
constexpr double crack_spacings = 1.5;
constexpr double crack_tolerances = 1.5;

class CrackFiller {
public:
  CrackFiller(Model& model, const Scene& scene)
  : model_(model)
  , borders_(model.vertices.size())
  , widths_(model.vertices.size())
  {
    for (const Face& face : model.faces)
      for (const Indices& triangle : face.triangles)
        for (const Edge& edge : edgesOf(triangle))
          edges_.insert(edge);
    for (Index f = 0; f < model.faces.size(); ++f)
      for (const Indices& ring : model.faces[f].rings)
        for (const auto& [from, to] : edgesOf(ring)) {
          if (edges_.count({to, from}) == 0)
            link(from, to, f);
          if (const Index p = model.faces[f].boundary; p != no_index)
            widths_[from] =
                std::max(widths_[from],
                         crack_spacings * scene.patches[p].coverage.spacing +
                             crack_tolerances * scene.patches[p].outline_tolerance);
        }
  }

  /// Adds ears that share no vertex and intersect nothing, smallest first. Returns
  /// false if there is none to try.
  bool
  addEars()
  {
    std::vector<std::pair<double, Index>> tips;
    for (Index tip = 0; tip < borders_.size(); ++tip)
      if (isCrack(tip))
        tips.emplace_back(areaVector(model_.vertices, earAt(tip)).norm(), tip);
    std::sort(tips.begin(), tips.end());
    const auto first = static_cast<Index>(model_.faces.size());
    std::vector<bool> is_used(borders_.size());
    for (const auto& [area, tip] : tips)
      if (const Indices ear = earAt(tip);
          !is_used[ear[0]] && !is_used[ear[1]] && !is_used[ear[2]]) {
        is_used[ear[0]] = is_used[ear[1]] = is_used[ear[2]] = true;
        model_.faces.push_back({unassigned, no_index, 0, {ear}, {ear}});
      }
    if (model_.faces.size() == first)
      return false;

    for (const SelfIntersection& intersection : findSelfIntersections(model_, first))
      rejected_.insert(intersection.triangles[1]);
    const std::vector<Face> ears(model_.faces.begin() + first, model_.faces.end());
    model_.faces.resize(first);
    for (const Face& ear : ears)
      if (rejected_.count(ear.rings[0]) == 0)
        keep(ear);
    return true;
  }

private:
  /// The border edges at a vertex, which have a face on one side only. A manifold
  /// vertex has two or none.
  struct Border {
    Index previous = no_index;
    Index next = no_index;
    Index face = no_index; ///< The face at the edge to `next`
  };

  void
  link(Index from, Index to, Index face)
  {
    borders_[from].next = to;
    borders_[from].face = face;
    borders_[to].previous = from;
  }

  Indices
  earAt(Index tip) const
  {
    return {borders_[tip].next, tip, borders_[tip].previous};
  }

  Eigen::Vector3d
  normalOf(Index face) const
  {
    return areaVector(model_.vertices, model_.faces[face].triangles[0]).normalized();
  }

  /// Whether the border through the vertex is a short loop around a hole that is too
  /// small to be an opening.
  bool
  isOnSmallHole(Index start) const
  {
    constexpr int max_edges = 16;
    // The diameter of a round hole, in widths of a crack.
    constexpr double max_widths = 1.5;
    constexpr double longest = 12;
    double length = 0;
    Index vertex = start;
    Eigen::Vector3d area = Eigen::Vector3d::Zero();
    for (int edge = 0; edge < max_edges; ++edge) {
      const Index next = borders_[vertex].next;
      const Eigen::Vector3d step = model_.vertices[next] - model_.vertices[vertex];
      area += (model_.vertices[vertex] - model_.vertices[start]).cross(step) / 2;
      length += step.norm();
      if (vertex = next; vertex == start)
        return 4 * area.norm() < max_widths * widths_[start] * length &&
               length < longest * widths_[start];
    }
    return false;
  }

  bool
  isCrack(Index tip) const
  {
    constexpr double sharp_cosine = 0.85;
    constexpr double folded_cosine = -0.3;
    constexpr double min_sine = 1e-3;
    const auto [previous, next, face] = borders_[tip];
    if (next == no_index || borders_[previous].face == face ||
        rejected_.count(earAt(tip)) > 0)
      return false;
    const bool is_last = borders_[next].next == previous;
    if (edges_.count({previous, next}) > 0 ||
        (!is_last && edges_.count({next, previous}) > 0))
      return false;
    const Eigen::Vector3d back = model_.vertices[previous] - model_.vertices[tip];
    const Eigen::Vector3d ahead = model_.vertices[next] - model_.vertices[tip];
    const Eigen::Vector3d normal = back.cross(ahead);
    const double longest = std::max({back.norm(), ahead.norm(), (ahead - back).norm()});
    const bool is_sharp = back.dot(ahead) > sharp_cosine * back.norm() * ahead.norm();
    const double width = is_sharp || is_last ? normal.norm() / longest : longest;
    // A strip is too thin to have a reliable normal, so only faces of patches count.
    const auto is_folded = [&](Index other) {
      return model_.faces[other].boundary != no_index &&
             normalOf(other).dot(normal) < folded_cosine * normal.norm();
    };
    return (width < widths_[tip] || isOnSmallHole(tip)) &&
           normal.norm() > min_sine * longest * longest && !is_folded(face) &&
           !is_folded(borders_[previous].face);
  }

  void
  keep(const Face& ear)
  {
    const Indices& corners = ear.rings[0];
    for (const Edge& edge : edgesOf(corners))
      edges_.insert(edge);
    if (borders_[corners[0]].next == corners[2])
      borders_[corners[0]] = borders_[corners[2]] = {};
    else
      link(corners[2], corners[0], model_.faces.size());
    borders_[corners[1]] = {};
    model_.faces.push_back(ear);
  }

  Model& model_;
  std::set<Edge> edges_; ///< The directed edges of all triangles
  std::vector<Border> borders_;
  std::vector<double> widths_; ///< The maximum width of a crack at each vertex
  std::set<Indices> rejected_;
};

} // namespace

void
closeCracks(Model& model, const Scene& scene)
{
  CrackFiller filler(model, scene);
  for (int round = 0; round < max_rounds && filler.addEars();)
    ++round;
}

} // namespace vsa_pcl::surface
