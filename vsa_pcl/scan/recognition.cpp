// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/scan/lattice.h>
#include <vsa_pcl/scan/recognition.h>
#include <vsa_pcl/scan/rings.h>

namespace vsa_pcl {
namespace {

bool
mayBe(const ScanView& view, Sensor sensor)
{
  return view.sensor == Sensor::automatic || view.sensor == sensor;
}

Viewpoint
findViewpoint(const Scan& scan, const ScanView& view)
{
  // In extents. No sensor scans a thing from so far to its side, so that is the zero of
  // a map. And one place high above it stands for a whole flight.
  constexpr double far_aside = 50;
  constexpr double high_above = 1.5;
  const Eigen::Vector3d position = view.eye() - scan.origin;
  if (view.sensor == Sensor::airborne)
    return {position, true};
  if (!view.viewpoint && !view.stations.empty()) {
    Viewpoint viewpoint{position, false, false, view.stations};
    for (Station& station : viewpoint.stations)
      station.position -= scan.origin;
    return viewpoint;
  }
  if (scan.scale.extent == 0)
    return {position};
  const Eigen::Vector3d way = (position - scan.scale.middle) / scan.scale.extent;
  const double height = way.dot(scan.up);
  const double aside = (way - height * scan.up).norm();
  return {position,
          (!view.viewpoint && aside > far_aside) ||
              (mayBe(view, Sensor::airborne) && height > high_above + 2 * aside)};
}

/// For a frame that has lost its grid, or whose lens distorts it.
std::optional<Camera>
findLatticeCamera(const Scan& scan, const std::optional<Camera>& of_grid)
{
  if (scan.rows.size() < Image::least_pixels || scan.scale.extent == 0)
    return std::nullopt;
  const Eigen::Vector3d& eye = scan.viewpoint.position;
  std::optional<Camera> camera;
  if (!scan.viewpoint.is_sky)
    camera = findLattice(scan.sites(), eye, scan.scale.middle - eye);
  if (!camera && of_grid)
    camera =
        findLattice(scan.sites(), of_grid->eye, of_grid->projection.row(2).transpose());
  return camera;
}

void
sortAsImage(Scan& scan, const Camera& camera)
{
  Indices order;
  scan.image = Image::ofLattice(scan.sites(), camera, order);
  scan.tree = BoxTree(gather(scan.sites(), order));
  scan.rows = gather(scan.rows, order);
  if (scan.repeats.empty())
    return;
  const Indices ranks =
      scatter(allIndices(order.size()), order, order.size(), no_index);
  for (Edge& repeat : scan.repeats)
    repeat.first = ranks[repeat.first];
  std::sort(scan.repeats.begin(), scan.repeats.end());
}

bool
showsRings(const Scan& scan)
{
  return lieInRings(
      scan.sites(), scan.viewpoint.position.cast<float>(), scan.viewpoint.axis);
}

Sensor
chooseSensor(const Scan& scan)
{
  if (scan.image)
    return Sensor::camera;
  if (scan.viewpoint.is_sky)
    return Sensor::airborne;
  // Many rings look like a surface nearby, and part into lines only further out.
  return scan.scale.in_lines || showsRings(scan) ? Sensor::spinning : Sensor::none;
}

} // namespace

std::optional<Camera>
findGridCamera(const VectorView& points, const ScanView& view)
{
  return mayBe(view, Sensor::camera) ? calibrate(points, view.grid, view.eye())
                                     : std::nullopt;
}

void
recognizeSensor(Scan& scan, const ScanView& view, const std::optional<Camera>& of_grid)
{
  scan.viewpoint = findViewpoint(scan, view);
  if (!scan.image && mayBe(view, Sensor::camera))
    if (const auto camera = findLatticeCamera(scan, of_grid))
      sortAsImage(scan, *camera);
  // The user may want the other side.
  if (scan.image &&
      (!view.viewpoint || scan.image->camera().eye == scan.viewpoint.position))
    scan.viewpoint = {scan.image->camera().eye, false, true};

  // A lidar spins about z in its own coordinates, and about the vertical in most
  // others.
  if (scan.up != scan.viewpoint.axis && !showsRings(scan))
    scan.viewpoint.axis = scan.up;

  scan.sensor = view.sensor == Sensor::automatic ? chooseSensor(scan) : view.sensor;
  if (scan.sensor == Sensor::camera && !scan.image) {
    scan.sensor = Sensor::none;
    scan.warning =
        "The points are not a camera's pixels as seen from the viewpoint, so no sensor "
        "is assumed. The frame may have been filtered or transformed, or be too small.";
  }
  scan.viewpoint.sees_rings = scan.sensor == Sensor::spinning && showsRings(scan);
}

} // namespace vsa_pcl
