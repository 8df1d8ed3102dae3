// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/compare/view.h>
#include <vsa_pcl/base/quantile.h>

#include <set>

namespace vsa_pcl::compare {
namespace {

constexpr double degree = static_cast<double>(EIGEN_PI) / 180;

struct Dot {
  Eigen::Vector3d at;
  Label label;
};

using Dots = std::vector<Dot>;

/// Of the labelled points, or of all if there are none.
Dots
sampleDots(const Scan& scan, const Regions& regions)
{
  constexpr Index most = 40000;
  const Labels labels = labelSites(scan, regions.labels);
  Dots dots;
  for (Index site = 0; site < labels.size(); site += 1 + labels.size() / most)
    if (labels[site] != unassigned)
      dots.push_back({scan.pointOf(site), labels[site]});
  for (Index site = 0; dots.size() < 3 && site < labels.size(); ++site)
    dots.push_back({scan.pointOf(site), unassigned});
  return dots;
}

/// A camera looks along z, with y down. It sees nothing far to its side or, if frames
/// were fused, mostly what faces it.
bool
isBeforeCamera(const Scan& scan, const Regions& regions, const Dots& dots)
{
  const auto lead = [&](double aside) {
    return quantile(dots, 0.05, [&](const Dot& dot) {
      const Eigen::Vector3d ray = dot.at - scan.viewpoint.position;
      return ray.z() - aside * ray.head<2>().norm();
    });
  };
  double facing = 0;
  for (const Region& region : regions.list)
    facing -= region.plane.normal.z() * region.size / scan.entryCount();
  return !scan.viewpoint.is_sky && (lead(1) > 0 || (lead(0.25) > 0 && facing > 0.5));
}

/// Those that the picture should hold: a camera's subject without its background, or
/// else an even sample, since a scanner's points crowd around it.
Dots
findSubject(Dots dots, const Scan& scan, bool is_before_camera)
{
  constexpr double background = 1.8; // In middling ranges
  constexpr double cells = 50;       // Across the scan
  const auto range = [&](const Dot& dot) {
    return (dot.at - scan.viewpoint.position).norm();
  };
  const double farthest = background * quantile(dots, 0.5, range);
  std::set<std::array<double, 3>> taken;
  const auto is_spare = [&](const Dot& dot) {
    const Eigen::Array3d cell =
        (dot.at * cells / (scan.scale.extent + 1e-30)).array().floor();
    return is_before_camera ? range(dot) > farthest
                            : !taken.insert({cell.x(), cell.y(), cell.z()}).second;
  };
  dots.erase(std::remove_if(dots.begin(), dots.end(), is_spare), dots.end());
  return dots;
}

/// A camera is seldom held level, but the floor or a table is.
Eigen::Vector3d
findCamerasUp(const Regions& regions)
{
  constexpr double least_cosine = 0.7;
  constexpr double least_share = 0.03;
  for (const Region& region : regions.list)
    if (-region.plane.normal.y() > least_cosine &&
        region.size > least_share * regions.list[0].size)
      return region.plane.normal;
  return -Eigen::Vector3d::UnitY();
}

Eigen::Matrix3d
axesOf(const Eigen::Vector3d& up, const Eigen::Vector2d& look)
{
  const Eigen::Vector3d front =
      Eigen::Vector3d::Unit(std::abs(up.x()) > 0.9 ? 1 : 0).cross(up).normalized();
  const Eigen::Vector3d level = Eigen::AngleAxisd(look[0] * degree, up) * front;
  Eigen::Matrix3d axes;
  axes.row(2) = std::cos(look[1] * degree) * level + std::sin(look[1] * degree) * up;
  axes.row(0) = up.cross(level);
  axes.row(1) = axes.row(2).cross(axes.row(0));
  return axes;
}

/// The bulk of the points and a margin, but no more than they need.
Eigen::AlignedBox3d
frameOf(const Dots& dots, const Eigen::Matrix3d& axes)
{
  constexpr double outlying = 0.06;
  constexpr double strays = 0.0005;
  constexpr double margin = 0.2;
  Eigen::AlignedBox3d box;
  for (int axis = 0; axis < 3; ++axis) {
    const auto at = [&](double share) {
      return quantile(
          dots, share, [&](const Dot& dot) { return axes.row(axis).dot(dot.at); });
    };
    const double low = at(outlying);
    const double high = at(1 - outlying);
    box.min()[axis] = std::max(at(strays), low - margin * (high - low));
    box.max()[axis] = std::min(at(1 - strays), high + margin * (high - low));
  }
  return box;
}

/// How much a view shows, in a coarse picture. Each region counts by the root of the
/// pixels that show its front, so that many are better than one large one.
double
rate(const View& view, const Dots& dots, const Regions& regions)
{
  constexpr int side = 64;
  const double scale = side / (view.frame.sizes().head<2>().maxCoeff() + 1e-30);
  std::vector<std::pair<double, Label>> pixels(
      side * side, {-std::numeric_limits<double>::infinity(), unassigned});
  for (const Dot& dot : dots)
    if (const Eigen::Vector3d place = (view.axes * dot.at - view.frame.min()) * scale;
        dot.label != unassigned && !view.is_cut[dot.label] &&
        place.head<2>().minCoeff() >= 0 && place.head<2>().maxCoeff() < side) {
      auto& pixel =
          pixels[static_cast<int>(place.y()) * side + static_cast<int>(place.x())];
      pixel = std::max(pixel, {place.z(), dot.label});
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
looksToTry(const ViewWishes& wishes, bool is_before_camera)
{
  if (wishes.look)
    return {*wishes.look};
  // From much further aside, a camera's shadows open up.
  if (is_before_camera)
    return {{-18, 20}, {18, 20}, {-18, 30}, {18, 30}};
  // Never along an axis, which would show the walls of most built things edge-on.
  std::vector<Eigen::Vector2d> looks;
  for (const double elevation : {25, 35})
    for (int azimuth = 30; azimuth < 360; azimuth += azimuth % 90 == 30 ? 30 : 60)
      looks.emplace_back(azimuth, elevation);
  return looks;
}

} // namespace

View
chooseView(const Scan& scan, const Regions& regions, const ViewWishes& wishes)
{
  constexpr double cut_weight = 0.75; // A view is cut open only if that shows far more
  const Dots dots = sampleDots(scan, regions);
  const bool is_before_camera = !wishes.up && isBeforeCamera(scan, regions, dots);
  const Dots subject = findSubject(dots, scan, is_before_camera);
  const Eigen::Vector3d up = wishes.up.value_or(
      is_before_camera ? findCamerasUp(regions) : Eigen::Vector3d::UnitZ());
  View best;
  double best_rating = -1;
  for (const Eigen::Vector2d& look : looksToTry(wishes, is_before_camera)) {
    View view{axesOf(up, look), {}, std::vector<bool>(regions.list.size())};
    view.frame = frameOf(subject, view.axes);
    for (const bool cuts : {false, true}) {
      for (std::size_t r = 0; cuts && r < regions.list.size(); ++r)
        view.is_cut[r] = view.axes.row(2).dot(regions.list[r].plane.normal) < 0;
      if (const double rating = (cuts ? cut_weight : 1) * rate(view, dots, regions);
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
  constexpr double white = 0.35; // Dark colours would hide the light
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
