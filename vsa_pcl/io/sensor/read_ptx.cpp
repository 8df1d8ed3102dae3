// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/readers.h>
#include <vsa_pcl/io/sensor/scanner_grid.h>
#include <vsa_pcl/io/stream/mesh_text.h>

#include <Eigen/Geometry>

// Leica's PTX holds one scan after another. Each has the size of its grid, the
// scanner's position and axes, its pose, and then its points column by column, in the
// scanner's coordinates.
namespace vsa_pcl::io {
namespace {

/// A point's values are x y z, and perhaps intensity, red green blue and a normal.
constexpr std::size_t values_to_intensity = 4;
constexpr std::size_t values_to_colour = 7;
constexpr std::size_t values_to_normal = 10;

struct PtxScan {
  std::size_t columns = 0;
  std::size_t rows = 0;
  Eigen::Vector3d position;
  Eigen::Affine3d pose;
};

enum class Placement { AboutScanner, Registered, Unclear };

/// Tells whether the points are in the scanner's own coordinates, as PTX prescribes, or
/// surround its registered position. A grid that is too small is given the first.
Placement
findPlacement(const ScannerGrid& grid, const Eigen::Vector3d& position)
{
  // Limits of the asymmetry: of a scanner's jitter, of a good fit, and of any fit.
  constexpr double jitter = 0.002;
  constexpr double good_fit = 0.02;
  constexpr double poor_fit = 0.1;
  constexpr double clear_ratio = 5;
  const std::optional<GridView> local = viewGridFrom(grid, Eigen::Vector3d::Zero());
  const std::optional<GridView> registered = viewGridFrom(grid, position);
  if (!local || !registered)
    return Placement::AboutScanner;
  if (registered->asymmetry < good_fit &&
      local->asymmetry > std::max(jitter, clear_ratio * registered->asymmetry))
    // A regular raster on a plane also has equal angles, when it is seen from afar.
    return 2 * registered->angle > local->angle ? Placement::Registered
                                                : Placement::Unclear;
  return local->asymmetry > poor_fit ? Placement::Unclear : Placement::AboutScanner;
}

class PtxReader {
public:
  explicit PtxReader(Input& input) : input_(input)
  {
    table_.untyped = true;
    for (const char* name : {"x", "y", "z"})
      table_.addField(name, Scalar::Double);
    table_.addField("intensity", Scalar::Float);
    for (const char* name : {"red", "green", "blue"})
      table_.addField(name, Scalar::UInt8);
    table_.addField("scan", Scalar::UInt32);
  }

  Table
  readAll()
  {
    std::vector<PtxScan> scans;
    while (input_.readWords(words_)) {
      const PtxScan& scan = scans.emplace_back(readHeader());
      table_.stations.push_back({table_.width, scan.position});
      readPoints(scan, scans.size() - 1);
      registerPoints(scan, scans.size() - 1);
    }
    checkPointCount(input_, table_.width);

    const Eigen::Vector3d& position = scans[0].position;
    const Eigen::Quaterniond rotation =
        Eigen::Quaterniond(scans[0].pose.linear()).normalized();
    table_.viewpoint = {position.x(),
                        position.y(),
                        position.z(),
                        rotation.w(),
                        rotation.x(),
                        rotation.y(),
                        rotation.z()};
    // The bytes of the fields that the file lacks stay as padding.
    std::vector<Field>& fields = table_.fields;
    fields.erase(fields.begin() + std::min(max_values_, values_to_colour),
                 fields.end() - (scans.size() > 1 ? 1 : 0));
    if (scans.size() == 1) {
      table_.width = scans[0].rows;
      table_.height = scans[0].columns;
      table_.stations.clear();
    }
    if (max_values_ == values_to_normal)
      table_.warnings.push_back(input_.name() + ": its normals are left out");
    return std::move(table_);
  }

private:
  void
  nextOfHeader()
  {
    if (!input_.readWords(words_))
      input_.failAtLine("the file is cut short: it ends within a scan's header");
  }

  std::size_t
  takeCount(const std::string& items) const
  {
    const std::optional<std::size_t> count = parseCount(words_[0]);
    if (words_.size() != 1 || !count)
      input_.failAtLine("expected a scan's number of " + items +
                        (table_.width > 0
                             ? "; the one before has more points than its grid"
                             : ", as PTX starts"));
    if (*count > 0)
      checkPointCount(input_, *count);
    return *count;
  }

  template <int Size>
  Eigen::Matrix<double, Size, 1>
  readHeaderLine()
  {
    nextOfHeader();
    if (words_.size() != Size)
      input_.failAtLine("expected " + std::to_string(Size) +
                        " values in a scan's header, found " +
                        std::to_string(words_.size()));
    Eigen::Matrix<double, Size, 1> values;
    for (int i = 0; i < Size; ++i)
      values[i] = numberOf(input_, words_[i]);
    if (!values.allFinite())
      input_.failAtLine("a scan's pose is not finite");
    return values;
  }

  PtxScan
  readHeader()
  {
    PtxScan scan;
    scan.columns = takeCount("columns");
    nextOfHeader();
    scan.rows = takeCount("rows");
    scan.position = readHeaderLine<3>();
    for (int axis = 0; axis < 3; ++axis) // The pose repeats the axes
      readHeaderLine<3>();
    for (int column = 0; column < 4; ++column) {
      const Eigen::Vector4d line = readHeaderLine<4>();
      if (column < 3 && line[3] != 0)
        input_.failAtLine("a scan's pose has its shift in the last column, but PTX has "
                          "it in the last line");
      scan.pose.matrix().col(column) = line;
    }
    scan.pose.makeAffine();
    if (scan.position.isZero(0)) // Some writers fill only the pose
      scan.position = scan.pose.translation();
    return scan;
  }

  void
  readPoints(const PtxScan& scan, std::size_t number)
  {
    const std::size_t points = scan.columns * scan.rows;
    if (points > 0)
      checkPointCount(input_, table_.width + points);
    if (number == 0)
      reserveTextRows(input_, points, table_);
    for (std::size_t point = 0; point < points; ++point) {
      if (!input_.readWords(words_))
        input_.failAtLine("the file ends after " + std::to_string(point) + " of the " +
                          std::to_string(points) +
                          " points that the scan's grid promises");
      addPoint(number);
    }
  }

  /// Applies the pose to the scan that was read last, unless its grid shows that the
  /// points are registered already.
  void
  registerPoints(const PtxScan& scan, std::size_t number)
  {
    const std::size_t first_row = table_.stations.back().first_row;
    const auto point_at = [&](std::size_t index) {
      return Eigen::Vector3d(
          load<std::array<double, 3>>(table_.row(first_row + index)).data());
    };
    const auto warn = [&](const char* text) {
      table_.warnings.push_back(input_.name() + ": scan " + std::to_string(number) +
                                ": " + text);
    };
    const Placement placement =
        findPlacement({scan.columns, scan.rows, point_at}, scan.position);
    const bool has_pose = !scan.pose.matrix().isIdentity(0);
    if (placement == Placement::Registered) {
      if (has_pose)
        warn("its grid shows that the points are registered already, so its pose is "
             "not applied again");
      return;
    }
    if (placement == Placement::Unclear)
      warn(has_pose ? "its grid does not fit a scanner at the origin; the pose is "
                      "applied, which is wrong if the points are registered already"
                    : "its grid does not fit the scanner's position, so normals may "
                      "be flipped; the points may be registered already");
    for (std::size_t row = first_row; row < table_.width; ++row) {
      const Eigen::Vector3d point = scan.pose * point_at(row - first_row);
      std::memcpy(&table_.data[row * table_.row_bytes], point.data(), sizeof point);
    }
  }

  void
  addPoint(std::size_t scan)
  {
    const std::size_t count = words_.size();
    if (count != 3 && count != values_to_intensity && count != values_to_colour &&
        count != values_to_normal)
      input_.failAtLine("expected x y z, and perhaps intensity and a colour, found " +
                        std::to_string(count) + " values");
    std::array<double, values_to_normal> values{};
    for (std::size_t i = 0; i < count; ++i)
      values[i] = numberOf(input_, words_[i]);
    Eigen::Vector3d point(values.data());
    if (count < max_values_ && !input_.lineWasEnded() && !point.isZero(0))
      input_.failAtLine("the file is cut short: its last point lacks values");
    max_values_ = std::max(max_values_, count);
    if (point.isZero(0)) // The beam had no return
      point.setConstant(std::numeric_limits<double>::quiet_NaN());

    char* row = table_.addRow();
    const std::vector<Field>& fields = table_.fields;
    std::memcpy(row, point.data(), sizeof point);
    store(static_cast<float>(values[3]), row + fields[3].offset);
    for (std::size_t i = values_to_intensity; i < values_to_colour; ++i) {
      if (!(values[i] >= 0 && values[i] <= UINT8_MAX))
        input_.failAtLine(inQuotes(words_[i]) + " is not a colour from 0 to 255");
      store(static_cast<std::uint8_t>(values[i]), row + fields[i].offset);
    }
    store(static_cast<std::uint32_t>(scan), row + fields.back().offset);
    ++table_.width;
  }

  Input& input_;
  Table table_;
  Words words_;
  std::size_t max_values_ = 0;
};

} // namespace

Table
readPtx(Input& input, const ReadOptions& options)
{
  input.expectText();
  Table table = PtxReader(input).readAll();
  nameFields(input, options, table.fields);
  return table;
}

} // namespace vsa_pcl::io
