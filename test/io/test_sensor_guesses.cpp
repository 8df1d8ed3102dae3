// SPDX-License-Identifier: BSD-3-Clause
#include <test/io/helpers.h>

#include <Eigen/Geometry>

#include <iomanip>
#include <numeric>
#include <random>

// What the readers of .bin and PTX files infer from the values.
namespace vsa_pcl::io::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// Returns where a beam meets the walls of a room around the origin.
Eigen::Vector3d
hitRoom(double azimuth, double elevation)
{
  const Eigen::Array3d direction(std::cos(azimuth) * std::cos(elevation),
                                 std::sin(azimuth) * std::cos(elevation),
                                 std::sin(elevation));
  const Eigen::Array3d walls =
      (direction > 0).select(Eigen::Array3d(5, 3, 1), Eigen::Array3d(2, 4, 1.5));
  return direction * (walls / direction.abs()).minCoeff();
}

struct BinFile {
  std::string bytes;
  Rows points;
};

/// A sweep of 16 rings with no negative value. Its size fits 3, 4, 5 and 6 floats.
BinFile
makeSweep(std::size_t stride, bool is_shuffled = false)
{
  std::mt19937 random(1);
  std::vector<int> beams(1920);
  std::iota(beams.begin(), beams.end(), 0);
  if (is_shuffled)
    std::shuffle(beams.begin(), beams.end(), random);
  BinFile file;
  for (const int beam : beams) {
    const int column = beam / 16;
    const int ring = beam % 16;
    const Eigen::Vector3f point =
        (hitRoom(0.05 * column, 0.04 * ring - 0.3) + Eigen::Vector3d(9, 5, 2))
            .cast<float>();
    file.points.push_back({point.x(), point.y(), point.z()});
    file.bytes += bytesOf(point.x(), point.y(), point.z());
    for (std::size_t i = 3; i < stride; ++i)
      file.bytes += bytesOf(i == 4 ? static_cast<float>(ring)
                                   : static_cast<float>(random() % 256));
  }
  return file;
}

TEST(ReadBin, RecognisesTheNumberOfFloatsPerPoint)
{
  for (const bool is_shuffled : {false, true})
    for (const std::size_t stride : {3, 4, 5, 6}) {
      SCOPED_TRACE(std::to_string(stride) + (is_shuffled ? " shuffled" : ""));
      const BinFile file = makeSweep(stride, is_shuffled);
      const Table table = parse("a.bin", file.bytes);
      EXPECT_TRUE(pointsOf(table) == file.points);
      EXPECT_EQ(table.fields.size(), stride);
      EXPECT_EQ(table.warnings.size(), stride == 4 ? 0U : 1U);
    }
}

TEST(ReadBin, HasOneFloatPerNameOfColumns)
{
  const Names names{"x", "y", "z", "a", "ring", "b", "c"};
  for (const std::size_t stride : {3, 4, 5, 6, 7}) {
    const BinFile file = makeSweep(stride);
    const Table table =
        parse("a.bin", file.bytes, {names.begin(), names.begin() + stride});
    EXPECT_TRUE(pointsOf(table) == file.points) << stride;
    EXPECT_THAT(table.warnings, IsEmpty()) << stride;
  }
  EXPECT_THAT(parse("a.bin", makeSweep(5).bytes, {"x", "y", "z", "a"}).warnings,
              ElementsAre(HasSubstr("5 floats per point, but is read with 4")));
  EXPECT_EQ(namesOf(parse("a.bin", makeSweep(4).bytes, {"y", "x", "z"})),
            (Names{"y", "x", "z", "intensity"}));
}

TEST(ReadBin, RefusesWhatItCannotTell)
{
  const std::string five = bytesOf(1.F, 2.F, 1.F, 9.F, 31.F);
  expectRefusal("a.bin", five + five + five + five, "one name for each float");
  expectRefusal("a.bin", makeSweep(7).bytes, "7 floats per point");
  expectRefusal("a.bin", makeSweep(5).bytes.substr(4), "cut short");
  expectRefusal("a.bin", five + "x", "cut short");
  std::string doubles;
  for (const auto& [x, y, z] : makeSweep(3).points)
    doubles += bytesOf(x, y, z);
  EXPECT_NE(errorOf([&] { parse("a.bin", doubles); }), "no error");
}

struct PtxFile {
  std::string text;
  std::vector<Eigen::Vector3d> points; ///< Registered
};

/// A scan of the room whose header states `pose`. `applied` has moved its points.
PtxFile
makeScan(const Eigen::Affine3d& pose, const Eigen::Affine3d& applied)
{
  PtxFile file;
  std::ostringstream text;
  text << std::setprecision(15) << "60\n30\n"
       << pose.translation().transpose() << '\n'
       << pose.linear().transpose() << '\n'
       << pose.matrix().transpose() << '\n';
  std::mt19937 random(1);
  std::normal_distribution<double> jitter(0, 1e-4);
  for (int column = 0; column < 60; ++column)
    for (int row = 0; row < 30; ++row) {
      const Eigen::Vector3d point =
          hitRoom(0.1 * column + jitter(random), 0.07 * row - 1 + jitter(random));
      text << (applied * point).transpose() << " 0.5\n";
      file.points.push_back(pose * point);
    }
  file.text = text.str();
  return file;
}

TEST(ReadPtx, AppliesThePoseOnlyToPointsThatAreNotRegistered)
{
  for (const Eigen::Vector3d& position : {Eigen::Vector3d(0.3, 0.2, 0),
                                          Eigen::Vector3d(10, -20, 1.6),
                                          Eigen::Vector3d(492818, 5527515, 300)})
    for (const bool is_registered : {false, true}) {
      SCOPED_TRACE(std::to_string(position.x()) + (is_registered ? " registered" : ""));
      const Eigen::Affine3d pose = Eigen::Translation3d(position) *
                                   Eigen::AngleAxisd(1, Eigen::Vector3d::UnitZ());
      const PtxFile file =
          makeScan(pose, is_registered ? pose : Eigen::Affine3d::Identity());
      const Table table = parse("a.ptx", file.text);
      for (const std::size_t row : {0, 1799})
        EXPECT_LT((Geometry(table).point(row) - file.points[row]).norm(), 1e-6);
      if (is_registered)
        EXPECT_THAT(table.warnings, ElementsAre(HasSubstr("is not applied again")));
      else
        EXPECT_THAT(table.warnings, IsEmpty());
    }
}

TEST(ReadPtx, WarnsOfAGridThatFitsNoStatedPosition)
{
  const Eigen::Affine3d moved(Eigen::Translation3d(30, 40, 0));
  const Eigen::Affine3d stated(Eigen::Translation3d(-50, 10, 0));
  EXPECT_THAT(parse("a.ptx", makeScan(stated, moved).text).warnings,
              ElementsAre(HasSubstr("the pose is applied, which is wrong if")));
  EXPECT_THAT(
      parse("a.ptx", makeScan(Eigen::Affine3d::Identity(), moved).text).warnings,
      ElementsAre(HasSubstr("normals may be flipped")));
}

} // namespace
} // namespace vsa_pcl::io::test
