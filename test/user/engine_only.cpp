// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/source.h>
#include <vsa_pcl/vsa.h>

#include <iostream>

// Meshes a file with the engine and its readers alone, as installed without PCL.
int
main(int argc, char** argv)
{
  try {
    const vsa_pcl::io::Source source =
        vsa_pcl::io::loadSource(argc == 2 ? argv[1] : "", {});
    vsa_pcl::Context context;
    const vsa_pcl::Scan scan = prepare(source.view(), context);
    const vsa_pcl::Mesh mesh =
        vsa_pcl::mesh(scan, segment(scan, {}, context), {}, context).mesh;
    std::cout << mesh.polygons.size() << " polygons on " << mesh.vertices.size()
              << " vertices\n";
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
