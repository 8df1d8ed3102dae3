// SPDX-License-Identifier: BSD-3-Clause
#include <test/pcl/helpers.h>
#include <tools/apps/synthetic/lathe.h>

#include <pcl/search/kdtree.h>
#include <pcl/segmentation/variational_shape_segmentation.h>

#include <set>
#include <thread>

namespace vsa_pcl::test {
namespace {

using ::testing::HasSubstr;
using Clusters = std::vector<pcl::PointIndices>;
using Segmenter = pcl::VariationalShapeSegmentation<pcl::PointNormal>;

constexpr float nan = std::numeric_limits<float>::quiet_NaN();

template <typename PointT, typename... NormalT>
void
expectCube()
{
  const Sampling cube = cubeScan();
  pcl::VariationalShapeSegmentation<PointT, NormalT...> vsa;
  vsa.setInputCloud(toPcl<PointT>(cube.cloud));
  (vsa.setInputNormals(toPcl<NormalT>(cube.cloud)), ...);
  Clusters clusters;
  vsa.extract(clusters);
  EXPECT_TRUE(findsTheFaces(cube, labelsOf(clusters, 3000)));
  // Given normals face outward, and the viewpoint lies inside.
  const bool given = sizeof...(NormalT) > 0 || pcl::traits::has_normal_v<PointT>;
  for (const pcl::vsa::Proxy& proxy : vsa.getProxies())
    EXPECT_NEAR(proxy.offset, given ? -0.5 : 0.5, 0.001);
}

TEST(Segmentation, TellsEachRegionsNoiseAndTolerance)
{
  Segmenter vsa;
  vsa.setInputCloud(toPcl<pcl::PointNormal>(cubeScan().cloud));
  vsa.setPointNoise(std::vector<float>(3000, 0.01F));
  Clusters clusters;
  vsa.extract(clusters);
  ASSERT_EQ(vsa.getProxies().size(), 6U);
  for (const pcl::vsa::Proxy& proxy : vsa.getProxies()) {
    EXPECT_NEAR(proxy.noise, 0.01, 1e-6);
    EXPECT_NEAR(proxy.tolerance, 0.045, 0.001);
    EXPECT_LE(proxy.tolerance, vsa.getUsedDistanceThreshold());
  }
}

TEST(Segmentation, GivesCurvedClustersInTheLayoutsOfTheirSacModels)
{
  std::mt19937 random(1);
  const std::vector<std::pair<Stroke, std::vector<float>>> cases{
      {{{2, 0}, {2, 6}}, {0, 0, 3, 0, 0, 1, 2}},
      {{{3, 1}, {0, 4}, full_turn / 4}, {0, 0, 1, 3}},
      {{{1, 0}, {4, 3}}, {0, 0, -1, 0, 0, 1, 0.7854F}},
      {{{6, 2}, {4, 2}, full_turn / 2}, {5, 1, 0, 0, 2, 0, 0, 1}}};
  pcl::VariationalShapeSegmentation<pcl::PointXYZ> vsa;
  vsa.setPrimitiveTypes(pcl::vsa::allPrimitiveTypes());
  Clusters clusters;
  for (std::size_t n = 0; n < cases.size(); ++n) {
    vsa.setInputCloud(
        toPcl<pcl::PointXYZ>(scanTurned({cases[n].first}, 3000, 0.005, random).cloud));
    vsa.extract(clusters);
    ASSERT_EQ(clusters.size(), 1U);
    EXPECT_EQ(vsa.getPrimitives()[0].type, vsa.getPrimitiveTypes()[n]);
    EXPECT_GT(vsa.getPrimitives()[0].radius_error, 0);
    EXPECT_TRUE(vsa.getProxies()[0].normal.hasNaN());
    EXPECT_THAT(vsa.getModelCoefficients()[0].values,
                ::testing::Pointwise(::testing::FloatNear(0.01F), cases[n].second));
  }
  vsa.setNumberOfRegions(2);
  EXPECT_THAT(messagesOf([&] { vsa.extract(clusters); }),
              HasSubstr("Curved primitives"));
}

TEST(Segmentation, IsPrecompiledForTheUsualTypes)
{
  expectCube<pcl::PointNormal>();
  expectCube<pcl::PointXYZRGBNormal>();
  expectCube<pcl::PointXYZINormal>();
  expectCube<pcl::PointNormal, pcl::Normal>();
  expectCube<pcl::PointXYZ, pcl::Normal>();
  expectCube<pcl::PointXYZI, pcl::Normal>();
  expectCube<pcl::PointXYZRGB, pcl::Normal>();
  expectCube<pcl::PointXYZRGBA, pcl::Normal>();
  expectCube<pcl::PointXYZ>();
}

class SegmentationOfCube : public ::testing::Test {
protected:
  SegmentationOfCube()
  {
    vsa.setInputCloud(cloud);
  }

  Labels
  extract()
  {
    vsa.extract(clusters);
    return labelsOf(clusters, cloud->size());
  }

  Sampling cube = cubeScan();
  pcl::PointCloud<pcl::PointNormal>::Ptr cloud = toPcl<pcl::PointNormal>(cube.cloud);
  Segmenter vsa;
  Clusters clusters;
};

TEST_F(SegmentationOfCube, AllResultsAgree)
{
  cloud->width = 100;
  cloud->height = 30;
  (*cloud)[7].x = nan;
  const Labels labels = extract();
  ASSERT_EQ(clusters.size(), 6U);
  EXPECT_EQ(labels[7], unassigned);
  EXPECT_GT(vsa.getUsedDistanceThreshold(), 0.003);
  EXPECT_GE(vsa.getUsedMinClusterSize(), 8U);

  const auto labelled = vsa.getLabeledCloud();
  const auto coloured = vsa.getColoredCloud();
  EXPECT_EQ(labelled->height, 30U);
  EXPECT_EQ(labelled->header, cloud->header);
  EXPECT_EQ((*coloured)[7].rgba, 0xFF808080U);
  std::set<std::pair<Label, std::uint32_t>> pairs;
  std::set<std::uint32_t> colours;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    ASSERT_EQ((*labelled)[i].label, labels[i] + 1U);
    ASSERT_EQ((*labelled)[i].y, (*cloud)[i].y);
    pairs.emplace(labels[i], (*coloured)[i].rgba);
    colours.insert((*coloured)[i].rgba);
  }
  EXPECT_EQ(pairs.size(), 7U);
  EXPECT_EQ(colours.size(), 7U);

  for (std::size_t c = 0; c < 6; ++c) {
    const pcl::Indices& indices = clusters[c].indices;
    EXPECT_TRUE(std::is_sorted(indices.begin(), indices.end()));
    EXPECT_EQ(clusters[c].header, cloud->header);
    EXPECT_EQ(vsa.getProxies()[c].size, indices.size());
    EXPECT_EQ(vsa.getAdjacency()[c].size(), 4U);
    const Eigen::Vector4f plane(vsa.getModelCoefficients()[c].values.data());
    EXPECT_NEAR(plane.dot((*cloud)[indices[0]].getVector4fMap()),
                0,
                vsa.getUsedDistanceThreshold());
  }
}

TEST_F(SegmentationOfCube, PrintsItsChoicesAndTakesThemBack)
{
  EXPECT_EQ(vsa.getUsedChoices().distance_threshold, 0);
  extract();
  const pcl::vsa::Choices choices = vsa.getUsedChoices();
  EXPECT_THAT(::testing::PrintToString(choices), HasSubstr("-sensor none -tolerance "));
  vsa.setChoices(choices);
  EXPECT_TRUE(findsTheFaces(cube, extract()));
  EXPECT_EQ(vsa.getUsedDistanceThreshold(), choices.distance_threshold);
  EXPECT_EQ(vsa.getMinClusterSize(), choices.min_cluster_size);
}

TEST_F(SegmentationOfCube, TakesASensorAnUpDirectionAndABound)
{
  using pcl::vsa::Sensor;
  EXPECT_EQ(vsa.getUsedSensor(), Sensor::AUTO);
  extract();
  EXPECT_EQ(vsa.getUsedSensor(), Sensor::NONE);
  const double bound = 0.9 * vsa.getUsedDistanceThreshold();
  vsa.setMaxDistanceThreshold(bound);
  vsa.setSensor(Sensor::AIRBORNE);
  vsa.setUpDirection(0, 2, 0);
  EXPECT_TRUE(findsTheFaces(cube, extract()));
  EXPECT_LE(vsa.getUsedDistanceThreshold(), vsa.getMaxDistanceThreshold());
  EXPECT_EQ(vsa.getUsedSensor(), vsa.getSensor());
  EXPECT_EQ(vsa.getUpDirection(), Eigen::Vector3f(0, 2, 0));
  vsa.setSensor(Sensor::CAMERA);
  EXPECT_THAT(messagesOf([&] { extract(); }), HasSubstr("not a camera's pixels"));
  EXPECT_EQ(clusters.size(), 6U);
  vsa.setUpDirection(0, 0, 0);
  EXPECT_THAT(messagesOf([&] { extract(); }), HasSubstr("up direction"));
  EXPECT_TRUE(clusters.empty());
}

TEST_F(SegmentationOfCube, KeepsToTheIndices)
{
  const auto indices = pcl::make_shared<pcl::Indices>();
  for (pcl::index_t i = 2999; i > 0; --i)
    if (cube.faces[i] < 2)
      indices->insert(indices->end(), 2, i);
    else
      cube.faces[i] = unassigned;
  cube.faces[0] = unassigned;
  vsa.setIndices(indices);
  vsa.setMaxRegionError(1);
  EXPECT_TRUE(findsTheFaces(cube, extract(), 1));
}

TEST_F(SegmentationOfCube, GivesTheSegmentOfAPointForTheCurrentSettings)
{
  pcl::PointIndices segment;
  vsa.getSegmentFromPoint(5, segment);
  const Label label = extract()[5];
  EXPECT_EQ(segment.indices, clusters.at(label).indices);
  vsa.setNumberOfRegions(1);
  vsa.getSegmentFromPoint(5, segment);
  EXPECT_EQ(segment.indices.size(), 3000U);
  EXPECT_THAT(messagesOf([&] { vsa.getSegmentFromPoint(3000, segment); }),
              HasSubstr("out of range"));
  EXPECT_TRUE(segment.indices.empty());
}

TEST_F(SegmentationOfCube, DropsRegionsOfTheWrongSize)
{
  vsa.setMaxRegionError(1);
  extract();
  const Clusters all = clusters;
  vsa.setMaxClusterSize(all[0].indices.size() - 1);
  vsa.setMinClusterSize(all[5].indices.size() + 1);
  extract();
  ASSERT_EQ(clusters.size(), 4U);
  EXPECT_EQ(clusters[0].indices, all[1].indices);
}

class CountingTree : public pcl::search::KdTree<pcl::PointNormal> {
public:
  using pcl::search::KdTree<pcl::PointNormal>::nearestKSearch;

  int
  nearestKSearch(const pcl::PointNormal& point,
                 int k,
                 pcl::Indices& indices,
                 std::vector<float>& distances) const override
  {
    ++queries;
    return pcl::search::KdTree<pcl::PointNormal>::nearestKSearch(
        point, k, indices, distances);
  }

  mutable int queries = 0;
};

TEST_F(SegmentationOfCube, UsesTheSearchThatIsSet)
{
  (*cloud)[3].z = nan;
  for (const double radius : {0.0, 0.1})
    for (const std::optional<double> eta :
         {std::optional<double>(), std::optional(5.0)}) {
      vsa.setRadiusSearch(radius);
      vsa.setMaxRegionError(eta);
      vsa.setSearchMethod(nullptr);
      const Labels own = extract();
      const auto tree = pcl::make_shared<CountingTree>();
      vsa.setSearchMethod(tree);
      EXPECT_EQ(extract(), own);
      EXPECT_EQ(tree->getInputCloud(), cloud);
      if (radius > 0 || eta)
        EXPECT_EQ(tree->queries, radius > 0 ? 0 : 2999);
      else // Only near the borders
        EXPECT_GT(tree->queries, 500);
    }
}

TEST_F(SegmentationOfCube, ReportsProgressAndCancels)
{
  std::vector<double> shares;
  vsa.setProgressCallback([&](pcl::vsa::Stage, double share) {
    shares.push_back(share);
    return true;
  });
  const Labels labels = extract();
  EXPECT_TRUE(std::is_sorted(shares.begin(), shares.end()));
  EXPECT_EQ(shares.front(), 0);
  EXPECT_EQ(shares.back(), 1);
  for (std::size_t calls = 0; calls < shares.size(); ++calls) {
    vsa.setProgressCallback(
        [left = calls](pcl::vsa::Stage, double) mutable { return left-- > 0; });
    extract();
    EXPECT_TRUE(clusters.empty() && vsa.getProxies().empty());
  }
  vsa.setProgressCallback(nullptr);
  EXPECT_EQ(extract(), labels);
}

TEST_F(SegmentationOfCube, WorksFrameAfterFrameAndBesideOtherObjects)
{
  std::vector<pcl::PointCloud<pcl::PointNormal>::Ptr> frames;
  std::vector<std::vector<std::uint32_t>> in_turn;
  for (const unsigned frame : {3, 1, 4, 2}) {
    frames.push_back(toPcl<pcl::PointNormal>(cubeScan(5000 * frame, frame).cloud));
    vsa.setInputCloud(frames.back());
    vsa.extract(clusters);
    in_turn.push_back(vsa.getLabels());
  }
  std::vector<std::vector<std::uint32_t>> at_once(frames.size());
  std::vector<std::thread> threads;
  threads.reserve(frames.size());
  for (std::size_t frame = 0; frame < frames.size(); ++frame)
    threads.emplace_back([&, frame] {
      Segmenter own;
      Clusters found;
      own.setInputCloud(frames[frame]);
      own.extract(found);
      at_once[frame] = own.getLabels();
    });
  for (std::thread& thread : threads)
    thread.join();
  EXPECT_EQ(at_once, in_turn);
}

TEST_F(SegmentationOfCube, NamesTheCauseOfMisuseAndGivesNothing)
{
  using Points = pcl::PointCloud<pcl::PointNormal>;
  const auto indices = [](pcl::Indices list) {
    return pcl::make_shared<pcl::Indices>(std::move(list));
  };
  const std::vector<std::pair<std::string, std::function<void(Segmenter&)>>> cases{
      {"No input cloud", [](auto& s) { s.setInputCloud(nullptr); }},
      {"cloud is empty", [](auto& s) { s.setInputCloud(pcl::make_shared<Points>()); }},
      {"indices is empty", [&](auto& s) { s.setIndices(indices({})); }},
      {"index 3000 is out of range",
       [&](auto& s) {
         s.setIndices(indices({1, 3000}));
       }},
      {"out of range",
       [&](auto& s) { s.setIndices(indices({static_cast<pcl::index_t>(-1)})); }},
      {"5 normals for 3000",
       [](auto& s) { s.setInputNormals(pcl::make_shared<Points>(5, 1)); }},
      {"normals is empty",
       [](auto& s) { s.setInputNormals(pcl::make_shared<Points>()); }},
      {"distance threshold", [](auto& s) { s.setDistanceThreshold(-1); }},
      {"distance threshold", [](auto& s) { s.setDistanceThreshold(nan); }},
      {"(eta)", [](auto& s) { s.setMaxRegionError(-1); }},
      {"(eta)", [](auto& s) { s.setMaxRegionError(nan); }},
      {"number of regions", [](auto& s) { s.setNumberOfRegions(-3); }},
      {"smallest cluster size", [](auto& s) { s.setMinClusterSize(-1); }},
      {"largest cluster size", [](auto& s) { s.setMaxClusterSize(0); }},
      {"number of neighbours", [](auto& s) { s.setNumberOfNeighbours(0); }},
      {"number of neighbours", [](auto& s) { s.setNumberOfNeighbours(-1); }},
      {"radius", [](auto& s) { s.setRadiusSearch(nan); }},
      {"viewpoint", [](auto& s) { s.setViewPoint(0, nan, 0); }},
      {"threads", [](auto& s) { s.setNumberOfThreads(-1); }},
      {"number of seeds", [](auto& s) { s.setNumberOfSeeds(-1); }},
      {"seed 3000", [](auto& s) { s.setSeeds({3000}); }},
      {"iterations", [](auto& s) { s.setMaximumIterations(0); }},
      {"2 weights for 3000",
       [](auto& s) {
         s.setPointWeights({1, 2});
       }},
      {"weight of point 0",
       [](auto& s) { s.setPointWeights(std::vector<float>(3000, -1)); }},
      {"2 values of noise for 3000",
       [](auto& s) {
         s.setPointNoise({1, 2});
       }},
      {"noise of point 0",
       [](auto& s) { s.setPointNoise(std::vector<float>(3000, nan)); }},
      {"Set eta or seeds", [](auto& s) { s.setMergeFlag(false); }},
      {"takes no distance threshold", [](auto& s) {
         s.setMaxRegionError(1);
         s.setNumberOfRegions(6);
       }}};
  extract();
  for (const auto& [cause, misuse] : cases) {
    Segmenter misused = vsa;
    Clusters output = clusters;
    misuse(misused);
    const std::string message = messagesOf([&] { misused.extract(output); });
    EXPECT_THAT(message, HasSubstr("[pcl::VariationalShapeSegmentation::extract] "));
    EXPECT_THAT(message, HasSubstr(cause));
    EXPECT_TRUE(output.empty() && misused.getLabels().empty() &&
                misused.getProxies().empty());
    EXPECT_THAT(messagesOf([&] { EXPECT_EQ(misused.getLabeledCloud(), nullptr); }),
                HasSubstr("no result"));
  }
}

TEST(Segmentation, RunsSection41ThroughThePublicInterface)
{
  Cloud chain;
  for (int i = 0; i < 202; ++i) {
    chain.points.emplace_back(i, 0, 0);
    chain.normals.emplace_back(i < 100 ? -1 : 0, 1, 0);
  }
  chain.normals[200] = {-1, 0, 0};
  chain.normals[201] = {-1, 100, 0};
  Segmenter vsa;
  vsa.setInputCloud(toPcl<pcl::PointNormal>(chain));
  vsa.setRadiusSearch(1.5);
  vsa.setSeeds({50, 150});
  vsa.setIteration(pcl::vsa::Iteration::CLASSICAL);
  Clusters clusters;
  vsa.extract(clusters);
  EXPECT_NEAR(vsa.getEnergies().at(0), 1.9900, 5e-5);
  EXPECT_NEAR(vsa.getEnergies().at(1), 31.6782, 5e-5);
}

TEST(Segmentation, ComputesEtaOrSaysWhyNot)
{
  // Four of the nine points have the slope 1, and four the square root of 2.
  EXPECT_NEAR(pcl::vsa::computeMaxRegionError(1, 1, 9),
              16 - 8 / std::sqrt(2) - 8 / std::sqrt(3),
              1e-12);
  EXPECT_THAT(messagesOf([] {
                EXPECT_TRUE(std::isnan(pcl::vsa::computeMaxRegionError(1, 1, -9)));
              }),
              HasSubstr("size"));
}

} // namespace
} // namespace vsa_pcl::test
