// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/meshing/outline/survey.h>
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

/// The rows of a region.
struct Piece {
  Label segment;
  Indices rows;
};

class Surveyor {
public:
  Surveyor(const CloudView& cloud,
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
    survey_.origin = box.cast<double>().center();
    survey_.unit = box.cast<double>().diagonal().norm() / 2;
    eye_ = (viewpoint - survey_.origin) / survey_.unit;
  }

  Survey
  run(double tolerance)
  {
    fitPlanes();
    survey_.tolerance = std::max(
        tolerance > 0 ? tolerance / survey_.unit : chooseTolerance(), least_tolerance);
    survey_.detail = std::min(survey_.tolerance, coarsest_detail);
    if (cutCurvedPieces())
      fitPlanes();
    findFootprints();
    const std::size_t step = 1 + strays_.size() / sample_size;
    for (std::size_t i = 0; i < strays_.size(); i += step)
      survey_.strays.emplace_back(at(strays_[i]).cast<float>());
    survey_.stray_area *= step;
    return std::move(survey_);
  }

private:
  static constexpr const char* no_area =
      "There is no face: no segment has three points that are not on one line.";

  Eigen::Vector3d
  at(Index row) const
  {
    return (cloud_.points[row].cast<double>() - survey_.origin) * (1 / survey_.unit);
  }

  void
  fitPlanes()
  {
    // Floats leave points on a line about this wide, relative to its length.
    constexpr double line_width = 1e-5;
    survey_.regions.assign(pieces_.size(), {});
#pragma omp parallel for schedule(dynamic)
    for (std::size_t p = 0; p < pieces_.size(); ++p) {
      Region& region = survey_.regions[p];
      Eigen::Vector3d facing = Eigen::Vector3d::Zero();
      for (const Index row : pieces_[p].rows) {
        region.moments.add(at(row));
        facing += givenNormal(cloud_.normals, row).cast<double>();
      }
      if (pieces_[p].rows.size() < 3)
        continue;
      const PrincipalAxes axes = region.moments.principalAxes();
      if (axes.variances[1] <= line_width * line_width * axes.variances[2])
        continue;
      const Eigen::Vector3d centre = region.moments.centroid();
      const Eigen::Vector3d normal = axes.directions.col(0);
      region.segment = pieces_[p].segment;
      region.frame = {
          centre,
          normal.dot(facing.isZero(0) ? eye_ - centre : facing) < 0 ? -normal : normal};
      region.roughness = std::sqrt(axes.variances[0]);
    }
  }

  /// It spans the noise, and the roughness of a typical segment that is about flat.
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
      const Region& region = survey_.regions[p];
      if (region.segment != unassigned &&
          region.roughness <
              flat * std::sqrt(region.moments.principalAxes().variances[1]))
        roughnesses.push_back(region.roughness);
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
    const Region& region = survey_.regions[p];
    const Indices& rows = pieces_[p].rows;
    // A plane that fits this well has no more such points, by Chebyshev's inequality.
    if (region.segment == unassigned ||
        region.roughness < far * survey_.tolerance * std::sqrt(outliers))
      return false;
    return std::count_if(rows.begin(), rows.end(), [&](Index row) {
             return std::abs(region.frame.height(at(row))) > far * survey_.tolerance;
           }) > outliers * rows.size();
  }

  /// Returns whether there were any.
  bool
  cutCurvedPieces()
  {
    Settings settings;
    settings.tolerance = survey_.tolerance;
    bool any = false;
    for (std::size_t p = 0; p < survey_.regions.size(); ++p) {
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
    std::vector<Region>& regions = survey_.regions;
    double count = 0;
    for (const Region& region : regions)
      count += region.moments.weight;
    // A model's surface is about that of a square on its diameter.
    const FootprintLimits limits{survey_.detail,
                                 std::max({widest_gap,
                                           widest_gap_spacings * 2 / std::sqrt(count),
                                           4 * survey_.tolerance})};
#pragma omp parallel for schedule(dynamic)
    for (std::size_t p = 0; p < pieces_.size(); ++p)
      if (regions[p].segment != unassigned) {
        Points2 points;
        points.reserve(pieces_[p].rows.size());
        for (const Index row : pieces_[p].rows)
          points.push_back(regions[p].frame.flatten(at(row)));
        regions[p].footprint = findFootprint(points, limits);
      }

    double area = 0;
    for (std::size_t p = 0; p < pieces_.size(); ++p) {
      if (regions[p].footprint.area == 0)
        strays_.insert(strays_.end(), pieces_[p].rows.begin(), pieces_[p].rows.end());
      for (const Spot& spot : regions[p].footprint.spots)
        survey_.spacing += spot.area * spot.spacing;
      area += regions[p].footprint.area;
    }
    require(area > 0, no_area);
    survey_.area = area;
    survey_.spacing /= area;
    survey_.stray_area = area / count;
    regions.erase(std::remove_if(regions.begin(),
                                 regions.end(),
                                 [](const Region& r) { return r.footprint.area == 0; }),
                  regions.end());
  }

  const CloudView& cloud_;
  Eigen::Vector3d eye_;
  std::vector<Piece> pieces_;
  Indices strays_;
  Survey survey_;
};

} // namespace

Survey
takeSurvey(const CloudView& cloud,
           const Labels& labels,
           double tolerance,
           const Eigen::Vector3d& viewpoint)
{
  return Surveyor(cloud, labels, viewpoint).run(tolerance);
}

} // namespace vsa_pcl
