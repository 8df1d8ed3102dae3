// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/building/extrusion.h>
#include <vsa_pcl/meshing/faces/collapse.h>

namespace vsa_pcl::building {
namespace {

class Extruder {
public:
  Extruder(const Roofscape& scape, const Arrangement& plan, const Roofing& roofing)
  : scape_(scape)
  , plan_(plan)
  , roofing_(roofing)
  , posts_(plan.vertices.size())
  {
    for (Index r = 0; r < scape.roofs.size(); ++r) {
      const Roof& roof = scape.roofs[r];
      const double sign = r == Roofscape::outside ? -1 : 1;
      model_.boundaries.push_back({{roof.plane.centre, sign * roof.plane.normal},
                                   {},
                                   r,
                                   roof.primitive == no_index});
    }
    for (Index l = 0; l < plan.lines.size(); ++l)
      for (const double sign : {1, -1}) {
        const Line& line = plan.lines[l].line;
        const Eigen::Vector2d normal = sign * line.outward();
        model_.boundaries.push_back(
            {{{line.through.x(), line.through.y(), 0}, {normal.x(), normal.y(), 0}},
             {},
             static_cast<Index>(scape.roofs.size() + l),
             true});
      }
  }

  Model
  run()
  {
    Indices borders;
    for (Index side = 0; side < plan_.sides.size(); ++side)
      if (leftOf(side) != rightOf(side)) {
        addToPost(posts_[plan_.sides[side].from], plan_.start(side), leftOf(side));
        borders.push_back(side);
      }
    for (const Index side : borders)
      if (side < plan_.sides[side].twin)
        addBorder(side);
    dropIdleEdges(model_);
    return std::move(model_);
  }

private:
  /// The vertices above one place, ascending.
  using Post = Indices;

  Index
  leftOf(Index side) const
  {
    return roofing_[plan_.sides[side].cell];
  }

  Index
  rightOf(Index side) const
  {
    return roofing_[plan_.across(side)];
  }

  /// The position in the post of the first vertex that is not below the roof.
  std::size_t
  find(const Post& post, const Eigen::Vector2d& place, Index roof) const
  {
    const double height = scape_.roofs[roof].heightAt(place) - same_height;
    return std::partition_point(
               post.begin(),
               post.end(),
               [&](Index vertex) { return model_.vertices[vertex].z() < height; }) -
           post.begin();
  }

  void
  addToPost(Post& post, const Eigen::Vector2d& place, Index roof)
  {
    const double height = scape_.roofs[roof].heightAt(place);
    const std::size_t position = find(post, place, roof);
    if (position < post.size() &&
        model_.vertices[post[position]].z() < height + same_height)
      return;
    post.insert(post.begin() + position, model_.vertices.size());
    model_.vertices.emplace_back(place.x(), place.y(), height);
  }

  /// The part of a post between the roofs on the two sides of a border.
  struct Step {
    const Post* post;
    std::size_t left;
    std::size_t right;
  };

  Step
  stepAt(Index vertex, Index side) const
  {
    const Post& post = posts_[vertex];
    const Eigen::Vector2d& place = plan_.vertices[vertex];
    return {&post, find(post, place, leftOf(side)), find(post, place, rightOf(side))};
  }

  void
  addBorder(Index side)
  {
    const Step from = stepAt(plan_.sides[side].from, side);
    const Step to = stepAt(plan_.sides[plan_.sides[side].next].from, side);
    const auto rise = [&](const Step& step) {
      return model_.vertices[(*step.post)[step.left]].z() -
             model_.vertices[(*step.post)[step.right]].z();
    };
    if (rise(from) * rise(to) >= 0)
      return addStretch(side, from, to);
    // The roofs cross over it, and the wall turns its other side out from there on.
    Post middle;
    addToPost(middle,
              plan_.start(side) + rise(from) / (rise(from) - rise(to)) *
                                      (plan_.end(side) - plan_.start(side)),
              leftOf(side));
    addStretch(side, from, {&middle, 0, 0});
    addStretch(side, {&middle, 0, 0}, to);
  }

  void
  addStretch(Index side, const Step& from, const Step& to)
  {
    const Edge on_left{(*from.post)[from.left], (*to.post)[to.left]};
    const Edge on_right{(*to.post)[to.right], (*from.post)[from.right]};
    model_.boundaries[leftOf(side)].edges.push_back(on_left);
    model_.boundaries[rightOf(side)].edges.push_back(on_right);
    if (from.left == from.right && to.left == to.right)
      return;

    const Index line = plan_.sides[side].line;
    const bool runs_along =
        plan_.lines[line].line.along.dot(plan_.end(side) - plan_.start(side)) > 0;
    const bool faces_right = from.left > from.right || to.left > to.right;
    Edges& wall = model_
                      .boundaries[scape_.roofs.size() + 2 * line +
                                  (runs_along == faces_right ? 0 : 1)]
                      .edges;
    wall.emplace_back(on_left.second, on_left.first);
    wall.emplace_back(on_right.second, on_right.first);
    const auto climb = [&](const Post& post, std::size_t first, std::size_t last) {
      while (first != last) {
        const Index vertex = post[first];
        wall.emplace_back(vertex, post[first < last ? ++first : --first]);
      }
    };
    climb(*from.post, from.left, from.right);
    climb(*to.post, to.right, to.left);
  }

  const Roofscape& scape_;
  const Arrangement& plan_;
  const Roofing& roofing_;
  std::vector<Post> posts_; ///< For each vertex of the plan
  Model model_;
};

} // namespace

Model
extrude(const Roofscape& scape, const Arrangement& plan, const Roofing& roofing)
{
  return Extruder(scape, plan, roofing).run();
}

} // namespace vsa_pcl::building
