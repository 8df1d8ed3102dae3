// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/source.h>

#include <iostream>

// Only loads files, as the tools do, so that the benchmark can measure the memory that
// loading needs.
int
main(int argc, char** argv)
try {
  for (int file = 1; file < argc; ++file)
    std::cout << vsa_pcl::io::loadSource(argv[file], {}).table.size() << " points\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
