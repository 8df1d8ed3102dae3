// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <test/checks.h>
#include <vsa_pcl/io/read_cloud.h>
#include <vsa_pcl/io/table/geometry.h>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>
#include <sys/wait.h>

#include <fstream>
#include <iomanip>

namespace vsa_pcl::test {

namespace fs = std::filesystem;
using ::testing::HasSubstr;

/// Runs the built tools in a folder of its own, which holds a cube at map coordinates.
class Tools : public ::testing::Test {
protected:
  Tools()
  {
    std::string pattern = (fs::temp_directory_path() / "vsa_pcl_XXXXXX").string();
    folder = mkdtemp(pattern.data());
    fs::create_directory(folder / "work");
    std::mt19937 random(1);
    cube = scan(box({1, 1, 1}), 3000, 0.001, random);
    std::ofstream file(path("cube.csv"));
    file << "x,y,z,nx,ny,nz,mass\n" << std::fixed << std::setprecision(5);
    for (std::size_t i = 0; i < 3000; ++i) {
      for (const double value : cube.cloud.points[i].cast<double>() + corner)
        file << value << ',';
      for (const float value : cube.cloud.normals[i])
        file << value << ',';
      file << "2\n";
    }
  }

  ~Tools() override
  {
    std::error_code ignored;
    fs::remove_all(folder, ignored);
  }

  fs::path
  path(const std::string& name) const
  {
    return folder / "work" / name;
  }

  static std::string
  contents(const fs::path& file)
  {
    std::ostringstream text;
    text << std::ifstream(file).rdbuf();
    return text.str();
  }

  /// Returns the exit status, and keeps what was printed.
  int
  run(const std::string& command, const std::string& environment = "")
  {
    const std::string line = "cd '" + path("").string() + "' && " + environment +
                             " '" VSA_PCL_TOOLS "'/" + command + " >../out 2>../err";
    const int status = std::system(line.c_str());
    out = contents(folder / "out");
    err = contents(folder / "err");
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }

  nlohmann::json
  report() const
  {
    return nlohmann::json::parse(contents(path("r.json")));
  }

  Labels
  labelsIn(const std::string& name) const
  {
    const io::Table table = io::readCloud(path(name));
    EXPECT_EQ(table.fields.back().name, "label");
    Labels labels;
    for (std::size_t row = 0; row < table.size(); ++row)
      labels.push_back(static_cast<Label>(table.value(row, table.fields.back())) - 1);
    return labels;
  }

  std::ptrdiff_t
  fileCount() const
  {
    return std::distance(fs::directory_iterator(path("")), {});
  }

  const Eigen::Vector3d corner{492818.039, 5527515.847, 312.5};
  fs::path folder;
  Sampling cube;
  std::string out;
  std::string err;
};

} // namespace vsa_pcl::test
