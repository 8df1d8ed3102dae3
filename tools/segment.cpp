// SPDX-License-Identifier: BSD-3-Clause
#include <tools/cli/heap.h>
#include <tools/cli/outputs.h>
#include <tools/cli/report.h>
#include <tools/cli/tool.h>

namespace vsa_pcl::cli {
namespace {

void
segmentFile(const Arguments& arguments)
{
  requireInputAndOutput(arguments);
  Job job;
  configure(job.segmenter, arguments);
  Outputs outputs(arguments.files()[0]);
  io::OutputFile& cloud_file = outputs.addCloud(arguments.files()[1]);
  io::OutputFile* report_file =
      arguments.has("report") ? &outputs.add(*arguments.text("report")) : nullptr;

  readAndSegment(job, arguments.files()[0], arguments);

  Stopwatch watch;
  writeLabels(cloud_file, job);
  job.seconds.write = watch.lap();
  if (report_file != nullptr)
    writeReport(*report_file, makeReport(job));
  printSummary(job);
  outputs.commit();
}

} // namespace
} // namespace vsa_pcl::cli

int
main(int argc, char** argv)
{
  using namespace vsa_pcl::cli;
  prepareHeap();
  return runTool({"pcl_vsa_segment",
                  "INPUT OUTPUT.{pcd,ply} [options]",
                  "Cuts a point cloud (PCD, PLY or text) into planar regions. The "
                  "output is the input\n"
                  "with a field 'label': regions count from 1, and 0 is unassigned.",
                  segmentOptions(),
                  segmentFile},
                 argc,
                 argv);
}
