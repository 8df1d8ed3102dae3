// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/tracking/tracker.h>

#include <python/bindings/common.h>

namespace vsa_pcl::python {
namespace {

struct BufferedTracker {
  Tracker tracker;
  BufferStore buffers;
};

/// Returns the vsa_pcl.Regions that `segment(start)` gives, and their ids.
py::tuple
track(BufferedTracker& own,
      const py::function& segment,
      const std::optional<Eigen::Matrix4d>& pose)
{
  const BufferStore::Use use(own.buffers);
  const py::object found = segment(Start{own.tracker.startFor(pose)});
  const auto& kept = found.attr("_engine").cast<const Segmentation&>();
  const Regions regions{countFromZero(found.attr("labels")), kept.regions.list, {}};
  const std::vector<TrackId> ids = own.tracker.update(*kept.scan, regions, pose);
  own.buffers.dropIdle();
  return py::make_tuple(found, toArray(ids));
}

py::dict
describeMap(const BufferedTracker& own)
{
  using namespace py::literals;
  const PlaneMap map = own.tracker.map();
  return py::dict("ids"_a = toArray(map.ids),
                  "planes"_a = toEquations(map.planes, {}),
                  "scans"_a = toArray(map.scans),
                  "_points"_a = toPoints(map.points, {}),
                  "_labels"_a = countFromOne(map.labels),
                  "_tolerance"_a = map.tolerance);
}

} // namespace

void
bindTracker(py::module_& module)
{
  const py::class_<Start> start(module, "Start");
  py::class_<BufferedTracker>(module, "Tracker")
      .def(py::init())
      .def("update", &track)
      .def("reset", [](BufferedTracker& own) { own.tracker.reset(); })
      .def("map", &describeMap);
}

} // namespace vsa_pcl::python
