// SPDX-License-Identifier: BSD-3-Clause
#pragma once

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
  return Array<typename Values::value_type>(static_cast<py::ssize_t>(values.size()),
                                            values.data());
}

template <typename Values>
Values
fromArray(const py::handle& object)
{
  const auto array = object.cast<Array<typename Values::value_type>>();
  return Values(array.data(), array.data() + array.size());
}

/// (n, 3), in the file's coordinates.
Array<double>
toPoints(const Vertices& points, const io::CoordinateSystem& system);

/// The reverse.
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

void
bindEngine(py::module_& module);

void
bindWriters(py::module_& module);

void
bindLaz(py::module_& module);

} // namespace vsa_pcl::python
