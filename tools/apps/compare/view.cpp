// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/compare/view.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/segmentation/vertical.h>

#include <set>

namespace vsa_pcl::compare {
namespace {

constexpr double degree = static_cast<double>(EIGEN_PI) / 180;

struct ViewSample {
  Eigen::Vector3d at;
  Label label;
};

using ViewSamples = std::vector<ViewSample>;

/// Samples the labelled points. If there are hardly any, it adds unlabelled ones.
ViewSamples
takeViewSamples(const Scan& scan, const Regions& regions)
{
  constexpr Index max_samples = 40000;
  const Labels labels = labelSites(scan, regions.labels);
  ViewSamples samples;
  for (Index site = 0; site < labels.size(); site += 1 + labels.size() / max_samples)
    if (labels[site] != unassigned)
      samples.push_back({scan.pointOf(site), labels[site]});
  for (Index site = 0; samples.size() < 3 && site < labels.size(); ++site)
    samples.push_back({scan.pointOf(site), unassigned});
  return samples;
}

/// Returns the samples that the picture should contain. For a camera, that is the
/// foreground. Otherwise it is one sample for each voxel, since a scanner's points are
/// densest near the scanner.
ViewSamples
findForeground(ViewSamples samples, const Scan& scan, bool is_from_camera)
{
  constexpr double background = 1.8; // As a multiple of the median range
  constexpr double cells = 50;       // The number of voxels across the scan
  const auto range = [&](const ViewSample& sample) {
    return (sample.at - scan.viewpoint.position).norm();
  };
  const double farthest = background * quantile(samples, 0.5, range);
  std::set<std::array<double, 3>> taken;
  const auto is_spare = [&](const ViewSample& sample) {
    const Eigen::Array3d cell =
        (sample.at * cells / (scan.scale.extent + 1e-30)).array().floor();
    return is_from_camera ? range(sample) > farthest
                          : !taken.insert({cell.x(), cell.y(), cell.z()}).second;
  };
  samples.erase(std::remove_if(samples.begin(), samples.end(), is_spare),
                samples.end());
  return samples;
}

Eigen::Matrix3d
axesOf(const Eigen::Vector3d& up, const Eigen::Vector2d& look)
{
  const Eigen::Vector3d front =
      Eigen::Vector3d::Unit(std::abs(up.x()) > 0.9 ? 1 : 0).cross(up).normalized();
  const Eigen::Vector3d horizontal = Eigen::AngleAxisd(look[0] * degree, up) * front;
  Eigen::Matrix3d axes;
  axes.row(2) =
      std::cos(look[1] * degree) * horizontal + std::sin(look[1] * degree) * up;
  axes.row(0) = up.cross(horizontal);
  axes.row(1) = axes.row(2).cross(axes.row(0));
  return axes;
}

/// Returns the bounding box of the bulk of the points with a margin, clipped to the
/// extent of all points but the outliers.
Eigen::AlignedBox3d
boundsOf(const ViewSamples& samples, const Eigen::Matrix3d& axes)
{
  constexpr double tail_fraction = 0.06;
  constexpr double outlier_fraction = 0.0005;
  constexpr double margin = 0.2;
  Eigen::AlignedBox3d box;
  for (int axis = 0; axis < 3; ++axis) {
    const auto at = [&](double share) {
      return quantile(samples, share, [&](const ViewSample& sample) {
        return axes.row(axis).dot(sample.at);
      });
    };
    const double low = at(tail_fraction);
    const double high = at(1 - tail_fraction);
    box.min()[axis] = std::max(at(outlier_fraction), low - margin * (high - low));
    box.max()[axis] = std::min(at(1 - outlier_fraction), high + margin * (high - low));
  }
  return box;
}

/// Rates a view on a coarse z-buffer. Each region contributes the square root of the
/// number of pixels that show its front side, so that many regions rate higher than one
/// large one.
double
rate(const View& view, const ViewSamples& samples, const Regions& regions)
{
  constexpr int side = 64;
  const double scale = side / (view.bounds.sizes().head<2>().maxCoeff() + 1e-30);
  std::vector<std::pair<double, Label>> pixels(
      side * side, {-std::numeric_limits<double>::infinity(), unassigned});
  for (const ViewSample& sample : samples)
    if (const Eigen::Vector3d place =
            (view.axes * sample.at - view.bounds.min()) * scale;
        sample.label != unassigned && !view.is_cut[sample.label] &&
        place.head<2>().minCoeff() >= 0 && place.head<2>().maxCoeff() < side) {
      auto& pixel =
          pixels[static_cast<int>(place.y()) * side + static_cast<int>(place.x())];
      pixel = std::max(pixel, {place.z(), sample.label});
    }
  std::vector<double> shown(regions.list.size());
  for (const auto& [depth, label] : pixels)
    if (label != unassigned)
      shown[label] += std::clamp(
          4 * view.axes.row(2).dot(regions.list[label].plane.normal), 0.0, 1.0);
  return std::accumulate(shown.begin(), shown.end(), 0.0, [](double sum, double count) {
    return sum + std::sqrt(count);
  });
}

std::vector<Eigen::Vector2d>
looksToTry(const ViewOptions& requested, bool is_from_camera)
{
  if (requested.look)
    return {*requested.look};
  // From much further to the side, the gaps that the camera could not see
  // become visible.
  if (is_from_camera)
    return {{-18, 20}, {18, 20}, {-18, 30}, {18, 30}};
  // Avoid views along an axis, which would show the walls of most buildings edge-on.
  std::vector<Eigen::Vector2d> looks;
  for (const double elevation : {25, 35})
    for (int azimuth = 30; azimuth < 360; azimuth += azimuth % 90 == 30 ? 30 : 60)
      looks.emplace_back(azimuth, elevation);
  return looks;
}

} // namespace

View
chooseView(const Scan& scan, const Regions& regions, const ViewOptions& requested)
{
  constexpr double cut_weight = 0.75; // Culling is chosen only if it shows much more
  const ViewSamples samples = takeViewSamples(scan, regions);
  const auto cameras_up = requested.up ? std::nullopt : findCamerasUp(scan, regions);
  const bool is_from_camera = cameras_up.has_value();
  const ViewSamples foreground = findForeground(samples, scan, is_from_camera);
  const Eigen::Vector3d up =
      requested.up.value_or(cameras_up.value_or(Eigen::Vector3d::UnitZ()));
  View best;
  double best_rating = -1;
  for (const Eigen::Vector2d& look : looksToTry(requested, is_from_camera)) {
    View view{axesOf(up, look), {}, std::vector<bool>(regions.list.size())};
    view.bounds = boundsOf(foreground, view.axes);
    for (const bool cuts : {false, true}) {
      for (std::size_t r = 0; cuts && r < regions.list.size(); ++r)
        view.is_cut[r] = view.axes.row(2).dot(regions.list[r].plane.normal) < 0;
      if (const double rating = (cuts ? cut_weight : 1) * rate(view, samples, regions);
          rating > best_rating) {
        best_rating = rating;
        best = view;
      }
    }
  }
  return best;
}

std::uint32_t
shade(std::uint32_t colour, const Eigen::Vector3d& normal, const View& view)
{
  constexpr double ambient = 0.45;
  // Colours are lightened, or dark ones would hide the shading.
  constexpr double white = 0.35;
  const Eigen::Vector3d light = Eigen::Vector3d(-0.4, 0.6, 0.7).normalized();
  const Eigen::Vector3d seen = view.axes * normal;
  const double brightness =
      ambient +
      (1 - ambient) * std::max(0.0, std::copysign(1.0, seen.z()) * seen.dot(light));
  std::uint32_t shaded = 0;
  for (const unsigned shift : {0U, 8U, 16U})
    shaded |= static_cast<std::uint32_t>(
                  brightness * (white * 0xFF + (1 - white) * (colour >> shift & 0xFFU)))
              << shift;
  return shaded;
}

} // namespace vsa_pcl::compare
