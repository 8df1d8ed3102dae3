// SPDX-License-Identifier: BSD-3-Clause
#include <test/fuzz/exercise.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>

extern "C" int
LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
  const std::string fault =
      vsa_pcl::io::test::exerciseReader("a." VSA_PCL_FUZZ_FORMAT, {data, data + size});
  if (!fault.empty()) {
    std::fprintf(stderr, "%s\n", fault.c_str());
    std::abort();
  }
  return 0;
}
