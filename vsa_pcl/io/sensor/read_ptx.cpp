// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/io/readers.h>
#include <vsa_pcl/io/stream/mesh_text.h>

#include <Eigen/Geometry>

// Leica's PTX: one scan after another. Each has its grid's size, the scanner's position
// and axes, its pose, and then its points column by column, in the scanner's frame.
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
    }
    checkPointCount(input_, table_.width);

    const Eigen::Vector3d& eye = scans[0].position;
    const Eigen::Quaterniond turn =
        Eigen::Quaterniond(scans[0].pose.linear()).normalized();
    table_.viewpoint = {
        eye.x(), eye.y(), eye.z(), turn.w(), turn.x(), turn.y(), turn.z()};
    // The bytes of the fields that the file lacks stay as padding.
    std::vector<Field>& fields = table_.fields;
    fields.erase(fields.begin() + std::min(most_values_, values_to_colour),
                 fields.end() - (scans.size() > 1 ? 1 : 0));
    if (scans.size() == 1) {
      table_.width = scans[0].rows;
      table_.height = scans[0].columns;
      table_.stations.clear();
    }
    if (most_values_ == values_to_normal)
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
    for (int axis = 0; axis < 3; ++axis) // The pose tells them again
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
      addPoint(scan.pose, number);
    }
  }

  void
  addPoint(const Eigen::Affine3d& pose, std::size_t scan)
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
    if (count < most_values_ && !input_.lineWasEnded() && !point.isZero(0))
      input_.failAtLine("the file is cut short: its last point lacks values");
    most_values_ = std::max(most_values_, count);
    if (point.isZero(0)) // The beam did not come back
      point.setConstant(std::numeric_limits<double>::quiet_NaN());
    point = pose * point;

    char* row = table_.addRow();
    const std::vector<Field>& fields = table_.fields;
    std::memcpy(row, point.data(), sizeof point);
    store(static_cast<float>(values[3]), row + fields[3].offset);
    for (std::size_t i = values_to_intensity; i < values_to_colour; ++i) {
      if (!(values[i] >= 0 && values[i] <= UINT8_MAX))
        input_.failAtLine(inQuotes(words_[i]) + " is no colour from 0 to 255");
      store(static_cast<std::uint8_t>(values[i]), row + fields[i].offset);
    }
    store(static_cast<std::uint32_t>(scan), row + fields.back().offset);
    ++table_.width;
  }

  Input& input_;
  Table table_;
  Words words_;
  std::size_t most_values_ = 0;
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
