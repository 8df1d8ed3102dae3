// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/building/tiles.h>
#include <vsa_pcl/segmentation/joining.h>

#include <python/bindings/common.h>

// What pcl_vsa_tiles needs of the engine beside segment() and mesh().

namespace vsa_pcl::python {
namespace {

/// A piece is a row of its size, centroid, covariance, normal and tolerance.
using PieceRow = Eigen::Matrix<double, 17, 1>;

Array<double>
toRows(const std::vector<TilePiece>& pieces)
{
  Array<double> rows({pieces.size(), std::size_t{PieceRow::SizeAtCompileTime}});
  for (std::size_t p = 0; p < pieces.size(); ++p)
    PieceRow::Map(rows.mutable_data(p)) << pieces[p].size, pieces[p].centroid,
        Eigen::Matrix<double, 9, 1>(pieces[p].covariance.data()), pieces[p].normal,
        pieces[p].tolerance;
  return rows;
}

Array<double>
makePieces(const Segmentation& segmentation,
           const py::handle& points,
           const py::handle& labels)
{
  std::vector<TilePiece> pieces;
  pieces.reserve(segmentation.regions.list.size());
  for (const Region& region : segmentation.regions.list)
    pieces.push_back({0,
                      region.centroid,
                      Eigen::Matrix3d::Zero(),
                      region.plane.normal,
                      region.tolerance});
  sumPieces(pieces, fromPoints(points, {}), countFromZero(labels));
  return toRows(pieces);
}

py::tuple
join(const py::handle& rows, const py::handle& overlaps)
{
  const auto numbers = fromArray<std::vector<double>>(rows);
  std::vector<TilePiece> pieces;
  for (std::size_t n = 0; n + PieceRow::SizeAtCompileTime <= numbers.size();
       n += PieceRow::SizeAtCompileTime) {
    const PieceRow row(&numbers[n]);
    pieces.push_back({row[0],
                      row.segment<3>(1),
                      Eigen::Matrix3d(&row[4]),
                      row.segment<3>(13),
                      row[16]});
  }
  const auto counts = fromArray<Indices>(overlaps);
  std::vector<TileOverlap> list;
  for (std::size_t n = 0; n + 5 <= counts.size(); n += 5)
    list.push_back(
        {counts[n], counts[n + 1], counts[n + 2], counts[n + 3], counts[n + 4]});
  const Indices roots =
      runEngine(1, [&](Context&) { return joinPieces(pieces, std::move(list)); });
  return py::make_tuple(toArray(roots), toRows(pieces));
}

py::tuple
classify(const Segmentation& segmentation,
         const py::handle& labels,
         std::optional<double> ground,
         const py::handle& footprints)
{
  require(segmentation.scan != nullptr, "The regions have lost their scan.");
  Regions regions = segmentation.regions;
  regions.labels = countFromZero(labels);
  validate(regions, *segmentation.scan);
  MeshSettings settings;
  settings.ground = ground;
  settings.footprints = fromFootprints(footprints);
  const auto found = runEngine(1, [&](Context&) {
    return building::classifyRows(*segmentation.scan, regions, settings);
  });
  return py::make_tuple(toArray(found.codes), found.has_terrain);
}

} // namespace

void
bindTiles(py::module_& module)
{
  module.def("make_pieces", &makePieces);
  module.def("join_pieces", &join);
  module.def("classify", &classify);
  module.def("connect_cells", [](const py::handle& points, double cell) {
    return toArray(building::connectCells(fromPoints(points, {}), cell));
  });
}

} // namespace vsa_pcl::python
