// SPDX-License-Identifier: BSD-3-Clause
#include <tools/cli/outputs.h>
#include <tools/compare/compare_file.h>
#include <tools/compare/tables.h>

#include <pcl/segmentation/impl/vsa_colours.h>

#include <sstream>

namespace vsa_pcl::compare {
namespace {

/// The coverage's tolerance when ours ran with none, as in the benchmark.
constexpr double tolerance_of_diagonal = 0.004;

std::string
describe(const cli::Segmenter& segmenter)
{
  std::ostringstream text;
  if (segmenter.getMaxRegionError())
    text << "-eta " << *segmenter.getMaxRegionError() << ' ';
  if (segmenter.getNumberOfSeeds() > 0)
    text << "-seeds " << segmenter.getNumberOfSeeds() << ' ';
  if (segmenter.getNumberOfRegions() > 0)
    text << "-regions " << segmenter.getNumberOfRegions() << ' ';
  if (segmenter.getUsedDistanceThreshold() > 0)
    text << "-tolerance " << segmenter.getUsedDistanceThreshold() << ' ';
  text << "-min_size " << segmenter.getUsedMinClusterSize();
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
  cli::Segmenter& segmenter = job_.segmenter;
  cli::configure(segmenter, arguments);
  cli::read(job_, input, arguments);
  const CloudView cloud = job_.source.view();
  const Subject subject(cloud, job_.source.cloud->sensor_origin_.head<3>());
  const Normals normals =
      subject.toRows<Eigen::Vector3f>(subject.normals(), Eigen::Vector3f::Zero());
  for (std::size_t row = 0; row < normals.size(); ++row)
    (*job_.source.cloud)[row].getNormalVector3fMap() = normals[row];
  cli::segment(job_);

  table_ = {input,
            job_.source.finite_points,
            segmenter.getUsedDistanceThreshold(),
            !job_.source.has_normals,
            {}};
  if (table_.tolerance == 0)
    table_.tolerance = tolerance_of_diagonal * job_.source.bounds.diagonal().norm();
  const Labels grown =
      addGrowingRows(table_, subject, cloud, segmenter.getUsedMinClusterSize(), users);
  Labels ours;
  for (std::size_t row = 0; row < grown.size(); ++row) {
    ours.push_back(static_cast<Label>(segmenter.getLabels()[row]) - 1);
    grown_labels_.push_back(grown[row] + 1);
  }
  table_.rows.push_back({"VSA",
                         describe(segmenter),
                         score(cloud, ours, table_.tolerance),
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
      ours, job_.source, job_.segmenter.getLabels(), cli::coloursOf(job_), viewing);
}

Panels
FileComparison::makePanels(const cli::Arguments& arguments)
{
  Panels panels;
  panels.title = table_.input;
  const Colours colours = cli::coloursOf(job_);
  const VectorView points = job_.source.view().points;
  for (std::size_t row = 0; row < points.size(); ++row)
    if (isValid(points[row])) {
      panels.points.push_back(points[row]);
      panels.colours[0].push_back(grown_colours_[grown_labels_[row]]);
      panels.colours[1].push_back(colours[job_.segmenter.getLabels()[row]]);
    }
  cli::Mesher mesher;
  cli::configure(mesher, job_.segmenter, arguments);
  panels.mesh = cli::buildMesh(mesher, job_);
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
