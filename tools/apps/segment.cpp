// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/heap.h>
#include <tools/apps/cli/labelled_cloud.h>
#include <tools/apps/cli/outputs.h>
#include <tools/apps/cli/report.h>
#include <tools/apps/cli/tool.h>

#include <cstdio>

namespace vsa_pcl::cli {
namespace {

std::vector<OptionGroup>
options()
{
  std::vector<OptionGroup> groups = segmentOptions();
  groups.insert(groups.begin() + 1, {labelledCloudOptions(), Viewing::options()});
  return groups;
}

void
segmentFile(const Arguments& arguments)
{
  requireInputAndOutput(arguments);
  Job job;
  const Viewing viewing(arguments);
  job.choices = parseSegmentOptions(arguments);
  Outputs outputs({arguments.files()[0]});
  io::OutputFile* cloud_file = outputs.addCloud(arguments.files()[1], viewing);
  io::OutputFile* report_file = outputs.add(arguments.text("report"));

  read(job, arguments.files()[0], arguments);
  segment(job);

  Stopwatch watch;
  const std::string legend = writeLabelledCloud(
      *cloud_file, job, nullptr, viewing, arguments.has("distances"));
  job.seconds.write = watch.lap();
  if (report_file != nullptr)
    writeReport(*report_file, makeReport(job, viewing));
  printSummary(job, viewing);
  std::printf("%s", legend.c_str());
  outputs.commit();
  printAdvice(viewing.cloudAdvice(cloud_file->path(), job.source, hasUnassigned(job)));
}

} // namespace
} // namespace vsa_pcl::cli

int
main(int argc, char** argv)
{
  using namespace vsa_pcl::cli;
  prepareHeap();
  return runTool(
      {"pcl_vsa_segment",
       "INPUT OUTPUT.{pcd,ply,las,laz} [options]",
       "Cuts a point cloud into planar regions. The output is the input with a field\n"
       "'label': regions count from 1, and 0 is unassigned.",
       options(),
       segmentFile},
      argc,
      argv);
}
