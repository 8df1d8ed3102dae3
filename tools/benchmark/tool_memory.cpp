// SPDX-License-Identifier: BSD-3-Clause
#include <tools/benchmark/tool_memory.h>

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <sstream>

namespace vsa_pcl::benchmark {
namespace {

namespace fs = std::filesystem;

void
writePcd(const fs::path& path, const PclCloud& cloud)
{
  std::ofstream file(path, std::ios::binary);
  file << "VERSION 0.7\nFIELDS x y z normal_x normal_y normal_z curvature\nSIZE 4 4 4 "
          "4 4 4 4\n"
       << "TYPE F F F F F F F\nWIDTH " << cloud.size() << "\nHEIGHT 1\nPOINTS "
       << cloud.size() << "\nDATA binary\n";
  for (const pcl::PointNormal& p : cloud) {
    const std::array<float, 7> row{
        p.x, p.y, p.z, p.normal_x, p.normal_y, p.normal_z, p.curvature};
    file.write(reinterpret_cast<const char*>(row.data()), sizeof row);
  }
}

} // namespace

double
peakMemoryOfTool(const PclCloud& cloud, const Limits& limits)
{
  std::string folder = (fs::temp_directory_path() / "vsa_benchmark_XXXXXX").string();
  if (mkdtemp(folder.data()) == nullptr)
    throw std::runtime_error("can't make the folder " + folder);
  writePcd(fs::path(folder) / "cloud.pcd", cloud);
  // GNU time starts the tool from a small process. A child of this one would inherit
  // its peak.
  std::ostringstream command;
  command << "cd " << std::quoted(folder) << " && env time -f %M -o peak "
          << std::quoted(VSA_PCL_SEGMENT) << " cloud.pcd labels.pcd -tolerance "
          << limits.tolerance << " -min_size " << limits.min_size << " >log";
  const int status = std::system(command.str().c_str());
  double kibibytes = 0;
  std::ifstream(fs::path(folder) / "peak") >> kibibytes;
  fs::remove_all(folder);
  if (status != 0)
    throw std::runtime_error("this failed: " + command.str());
  return 1024 * kibibytes;
}

} // namespace vsa_pcl::benchmark
