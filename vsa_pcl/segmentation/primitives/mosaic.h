// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/search/graph.h>
#include <vsa_pcl/segmentation/primitives/fitting.h>
#include <vsa_pcl/segmentation/primitives/flooding.h>
#include <vsa_pcl/segmentation/primitives/noise_field.h>

namespace vsa_pcl::primitives {

/// A site, and what is known of the noise there.
struct Node {
  Node() = default;
  Node(Eigen::Vector3f position, const NoiseField::Block& block, Label label);

  /// The cost of a node at two deviations of the planar stage.
  float
  kneeCost() const
  {
    return outlier_cost - 1;
  }

  Eigen::Vector3f point;
  float weight; ///< See NoiseField::Block, as for the next two
  float variance;
  float planar_spread;
  float outlier_cost; ///< What it costs if it is unassigned
  float spacing = 0;  ///< The mean length of its edges, in units of the noise
  Label planar_label;
  float planar_cost = 0; ///< What it cost under that label
};

/// A region and its surface, about the scan's origin.
struct Piece {
  Fit fit;
  Index size = 0;
  /// Nodes within this distance may stay in it, even beyond its fit's tolerance.
  double tolerance = 0;
  bool is_new = false; ///< It is not one of the planar regions
  /// It is new, or has touched a curved piece. All others stay as they were.
  bool is_open = false;
  /// The number of its nodes that have come or gone since it was last fitted.
  Index changes = 0;
};

/// Two adjacent pieces, and the nodes of each that have a neighbour in the other.
struct Contact {
  bool
  has(Label label) const
  {
    return label == labels[0] || label == labels[1];
  }

  std::array<Label, 2> labels;
  Indices nodes;
};

/// The numbers of edges from a set of nodes, by what they lead to.
struct Surroundings {
  double inner = 0;
  double unassigned = 0;
  double planar = 0;
  double curved = 0;
};

/// A labelling of a scan by primitives, and its energy. That is a description length in
/// nats: the negative log-likelihood of each node, a price for each graph edge between
/// two labels, and a price for each piece and its parameters.
///
/// The likelihood takes the errors as independent. So the *nodes* are a sample of the
/// sites, which is thinned until they no longer share their noise or lie within it.
class Mosaic {
public:
  /// A surface that reaches the noise is rarely there by chance, so it may have fewer
  /// points than the planar stage asks for.
  static constexpr Index min_nodes = 12;
  /// It smooths the borders.
  static inline const double edge_price = 0.15;
  /// The least and the most of borderPrice().
  static constexpr double crossing_price = 0.05;
  static constexpr double parallel_price = 0.4;

  /// Starts from planar regions, and their labels for the sites.
  Mosaic(const Scan& scan,
         const Regions& regions,
         const Labels& site_labels,
         const NoiseField& noise,
         const Settings& settings);

  Eigen::Vector3d
  pointOf(Index node) const
  {
    return nodes[node].point.cast<double>();
  }

  bool
  isCurved(Label label) const
  {
    return label != unassigned && pieces[label].fit.surface.kind != Kind::plane;
  }

  /// It is infinite beyond the fit's tolerance.
  float
  costOf(const Node& node, const Fit& fit) const
  {
    constexpr double most = Fit::in_deviations * Fit::in_deviations / 2;
    const double distance = fit.surface.signedDistance(node.point.cast<double>());
    const double cost = fit.costOf(distance * node.weight);
    return cost - fit.log_spread <= most && std::abs(distance) <= limit
               ? static_cast<float>(cost)
               : std::numeric_limits<float>::infinity();
  }

  /// The label may be `unassigned`.
  float
  costOf(const Node& node, Label label) const;

  float
  costOf(Index node, Label label) const
  {
    return costOf(nodes[node], label);
  }

  /// By how much the energy falls if a node gets a new cost. Errors that close sites
  /// share don't average out. So what the planar stage took for noise is discounted.
  double
  gainAt(Index node, float cost) const
  {
    const float knee = nodes[node].kneeCost();
    return discount * (std::min(costs[node], knee) - std::min(cost, knee)) +
           (std::max(costs[node], knee) - std::max(cost, knee));
  }

  /// The role of a node that a fit does not hold.
  Role
  roleOfOther(Index node, const Fit& fit) const
  {
    return std::isfinite(costOf(nodes[node], fit)) ? Role::passage : Role::wall;
  }

  /// The price of an edge between a surface and a node's present one, when a whole
  /// piece comes or goes. Where they cross, the border follows from them and costs
  /// little. Where they are parallel, it must keep them from sharing out one face's
  /// noise.
  double
  borderPrice(Index node, const Primitive& surface) const;

  double
  priceOf(const Piece& piece) const;

  /// Whether the cloud has next to no noise at these nodes.
  bool
  isClean(const Indices& some) const;

  /// The spread that the planar stage took for noise at these nodes.
  double
  planarSpread(const Indices& some) const;

  /// At most `count` of the nodes, evenly spread over the list.
  Samples
  sample(const Indices& some, std::size_t count) const;

  /// Gives the nodes to a new piece, and opens those that they were in.
  void
  addPiece(const Fit& fit, const Indices& some);

  void
  relabel(Index node, Label label, float cost);

  void
  updateCosts(const Indices& some);

  /// The nodes of each piece, ascending, and last the unassigned ones.
  std::vector<Indices>
  listMembers() const;

  /// The pieces that touch these nodes and are not their own, by descending number of
  /// edges.
  Labels
  findNeighbours(const Indices& some) const;

  /// It is estimated from a sample.
  Surroundings
  findSurroundings(Indices some) const;

  std::vector<Contact>
  findContacts() const;

  Indices sites; ///< Of the nodes, ascending
  BoxTree tree;
  Buffer<Node> nodes;
  Graph graph;
  Labels labels;
  Buffer<float> costs; ///< Of each node under its label
  std::vector<Piece> pieces;
  Kinds kinds;
  Viewpoint viewpoint;
  double shared_noise; ///< See NoiseField::sharedShare()
  double discount;     ///< See gainAt()
  double limit;        ///< The user's bound on all distances, or infinity
};

} // namespace vsa_pcl::primitives
