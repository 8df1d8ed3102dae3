// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/heap.h>
#include <tools/apps/cli/outputs.h>
#include <tools/apps/cli/report.h>
#include <tools/apps/cli/tool.h>
#include <tools/apps/compare/compare_file.h>
#include <tools/apps/compare/options.h>
#include <tools/apps/compare/tables.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/io/stream/words.h>

#include <iostream>

namespace vsa_pcl::compare {
namespace {

namespace fs = std::filesystem;
using cli::Arguments;

constexpr cli::OutputKind png_output{"screenshot", ".png", [](const fs::path& path) {
                                       return io::extensionOf(path) == ".png";
                                     }};

/// Returns the base name of an input's outputs: the file's stem, followed by its
/// position if another input has the same stem.
std::string
stemOf(const Arguments& arguments, std::size_t input)
{
  const std::vector<std::string>& files = arguments.files();
  const std::string stem = fs::path(files[input]).stem().string();
  const auto shares = [&](const fs::path& other) { return other.stem() == stem; };
  return std::count_if(files.begin(), files.end(), shares) > 1
             ? stem + '_' + std::to_string(input + 1)
             : stem;
}

/// The output files of one input.
struct InputOutputs {
  InputOutputs(const Arguments& arguments, std::size_t input)
  : outputs(arguments.files())
  {
    const std::string stem = stemOf(arguments, input);
    if (const auto folder = arguments.text("save_labels")) {
      std::error_code ignored; // outputs.add() reports the error
      fs::create_directory(*folder, ignored);
      growing = outputs.add(fs::path(*folder) / (stem + "_region_growing.pcd"));
      ours = outputs.add(fs::path(*folder) / (stem + "_vsa.pcd"));
    }
    std::optional<std::string> picture = arguments.text("screenshot");
    if (picture && arguments.files().size() > 1)
      picture->insert(picture->size() - io::extensionOf(*picture).size(), '_' + stem);
    png = outputs.add(picture, png_output);
  }

  cli::Outputs outputs;
  io::OutputFile* growing = nullptr;
  io::OutputFile* ours = nullptr;
  io::OutputFile* png = nullptr;
};

Comparison
compareFile(const Arguments& arguments, std::size_t input)
{
  const cli::Viewing viewing(arguments);
  InputOutputs own(arguments, input);
  FileComparison file(arguments.files()[input], arguments, growingSettings(arguments));
  printTable(file.table());
  if (own.ours != nullptr)
    file.saveLabels(*own.growing, *own.ours, viewing);
  std::optional<Panels> panels;
  if (own.png != nullptr || arguments.has("view"))
    panels = file.makePanels(arguments, viewOptions(arguments));
  if (own.png != nullptr)
    draw(*panels, own.png);
  own.outputs.commit();
  for (const io::OutputFile* cloud : {own.growing, own.ours})
    if (cloud != nullptr)
      cli::printAdvice(viewing.cloudAdvice(cloud->path(), file.source(), true));
  if (arguments.has("view"))
    draw(*panels, nullptr);
  return file.table();
}

Experiments
experimentOnFile(const Arguments& arguments, std::size_t input)
{
  constexpr double papers_eta = 25;
  const std::string& path = arguments.files()[input];
  const io::Source source = io::loadSource(path, {{arguments.words("columns")}});
  Context context;
  return runExperiments(path,
                        prepare(source.view(), context),
                        growingSettings(arguments).value_or(GrowingSettings()),
                        arguments.positive("eta", true).value_or(papers_eta));
}

/// Runs `work` on each input and `conclude` on the results, and saves the results. An
/// input that fails is reported and does not affect the others.
template <typename Result, typename Conclude>
void
runAll(const Arguments& arguments,
       cli::Outputs& outputs,
       Result (*work)(const Arguments&, std::size_t),
       const Conclude& conclude)
{
  io::OutputFile* csv = outputs.add(arguments.text("csv"));
  io::OutputFile* json = outputs.add(arguments.text("report"));
  if (arguments.has("view") || arguments.has("screenshot"))
    requireDisplay();

  const std::vector<std::string>& inputs = arguments.files();
  std::vector<Result> results;
  cli::Json failures = cli::Json::array();
  for (std::size_t input = 0; input < inputs.size(); ++input)
    try {
      results.push_back(work(arguments, input));
    } catch (const std::exception& error) {
      if (inputs.size() == 1 && dynamic_cast<const cli::UsageError*>(&error) != nullptr)
        throw;
      const std::string cause = error.what();
      const std::string message =
          io::startsWith(cause, inputs[input]) ? cause : inputs[input] + ": " + cause;
      if (inputs.size() == 1)
        throw std::runtime_error(message);
      std::cerr << "pcl_vsa_compare: " << message << '\n';
      failures.push_back({{"input", inputs[input]}, {"error", message}});
    }

  if (!results.empty()) {
    conclude(results);
    if (csv != nullptr)
      writeCsv(csv->stream(), results);
    if (json != nullptr) {
      cli::Json report{{"version", cli::report_version}, {"failures", failures}};
      report.update(toJson(results));
      cli::writeReport(*json, report);
    }
    outputs.commit();
  }
  if (!failures.empty())
    throw std::runtime_error(std::to_string(failures.size()) + " of " +
                             std::to_string(inputs.size()) +
                             " inputs failed, for the reasons above");
}

void
compareFiles(const Arguments& arguments)
{
  checkOptions(arguments);
  const ThreadCount threads(arguments.integer("threads", 0).value_or(0));
  cli::Outputs outputs(arguments.files());
  if (arguments.has("paper")) {
    io::OutputFile* png = outputs.add(arguments.text("screenshot"), png_output);
    runAll(arguments,
           outputs,
           experimentOnFile,
           [&](const std::vector<Experiments>& models) {
             printResults(models);
             if (png != nullptr)
               draw(countSizes(models), png);
             if (arguments.has("view"))
               draw(countSizes(models), nullptr);
           });
    return;
  }
  for (std::size_t input = 0; input < arguments.files().size(); ++input)
    const InputOutputs trial(arguments, input); // Detects a bad path early
  runAll(arguments, outputs, compareFile, [](const std::vector<Comparison>& tables) {
    if (tables.size() > 1)
      printSummary(tables);
  });
}

} // namespace
} // namespace vsa_pcl::compare

int
main(int argc, char** argv)
{
  using namespace vsa_pcl;
  cli::prepareHeap();
  return cli::runTool(
      {"pcl_vsa_compare",
       "INPUT... [options]",
       "Runs pcl::RegionGrowing and this module on the same points and normals, and\n"
       "prints how well the regions of each fit their planes.",
       compare::options(),
       compare::compareFiles},
      argc,
      argv);
}
