// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/geometry/delaunay.h>
#include <vsa_pcl/geometry/hull.h>
#include <vsa_pcl/meshing/objects/solids.h>

#include <map>

namespace vsa_pcl::objects {
namespace {

/// The highest point in each cell of a grid over a body's hull.
class Envelope {
public:
  explicit Envelope(const Body& body)
  {
    constexpr double points_per_cell = 6;
    constexpr double max_cells_across = 200;
    for (const Eigen::Vector2d& vertex : body.hull)
      box_.extend(vertex);
    cell_ =
        std::max(std::sqrt(points_per_cell * areaOf(body.hull) / body.points.size()),
                 box_.sizes().maxCoeff() / max_cells_across);
    counts_ = (box_.sizes() / cell_).array().cast<int>() + 1;
    cells_.resize(static_cast<std::size_t>(counts_.prod()));
    for (const Eigen::Vector3d& point : body.smoothed)
      if (auto& top = cells_[indexOf(placeOf(point.head<2>()))];
          point.z() > (top ? top->z() : 0))
        top = point;
    for (int y = 0; y < counts_.y(); ++y)
      for (int x = 0; x < counts_.x(); ++x)
        if (const Eigen::Vector2d middle =
                box_.min() + cell_ * Eigen::Vector2d(x + 0.5, y + 0.5);
            !cells_[indexOf({x, y})] && body.is_bare(middle, cell_ / 2))
          cells_[indexOf({x, y})].emplace(middle.x(), middle.y(), 0);
    dropWalls();
  }

  double
  cell() const
  {
    return cell_;
  }

  /// The height of the nearest point that is not bare ground.
  double
  heightNear(const Eigen::Vector2d& place) const
  {
    constexpr double none = std::numeric_limits<double>::infinity();
    std::pair<double, double> nearest{none, 0};
    for (int cells = 1; nearest.first == none && cells < 2 * counts_.maxCoeff();
         cells *= 2) {
      const Eigen::Vector2d reach = Eigen::Vector2d::Constant(cells * cell_);
      visit({place - reach, place + reach}, [&](const Eigen::Vector3d& top) {
        if (top.z() > 0)
          nearest = std::min(nearest, {(top.head<2>() - place).norm(), top.z()});
      });
    }
    return nearest.second;
  }

  /// Visits the points of the cells that a box touches. Bare ground has a height of 0.
  template <typename Visit>
  void
  visit(const Eigen::AlignedBox2d& box, const Visit& visit) const
  {
    const Eigen::Array2i first = placeOf(box.min());
    const Eigen::Array2i last = placeOf(box.max());
    for (int y = first.y(); y <= last.y(); ++y)
      for (int x = first.x(); x <= last.x(); ++x)
        if (const auto& top = cells_[indexOf({x, y})])
          visit(*top);
  }

private:
  /// The highest point in a cell may be anywhere on a wall, and would make a notch.
  void
  dropWalls()
  {
    constexpr double wall_slope = 3;
    const Eigen::Vector2d reach = Eigen::Vector2d::Constant(cell_);
    auto kept = cells_;
    for (auto& own : kept)
      if (own) {
        const Eigen::Vector3d point = *own;
        visit({point.head<2>() - reach, point.head<2>() + reach},
              [&](const Eigen::Vector3d& top) {
                if (top.z() - point.z() > wall_slope * cell_)
                  own.reset();
              });
      }
    cells_ = std::move(kept);
  }

  Eigen::Array2i
  placeOf(const Eigen::Vector2d& point) const
  {
    return ((point - box_.min()) / cell_).array().cast<int>().max(0).min(counts_ - 1);
  }

  std::size_t
  indexOf(const Eigen::Array2i& place) const
  {
    return static_cast<std::size_t>(place.y()) * counts_.x() + place.x();
  }

  Eigen::AlignedBox2d box_;
  double cell_;
  Eigen::Array2i counts_;
  std::vector<std::optional<Eigen::Vector3d>> cells_;
};

/// A triangulated irregular network (TIN) over a body's hull, by greedy insertion.
class Tin {
public:
  Tin(const Body& body, Points2 outline)
  : body_(body)
  , envelope_(body)
  , outline_(std::move(outline))
  , places_(outline_)
  {
    for (const Eigen::Vector2d& place : places_)
      heights_.push_back(envelope_.heightNear(place));
  }

  /// Returns false if the outline is too thin to be triangulated.
  bool
  triangulate()
  {
    Delaunay mesh(places_);
    for (Index v = 0; v < outline_.size(); ++v)
      if (!mesh.constrain(v, (v + 1) % outline_.size()))
        return false;
    triangles_.clear();
    for (Index edge = 0; edge < mesh.halfEdgeCount(); edge += 3)
      if (!mesh.isOuter(edge / 3))
        triangles_.push_back(
            {mesh.from(edge), mesh.from(edge + 1), mesh.from(edge + 2)});
    return !triangles_.empty();
  }

  /// Adds the worst point of each triangle, as far as `room` allows. Returns whether
  /// any was beyond the limit.
  bool
  refine(double limit, std::size_t room)
  {
    std::multimap<double, Eigen::Vector3d, std::greater<>> worst;
    for (const Indices& triangle : triangles_) {
      std::pair<double, Eigen::Vector3d> own{limit, Eigen::Vector3d::Zero()};
      visitPoints(triangle, [&](const Eigen::Vector3d& top, const auto&, double error) {
        if (std::abs(error) > own.first &&
            depthInHull(outline_, top.head<2>()) > envelope_.cell() / 2)
          own = {std::abs(error), top};
      });
      if (own.first > limit)
        worst.insert(own);
    }
    const std::size_t before = places_.size();
    for (const auto& [error, top] : worst)
      if (places_.size() < room &&
          std::none_of(places_.begin() + before,
                       places_.end(),
                       [&, at = top.head<2>().eval()](const Eigen::Vector2d& other) {
                         return (other - at).norm() < envelope_.cell() / 2;
                       })) {
        places_.emplace_back(top.head<2>());
        heights_.push_back(top.z());
      }
    return places_.size() > before;
  }

  /// Chords run below a convex surface, which loses volume. This moves each vertex by
  /// the mean error around it, toward the least-squares heights.
  void
  balance()
  {
    std::vector<Eigen::Vector2d> sums(places_.size(), Eigen::Vector2d::Zero());
    for (const Indices& triangle : triangles_)
      visitPoints(triangle,
                  [&](const auto&, const Eigen::Vector3d& weights, double error) {
                    for (int k = 0; k < 3; ++k)
                      sums[triangle[k]] += weights[k] * Eigen::Vector2d(error, 1);
                  });
    constexpr double least_tolerances = 0.05; // The top must stay above the base
    for (std::size_t v = 0; v < sums.size(); ++v)
      heights_[v] = std::max(heights_[v] + sums[v].x() / (sums[v].y() + 1),
                             least_tolerances * body_.tolerance);
  }

  /// Removes bare ground from the rim inward, as long as the rest stays one disc. Then
  /// it closes that with walls and a base.
  Mesh
  close() const
  {
    Indices following(places_.size(), no_index); // Along the rim
    for (Index v = 0; v < outline_.size(); ++v)
      following[v] = (v + 1) % outline_.size();
    std::vector<Indices> bare;
    Mesh mesh{{}, {{}}, {}};
    for (const Indices& triangle : triangles_)
      (isBare(triangle) ? bare : mesh.polygons).push_back(triangle);
    for (std::size_t before = 0; std::exchange(before, bare.size()) != bare.size();)
      bare.erase(
          std::remove_if(bare.begin(),
                         bare.end(),
                         [&](const Indices& own) { return peel(own, following); }),
          bare.end());
    mesh.polygons.insert(mesh.polygons.end(), bare.begin(), bare.end());

    const auto count = static_cast<Index>(places_.size());
    for (const double share : {1, 0})
      for (Index v = 0; v < count; ++v)
        mesh.vertices.emplace_back(places_[v].x(), places_[v].y(), share * heights_[v]);
    const Index start = *std::min_element(following.begin(), following.end());
    for (Index v = start; mesh.polygons[0].empty() || v != start; v = following[v]) {
      mesh.polygons[0].insert(mesh.polygons[0].begin(), count + v);
      mesh.polygons.push_back({count + v, count + following[v], following[v], v});
    }
    mesh.regions.assign(mesh.polygons.size(), unassigned);
    removeUnusedVertices(mesh);
    return mesh;
  }

private:
  /// Calls `visit(point, weights, error)` for the envelope's points over a triangle,
  /// with their barycentric coordinates and their heights above it.
  template <typename Visit>
  void
  visitPoints(const Indices& t, const Visit& visit) const
  {
    const Eigen::Vector2d& a = places_[t[0]];
    const Eigen::Vector2d& b = places_[t[1]];
    const Eigen::Vector2d& c = places_[t[2]];
    const Eigen::Vector3d heights(heights_[t[0]], heights_[t[1]], heights_[t[2]]);
    envelope_.visit(
        Eigen::AlignedBox2d(a).extend(b).extend(c), [&](const Eigen::Vector3d& top) {
          const Eigen::Vector2d p = top.head<2>();
          const Eigen::Vector3d weights = Eigen::Vector3d(cross(b - p, c - p),
                                                          cross(c - p, a - p),
                                                          cross(a - p, b - p)) /
                                          cross(b - a, c - a);
          if (weights.minCoeff() >= 0)
            visit(top, weights, top.z() - weights.dot(heights));
        });
  }

  bool
  isBare(const Indices& triangle) const
  {
    int balance = 0;
    visitPoints(triangle, [&](const Eigen::Vector3d& top, const auto&, double) {
      balance += top.z() > 0 ? -1 : 1;
    });
    return balance >= 0 && std::all_of(triangle.begin(), triangle.end(), [&](Index v) {
             return heights_[v] < 2 * body_.tolerance;
           });
  }

  /// Takes a triangle off the rim, unless that would pinch the rim or leave nothing.
  static bool
  peel(const Indices& triangle, Indices& following)
  {
    for (int k = 0; k < 3; ++k) {
      const Index a = triangle[k];
      const Index b = triangle[(k + 1) % 3];
      const Index c = triangle[(k + 2) % 3];
      if (following[a] != b)
        continue;
      if (following[c] == no_index)
        following[c] = b;
      else if (following[b] == c && following[c] != a)
        following[b] = no_index;
      else
        continue;
      following[a] = c;
      return true;
    }
    return false;
  }

  const Body& body_;
  Envelope envelope_;
  Points2 outline_;
  Points2 places_; ///< The outline's are first
  std::vector<double> heights_;
  std::vector<Indices> triangles_;
};

/// Drops the vertices of a hull that hardly change it, least significant first.
Points2
thinHull(Points2 hull, double limit)
{
  while (hull.size() > 3) {
    std::pair<double, std::size_t> least{limit, hull.size()};
    for (std::size_t v = 0; v < hull.size(); ++v)
      least = std::min(least,
                       {distanceFromSegment(hull[v],
                                            hull[(v + hull.size() - 1) % hull.size()],
                                            hull[(v + 1) % hull.size()]),
                        v});
    if (least.second == hull.size())
      break;
    hull.erase(hull.begin() + static_cast<std::ptrdiff_t>(least.second));
  }
  return hull;
}

} // namespace

std::optional<Solid>
fitHeightField(const Body& body)
{
  constexpr double usual_vertices = 300;
  constexpr int max_rounds = 20;
  constexpr int balancing_rounds = 8;
  if (areaOf(body.hull) < body.tolerance * body.tolerance)
    return std::nullopt;
  const double limit = body.tolerance * body.simplicity;
  Tin tin(body, thinHull(body.hull, std::min(limit, body.tolerance) / 4));
  const auto room = static_cast<std::size_t>(usual_vertices / body.simplicity);
  int round = 0;
  do {
    checkCancelled();
    if (!tin.triangulate())
      return std::nullopt;
  } while (++round < max_rounds && tin.refine(limit, room));
  for (round = 0; round < balancing_rounds; ++round)
    tin.balance();
  return Solid{
      ObjectShape::irregular, tin.close(), "the base, and all below the top surface"};
}

} // namespace vsa_pcl::objects
