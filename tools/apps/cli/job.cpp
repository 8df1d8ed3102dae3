// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/flann_search.h>
#include <tools/apps/cli/job.h>
#include <tools/apps/cli/progress_line.h>
#include <tools/apps/cli/source_options.h>
#include <vsa_pcl/io/stream/words.h>
#include <vsa_pcl/meshing/warnings.h>

#include <pcl/console/print.h>

#include <cstdio>
#include <iomanip>
#include <sstream>

namespace vsa_pcl::cli {
namespace {

/// Such as "0.01 to 0.2", over the regions.
std::string
rangeOf(const Regions& regions, double Region::*measure)
{
  const auto [least, most] = std::minmax_element(
      regions.list.begin(), regions.list.end(), [&](const Region& a, const Region& b) {
        return a.*measure < b.*measure;
      });
  const auto text = [&](const Region& region) {
    std::ostringstream stream;
    stream << std::setprecision(3) << region.*measure;
    return stream.str();
  };
  return text(*least) + (text(*least) == text(*most) ? "" : " to " + text(*most));
}

/// Counts the valid points, without the blank pixels of a depth frame.
std::size_t
seenPoints(const Job& job)
{
  const Scan& scan = job.scan;
  std::size_t count = scan.image ? scan.image->pixelCount() : scan.entryCount();
  for (Index entry = count; entry < scan.entryCount(); ++entry)
    count += !scan.isMiss(entry);
  return count;
}

double
labelledShare(const Job& job)
{
  double labelled = 0;
  for (const Region& region : job.regions.list)
    labelled += region.size;
  return labelled / seenPoints(job);
}

void
warnOfUnassigned(const Job& job)
{
  constexpr double much = 0.25;
  const Settings& settings = job.choices.settings;
  if (job.regions.list.empty())
    PCL_WARN("Warning: the cloud holds no planar region. It may be too small or too "
             "rough for the tolerance and the sizes; try a larger -tolerance or a "
             "smaller -min_size.\n");
  // A count or a largest size asks for only a part.
  else if (const double left = 1 - labelledShare(job);
           left > much && job.regions.limit > 0 && settings.regions == 0 &&
           settings.max_size == Settings().max_size)
    PCL_WARN(
        "Warning: %.0f%% of the points are in no region. If they lie on planes, try "
        "a -tolerance above %.3g or a -min_size below %u.%s\n",
        100 * left,
        usualTolerance(job.regions),
        job.regions.min_size,
        settings.max_tolerance > 0 ? " A -tolerance takes the place of -max_tolerance."
                                   : "");
}

void
printMethod(const Settings& settings, const Regions& regions)
{
  const auto source = [](bool given) { return given ? "" : " (chosen)"; };
  if (settings.paper.max_error)
    std::printf("Method:   the paper's, with eta %g\n", *settings.paper.max_error);
  else if (settings.paper.isChosen())
    std::printf("Method:   the paper's, with no split or merge\n");
  else if (regions.limit > 0 && settings.tolerance == 0 && !regions.list.empty())
    std::printf(
        "Method:   tolerance %s (chosen), smallest region %u%s\nNoise:    %s%s\n",
        rangeOf(regions, &Region::tolerance).c_str(),
        regions.min_size,
        source(settings.min_size > 0),
        rangeOf(regions, &Region::noise).c_str(),
        settings.noise.empty() ? " (measured)" : "");
  else if (regions.limit > 0)
    std::printf("Method:   tolerance %g%s, smallest region %u%s\n",
                regions.limit,
                source(settings.tolerance > 0),
                regions.min_size,
                source(settings.min_size > 0));
  else
    std::printf("Method:   no limit on distance, smallest region %u%s\n",
                regions.min_size,
                source(settings.min_size > 0));
}

/// Prints the number of regions of each kind, and the largest curved ones.
void
printPrimitives(const Job& job, const Meshing* meshing)
{
  constexpr int most_listed = 8;
  std::array<int, kind_names.size()> counts{};
  for (const Region& region : job.regions.list)
    ++counts[static_cast<std::size_t>(region.kind())];
  std::printf("Kinds:    plane %d", counts[0]);
  for (const Kind kind : job.choices.settings.primitives.curved())
    std::printf(", %s %d", nameOf(kind), counts[static_cast<std::size_t>(kind)]);
  std::printf("\n");
  int listed = 0;
  const std::vector<Region>& regions = job.regions.list;
  for (std::size_t label = 0; label < regions.size(); ++label)
    if (const auto shape = meshing != nullptr
                               ? orientAsMeshed(regions[label], meshing->planes[label])
                               : regions[label].curved;
        shape && ++listed <= most_listed)
      std::printf("          region %u: %s %s of radius %.6g +- %.2g\n",
                  job.names[label],
                  shape->isConcave() ? "concave" : "convex",
                  nameOf(shape->kind()),
                  shape->radius,
                  shape->errors().radius);
  if (listed > most_listed)
    std::printf("          and %d smaller ones; -report has all\n",
                listed - most_listed);
}

/// Prints what was made of the file's faces, classes and units.
void
printReading(const io::Source& source, const ClassSelection& selection)
{
  if (source.options.reading.samples > 0)
    std::printf("          they are spread over a mesh's faces\n");
  else if (!source.table.faces.ends.empty())
    std::printf("          they are a mesh's vertices; its faces are not sampled\n");
  std::string classes;
  for (const int code : selection.choice.classes)
    classes += (classes.empty() ? "not of class " : " or ") + std::to_string(code);
  if (selection.excluded > 0)
    std::printf(
        "          %zu of them get label 0, being withheld or %s; see -classes\n",
        selection.excluded,
        classes.empty() ? "noise" : classes.c_str());
  if (const io::CoordinateSystem& system = source.table.system; system.isMixed())
    std::printf("Units:    x and y in %s, z in %s; coordinates keep their units, "
                "and all measurements are in %s\n",
                system.horizontal->name().c_str(),
                system.vertical->name().c_str(),
                system.horizontal->name().c_str());
}

/// Calls the engine, shows its progress and times its stages. If the engine fails, the
/// message is the file's name, then `failed`, and then the cause.
template <typename Work>
void
callEngine(Job& job, double& seconds, const char* failed, const Work& work)
{
  Stopwatch watch;
  ProgressLine line;
  double* running = &seconds;
  Context context{job.choices.threads, [&](Stage stage, double share) {
                    line.show(stage, share);
                    *running += watch.lap();
                    running = stage == Stage::normals ? &job.seconds.normals : &seconds;
                    return true;
                  }};
  const auto explain = [&](const std::exception& error) {
    return std::runtime_error(job.source.path.string() + " " + failed + ". " +
                              error.what());
  };
  try {
    work(context);
  } catch (const std::invalid_argument& error) {
    throw explain(error);
  } catch (const Failure& error) {
    throw explain(error);
  }
  *running += watch.lap();
}

void
warnOfScan(const Scan& scan)
{
  if (!scan.warning.empty())
    PCL_WARN("Warning: %s\n", scan.warning.c_str());
}

Neighbourhood
neighbourhoodOf(const Job& job, const Neighbourhood& neighbourhood)
{
  return job.choices.uses_flann ? withFlann(neighbourhood, job.scan) : neighbourhood;
}

} // namespace

ScanView
viewOf(const Job& job)
{
  ScanView view = job.source.view();
  view.viewpoint = job.choices.viewpoint;
  view.for_buildings = job.choices.for_buildings;
  view.sensor = job.choices.sensor;
  view.up = job.choices.up;
  return view;
}

void
read(Job& job, const std::filesystem::path& input, const Arguments& arguments)
{
  Stopwatch watch;
  job.source = loadSource(input, parseSourceOptions(arguments, input));
  for (const std::string& warning : job.source.table.warnings)
    PCL_WARN("Warning: %s\n", warning.c_str());
  applyToSource(job.choices.settings, job.source, arguments);
  job.seconds.read = watch.lap();
}

void
segment(Job& job)
{
  callEngine(job, job.seconds.segment, "could not be segmented", [&](Context& context) {
    job.scan = prepare(viewOf(job), context);
    Settings settings = job.choices.settings;
    settings.neighbourhood = neighbourhoodOf(job, settings.neighbourhood);
    job.regions = segment(job.scan, settings, context);
  });
  job.names.resize(job.regions.list.size());
  std::iota(job.names.begin(), job.names.end(), 1);
  warnOfScan(job.scan);
  warnOfUnassigned(job);
}

void
takeOwnLabels(Job& job, const Arguments& arguments)
{
  const OwnLabels& own = job.own_labels.emplace(readOwnLabels(job.source, arguments));
  if (!own.warning.empty())
    PCL_WARN("Warning: %s\n", own.warning.c_str());
  callEngine(
      job, job.seconds.segment, "has labels that can't be used", [&](Context& context) {
        job.scan = prepare(viewOf(job), context);
        Numbering numbering = numberRegions(job.scan, own.names);
        job.regions = fitLabels(job.scan, numbering.labels, context);
        if (job.choices.settings.regularize)
          job.regions = regularize(job.scan, std::move(job.regions), context);
        job.names = std::move(numbering.names);
      });
  warnOfScan(job.scan);
}

std::vector<std::string>
warningsOf(const Meshing& meshing)
{
  return listWarnings(
      meshing,
      {"-ground", "-method objects", "-method building", "-primitives all", "-up"});
}

Meshing
mesh(Job& job, MeshSettings settings)
{
  Meshing meshing;
  callEngine(job, job.seconds.mesh, "gives no face to write", [&](Context& context) {
    settings.neighbourhood = neighbourhoodOf(job, settings.neighbourhood);
    meshing = mesh(job.scan, job.regions, settings, context);
  });
  for (const Omission& omission : meshing.omissions)
    PCL_WARN("Warning: %s\n", describe(omission, job.names).c_str());
  for (const std::string& fault : warningsOf(meshing))
    PCL_WARN("Warning: %s\n", fault.c_str());
  return meshing;
}

Colours
coloursOf(const Job& job)
{
  return pcl::vsa::detail::colourRegions(job.regions);
}

io::OutputStyle
styleOf(const Job& job)
{
  return {job.names, coloursOf(job), job.source.table.system};
}

bool
hasUnassigned(const Job& job)
{
  return labelledShare(job) < 1;
}

void
printSummary(const Job& job, const Viewing& viewing, const Meshing* meshing)
{
  const io::Source& source = job.source;
  std::printf("Read:     %zu points from %s", source.table.size(), source.path.c_str());
  if (source.finite_points < source.table.size())
    std::printf(", %zu of them not finite", source.table.size() - source.finite_points);
  if (const std::size_t misses = job.scan.entryCount() - seenPoints(job); misses > 0)
    std::printf("; a depth frame with %zu blank pixels", misses);
  else if (job.scan.image)
    std::printf("; a depth frame");
  std::printf("%s\n", source.has_normals ? "" : "; normals estimated");
  printReading(source, job.scan.classes);
  std::printf("Sensor:   %s%s%s\n",
              nameOf(job.scan.sensor),
              job.choices.sensor == Sensor::automatic ? " (chosen)" : "",
              job.scan.viewpoint.is_sky ? "; planes face the sky" : "");
  if (const auto origin = viewing.origin(source))
    std::printf("Origin:   %s; add it to the coordinates that are written\n",
                io::toText(*origin).c_str());
  if (job.own_labels)
    std::printf("Method:   %s\n", describe(*job.own_labels).c_str());
  else
    printMethod(job.choices.settings, job.regions);
  if (!job.own_labels && job.regions.limit > 0 && job.choices.settings.tolerance == 0)
    std::printf("Choices:  %s\n", choicesOf(job.scan, job.regions).toText().c_str());

  double labelled = 0;
  double squares = 0;
  double furthest = 0;
  for (const Region& region : job.regions.list) {
    labelled += region.size;
    squares += region.size * region.mean_squared_error;
    furthest = std::max(furthest, region.max_distance);
  }
  std::printf("Regions:  %zu, in %.2f s",
              job.regions.list.size(),
              job.seconds.normals + job.seconds.segment);
  if (labelled > 0)
    std::printf(", with %.1f%% of the valid points\nDistance: %.3g RMS from the "
                "%s, %.3g at most",
                100 * labelledShare(job),
                std::sqrt(squares / labelled),
                hasCurved(job.regions) ? "surfaces" : "planes",
                furthest);
  std::printf("\n");
  if (job.choices.settings.primitives.hasCurved())
    printPrimitives(job, meshing);
}

} // namespace vsa_pcl::cli
