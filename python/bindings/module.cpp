// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/stream/file_error.h>
#include <vsa_pcl/meshing/result.h>

#include <python/bindings/common.h>

#include <chrono>
#include <thread>

namespace vsa_pcl::python {
namespace {

bool
isMainThread()
{
  const py::module_ threading = py::module_::import("threading");
  return threading.attr("get_ident")().equal(
      threading.attr("main_thread")().attr("ident"));
}

/// While Python ends, it stops a daemon thread that asks for the GIL by unwinding its
/// stack, which aborts the process in C++. Such a thread sleeps here instead until the
/// process is gone, as Python itself has it from 3.14 on.
void
takeGil(PyThreadState* state)
{
  try {
    PyEval_RestoreThread(state);
  } catch (...) {
    while (true)
      std::this_thread::sleep_for(std::chrono::hours(1));
  }
}

} // namespace

WithoutGil::WithoutGil() : is_main_thread_(isMainThread()), state_(PyEval_SaveThread())
{}

WithoutGil::~WithoutGil()
{
  takeGil(state_);
}

bool
WithoutGil::isInterrupted()
{
  if (!is_main_thread_)
    return false;
  takeGil(state_);
  const bool has_raised = PyErr_CheckSignals() != 0;
  state_ = PyEval_SaveThread();
  return has_raised;
}

Array<double>
toPoints(const Vertices& points, const io::CoordinateSystem& system)
{
  Array<double> array({points.size(), std::size_t{3}});
  for (std::size_t i = 0; i < points.size(); ++i)
    Eigen::Vector3d::Map(array.mutable_data(i)) = system.toFile(points[i]);
  return array;
}

Vertices
fromPoints(const py::handle& object, const io::CoordinateSystem& system)
{
  const auto array = object.cast<Array<double>>();
  require(array.ndim() == 2 && array.shape(1) == 3,
          "The points are not of shape (n, 3).");
  Vertices points(array.shape(0));
  for (std::size_t i = 0; i < points.size(); ++i)
    (points[i] = Eigen::Vector3d(array.data(i))).z() *= system.zScale();
  return points;
}

py::list
toRings(const std::vector<Vertices>& rings, const io::CoordinateSystem& system)
{
  py::list list;
  for (const Vertices& ring : rings)
    list.append(toPoints(ring, system));
  return list;
}

std::vector<Vertices>
fromRings(const py::handle& rings, const io::CoordinateSystem& system)
{
  std::vector<Vertices> list;
  for (const py::handle ring : rings) {
    list.push_back(fromPoints(ring, system));
    require(list.back().size() >= 3, "A ring has fewer than three corners.");
  }
  require(!list.empty(), "A face has no ring.");
  return list;
}

py::str
toText(const std::string& bytes)
{
  return py::reinterpret_steal<py::str>(PyUnicode_DecodeUTF8(
      bytes.data(), static_cast<py::ssize_t>(bytes.size()), "replace"));
}

} // namespace vsa_pcl::python

PYBIND11_MODULE(_core, module)
{
  using namespace vsa_pcl::python;
#if PYBIND11_VERSION_HEX < 0x020C0000 // It would misread the arrays of NumPy 2
  if (py::module_::import("numpy").attr("__version__").cast<std::string>()[0] != '1')
    throw py::import_error("vsa_pcl was built with a pybind11 before 2.12, which does "
                           "not support NumPy 2. Build it with a newer one.");
#endif
  module.attr("version") = VSA_PCL_VERSION;
  static PyObject* file_error = PyErr_NewExceptionWithDoc(
      "vsa_pcl.FileError",
      "A file can't be read or written. The message names it, and the cause.",
      py::make_tuple(py::handle(PyExc_OSError), py::handle(PyExc_ValueError)).ptr(),
      nullptr);
  module.attr("FileError") = py::handle(file_error);
  py::register_local_exception_translator(
      [](std::exception_ptr error) { // NOLINT(performance-unnecessary-value-param)
        try {
          std::rethrow_exception(std::move(error));
        } catch (const vsa_pcl::io::FileError& cause) {
          PyErr_SetObject(file_error, toText(cause.what()).ptr());
        } catch (const vsa_pcl::NoBuilding& none) {
          const py::object raised = py::handle(PyExc_ValueError)(toText(none.what()));
          raised.attr("_cause") = none.cause;
          PyErr_SetObject(PyExc_ValueError, raised.ptr());
        }
      });
  bindSource(module);
  bindRegions(module);
  bindEngine(module);
  bindWriters(module);
  bindBuildings(module);
  bindTiles(module);
  bindTracker(module);
  bindLaz(module);
}
