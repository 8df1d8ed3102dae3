// SPDX-License-Identifier: BSD-3-Clause
#include <test/fuzz/exercise.h>
#include <test/io/helpers.h>
#include <vsa_pcl/io/stream/words.h>

#include <fstream>

namespace vsa_pcl::io::test {
namespace {

void
saveSeed(const std::filesystem::path& corpus,
         const std::string& name,
         const std::string& content)
{
  std::string format = extensionOf(name).erase(0, 1);
  const Names others{
      "bin", "las", "laz", "obj", "off", "pcd", "ply", "png", "ptx", "stl"};
  if (std::count(others.begin(), others.end(), format) == 0)
    format = "csv";
  std::filesystem::create_directories(corpus / format);
  std::ofstream(corpus / format / std::to_string(std::hash<std::string>()(content)),
                std::ios::binary)
      << content;
}

} // namespace

Table
parse(const std::string& name, const std::string& content, const Names& columns)
{
  return parseWith(name, content, {columns});
}

Table
parseWith(const std::string& name,
          const std::string& content,
          const ReadOptions& options)
{
  if (const char* corpus = std::getenv("VSA_PCL_FUZZ_SEEDS"))
    saveSeed(corpus, name, content);
  EXPECT_EQ(exerciseReader(name, content), "");
  std::istringstream stream(content);
  return readCloud(stream, name, options);
}

} // namespace vsa_pcl::io::test
