// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/meshing/outline/scene.h>
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/scan/scale.h>
#include <vsa_pcl/scan/sites.h>
#include <vsa_pcl/search/tree_search.h>
#include <vsa_pcl/segmentation/segmentation.h>

namespace vsa_pcl {
namespace {

/// The tolerance that is chosen, in noises and in radii of the model, and the least
/// that is used.
constexpr double tolerance_noises = 4;
constexpr double usual_tolerance = 0.004;
constexpr double least_tolerance = 5e-4;
constexpr double coarsest_detail = 0.012;
/// No gap is covered that is wider than this many radii, or mean spacings if that is
/// more.
constexpr double widest_gap = 0.12;
constexpr double widest_gap_spacings = 8;
/// Enough to measure the noise, and to show where there is clutter.
constexpr std::size_t sample_size = 50000;

/// The rows of a primitive.
struct Piece {
  Label region;
  Indices rows;
};

class SceneBuilder {
public:
  SceneBuilder(const CloudView& cloud,
               const Labels& labels,
               const Eigen::Vector3d& viewpoint)
  : cloud_(cloud)
  {
    Eigen::AlignedBox3f box;
    for (Index row = 0; row < labels.size(); ++row) {
      if (!isValid(cloud.points[row]))
        continue;
      if (labels[row] == unassigned) {
        strays_.push_back(row);
        continue;
      }
      while (static_cast<Label>(pieces_.size()) <= labels[row])
        pieces_.push_back({static_cast<Label>(pieces_.size()), {}});
      pieces_[labels[row]].rows.push_back(row);
      box.extend(cloud.points[row]);
    }
    require(!box.isEmpty() && box.sizes().maxCoeff() > 0, no_area);
    scene_.origin = box.cast<double>().center();
    scene_.unit = box.cast<double>().diagonal().norm() / 2;
    eye_ = (viewpoint - scene_.origin) / scene_.unit;
  }

  Scene
  run(double tolerance)
  {
    fitPlanes();
    scene_.tolerance = std::max(
        tolerance > 0 ? tolerance / scene_.unit : chooseTolerance(), least_tolerance);
    scene_.detail = std::min(scene_.tolerance, coarsest_detail);
    if (cutCurvedPieces())
      fitPlanes();
    findFootprints();
    const std::size_t step = 1 + strays_.size() / sample_size;
    for (std::size_t i = 0; i < strays_.size(); i += step)
      scene_.strays.emplace_back(at(strays_[i]).cast<float>());
    scene_.stray_area *= step;
    return std::move(scene_);
  }

private:
  static constexpr const char* no_area =
      "There is no face: no segment has three points that are not on one line.";

  Eigen::Vector3d
  at(Index row) const
  {
    return (cloud_.points[row].cast<double>() - scene_.origin) * (1 / scene_.unit);
  }

  void
  fitPlanes()
  {
    // Floats leave points on a line about this wide, relative to its length.
    constexpr double line_width = 1e-5;
    scene_.primitives.assign(pieces_.size(), {});
    forEachJob(pieces_.size(), [&](std::size_t p) {
      Primitive& primitive = scene_.primitives[p];
      Eigen::Vector3d facing = Eigen::Vector3d::Zero();
      for (const Index row : pieces_[p].rows) {
        primitive.moments.add(at(row));
        facing += givenNormal(cloud_.normals, row).cast<double>();
      }
      if (pieces_[p].rows.size() < 3)
        return;
      const PrincipalAxes axes = primitive.moments.principalAxes();
      if (axes.variances[1] <= line_width * line_width * axes.variances[2])
        return;
      const Eigen::Vector3d centre = primitive.moments.centroid();
      const Eigen::Vector3d normal = axes.directions.col(0);
      primitive.region = pieces_[p].region;
      primitive.frame = {
          centre,
          normal.dot(facing.isZero(0) ? eye_ - centre : facing) < 0 ? -normal : normal};
      primitive.roughness = std::sqrt(axes.variances[0]);
    });
  }

  /// It spans the noise, and the roughness of a typical region that is about flat.
  double
  chooseTolerance() const
  {
    constexpr double flat = 0.2; // Its roughness over its width
    Points sample;
    std::vector<double> roughnesses{0};
    const std::size_t step = 1 + cloud_.points.size() / sample_size;
    for (std::size_t p = 0; p < pieces_.size(); ++p) {
      for (std::size_t i = 0; i < pieces_[p].rows.size(); i += step)
        sample.emplace_back(at(pieces_[p].rows[i]).cast<float>());
      const Primitive& primitive = scene_.primitives[p];
      if (primitive.region != unassigned &&
          primitive.roughness <
              flat * std::sqrt(primitive.moments.principalAxes().variances[1]))
        roughnesses.push_back(primitive.roughness);
    }
    const double roughness =
        quantile(roughnesses, 0.5, [](double value) { return value; });
    const double noise = measureScale(findSites(sample).points).noise;
    return std::max(tolerance_noises * std::max(noise, roughness), usual_tolerance);
  }

  bool
  isCurved(std::size_t p) const
  {
    constexpr double far = 2;         // Tolerances
    constexpr double outliers = 0.02; // The share of the points that may be further
    const Primitive& primitive = scene_.primitives[p];
    const Indices& rows = pieces_[p].rows;
    // A plane that fits this well has no more such points, by Chebyshev's inequality.
    if (primitive.region == unassigned ||
        primitive.roughness < far * scene_.tolerance * std::sqrt(outliers))
      return false;
    return std::count_if(rows.begin(), rows.end(), [&](Index row) {
             return std::abs(primitive.frame.height(at(row))) > far * scene_.tolerance;
           }) > outliers * rows.size();
  }

  /// Returns whether there were any.
  bool
  cutCurvedPieces()
  {
    Settings settings;
    settings.tolerance = scene_.tolerance;
    bool any = false;
    for (std::size_t p = 0; p < scene_.primitives.size(); ++p) {
      if (!isCurved(p))
        continue;
      any = true;
      const Indices rows = std::exchange(pieces_[p].rows, {});
      Cloud part;
      for (const Index row : rows) {
        part.points.emplace_back(at(row).cast<float>());
        part.normals.push_back(givenNormal(cloud_.normals, row));
      }
      TreeSearch search;
      const Segmentation facets =
          segment({part.points, part.normals}, settings, search);
      const std::size_t first = pieces_.size();
      pieces_.resize(first + facets.regions.size(), Piece(pieces_[p]));
      for (std::size_t i = 0; i < rows.size(); ++i)
        (facets.labels[i] == unassigned ? strays_
                                        : pieces_[first + facets.labels[i]].rows)
            .push_back(rows[i]);
    }
    return any;
  }

  void
  findFootprints()
  {
    std::vector<Primitive>& primitives = scene_.primitives;
    double count = 0;
    for (const Primitive& primitive : primitives)
      count += primitive.moments.weight;
    // A model's surface is about that of a square on its diameter.
    const FootprintLimits limits{scene_.detail,
                                 std::max({widest_gap,
                                           widest_gap_spacings * 2 / std::sqrt(count),
                                           4 * scene_.tolerance})};
    forEachJob(pieces_.size(), [&](std::size_t p) {
      if (primitives[p].region != unassigned) {
        Points2 points;
        points.reserve(pieces_[p].rows.size());
        for (const Index row : pieces_[p].rows)
          points.push_back(primitives[p].frame.flatten(at(row)));
        primitives[p].footprint = findFootprint(points, limits);
      }
    });

    double area = 0;
    for (std::size_t p = 0; p < pieces_.size(); ++p) {
      if (primitives[p].footprint.area == 0)
        strays_.insert(strays_.end(), pieces_[p].rows.begin(), pieces_[p].rows.end());
      for (const Surfel& surfel : primitives[p].footprint.surfels)
        scene_.spacing += surfel.area * surfel.spacing;
      area += primitives[p].footprint.area;
    }
    require(area > 0, no_area);
    scene_.area = area;
    scene_.spacing /= area;
    scene_.stray_area = area / count;
    primitives.erase(
        std::remove_if(primitives.begin(),
                       primitives.end(),
                       [](const Primitive& r) { return r.footprint.area == 0; }),
        primitives.end());
  }

  const CloudView& cloud_;
  Eigen::Vector3d eye_;
  std::vector<Piece> pieces_;
  Indices strays_;
  Scene scene_;
};

} // namespace

Scene
describeScene(const CloudView& cloud,
              const Labels& labels,
              double tolerance,
              const Eigen::Vector3d& viewpoint)
{
  return SceneBuilder(cloud, labels, viewpoint).run(tolerance);
}

} // namespace vsa_pcl
