// SPDX-License-Identifier: BSD-3-Clause
#include <tools/benchmark/scratch.h>
#include <vsa_pcl/io/stream/words.h>

#include <unistd.h>

#include <fstream>

namespace vsa_pcl::benchmark {

Scratch::Scratch()
{
  std::string folder =
      (std::filesystem::temp_directory_path() / "vsa_benchmark_XXXXXX").string();
  if (mkdtemp(folder.data()) == nullptr)
    throw std::runtime_error("can't make the folder " + folder);
  folder_ = folder;
}

Scratch::~Scratch()
{
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

void
Scratch::save(const std::string& name, const PclCloud& cloud) const
{
  std::ofstream file(folder_ / name, std::ios::binary);
  file << "VERSION 0.7\nFIELDS x y z normal_x normal_y normal_z curvature\n"
       << "SIZE 4 4 4 4 4 4 4\nTYPE F F F F F F F\nWIDTH " << cloud.size()
       << "\nHEIGHT 1\nPOINTS " << cloud.size() << "\nDATA binary\n";
  for (const pcl::PointNormal& p : cloud) {
    const std::array<float, 7> row{
        p.x, p.y, p.z, p.normal_x, p.normal_y, p.normal_z, p.curvature};
    file.write(reinterpret_cast<const char*>(row.data()), sizeof row);
  }
}

double
Scratch::peakMemory(const std::string& program, const std::string& arguments) const
{
  // GNU time starts the program from a small process. A direct child of this process
  // would inherit its peak memory.
  const std::string command =
      "cd " + io::shellWord(folder_) + " && env time -f %M -o peak " +
      io::shellWord(VSA_PCL_TOOLS "/" + program) + " " + arguments + " >log";
  if (std::system(command.c_str()) != 0)
    throw std::runtime_error("this failed: " + command);
  double kibibytes = 0;
  std::ifstream(folder_ / "peak") >> kibibytes;
  return 1024 * kibibytes;
}

} // namespace vsa_pcl::benchmark
