// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/las/laz.h>
#include <vsa_pcl/io/readers.h>

// Stubs that refuse the formats whose libraries CMake did not find.
namespace vsa_pcl::io {

#ifndef VSA_PCL_WITH_LASZIP
namespace las {
namespace {

[[noreturn]] void
refuseToCompress(const std::string& name)
{
  throw FileError(name + ": " + why_no_laz + "; write .las");
}

} // namespace

bool
canCompress()
{
  return false;
}

void
readCompressed(Input& input,
               const File& /*file*/,
               const std::function<void(const char*)>& /*take*/)
{
  const std::filesystem::path path = input.name();
  const bool is_named_so = extensionOf(path) == ".laz";
  input.fail(
      std::string("its points are compressed, and ") + why_no_laz +
      "; build with it, or " + (is_named_so ? "" : "name the file .laz and ") +
      adviceToConvert(
          is_named_so ? path : std::filesystem::path(path).replace_extension(".laz")));
}

std::string
makeLaszipRecord(const std::string& name,
                 unsigned /*format*/,
                 std::size_t /*point_bytes*/)
{
  refuseToCompress(name);
}

void
writeCompressed(std::ostream& /*stream*/,
                const std::string& name,
                unsigned /*format*/,
                std::size_t /*point_bytes*/,
                std::size_t /*points*/,
                const std::function<const char*(std::size_t)>& /*point_at*/)
{
  refuseToCompress(name);
}

} // namespace las
#endif

#ifndef VSA_PCL_WITH_PNG
Table
readPng(Input& input, const ReadOptions& /*options*/)
{
  input.fail("PNG needs the library libpng, which this build was made without");
}
#endif

} // namespace vsa_pcl::io
