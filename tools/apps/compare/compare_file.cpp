// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/labelled_cloud.h>
#include <tools/apps/cli/outputs.h>
#include <tools/apps/compare/compare_file.h>
#include <tools/apps/compare/organized.h>
#include <tools/apps/compare/tables.h>

#include <pcl/segmentation/impl/vsa_colours.h>

#include <iostream>
#include <sstream>

namespace vsa_pcl::compare {
namespace {

/// The tolerance for the coverage, as a fraction of the diagonal, if our method ran
/// without one. The benchmark uses the same value.
constexpr double tolerance_of_diagonal = 0.004;

std::string
describe(const cli::SegmentChoices& choices, const Regions& regions)
{
  const Settings& settings = choices.settings;
  std::ostringstream text;
  if (settings.paper.max_error)
    text << "-eta " << *settings.paper.max_error << ' ';
  if (settings.paper.seed_count > 0)
    text << "-seeds " << settings.paper.seed_count << ' ';
  if (settings.regions > 0)
    text << "-regions " << settings.regions << ' ';
  if (settings.tolerance > 0)
    text << "-tolerance " << regions.limit << ' ';
  if (settings.max_tolerance > 0)
    text << "-max_tolerance " << settings.max_tolerance << ' ';
  if (choices.sensor != Sensor::automatic)
    text << "-sensor " << nameOf(choices.sensor) << ' ';
  if (choices.up)
    text << "-up " << choices.up->x() << ',' << choices.up->y() << ','
         << choices.up->z() << ' ';
  if (settings.regularize)
    text << "-regularize ";
  if (text.tellp() == 0 && settings.min_size == 0)
    return "defaults";
  text << "-min_size " << regions.min_size;
  return text.str();
}

std::string
captionOf(const Row& row)
{
  const auto figure = [&](std::size_t measure) {
    return figureOf(row, measures()[measure]);
  };
  return row.method + '\n' + figure(0) + " regions, " + figure(1) + " covered, RMS " +
         figure(2) + ", " + figure(measures().size() - 1) + " s";
}

/// Returns the mesh without the culled regions, and without the polygons that only
/// connected them.
Mesh
cutOpen(const Mesh& mesh, const View& view)
{
  std::vector<bool> is_held(mesh.vertices.size());
  for (std::size_t p = 0; p < mesh.polygons.size(); ++p)
    if (mesh.regions[p] != unassigned && !view.is_cut[mesh.regions[p]])
      for (const Index vertex : mesh.polygons[p])
        is_held[vertex] = true;
  const bool cuts = std::count(view.is_cut.begin(), view.is_cut.end(), true) > 0;
  Mesh rest{mesh.vertices, {}, {}};
  for (std::size_t p = 0; p < mesh.polygons.size(); ++p)
    if (const Indices& polygon = mesh.polygons[p];
        mesh.regions[p] != unassigned
            ? !view.is_cut[mesh.regions[p]]
            : !cuts || std::all_of(polygon.begin(), polygon.end(), [&](Index vertex) {
                return is_held[vertex];
              })) {
      rest.polygons.push_back(polygon);
      rest.regions.push_back(mesh.regions[p]);
    }
  return rest;
}

} // namespace

FileComparison::FileComparison(const std::string& input,
                               const cli::Arguments& arguments,
                               const std::optional<GrowingSettings>& user_settings)
{
  job_.choices = cli::parseSegmentOptions(arguments);
  cli::read(job_, input, arguments);
  const Subject subject(cli::viewOf(job_));
  job_.source.normals =
      subject.toRows<Eigen::Vector3f>(subject.normals(), Eigen::Vector3f::Zero());
  // A source's normals are in the file's own unit of z.
  for (Eigen::Vector3f& normal : job_.source.normals)
    normal.z() *= static_cast<float>(job_.source.table.system.zScale());
  cli::segment(job_);

  table_ = {input,
            job_.source.finite_points - job_.scan.classes.excluded,
            job_.regions.limit > 0 ? usualTolerance(job_.regions) : 0,
            !job_.source.has_normals,
            {}};
  if (table_.tolerance == 0)
    table_.tolerance = tolerance_of_diagonal * job_.source.bounds.diagonal().norm();
  const Labels grown =
      addGrowingRows(table_, subject, job_.scan, job_.regions.min_size, user_settings);
  for (const Label label : grown)
    grown_labels_.push_back(label + 1);
  grown_row_ = table_.rows.size() - 1;
  if (const ScanView view = job_.source.view(); job_.scan.image && isOrganized(view)) {
    const Grown found = segmentOrganized(view);
    table_.rows.push_back({"PCL's organized",
                           describeOrganized(),
                           score(job_.scan, found.labels, table_.tolerance),
                           found.seconds});
  }
  table_.rows.push_back({"VSA",
                         describe(job_.choices, job_.regions),
                         score(job_.scan, job_.regions.labels, table_.tolerance),
                         job_.seconds.segment});
  grown_colours_ = pcl::vsa::detail::colourLabels(subject.findAdjacency(grown));
}

void
FileComparison::saveLabels(io::OutputFile& growing,
                           io::OutputFile& ours,
                           const cli::Viewing& viewing) const
{
  cli::writeLabels(growing, job_.source, grown_labels_, grown_colours_, viewing);
  cli::writeLabelledCloud(ours, job_, nullptr, viewing, false);
}

Panels
FileComparison::makePanels(const cli::Arguments& arguments,
                           const ViewOptions& requested)
{
  const Scan& scan = job_.scan;
  Panels panels;
  panels.title = table_.input;
  panels.spacing = scan.scale.spacing;
  const View& view = panels.view = chooseView(scan, job_.regions, requested);
  const Colours colours = cli::coloursOf(job_);
  for (Index site = 0; site < scan.rows.size(); ++site) {
    const Index row = scan.rows[site];
    const Label label = job_.regions.labels[row];
    if (scan.isMiss(site) || (label != unassigned && view.is_cut[label]))
      continue;
    const Eigen::Vector3d normal = label == unassigned
                                       ? scan.normalOf(site).cast<double>().eval()
                                       : job_.regions.list[label].plane.normal;
    panels.points.push_back(scan.sites()[site]);
    panels.colours[0].push_back(
        shade(grown_colours_[grown_labels_[row]], normal, view));
    panels.colours[1].push_back(shade(colours[label + 1], normal, view));
  }

  const MeshSettings settings = cli::parseMeshOptions(arguments, job_.choices.settings);
  Mesh mesh;
  try {
    mesh = cli::mesh(job_, settings).mesh;
  } catch (const std::runtime_error& error) { // The other panels are still worth seeing
    std::cerr << "Warning: " << error.what() << '\n';
  }
  panels.mesh = labelPolygons(cutOpen(mesh, view), cli::styleOf(job_));
  for (Eigen::Vector3d& vertex : panels.mesh.vertices)
    vertex -= scan.origin;
  for (std::size_t p = 0; p < panels.mesh.polygons.size(); ++p)
    panels.mesh.colours[p] =
        shade(panels.mesh.colours[p],
              areaVector(panels.mesh.vertices, panels.mesh.polygons[p]).normalized(),
              view);
  std::ostringstream caption;
  caption.precision(3);
  caption << "VSA's mesh"
          << (panels.mesh.polygons.size() < mesh.polygons.size()
                  ? ", cut open like the clouds\n"
                  : "\n")
          << mesh.polygons.size() << " polygons, " << mesh.vertices.size()
          << " vertices, " << std::fixed << job_.seconds.mesh << " s";
  panels.captions = {
      captionOf(table_.rows[grown_row_]), captionOf(table_.rows.back()), caption.str()};
  return panels;
}

} // namespace vsa_pcl::compare
