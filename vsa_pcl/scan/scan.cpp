// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/scan/local_cloud.h>
#include <vsa_pcl/scan/normals.h>
#include <vsa_pcl/scan/origin.h>
#include <vsa_pcl/scan/recognition.h>
#include <vsa_pcl/scan/scan.h>
#include <vsa_pcl/search/morton_order.h>

#include <sstream>

namespace vsa_pcl {
namespace {

void
validate(const ScanView& view)
{
  const std::size_t size = view.size();
  const std::string points = std::to_string(size) + " points.";
  require(size <= static_cast<std::size_t>(std::numeric_limits<Label>::max()),
          "There are too many to count: " + points);
  require(view.normals.empty() || view.normals.size() == size,
          "There are " + std::to_string(view.normals.size()) + " normals for " +
              points);
  const auto [width, height] = view.grid;
  require((width == 0 && height == 0) ||
              (width > 0 && size % width == 0 && size / width == height),
          "There is a grid of " + std::to_string(width) + " by " +
              std::to_string(height) + " for " + points);
  require(isValid(view.eye()), "The viewpoint is not finite.");
  for (const Station& station : view.stations)
    require(isValid(station.position), "A scanner's position is not finite.");
  require(view.z_scale > 0 && std::isfinite(view.z_scale),
          "The unit of z is not a positive length.");
  require(view.sensor >= Sensor::automatic && view.sensor <= Sensor::airborne,
          "The sensor is of no known kind.");
  require(!view.up || (view.up->allFinite() && !view.up->isZero(0)),
          "The up direction is zero or not finite.");
  require(view.z_scale == 1 || !view.up || view.up->head<2>().isZero(0),
          "The cloud has its own unit for z, so the up direction must lie along z.");
  const Classification none;
  const Classification& classes = view.classification ? *view.classification : none;
  for (const std::size_t count : {classes.codes.size(), classes.withheld.size()})
    require(count == 0 || count == size,
            "There are " + std::to_string(count) + " classes for " + points);
  require(view.class_choice.all || view.class_choice.classes.empty() ||
              !classes.codes.empty(),
          "Classes are chosen, but the points have none.");
}

/// Drops each point that equals the one before it, from `first` on.
void
findRepeats(Scan& scan, Points& points, Index first)
{
  Indices& rows = scan.rows;
  auto count = static_cast<Index>(
      std::adjacent_find(points.begin() + first, points.end()) - points.begin());
  for (std::size_t i = count; i < rows.size(); ++i)
    if (count > 0 && points[i] == points[count - 1])
      scan.repeats.emplace_back(count - 1, rows[i]);
    else {
      points[count] = points[i];
      rows[count++] = rows[i];
    }
  points.resize(count);
  rows.resize(count);
}

/// `convert(row)` for each of the rows, which may lie all over the input.
template <typename Convert>
Points
takeRows(const VectorView& input, const Indices& rows, const Convert& convert)
{
  constexpr std::size_t ahead = 24;
  Points taken(rows.size());
  forEachPart(rows.size(),
              [&](std::size_t /*part*/, std::size_t first, std::size_t last) {
                for (std::size_t i = first; i < last; ++i) {
                  input.prefetch(rows[std::min(i + ahead, last - 1)]);
                  taken[i] = convert(rows[i]);
                }
              });
  return taken;
}

/// Sets the scan's rows, repeats, origin and tree, and its image if the grid gives one.
/// Returns the camera that fits the grid best, which may not be well enough.
std::optional<Camera>
findSites(Scan& scan, const VectorView& input, const ScanView& view)
{
  Indices& rows = scan.rows;
  std::optional<Camera> camera = findGridCamera(input, view);
  if (camera)
    scan.image = Image::ofGrid(input, *camera, rows);
  if (!scan.image)
    rows = mortonOrder(input);
  Points points = takeRows(input, rows, [&](Index row) { return input[row]; });
  findRepeats(scan, points, scan.image ? scan.image->pixelCount() : 0);

  const Eigen::Vector3f origin = chooseOrigin({VectorView(points)});
  scan.origin = origin.cast<double>();
  if (!origin.isZero(0))
    for (Points* list : {&points, &scan.classes.ground})
      for (Eigen::Vector3f& point : *list)
        point -= origin;
  if (scan.image)
    scan.image->moveOrigin(origin.cast<double>());
  if (camera)
    camera->eye -= origin.cast<double>();
  scan.tree = BoxTree(std::move(points));
  return camera;
}

/// Leaves out the points that their class excludes, and keeps those of the ground.
ClassSelection
selectClasses(LocalCloud& cloud)
{
  const ScanView& view = cloud.view();
  ClassSelection selection{view.classification, view.usedClasses(), 0, {}};
  const std::vector<bool> excluded = view.excludedRows();
  if (excluded.empty())
    return selection;
  for (const std::size_t row : findGroundRows(*view.classification, excluded))
    if (isValid(cloud.points()[row]))
      selection.ground.push_back(cloud.points()[row]);
  selection.excluded = cloud.exclude(excluded);
  return selection;
}

Normals
takeNormals(const Scan& scan, const VectorView& given)
{
  // A point type with normals that were never set has none.
  std::size_t row = 0;
  while (row < given.size() && !isUsable(given[row]))
    ++row;
  if (row == given.size())
    return {};
  Normals normals =
      takeRows(given, scan.rows, [&](Index own) { return givenNormal(given, own); });
  for (const auto& [site, own] : scan.repeats)
    normals.push_back(givenNormal(given, own));
  return normals;
}

void
warnOfCoarseFloats(Scan& scan)
{
  constexpr double most_spacings = 0.5; // Less adds little to the usual noise
  const auto place =
      static_cast<float>((scan.origin + scan.scale.middle).cwiseAbs().maxCoeff());
  const double step = std::nextafter(place, 2 * place) - place;
  if (scan.scale.spacing > 0 && step > most_spacings * scan.scale.spacing) {
    std::ostringstream text;
    text
        << (scan.warning.empty() ? "" : " ")
        << "The coordinates are floats, which so far from zero are rounded to steps of "
        << step
        << ". Keep them as doubles, or subtract an origin before they become floats.";
    scan.warning += text.str();
  }
}

} // namespace

Eigen::Vector3d
Viewpoint::positionFor(std::size_t row) const
{
  const auto next = std::partition_point(
      stations.begin(), stations.end(), [&](const Station& station) {
        return station.first_row <= row;
      });
  return next == stations.begin() ? position : std::prev(next)->position;
}

Lists
Scan::entriesOfSites() const
{
  Lists lists{Buffer<std::size_t>(rows.size() + 1), allIndices(rows.size())};
  std::iota(lists.starts.begin(), lists.starts.end(), 0);
  Edges further;
  for (Index entry = rows.size(); entry < entryCount(); ++entry)
    further.emplace_back(siteOf(entry), entry);
  addToLists(lists, std::move(further));
  return lists;
}

Indices
Scan::entriesOfRows() const
{
  Indices entries(row_count, no_index);
  for (Index entry = 0; entry < entryCount(); ++entry)
    entries[rowOf(entry)] = entry;
  return entries;
}

Scan
makeScan(const ScanView& input)
{
  validate(input);
  LocalCloud cloud(input);
  const ScanView& view = cloud.view();
  Scan scan;
  scan.row_count = view.size();
  scan.z_scale = input.z_scale;
  scan.up = input.up.value_or(scan.up).stableNormalized();
  scan.has_up = input.up.has_value();
  scan.classes = selectClasses(cloud);
  const std::optional<Camera> of_grid = findSites(scan, cloud.points(), view);
  scan.scale = measureScale(scan.sites());

  recognizeSensor(scan, view, of_grid);
  scan.normals = takeNormals(scan, view.normals);
  scan.origin += cloud.origin();
  if (std::holds_alternative<VectorView>(input.points))
    warnOfCoarseFloats(scan);
  return scan;
}

std::optional<Scan>
keepBuildingClass(const Scan& scan)
{
  const ClassSelection& classes = scan.classes;
  if (!classes.classification ||
      !hasBuildingClass(*classes.classification, classes.choice))
    return std::nullopt;
  Points points(scan.row_count,
                Eigen::Vector3f::Constant(std::numeric_limits<float>::quiet_NaN()));
  Normals normals(scan.normals.empty() ? 0 : scan.row_count, Eigen::Vector3f::Zero());
  for (Index entry = 0; entry < scan.entryCount(); ++entry) {
    points[scan.rowOf(entry)] = scan.sites()[scan.siteOf(entry)];
    if (!normals.empty())
      normals[scan.rowOf(entry)] = scan.normals[entry];
  }
  ScanView view{points, normals};
  view.classification = classes.classification;
  view.for_buildings = true;
  view.sensor = scan.sensor;
  Scan buildings = makeScan(view);
  buildings.viewpoint = scan.viewpoint;
  buildings.viewpoint.position -= buildings.origin;
  for (Station& station : buildings.viewpoint.stations)
    station.position -= buildings.origin;
  buildings.origin += scan.origin;
  buildings.z_scale = scan.z_scale;
  buildings.up = scan.up;
  return buildings;
}

} // namespace vsa_pcl
