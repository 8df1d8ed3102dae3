// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/hull.h>
#include <vsa_pcl/geometry/rectangle.h>
#include <vsa_pcl/geometry/triangulation.h>
#include <vsa_pcl/meshing/measures.h>
#include <vsa_pcl/meshing/objects/modelling.h>
#include <vsa_pcl/meshing/objects/solids.h>

namespace vsa_pcl::objects {
namespace {

OrientedBox
boxAround(const Vertices& vertices, const Eigen::Vector3d& up)
{
  const PlaneBasis base(vertices[0], up);
  Points2 plan;
  Eigen::AlignedBox1d heights;
  for (const Eigen::Vector3d& vertex : vertices) {
    plan.push_back(base.flatten(vertex));
    heights.extend(Eigen::Matrix<double, 1, 1>(base.signedDistance(vertex)));
  }
  const auto corners = findSmallestRectangle(plan);
  const Eigen::Vector2d length = corners[1] - corners[0];
  const Eigen::Vector3d along =
      (length.x() * base.u + length.y() * base.v).normalized();
  OrientedBox box;
  box.centre = base.lift((corners[0] + corners[2]) / 2) + heights.center()[0] * up;
  box.axes << along, up.cross(along), up;
  box.size << length.norm(), (corners[2] - corners[1]).norm(), heights.volume();
  return box;
}

class Modeller {
public:
  Modeller(const Cluster& cluster,
           const Pieces& pieces,
           const Surroundings& surroundings)
  : cluster_(cluster)
  , pieces_(pieces)
  , surroundings_(surroundings)
  {
    const Plane& plane = surroundings.planes[cluster.support];
    Eigen::Vector3d mean = Eigen::Vector3d::Zero();
    for (const Index site : cluster.sites)
      mean += pieces.scan.pointOf(site) / cluster.sites.size();
    foot_ = {plane.project(mean + pieces.scan.origin), plane.normal};
    axes_ << foot_.u, foot_.v, foot_.normal;
  }

  Modelled
  run(const FreeSpace& free_space, double simplicity) const
  {
    Body body = describeBody();
    body.simplicity = simplicity;
    const bool has_rays =
        free_space.isOneView(sampleSites(pieces_, cluster_.sites), body.tolerance);
    body.is_seen_through = [&](const Mesh& mesh) {
      constexpr double max_share = 0.015;
      Mesh triangles = triangulate(mesh);
      for (Eigen::Vector3d& vertex : triangles.vertices)
        vertex = inCloud(vertex);
      return has_rays &&
             free_space.shareSeenThrough(triangles, cluster_.tolerance) > max_share;
    };
    Solid solid = chooseSolid(body);
    Modelled result{{}, std::move(solid.mesh), {}};
    Object& object = result.object;
    object.shape = solid.shape;
    object.inferred = std::move(solid.inferred);
    const std::size_t base_triangles = result.mesh.polygons[0].size() - 2;
    result.triangles = triangulate(result.mesh);
    object.volume = enclosedVolume(result.triangles);

    for (Eigen::Vector3d& vertex : result.mesh.vertices)
      vertex = inCloud(vertex);
    object.box = boxAround(result.mesh.vertices, axes_ * solid.up);
    if (solid.shape != ObjectShape::box)
      labelPolygons(result.mesh);
    result.triangles.vertices = result.mesh.vertices;
    result.triangles.regions.clear();
    for (std::size_t p = 0; p < result.mesh.polygons.size(); ++p)
      result.triangles.regions.insert(result.triangles.regions.end(),
                                      result.mesh.polygons[p].size() - 2,
                                      result.mesh.regions[p]);
    constexpr std::size_t sample_size = 400;
    const std::vector<Indices>& all = result.triangles.polygons;
    object.unsupported = measureUnsupported(result.mesh.vertices,
                                            {all.begin() + base_triangles, all.end()},
                                            pieces_.scan,
                                            pieces_.regions,
                                            sample_size);
    object.doubt = solid.doubt.empty()
                       ? findDoubt(object, result.mesh, solid.up.z() < 1)
                       : solid.doubt;
    if (object.doubt.empty() && solid.shape == ObjectShape::box && has_rays &&
        hasHiddenEnd(result.mesh, free_space))
      object.doubt = "another thing hides one end";
    return result;
  }

private:
  Eigen::Vector3d
  inCloud(const Eigen::Vector3d& point) const
  {
    return foot_.centre + axes_ * point;
  }

  Eigen::Vector3d
  fromCloud(const Eigen::Vector3d& point) const
  {
    return axes_.transpose() * (point - foot_.centre);
  }

  Body
  describeBody() const
  {
    // Lower points may be the support's, since a side's plane runs on along it.
    constexpr double foot_tolerances = 0.75;
    Body body;
    body.tolerance = cluster_.tolerance;
    for (const Index p : cluster_.pieces) {
      const Piece& piece = pieces_.list[p];
      Vertices on_plane;
      for (const Index site : piece.sites) {
        Eigen::Vector3d point = pieces_.at(site);
        if (foot_.signedDistance(point) < foot_tolerances * body.tolerance)
          continue;
        body.points.push_back(fromCloud(point));
        if (const Region* region = pieces_.regionOf(site)) {
          point -= region->signedDistance(point) * normalAt(*region, point);
          on_plane.push_back(fromCloud(point));
        }
        body.smoothed.push_back(fromCloud(point));
      }
      if (piece.group != unassigned)
        body.faces.push_back(
            {static_cast<Label>(p),
             {fromCloud(piece.region->plane.project(piece.region->centroid)),
              surroundings_.outward * axes_.transpose() * piece.region->plane.normal},
             std::move(on_plane)});
    }
    std::stable_sort(
        body.faces.begin(), body.faces.end(), [](const auto& a, const auto& b) {
          return a.points.size() > b.points.size();
        });
    Points2 plan;
    for (const Eigen::Vector3d& point : body.smoothed)
      plan.emplace_back(point.head<2>());
    body.hull = findConvexHull(plan);
    body.is_bare = [this](const Eigen::Vector2d& place, double radius) {
      const Piece* piece =
          pieces_.findNear(foot_.lift(place), radius + cluster_.tolerance);
      return piece != nullptr && piece->group != unassigned &&
             (piece->group == cluster_.support ||
              surroundings_.roles[piece->group] == Role::base);
    };
    return body;
  }

  /// Gives each polygon but the base the region that it lies on, if there is one.
  void
  labelPolygons(Mesh& mesh) const
  {
    constexpr double min_cosine = 0.7;
    for (std::size_t p = 1; p < mesh.polygons.size(); ++p) {
      Eigen::Vector3d centre = Eigen::Vector3d::Zero();
      for (const Index vertex : mesh.polygons[p])
        centre += mesh.vertices[vertex] / mesh.polygons[p].size();
      const Piece* piece = pieces_.findNear(
          centre, 2 * (cluster_.tolerance + pieces_.scan.scale.spacing));
      if (piece == nullptr || piece->region == nullptr)
        continue;
      const auto label = static_cast<Index>(piece - pieces_.list.data());
      const Eigen::Vector3d normal = areaVector(mesh.vertices, mesh.polygons[p]);
      if (std::binary_search(cluster_.pieces.begin(), cluster_.pieces.end(), label) &&
          surroundings_.outward * normalAt(*piece->region, centre).dot(normal) >
              min_cosine * normal.norm())
        mesh.regions[p] = static_cast<Label>(label);
    }
  }

  /// Whether the top of a box may go on unseen beyond a side that was inferred.
  bool
  hasHiddenEnd(const Mesh& box, const FreeSpace& free_space) const
  {
    constexpr int places = 10;
    constexpr int most_hidden = 8;
    constexpr double beyond_tolerances = 2;
    for (std::size_t side = 2; side < box.polygons.size(); ++side) {
      const Indices& corners = box.polygons[side];
      const Eigen::Vector3d& start = box.vertices[corners[2]];
      const Eigen::Vector3d outward = beyond_tolerances * cluster_.tolerance *
                                      areaVector(box.vertices, corners).normalized();
      int hidden = 0;
      for (int n = 0; n < places && box.regions[side] == unassigned; ++n)
        hidden += free_space.isHidden(
            start + (n + 0.5) / places * (box.vertices[corners[3]] - start) + outward,
            cluster_.tolerance);
      if (hidden > most_hidden)
        return true;
    }
    return false;
  }

  std::string
  findDoubt(const Object& object, const Mesh& mesh, bool leans) const
  {
    constexpr double max_unseen = 0.1;
    const bool is_partly_seen = object.unsupported > max_unseen;
    if (is_partly_seen && cluster_.overhangs && object.shape != ObjectShape::round &&
        !leans)
      return "the volume includes free space beneath an overhang";
    const auto isSurrounded = [&](const Base& base) {
      return std::all_of(
          mesh.vertices.begin(), mesh.vertices.end(), [&](const auto& vertex) {
            return depthInHull(base.hull, surroundings_.plan.flatten(vertex)) >
                   cluster_.tolerance;
          });
    };
    if (std::none_of(
            surroundings_.bases.begin(), surroundings_.bases.end(), isSurrounded))
      return "the support ends there, so the scan may have cut a part off";
    if (is_partly_seen && object.shape == ObjectShape::irregular)
      return "the shape is irregular, and a part of it was not seen";
    if (cluster_.is_ground_uneven)
      return "the ground around it is not one plane";
    // The lowest part of a slope is within the tolerance of the support.
    constexpr double min_height_tolerances = 6;
    if (object.shape != ObjectShape::box &&
        object.box.size.z() < min_height_tolerances * cluster_.tolerance)
      return "the noise is large for that height";
    return "";
  }

  const Cluster& cluster_;
  const Pieces& pieces_;
  const Surroundings& surroundings_;
  PlaneBasis foot_;
  Eigen::Matrix3d axes_;
};

} // namespace

Modelled
modelCluster(const Cluster& cluster,
             const Pieces& pieces,
             const Surroundings& surroundings,
             const FreeSpace& free_space,
             double simplicity)
{
  return Modeller(cluster, pieces, surroundings).run(free_space, simplicity);
}

} // namespace vsa_pcl::objects
