// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/pixel_coverage.h>

namespace vsa_pcl {
namespace {

/// The viewpoint must be at least this many RMS residuals from the plane. The rays then
/// hit the plane within a few percent of the measured depths.
constexpr double min_viewpoint_distance = 20;
/// The minimum size of a hole or a connected component: in pixels, and in squares of
/// the tolerance.
constexpr double min_pixels = 40;
constexpr double min_tolerances = 5;
/// A region with more connected components than one for this many pixels is scattered
/// among others, as the depth steps of a far wall are at a fine tolerance. The borders
/// of its pixels then mean nothing.
constexpr std::size_t pixels_per_component = 1000;
/// A border between two labels jitters by about this many pixels.
constexpr double jitter_pixels = 2;

/// The projective map from the image to a plane.
class Homography {
public:
  Homography(const Camera& camera,
             const Eigen::Vector3d& viewpoint,
             const PlaneBasis& basis)
  {
    const Eigen::Vector2d foot = basis.flatten(viewpoint);
    const Eigen::Vector3d toward = -basis.normal / basis.signedDistance(viewpoint);
    map_ << (basis.u + foot.x() * toward).transpose(),
        (basis.v + foot.y() * toward).transpose(), toward.transpose();
    map_ *= camera.projection.inverse();
  }

  bool
  hitsPlane(const Eigen::Vector2d& pixel) const
  {
    return map_.row(2).dot(pixel.homogeneous()) > 0;
  }

  bool
  mirrors() const
  {
    return map_.determinant() < 0;
  }

  /// Returns the surfel of a square in the image whose side is `side` pixels.
  Surfel
  backProject(const Eigen::Vector2d& pixel, double side) const
  {
    const Eigen::Vector3d place = map_ * pixel.homogeneous();
    const Eigen::Vector2d at = place.hnormalized();
    const Eigen::Matrix2d sides =
        (map_.topLeftCorner<2, 2>() - at * map_.bottomLeftCorner<1, 2>()) *
        (side / place.z());
    return {at,
            std::abs(sides.determinant()),
            std::sqrt(sides.colwise().squaredNorm().maxCoeff())};
  }

private:
  Eigen::Matrix3d map_;
};

/// Thins a ring. It keeps the surfels that are at least their spacing and a fraction of
/// the tolerance apart, and enough of them to preserve a small ring's shape.
std::vector<Surfel>
thinAlong(const std::vector<Surfel>& ring, double tolerance)
{
  constexpr double tolerance_fraction = 0.4;
  const std::size_t max_skipped = ring.size() / 24;
  std::vector<Surfel> kept{ring[0]};
  for (std::size_t i = 1, last = 0; i < ring.size(); ++i)
    if (i - last > max_skipped ||
        (ring[i].at - ring[last].at).norm() >
            std::max(tolerance_fraction * tolerance, ring[i].spacing))
      kept.push_back(ring[last = i]);
  return kept;
}

} // namespace

std::optional<Coverage>
backProjectCoverage(const Scan& scan,
                    const Scene& scene,
                    const PlanarPatch& patch,
                    const Indices& sites,
                    const std::vector<Points2>& borders)
{
  const Camera& camera = scan.image->camera();
  const Eigen::Vector3d viewpoint = scene.fromCloud(camera.eye + scan.origin);
  if (!(std::abs(patch.basis.signedDistance(viewpoint)) >
        min_viewpoint_distance * patch.rms_residual))
    return std::nullopt;
  const Homography homography(camera, viewpoint, patch.basis);

  Coverage coverage;
  double largest = 0;
  std::size_t components = 0;
  for (const Points2& border : borders) {
    largest = std::max(largest, areaOf(border));
    components += areaOf(border) > 0;
  }
  if (components > 2 + sites.size() / pixels_per_component)
    return std::nullopt;
  for (const Points2& border : borders) {
    if (!std::all_of(border.begin(), border.end(), [&](const Eigen::Vector2d& pixel) {
          return homography.hitsPlane(pixel);
        }))
      return std::nullopt;
    std::vector<Surfel> ring;
    for (const Eigen::Vector2d& pixel : border) {
      ring.push_back(homography.backProject(pixel, jitter_pixels));
      ring.back().area = 0;
    }
    if (homography.mirrors())
      std::reverse(ring.begin(), ring.end());
    const double area = areaOf(ring, [](const Surfel& surfel) { return surfel.at; });
    if (const double pixels = areaOf(border);
        pixels < largest && (std::abs(pixels) < min_pixels ||
                             std::abs(area) < min_tolerances * patch.outline_tolerance *
                                                  patch.outline_tolerance))
      continue;
    coverage.area += area;
    ring = thinAlong(ring, patch.outline_tolerance);
    coverage.surfels.insert(coverage.surfels.end(), ring.begin(), ring.end());
    coverage.rings.push_back(std::move(ring));
  }
  if (!(coverage.area > 0))
    return std::nullopt;

  // The sites are in Morton order, so these samples lie roughly on a grid.
  const std::size_t side = sites.size() < 1000 ? 2 : 4;
  for (std::size_t n = 0; n < sites.size(); n += side * side)
    if (const Eigen::Vector2d pixel = camera.see(scan.sites()[sites[n]]).hnormalized();
        homography.hitsPlane(pixel))
      coverage.surfels.push_back(homography.backProject(pixel, side));
  return coverage;
}

} // namespace vsa_pcl
