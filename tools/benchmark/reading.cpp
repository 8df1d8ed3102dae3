// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/cli/stopwatch.h>
#include <tools/benchmark/methods.h>
#include <tools/benchmark/scratch.h>
#include <tools/benchmark/stages.h>
#include <vsa_pcl/io/source.h>

#include <pcl/io/pcd_io.h>

#include <charconv>
#include <cstdio>
#include <fstream>

namespace vsa_pcl::benchmark {
namespace {

/// Writes the coordinates and normals with six decimals, repeated `times` times.
void
writeRows(const std::filesystem::path& path,
          const std::string& header,
          char separator,
          const PclCloud& cloud,
          int times)
{
  std::string rows;
  for (const pcl::PointNormal& p : cloud) {
    for (const float value : {p.x, p.y, p.z, p.normal_x, p.normal_y, p.normal_z}) {
      std::array<char, 64> text{};
      rows.append(
          text.data(),
          std::to_chars(text.data(), &text.back(), value, std::chars_format::fixed, 6)
              .ptr);
      rows += separator;
    }
    rows.back() = '\n';
  }
  std::ofstream file(path, std::ios::binary);
  file << header;
  for (; times > 0; --times)
    file << rows;
}

} // namespace

void
timeReading(std::size_t count, int rounds)
{
  const PclCloud::Ptr cloud = makeScene(count);
  estimateOurNormals(*cloud, 8);
  const Scratch scratch;
  const std::string points = std::to_string(count);
  const std::string csv_header = "x,y,z,nx,ny,nz\n";
  writeRows(scratch / "rows.pcd",
            "VERSION 0.7\nFIELDS x y z normal_x normal_y normal_z\nSIZE 4 4 4 4 4 4\n"
            "TYPE F F F F F F\nCOUNT 1 1 1 1 1 1\nWIDTH " +
                points + "\nHEIGHT 1\nPOINTS " + points + "\nDATA ascii\n",
            ' ',
            *cloud,
            1);
  writeRows(scratch / "rows.xyz", "", ' ', *cloud, 1);
  writeRows(scratch / "rows.csv", csv_header, ',', *cloud, 1);
  writeRows(scratch / "ten_times.csv", csv_header, ',', *cloud, 10);

  const auto time = [&](const auto& load) {
    return medianOf(rounds,
                    [&] {
                      cli::Stopwatch watch;
                      load();
                      return Run{watch.lap(), {}, {}};
                    })
        .seconds;
  };
  const double theirs = time([&] {
    PclCloud loaded;
    pcl::io::loadPCDFile(scratch / "rows.pcd", loaded);
  });
  std::printf("\nLoading %zu rows of text\n%-28s %8s %8s %9s\n%-28s %8.3f\n",
              count,
              "",
              "seconds",
              "/ PCL",
              "megabytes",
              "pcl::io::loadPCDFile",
              theirs);
  for (const std::string name : {"rows.pcd", "rows.xyz", "rows.csv", "ten_times.csv"}) {
    const double ours = time([&] { io::loadSource(scratch / name, {}); });
    std::printf("ours, %-22s %8.3f %8.2f %9.0f\n",
                name.c_str(),
                ours,
                ours / theirs,
                scratch.peakMemory("vsa_benchmark_load", name) / 1e6);
  }
}

} // namespace vsa_pcl::benchmark
