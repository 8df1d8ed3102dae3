// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/building/extrusion.h>
#include <vsa_pcl/meshing/faces/collapse.h>

namespace vsa_pcl::building {
namespace {

class Extruder {
public:
  Extruder(const RoofScene& scene, const Arrangement& plan, const RoofLabels& labels)
  : scene_(scene)
  , plan_(plan)
  , labels_(labels)
  , columns_(plan.vertices.size())
  {
    for (Index r = 0; r < scene.roofs.size(); ++r) {
      const Roof& roof = scene.roofs[r];
      const double sign = r == RoofScene::outside ? -1 : 1;
      model_.boundaries.push_back(
          {{roof.plane.centre, sign * roof.plane.normal},
           {},
           r,
           roof.patch == no_index,
           r == RoofScene::outside && !scene.footprint.empty()});
    }
    for (Index l = 0; l < plan.lines.size(); ++l)
      for (const double sign : {1, -1}) {
        const Line& line = plan.lines[l].line;
        const Eigen::Vector2d normal = sign * line.outward();
        model_.boundaries.push_back(
            {{{line.through.x(), line.through.y(), 0}, {normal.x(), normal.y(), 0}},
             {},
             static_cast<Index>(scene.roofs.size() + l),
             true,
             plan.lines[l].is_given});
      }
  }

  Model
  run()
  {
    Indices borders;
    for (Index edge = 0; edge < plan_.edges.size(); ++edge)
      if (leftOf(edge) != rightOf(edge)) {
        addToColumn(columns_[plan_.edges[edge].from], plan_.start(edge), leftOf(edge));
        borders.push_back(edge);
      }
    for (const Index edge : borders)
      if (edge < plan_.edges[edge].twin)
        addBorder(edge);
    removeDegenerateEdges(model_);
    return std::move(model_);
  }

private:
  /// The vertices above one point of the plan, from the bottom up.
  using Column = Indices;

  Index
  leftOf(Index edge) const
  {
    return labels_[plan_.edges[edge].cell];
  }

  Index
  rightOf(Index edge) const
  {
    return labels_[plan_.across(edge)];
  }

  /// Returns the position in the column of the first vertex that is not below the roof.
  std::size_t
  find(const Column& column, const Eigen::Vector2d& place, Index roof) const
  {
    const double height = scene_.roofs[roof].heightAt(place) - same_height;
    return std::partition_point(
               column.begin(),
               column.end(),
               [&](Index vertex) { return model_.vertices[vertex].z() < height; }) -
           column.begin();
  }

  void
  addToColumn(Column& column, const Eigen::Vector2d& place, Index roof)
  {
    const double height = scene_.roofs[roof].heightAt(place);
    const std::size_t position = find(column, place, roof);
    if (position < column.size() &&
        model_.vertices[column[position]].z() < height + same_height)
      return;
    column.insert(column.begin() + position, model_.vertices.size());
    model_.vertices.emplace_back(place.x(), place.y(), height);
  }

  /// The part of a column between the roofs on the two sides of an edge.
  struct Step {
    const Column* column;
    std::size_t left;
    std::size_t right;
  };

  Step
  stepAt(Index vertex, Index edge) const
  {
    const Column& column = columns_[vertex];
    const Eigen::Vector2d& place = plan_.vertices[vertex];
    return {
        &column, find(column, place, leftOf(edge)), find(column, place, rightOf(edge))};
  }

  void
  addBorder(Index edge)
  {
    const Step from = stepAt(plan_.edges[edge].from, edge);
    const Step to = stepAt(plan_.edges[plan_.edges[edge].next].from, edge);
    const auto rise = [&](const Step& step) {
      return model_.vertices[(*step.column)[step.left]].z() -
             model_.vertices[(*step.column)[step.right]].z();
    };
    if (rise(from) * rise(to) >= 0)
      return addStretch(edge, from, to);
    // The two roofs intersect above this edge, so the wall's orientation flips at
    // that point.
    Column middle;
    addToColumn(middle,
                plan_.start(edge) + rise(from) / (rise(from) - rise(to)) *
                                        (plan_.end(edge) - plan_.start(edge)),
                leftOf(edge));
    addStretch(edge, from, {&middle, 0, 0});
    addStretch(edge, {&middle, 0, 0}, to);
  }

  void
  addStretch(Index edge, const Step& from, const Step& to)
  {
    const Edge on_left{(*from.column)[from.left], (*to.column)[to.left]};
    const Edge on_right{(*to.column)[to.right], (*from.column)[from.right]};
    model_.boundaries[leftOf(edge)].edges.push_back(on_left);
    model_.boundaries[rightOf(edge)].edges.push_back(on_right);
    if (from.left == from.right && to.left == to.right)
      return;

    const Index line = plan_.edges[edge].line;
    const bool runs_along =
        plan_.lines[line].line.along.dot(plan_.end(edge) - plan_.start(edge)) > 0;
    const bool faces_right = from.left > from.right || to.left > to.right;
    Edges& wall = model_
                      .boundaries[scene_.roofs.size() + 2 * line +
                                  (runs_along == faces_right ? 0 : 1)]
                      .edges;
    wall.emplace_back(on_left.second, on_left.first);
    wall.emplace_back(on_right.second, on_right.first);
    const auto climb = [&](const Column& column, std::size_t first, std::size_t last) {
      while (first != last) {
        const Index vertex = column[first];
        wall.emplace_back(vertex, column[first < last ? ++first : --first]);
      }
    };
    climb(*from.column, from.left, from.right);
    climb(*to.column, to.right, to.left);
  }

  const RoofScene& scene_;
  const Arrangement& plan_;
  const RoofLabels& labels_;
  std::vector<Column> columns_; ///< One for each vertex of the plan
  Model model_;
};

} // namespace

Model
extrude(const RoofScene& scene, const Arrangement& plan, const RoofLabels& labels)
{
  return Extruder(scene, plan, labels).run();
}

} // namespace vsa_pcl::building
