// SPDX-License-Identifier: BSD-3-Clause
#include <test/tools/desktop.h>
#include <test/tools/fixture.h>
#include <vsa_pcl/geometry/mesh.h>
#include <vsa_pcl/io/write_mesh.h>

#include <pcl/segmentation/impl/vsa_colours.h>

namespace vsa_pcl::test {
namespace {

/// Those of labels 1 to 3, which are also pcl_viewer's own.
constexpr std::uint32_t first_colours[] = {0xE41A1C, 0x377EB8, 0x984EA3};

/// A folder with a tent and some strays. The faces with labels 2 and 3 look toward the
/// camera.
class Viewing : public Tools {
protected:
  Viewing()
  {
    std::mt19937 random(3);
    const Eigen::IOFormat commas(6, Eigen::DontAlignCols, ",");
    const Shape tent = convexHull({{0, 0, 0}, {4, 0, 0}, {4, 3, 0}, {2.3, 1.5, 0.8}});
    std::ofstream file(path("my tent.csv"));
    file << "x,y,z,red,green,blue\n" << std::fixed;
    for (const Eigen::Vector3f& point : scan(tent, 40000, 0.001, random).cloud.points)
      file << (point.cast<double>() + corner).transpose().format(commas)
           << ",9,200,9\n";
    for (const Eigen::Vector3f& point : randomCloud(1000, random).points)
      file << (point.cast<double>() + corner + Eigen::Vector3d(0, 3, 0))
                  .transpose()
                  .format(commas)
           << ",9,200,9\n";
  }

  /// The command that the tool printed for this file.
  std::string
  commandFor(const std::string& name) const
  {
    const std::size_t start = out.find("pcl_viewer " + name);
    EXPECT_NE(start, std::string::npos) << out;
    return out.substr(start, out.find('\n', start) - start);
  }
};

TEST(Colours, NeighboursDifferClearlyAndNoneIsGrey)
{
  std::mt19937 random(1);
  std::vector<Indices> adjacency(600);
  for (std::size_t edge = 0; edge < 3 * adjacency.size(); ++edge)
    if (const int a = random() % 600, b = random() % 600; a != b) {
      adjacency[a].push_back(b);
      adjacency[b].push_back(a);
    }
  using pcl::vsa::detail::contrast;
  const auto colours = pcl::vsa::detail::colourLabels(adjacency);
  EXPECT_NEAR(contrast(0x000000, 0xFFFFFF), 100, 0.1);
  EXPECT_EQ(colours[0], 0x808080U);
  for (std::size_t region = 0; region < adjacency.size(); ++region) {
    ASSERT_GE(contrast(colours[region + 1], colours[0]), 35);
    for (const Index other : adjacency[region])
      ASSERT_GE(contrast(colours[region + 1], colours[other + 1]), 35);
  }
}

TEST(VtkMesh, HasOnlyConvexPolygonsOfTheSameArea)
{
  const io::Mesh mesh{
      {{0, 0, 0}, {2, 0, 0}, {2, 1, 0}, {1, 1, 0}, {1, 2, 0}, {0, 2, 0}, {2, 2, 0}},
      {{0, 1, 2, 3, 4, 5}, {3, 2, 6, 4}},
      {7, 8},
      {70, 80}};
  const io::Mesh cut = io::cutConcavePolygons(mesh);
  EXPECT_THAT(cut.labels, testing::ElementsAre(7, 7, 7, 7, 8));
  EXPECT_THAT(cut.colours, testing::ElementsAre(70, 70, 70, 70, 80));
  double area = 0;
  for (const Indices& polygon : cut.polygons)
    area += areaVector(cut.vertices, polygon).norm();
  EXPECT_DOUBLE_EQ(area, 4);
}

TEST_F(Viewing, TheToolsNameTheOptionsThatPclViewerNeeds)
{
  ASSERT_EQ(run("pcl_vsa_mesh 'my tent.csv' m.ply -save_labels l.pcd"), 0) << err;
  for (const char* advice : {"add -origin auto", "add -paint", "the mesh as .vtk"})
    EXPECT_THAT(out, HasSubstr(advice));

  ASSERT_EQ(run("pcl_vsa_segment 'my tent.csv' 'a b.pcd' -paint -origin "
                "492800,5527500,300 -report r.json"),
            0)
      << err;
  EXPECT_THAT(out, HasSubstr("pcl_viewer 'a b.pcd'\n"));
  EXPECT_THAT(contents(path("a b.pcd")),
              HasSubstr("# origin 492800 5527500 300\nVERSION 0.7\nFIELDS x y z "
                        "input_red input_green input_blue rgb label\nSIZE 4 4 4 "));
  EXPECT_EQ(report()["origin"][1], 5527500);
  const io::Table before = io::readCloud(path("my tent.csv"));
  const io::Table after = io::readCloud(path("a b.pcd"));
  const Eigen::Vector3d moved =
      io::Geometry(before).point(9) - io::Geometry(after).point(9);
  EXPECT_LT((moved - Eigen::Vector3d(492800, 5527500, 300)).norm(), 1e-5);
  EXPECT_EQ(after.value(9, after.fields[4]), 200);
}

TEST_F(Viewing, PclViewerShowsTheRegionsOfTheCloudAndTheMesh)
{
  ASSERT_EQ(
      run("pcl_vsa_mesh 'my tent.csv' m.vtk -save_labels l.pcd -paint -origin auto"), 0)
      << err;
  {
    const Desktop desktop(path(""), commandFor("m.vtk"));
    EXPECT_TRUE(desktop.shows(first_colours[1]) && desktop.shows(first_colours[2]));
  }
  const Desktop desktop(path(""), commandFor("l.pcd"));
  EXPECT_TRUE(desktop.shows(first_colours[1]) && desktop.shows(first_colours[2]));
  EXPECT_TRUE(desktop.shows(0x808080));
}

TEST_F(Viewing, PclViewerColoursAPlainCloudByItsLabels)
{
  ASSERT_EQ(
      run("pcl_vsa_segment 'my tent.csv' l.pcd -columns x,y,z,_,_,_ -origin auto"), 0)
      << err;
  const Desktop desktop(path(""), commandFor("l.pcd"));
  EXPECT_TRUE(desktop.shows(first_colours[1]) && desktop.shows(first_colours[2]));
}

#ifdef VSA_PCL_HAS_VIEWER
TEST_F(Viewing, CompareShowsThreePanelsAndSavesThem)
{
  const Desktop desktop(path(""),
                        "'" VSA_PCL_TOOLS
                        "'/pcl_vsa_compare 'my tent.csv' -view -screenshot p.png");
  constexpr std::uint32_t pale_second = 0x7DABD1;
  for (int panel = 0; panel < 3; ++panel)
    ASSERT_TRUE(desktop.shows(pale_second, 600 * panel, 600 * (panel + 1)));
  EXPECT_THAT(contents(path("p.png")), testing::StartsWith("\x89PNG"));
  EXPECT_GT(fs::file_size(path("p.png")), 10000U);
}
#endif

} // namespace
} // namespace vsa_pcl::test
