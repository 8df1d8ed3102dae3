// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/labelled_cloud.h>
#include <vsa_pcl/base/quantile.h>
#include <vsa_pcl/io/write_cloud.h>

#include <pcl/console/print.h>

#include <iomanip>
#include <sstream>

namespace vsa_pcl::cli {
namespace {

/// For each row, 0 if it is unassigned, and else `name(label)`.
template <typename Name>
std::vector<std::uint32_t>
nameRows(const Labels& labels, const Name& name)
{
  std::vector<std::uint32_t> names(labels.size());
  for (std::size_t row = 0; row < labels.size(); ++row)
    if (labels[row] != unassigned)
      names[row] = name(labels[row]);
  return names;
}

/// Their signs follow the planes of the report, which a closed mesh turns outward.
std::vector<float>
distancesOf(const Job& job, const Meshing* meshing)
{
  std::vector<float> distances = findSignedDistances(job.scan, job.regions);
  for (std::size_t row = 0; meshing != nullptr && row < distances.size(); ++row)
    if (const Label label = job.regions.labels[row];
        label != unassigned &&
        meshing->planes[label].normal.dot(job.regions.list[label].plane.normal) < 0)
      distances[row] = -distances[row];
  return distances;
}

/// The distance that gets the full colour. A few outliers must not make the rest pale.
double
findColourRange(const std::vector<float>& distances)
{
  constexpr double share = 0.99;
  std::vector<float> sizes{0};
  for (const float distance : distances)
    if (!std::isnan(distance))
      sizes.push_back(std::abs(distance));
  return std::max<double>(quantile(sizes, share), std::numeric_limits<float>::min());
}

/// From blue at -1 through white to red at 1.
std::uint32_t
divergingColour(double value)
{
  const auto pale =
      static_cast<std::uint32_t>(std::lround(255 * std::max(1 - std::abs(value), 0.0)));
  return value > 0 ? 0xFF0000U | pale << 8U | pale : pale << 16U | pale << 8U | 0xFFU;
}

void
writeFields(io::OutputFile& file,
            const io::Source& source,
            const io::AddedFields& added,
            const Colours& of_rows,
            const Viewing& viewing)
{
  const std::optional<io::Table> adapted = viewing.adapt(source, of_rows);
  for (const io::RenamedField& field :
       io::writeLabeledCloud(file, adapted ? *adapted : source.table, added))
    PCL_WARN("Warning: %s.\n", field.toText().c_str());
}

} // namespace

void
writeLabels(io::OutputFile& file,
            const io::Source& source,
            const std::vector<std::uint32_t>& labels,
            const Colours& colours,
            const Viewing& viewing)
{
  writeFields(file,
              source,
              {io::labelField(labels)},
              gather(colours, {labels.begin(), labels.end()}),
              viewing);
}

OptionGroup
labelledCloudOptions()
{
  return {"The labelled cloud",
          {{"distances",
            "",
            "Add a field with each point's signed distance from its region"}}};
}

std::string
writeLabelledCloud(io::OutputFile& file,
                   const Job& job,
                   const Meshing* meshing,
                   const Viewing& viewing,
                   bool with_distances)
{
  const Labels& labels = job.regions.labels;
  io::AddedFields added;
  added.push_back(
      io::labelField(nameRows(labels, [&](Label own) { return job.names[own]; })));
  if (meshing != nullptr && meshing->method == MeshMethod::objects)
    added.push_back(io::objectField(
        nameRows(meshing->objects.labels, [](Label object) { return object + 1; })));
  std::vector<float> distances;
  if (with_distances)
    added.push_back(io::distanceField(distances = distancesOf(job, meshing)));

  Colours colours;
  std::ostringstream legend;
  if (viewing.paints()) {
    const Colours of_regions = coloursOf(job);
    const double range = findColourRange(distances);
    for (std::size_t row = 0; row < labels.size(); ++row)
      colours.push_back(distances.empty() || labels[row] == unassigned
                            ? of_regions[labels[row] + 1]
                            : divergingColour(distances[row] / range));
    if (!distances.empty())
      legend << std::setprecision(3) << "Colours:  blue is " << range
             << " behind a region, white on it, and red as far in front\n";
  }
  writeFields(file, job.source, added, colours, viewing);
  return legend.str();
}

} // namespace vsa_pcl::cli
