// SPDX-License-Identifier: BSD-3-Clause

// Command lines written against release 1.0. Add to them when a tool gains an option,
// and never change one: users' scripts have the same.
#include <test/tools/fixture.h>

#include <set>

namespace vsa_pcl::test {
namespace {

using Lines = std::vector<std::string>;

/// All three tools take these.
const Lines common_lines{
    "-tolerance 0.01 -regions 6 -min_size 20 -max_size 1000 -neighbours 10",
    "-eta 1 -seeds 9 -random_seed 3 -weights unit -iteration switch -search builtin",
    "-eta_for 0.1,0.1,500 -weight_field mass -radius 0.15 -search flann",
    "-seeds 40 -weights area -iteration classical -no_split -no_merge",
    "-eta 1 -seed_points 0,1,2 -max_iterations 50",
    "-noise_field mass -regularize",
    "--viewpoint 1,2,3 --columns x,y,z,nx,ny,nz,_ --threads 2 --report r.json",
    "-version",
    "-help"};

const Lines mesher_lines{"-method auto -simplicity 2 -triangles",
                         "-method solid",
                         "-method surface",
                         "-method building -ground 312",
                         "-method intersection",
                         "-method optimization -normal_weight 100"};

const Lines primitive_lines{"-primitives all",
                            "-primitives cylinder,sphere,cone,torus"};

class Release1Options : public Tools {
protected:
  void
  expectAccepted(const std::string& command, const Lines& lines)
  {
    for (const std::string& line : lines) {
      EXPECT_EQ(run(std::string(command).append(" ").append(line)), 0)
          << line << ": " << err;
      noteOptions(line);
    }
  }

  void
  noteOptions(const std::string& line)
  {
    std::istringstream words(line);
    for (std::string word; words >> word;)
      if (word[0] == '-')
        passed_.insert(word.substr(word.find_first_not_of('-')));
  }

  /// All three tools have these since 1.1.
  void
  expectFileOptionsAccepted(const std::string& tool)
  {
    const std::string output = tool == "pcl_vsa_compare" ? "" : " out.ply";
    std::ofstream(path("a.obj")) << "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
    expectAccepted(tool + " a.obj" + output, {"-sample 500 -units m,ft"});
    expectAccepted(tool + " cube.csv" + output,
                   {"-columns x,y,z,_,_,_,class -classes 2,6,withheld",
                    "-classes all -units us-ft",
                    "-max_tolerance 0.02 -sensor none -up 0,2,0",
                    "-sensor airborne -up -x",
                    "-crs EPSG:28992+5709 -for_buildings"});
    // It fails, but not as bad usage.
    const std::string camera = " -intrinsics 525,525,319.5,239.5 -depth_scale 5000";
    EXPECT_EQ(run(tool + " missing.png" + output + camera), 1) << err;
    noteOptions(camera);
  }

  void
  expectAllPassed(const std::string& tool)
  {
    expectFileOptionsAccepted(tool);
    ASSERT_EQ(run(tool + " -help"), 0);
    std::set<std::string> listed;
    std::istringstream help(out);
    for (std::string line; std::getline(help, line);)
      if (line.rfind("  -", 0) == 0)
        listed.insert(line.substr(3, line.find(' ', 3) - 3));
    EXPECT_GT(listed.size(), common_lines.size());
    EXPECT_THAT(listed, testing::IsSubsetOf(passed_));
  }

private:
  std::set<std::string> passed_;
};

TEST_F(Release1Options, Segment)
{
  expectAccepted("pcl_vsa_segment cube.csv l.pcd", common_lines);
  expectAccepted("pcl_vsa_segment cube.csv l.ply",
                 {"-paint -origin auto", "-origin 492818,5527515,312"});
  expectAccepted("pcl_vsa_segment cube.csv l.pcd", primitive_lines);
  expectAccepted("pcl_vsa_segment cube.csv l.pcd", {"-distances"});
  expectAllPassed("pcl_vsa_segment");
}

TEST_F(Release1Options, Mesh)
{
  expectAccepted("pcl_vsa_mesh cube.csv m.ply", common_lines);
  expectAccepted("pcl_vsa_mesh cube.csv m.obj", mesher_lines);
  expectAccepted("pcl_vsa_mesh cube.csv m.vtk",
                 {"-save_labels l.pcd -paint -origin auto -csv planes.csv"});
  expectAccepted("pcl_vsa_mesh l.pcd m.off", {"-use_labels"});
  expectAccepted("pcl_vsa_mesh l.pcd m.off", {"-label_field label -no_label 0"});
  expectAccepted("pcl_vsa_mesh cube.csv m.ply", primitive_lines);
  expectAccepted("pcl_vsa_mesh cube.csv m.glb", {"-save_labels l.pcd -distances"});
  std::ofstream(path("f.geojson"))
      << R"({"type":"Feature","properties":{"name":"a"},"geometry":{"type":"Polygon",)"
         R"("coordinates":[[[492818,5527516],[492819,5527516],[492819,5527517]]]}})";
  expectAccepted("pcl_vsa_mesh cube.csv m.city.jsonl",
                 {"-method building -footprints f.geojson -id_field name"});
  expectAllPassed("pcl_vsa_mesh");
}

TEST_F(Release1Options, Compare)
{
  const std::string command = "pcl_vsa_compare cube.csv";
  expectAccepted(command, common_lines);
  expectAccepted(command, mesher_lines);
  expectAccepted(
      command,
      {"-rg_angle 5 -rg_mode seed -rg_curvature 1 -rg_neighbours 10 -rg_min_size 20",
       "-rg_mode smooth -csv t.csv -save_labels . -paint -origin auto",
       "-up -y -look 20,30",
       "-paper -eta 10"});
  // Without a display they fail, but not as bad usage. Viewing tests them with one.
  for (const std::string line : {"-view", "-screenshot p.png"}) {
    EXPECT_EQ(run("pcl_vsa_compare cube.csv " + line, "env -u DISPLAY"), 1) << err;
    noteOptions(line);
  }
  expectAllPassed("pcl_vsa_compare");
}

} // namespace
} // namespace vsa_pcl::test
