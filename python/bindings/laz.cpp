// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/las/las_file.h>
#include <vsa_pcl/io/las/las_point.h>
#include <vsa_pcl/io/las/write_las.h>
#include <vsa_pcl/io/stream/file_error.h>

#include <python/bindings/common.h>

#include <fstream>

// All of a LAS or LAZ file but its points, for _laz.py, where lazrs codes the points.
namespace vsa_pcl::python {
namespace {

using LasFile = io::las::File;

LasFile
openLas(const std::filesystem::path& path)
{
  std::ifstream stream(path, std::ios::binary);
  if (!stream)
    throw io::FileError(path.string() + ": cannot open it");
  io::Input input(stream, path.string());
  std::vector<std::string> warnings; // Reading the uncompressed copy repeats them
  return io::las::readFile(input, warnings);
}

py::tuple
wrapLas(const LasFile& file,
        const std::string& laszip_record,
        std::size_t points,
        std::size_t stored_bytes)
{
  const auto [head, tail] = wrapRecoded(file, laszip_record, points, stored_bytes);
  return py::make_tuple(py::bytes(head), py::bytes(tail));
}

} // namespace

void
bindLaz(py::module_& module)
{
  py::class_<LasFile>(module, "LasFile")
      .def(py::init(&openLas))
      .def_readonly("points", &LasFile::points)
      .def_readonly("stored_bytes", &LasFile::stored_bytes)
      .def_property_readonly("start", [](const LasFile& f) { return f.head.size(); })
      .def_property_readonly("point_format", &LasFile::pointFormat)
      .def_property_readonly("point_bytes", &LasFile::pointBytes)
      .def_property_readonly("extra_bytes",
                             [](const LasFile& f) {
                               return f.pointBytes() -
                                      io::las::standardBytes(f.pointFormat());
                             })
      .def_property_readonly("laszip_record",
                             [](const LasFile& f) {
                               return py::bytes(
                                   std::string(f.contentOf(io::las::record::laszip)));
                             })
      .def("wrap", &wrapLas);
}

} // namespace vsa_pcl::python
