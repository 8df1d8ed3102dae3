// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/supervision.h>
#include <vsa_pcl/io/source.h>
#include <vsa_pcl/vsa.h>

#include <pybind11/eigen.h>
#include <pybind11/numpy.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

// The module vsa_pcl._core. It converts and calls, and decides nothing; _core.pyi
// describes it.
namespace vsa_pcl::python {

namespace py = pybind11;

template <typename T>
using Array = py::array_t<T, py::array::c_style | py::array::forcecast>;

template <typename Values>
auto
toArray(const Values& values)
{
  // NumPy's own copy would release the GIL, which a daemon thread may never get back.
  Array<typename Values::value_type> array(static_cast<py::ssize_t>(values.size()));
  std::copy_n(values.data(), values.size(), array.mutable_data());
  return array;
}

template <typename Values>
Values
fromArray(const py::handle& object)
{
  const auto array = object.cast<Array<typename Values::value_type>>();
  return Values(array.data(), array.data() + array.size());
}

/// Releases the GIL for as long as it lives. In place of py::gil_scoped_release, it is
/// safe in a daemon thread while Python ends.
class WithoutGil {
public:
  WithoutGil();
  ~WithoutGil();
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil&
  operator=(const WithoutGil&) = delete;

  /// Runs Python's signal handlers, and returns whether one has raised an exception,
  /// as that of Ctrl-C does. Only the main thread has any.
  bool
  isInterrupted();

private:
  bool is_main_thread_;
  PyThreadState* state_;
};

/// Calls `work(context)` without the GIL, which it takes now and then to see whether
/// the user has pressed Ctrl-C.
template <typename Work>
auto
runEngine(unsigned threads, const Work& work)
{
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds pause{40};
  Context context{threads};
  try {
    WithoutGil released;
    context.on_progress = [&, last = Clock::now()](Stage, double) mutable {
      if (Clock::now() - last < pause)
        return true;
      const bool is_interrupted = released.isInterrupted();
      last = Clock::now();
      return !is_interrupted;
    };
    const Supervision supervision(context,
                                  Stage::neighbours); // For reading and writing
    return work(context);
  } catch (const Cancelled&) {
    throw py::error_already_set();
  }
}

/// Converts the engine's points to shape (n, 3), in the file's unit of z.
Array<double>
toPoints(const Vertices& points, const io::CoordinateSystem& system);

/// The inverse of toPoints().
Vertices
fromPoints(const py::handle& object, const io::CoordinateSystem& system);

py::list
toRings(const std::vector<Vertices>& rings, const io::CoordinateSystem& system);

std::vector<Vertices>
fromRings(const py::handle& rings, const io::CoordinateSystem& system);

/// Files' names and text need not be UTF-8.
py::str
toText(const std::string& bytes);

void
bindSource(py::module_& module);

/// Labels count from 1 in Python, with 0 for none.
Array<std::uint32_t>
countFromOne(const Labels& labels);

Labels
countFromZero(const py::handle& labels);

/// Converts planes to rows a, b, c, d in the file's unit of z.
Array<double>
toEquations(const std::vector<Plane>& planes, const io::CoordinateSystem& system);

/// The fields of a vsa_pcl.Primitive.
py::dict
toDict(const std::optional<CurvedShape>& curved, const io::CoordinateSystem& system);

/// The engine's values behind a vsa_pcl.Regions.
struct Segmentation {
  Regions regions;
  /// The scan that they were found on. It is not pickled, and may be null: mesh() then
  /// prepares it again from the points.
  std::shared_ptr<const Scan> scan;
};

/// What a Tracker hands to `segment`.
struct Start {
  std::shared_ptr<const WarmStart> regions;
};

/// The fields of a vsa_pcl.Regions.
py::dict
toDict(Segmentation segmentation, const io::CoordinateSystem& system);

void
bindRegions(py::module_& module);

void
bindEngine(py::module_& module);

void
bindWriters(py::module_& module);

/// Null for None.
std::shared_ptr<const Footprints>
fromFootprints(const py::handle& tuples);

/// The fields of each vsa_pcl.Building.
py::list
toList(const std::vector<Building>& buildings, const io::CoordinateSystem& system);

std::vector<Building>
fromBuildings(const py::handle& objects, const io::CoordinateSystem& system);

/// The labels from 1 of all regions that the buildings have.
std::vector<std::uint32_t>
nameRegions(const std::vector<Building>& buildings);

void
bindBuildings(py::module_& module);

void
bindTiles(py::module_& module);

void
bindTracker(py::module_& module);

void
bindLaz(py::module_& module);

} // namespace vsa_pcl::python
