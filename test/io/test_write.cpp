// SPDX-License-Identifier: BSD-3-Clause
#include <test/io/helpers.h>
#include <vsa_pcl/io/write_cloud.h>
#include <vsa_pcl/io/write_mesh.h>

#include <random>

namespace vsa_pcl::io::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

/// Gives each test an empty folder.
class Write : public testing::Test {
protected:
  Write()
  {
    fs::create_directory(folder);
  }
  ~Write() override
  {
    fs::remove_all(folder);
  }

  std::string
  contentOf(const std::string& name) const
  {
    std::ostringstream content;
    content << std::ifstream(folder / name, std::ios::binary).rdbuf();
    return content.str();
  }

  std::ptrdiff_t
  fileCount() const
  {
    return std::distance(fs::directory_iterator(folder), {});
  }

  /// Writes the table with the label 7 throughout, and reads it back.
  Table
  roundTrip(const Table& table, const std::string& name)
  {
    OutputFile file(folder / name);
    const RenamedFields renamed = writeLabeledCloud(
        file, table, {labelField(std::vector<std::uint32_t>(table.size(), 7))});
    old_label = renamed.empty() ? std::nullopt : std::optional(renamed[0].kept_as);
    file.commit();
    return readCloud(file.path());
  }

  std::string
  written(const Mesh& mesh, const std::string& name) const
  {
    OutputFile file(folder / name);
    writeMesh(file, mesh);
    file.commit();
    return contentOf(name);
  }

  const fs::path folder = fs::temp_directory_path() /
                          ("vsa_pcl_test_" + std::to_string(std::random_device()()));
  std::optional<std::string> old_label;
};

/// One point at 1, 2, 3 with further fields.
Table
pointWith(const std::vector<Field>& fields, const std::string& bytes)
{
  Table table;
  table.width = 1;
  for (const char* axis : {"x", "y", "z"})
    table.addField(axis, Scalar::Float);
  for (const Field& field : fields)
    table.addField(field.name, field.type, field.count);
  (bytesOf(1.F, 2.F, 3.F) + bytes).copy(table.addRow(), table.row_bytes);
  return table;
}

const Mesh one_triangle{
    {{5527515.847, 0, 0}, {1, 0.1, 0}, {0, 1, 1.0 / 3}}, {{0, 1, 2}}, {5}};

TEST_F(Write, FileAppearsOnlyOnCommit)
{
  std::ofstream(folder / "a") << "earlier";
  {
    OutputFile abandoned(folder / "a");
    abandoned.stream() << "half";
    abandoned.close();
  }
  EXPECT_EQ(contentOf("a"), "earlier");
  EXPECT_EQ(fileCount(), 1);

  fs::create_symlink("a", folder / "link");
  OutputFile file(folder / "link");
  file.stream() << "later";
  file.commit();
  EXPECT_EQ(contentOf("a"), "later");
  EXPECT_EQ(fileCount(), 2);
}

TEST_F(Write, FailedWriteIsNeverCommitted)
{
  {
    OutputFile file(folder / "a");
    file.stream().setstate(std::ios::badbit);
    EXPECT_THROW(file.close(), FileError);
    EXPECT_THROW(file.commit(), FileError);
  }
  EXPECT_EQ(fileCount(), 0);
}

TEST_F(Write, BadPathIsFoundAtOnce)
{
  EXPECT_THAT(errorOf([this] { OutputFile file(folder / "nowhere/a.pcd"); }),
              HasSubstr("nowhere/a.pcd: cannot write it: its folder does not exist"));
  EXPECT_THAT(errorOf([this] { OutputFile file(folder); }),
              HasSubstr("it is a folder"));
}

TEST_F(Write, ExtensionPicksTheFormat)
{
  EXPECT_TRUE(isCloudOutput("a.PCD") && isCloudOutput("a.ply") &&
              isMeshOutput("a.Vtk"));
  EXPECT_FALSE(isCloudOutput("a.obj") || isMeshOutput("a.pcd") || isMeshOutput("ply"));
  EXPECT_THROW(written(one_triangle, "a.fbx"), FileError);
  EXPECT_THROW(roundTrip(pointWith({}, ""), "a.xyz"), FileError);
}

TEST_F(Write, CloudKeepsRowsGridAndViewpoint)
{
  const Table input = parse("in.pcd",
                            "FIELDS Z _ X Y Nx Ny Nz i\nSIZE 8 1 8 8 4 4 4 2\nTYPE F U "
                            "F F F F F I\nWIDTH 1\nHEIGHT 2\n"
                            "VIEWPOINT 1 2 3 0.5 0.5 -0.5 0.5\nDATA ascii\n3 "
                            "5527515.847 2 0 0 1 -9\n6 4 5 1 0 0 8\n");
  const Table pcd = roundTrip(input, "a.pcd");
  const Table ply = roundTrip(input, "a.ply");
  EXPECT_EQ(namesOf(pcd),
            (Names{"z", "x", "y", "normal_x", "normal_y", "normal_z", "i", "label"}));
  EXPECT_EQ(namesOf(ply), (Names{"z", "x", "y", "nx", "ny", "nz", "i", "label"}));
  for (const Table& output : {pcd, ply}) {
    EXPECT_EQ(dataOf(output),
              bytesOf(3.0, 5527515.847, 2.0, 0.F, 0.F, 1.F, std::int16_t{-9}, 7U) +
                  bytesOf(6.0, 4.0, 5.0, 1.F, 0.F, 0.F, std::int16_t{8}, 7U));
    EXPECT_EQ(output.height, 2U);
    EXPECT_EQ(output.viewpoint, input.viewpoint);
  }
  EXPECT_EQ(old_label, std::nullopt);
}

TEST_F(Write, PackedColourSurvivesBitForBit)
{
  // As a float, the second is a signalling NaN, which arithmetic would change.
  for (const std::uint32_t colour : {0x00112233U, 0xFF812233U}) {
    const Table input = pointWith({{"rgb", Scalar::Float}}, bytesOf(colour));
    const std::string expected = dataOf(input) + bytesOf(7U);
    EXPECT_EQ(dataOf(roundTrip(input, "a.pcd")), expected);
    const Table ply = roundTrip(input, "a.ply");
    EXPECT_EQ(ply.fields[5].name, "blue");
    EXPECT_EQ(ply.value(0, ply.fields[5]), 0x33);
    EXPECT_EQ(dataOf(roundTrip(ply, "b.pcd")), expected + bytesOf(7U));
  }
}

TEST_F(Write, OldLabelIsKept)
{
  const Table input = pointWith(
      {{"label", Scalar::Float}, {"input_label", Scalar::Float}}, bytesOf(4.F, 5.F));
  const Table output = roundTrip(input, "a.pcd");
  ASSERT_TRUE(old_label.has_value());
  EXPECT_EQ(namesOf(output),
            (Names{"x", "y", "z", "input_label_2", "input_label", "label"}));
  EXPECT_EQ(old_label, "input_label_2");
  EXPECT_EQ(dataOf(output), dataOf(input) + bytesOf(7U));
}

TEST_F(Write, NamesCannotBreakAHeader)
{
  const Table input =
      pointWith({{"a\nDATA ascii"}, {"a b"}, {"a#b"}, {""}}, bytesOf(0, 0, 0, 0));
  for (const char* name : {"a.pcd", "a.ply"})
    EXPECT_EQ(namesOf(roundTrip(input, name)),
              (Names{"x", "y", "z", "a_DATA_ascii", "a_b", "a_b_2", "field", "label"}));
}

TEST_F(Write, PlyGetsOnlyWhatPclCanRead)
{
  const std::string values = bytesOf(4.F, 5.F, std::int64_t{-2});
  const Table output = roundTrip(
      pointWith(
          {{"h", Scalar::Float, 2}, {"t", Scalar::Int64}, {"alpha", Scalar::UInt8}},
          values + "A"),
      "a.ply");
  EXPECT_EQ(namesOf(output),
            (Names{"x", "y", "z", "h_0", "h_1", "t_low", "t_high", "alpha", "label"}));
  EXPECT_EQ(dataOf(output),
            bytesOf(1.F, 2.F, 3.F) + values + bytesOf(std::uint16_t{'A'}, 7U));
}

TEST_F(Write, TextBecomesFloatsOnlyIfNoDigitIsLost)
{
  EXPECT_EQ(dataOf(roundTrip(parse("a.xyz", "1.123456 -0.1 312.5 1 2 3"), "a.pcd")),
            bytesOf(1.123456F, -0.1F, 312.5F, 0x010203U, 7U));
  EXPECT_EQ(dataOf(roundTrip(parse("a.xyz", "1 5527515.3 2 16777217"), "a.pcd")),
            bytesOf(1.0, 5527515.3, 2.0, 16777217.0, 7U));
}

TEST_F(Write, TextMeshesKeepEveryDigit)
{
  const std::string vertices = "5527515.847 0 0\n1 0.1 0\n0 1 0.3333333333333333\n";
  EXPECT_EQ(written(one_triangle, "a.off"), "OFF\n3 1 0\n" + vertices + "3 0 1 2\n");
  EXPECT_EQ(
      written(one_triangle, "a.obj"),
      "v 5527515.847 0 0\nv 1 0.1 0\nv 0 1 0.3333333333333333\ng region_5\nf 1 2 3\n");
  EXPECT_THAT(written(one_triangle, "a.vtk"),
              testing::EndsWith("POINTS 3 double\n" + vertices +
                                "POLYGONS 1 4\n3 0 1 2\nCELL_DATA 1\n"
                                "FIELD FieldData 1\nlabel 1 1 unsigned_int\n5\n"));
}

TEST_F(Write, PlyMeshWidensItsSizesOnlyWhenItMust)
{
  const std::string small = written(one_triangle, "a.ply");
  EXPECT_THAT(small, HasSubstr("list uchar int vertex_indices\nproperty uint label\n"));
  EXPECT_THAT(small, testing::EndsWith(bytesOf(1.0 / 3, '\3', 0, 1, 2, 5)));

  Mesh large{{}, {{}}, {1}};
  for (std::uint32_t i = 0; i < 256; ++i) {
    large.vertices.emplace_back(i, i * i, 0);
    large.polygons[0].push_back(i);
  }
  EXPECT_THAT(written(large, "b.ply"), HasSubstr("list uint int vertex_indices"));
  EXPECT_EQ(normalsOf(readCloud(folder / "b.ply")), Rows(256, {0, 0, 1}));
}

} // namespace
} // namespace vsa_pcl::io::test
