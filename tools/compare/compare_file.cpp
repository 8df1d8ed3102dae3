// SPDX-License-Identifier: BSD-3-Clause
#include <tools/cli/outputs.h>
#include <tools/compare/compare_file.h>
#include <tools/compare/tables.h>

#include <pcl/segmentation/impl/vsa_colours.h>

#include <iostream>
#include <sstream>

namespace vsa_pcl::compare {
namespace {

/// The coverage's tolerance when ours ran with none, as in the benchmark.
constexpr double tolerance_of_diagonal = 0.004;

std::string
describe(const Settings& settings, const Regions& regions)
{
  std::ostringstream text;
  if (settings.paper.max_error)
    text << "-eta " << *settings.paper.max_error << ' ';
  if (settings.paper.seed_count > 0)
    text << "-seeds " << settings.paper.seed_count << ' ';
  if (settings.regions > 0)
    text << "-regions " << settings.regions << ' ';
  if (settings.tolerance > 0)
    text << "-tolerance " << regions.limit << ' ';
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

} // namespace

FileComparison::FileComparison(const std::string& input,
                               const cli::Arguments& arguments,
                               const std::optional<GrowingSettings>& users)
{
  job_.choices = cli::parseSegmentOptions(arguments);
  cli::read(job_, input, arguments);
  const Subject subject(job_.source.view());
  job_.source.normals =
      subject.toRows<Eigen::Vector3f>(subject.normals(), Eigen::Vector3f::Zero());
  cli::segment(job_);

  table_ = {input,
            job_.source.finite_points,
            job_.regions.limit > 0 ? usualTolerance(job_.regions) : 0,
            !job_.source.has_normals,
            {}};
  if (table_.tolerance == 0)
    table_.tolerance = tolerance_of_diagonal * job_.source.bounds.diagonal().norm();
  const Labels grown =
      addGrowingRows(table_, subject, job_.scan, job_.regions.min_size, users);
  for (const Label label : grown)
    grown_labels_.push_back(label + 1);
  table_.rows.push_back({"VSA",
                         describe(job_.choices.settings, job_.regions),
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
  cli::writeLabels(
      ours, job_.source, cli::labelsOf(job_), cli::coloursOf(job_), viewing);
}

Panels
FileComparison::makePanels(const cli::Arguments& arguments)
{
  Panels panels;
  panels.title = table_.input;
  const Colours colours = cli::coloursOf(job_);
  const Scan& scan = job_.scan;
  panels.points = scan.sites();
  for (const Index row : scan.rows) {
    panels.colours[0].push_back(grown_colours_[grown_labels_[row]]);
    panels.colours[1].push_back(colours[job_.regions.labels[row] + 1]);
  }

  const MeshSettings settings = cli::parseMeshOptions(arguments, job_.choices.settings);
  try {
    panels.mesh = cli::toFileMesh(cli::mesh(job_, settings).mesh, job_, scan.origin);
  } catch (const std::runtime_error& error) { // The other panels are still worth seeing
    std::cerr << "Warning: " << error.what() << '\n';
  }
  std::ostringstream caption;
  caption.precision(3);
  caption << "VSA's mesh\n"
          << panels.mesh.polygons.size() << " polygons, " << panels.mesh.vertices.size()
          << " vertices, " << std::fixed << job_.seconds.mesh << " s";
  panels.captions = {
      captionOf(table_.rows.rbegin()[1]), captionOf(table_.rows.back()), caption.str()};
  return panels;
}

} // namespace vsa_pcl::compare
