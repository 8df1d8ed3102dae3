// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <Eigen/Core>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <thread>

namespace vsa_pcl::test {

/// Runs a shell command on a screen of its own, under Xvfb, for as long as this lives.
class Desktop {
public:
  static constexpr int width = 1800;
  static constexpr int height = 750;

  Desktop(const std::filesystem::path& folder, const std::string& command)
  : screen_(folder / "Xvfb_screen0")
  {
    std::filesystem::remove(screen_);
    std::filesystem::remove(folder / "display");
    const std::string script =
        "cd '" + folder.string() + "'; Xvfb -displayfd 3 -fbdir . -screen 0 " +
        std::to_string(width) + "x" + std::to_string(height) +
        "x24 3>display & until [ -s display ]; do sleep 0.1; done;"
        "export DISPLAY=:$(cat display); " +
        command + "\nwait";
    group_ = fork();
    if (group_ == 0) {
      setpgid(0, 0);
      execlp("sh", "sh", "-c", script.c_str(), nullptr);
      _exit(1);
    }
  }

  Desktop(const Desktop&) = delete;
  Desktop&
  operator=(const Desktop&) = delete;

  ~Desktop()
  {
    kill(-group_, SIGTERM);
    waitpid(group_, nullptr, 0);
    for (int i = 0; i < 50 && std::filesystem::exists(screen_);
         ++i) // Xvfb removes it last
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }

  /// Waits up to half a minute for a patch of this colour, lit or shaded, between two
  /// columns.
  bool
  shows(std::uint32_t colour, int first = 0, int last = width) const
  {
    constexpr int patch = 100;
    for (int tries = 0; tries < 100; ++tries) {
      if (count(colour, first, last) >= patch)
        return true;
      std::this_thread::sleep_for(std::chrono::milliseconds(300));
    }
    return false;
  }

private:
  static Eigen::Vector3d
  channels(std::uint32_t colour)
  {
    return Eigen::Vector3i(colour >> 16U & 0xFFU, colour >> 8U & 0xFFU, colour & 0xFFU)
        .cast<double>();
  }

  int
  count(std::uint32_t colour, int first, int last) const
  {
    std::vector<std::uint32_t> pixels(width * height); // They end the file
    const auto bytes = static_cast<std::streamsize>(pixels.size() * sizeof pixels[0]);
    std::ifstream file(screen_, std::ios::binary);
    file.seekg(-bytes, std::ios::end)
        .read(reinterpret_cast<char*>(pixels.data()), bytes);
    const Eigen::Vector3d wanted = channels(colour);
    int found = 0;
    for (int i = 0; i < width * height; ++i)
      if (i % width >= first && i % width < last && (pixels[i] & 0xFFFFFFU) != 0) {
        const Eigen::Vector3d pixel = channels(pixels[i]);
        const double light = pixel.dot(wanted) / wanted.squaredNorm();
        found +=
            light > 0.2 && light < 1.1 && (pixel - light * wanted).norm() < 2 ? 1 : 0;
      }
    return found;
  }

  std::filesystem::path screen_;
  pid_t group_;
};

} // namespace vsa_pcl::test
