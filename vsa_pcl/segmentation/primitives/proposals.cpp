// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/segmentation/primitives/direct_fits.h>
#include <vsa_pcl/segmentation/primitives/proposals.h>
#include <vsa_pcl/segmentation/primitives/quadric.h>

#include <random>
#include <utility>

namespace vsa_pcl::primitives {
namespace {

/// What a sample costs that a proposal leaves behind, for the border that this makes.
constexpr double leaving_cost = 0.4;
constexpr int ransac_trials = 24;

/// A surface that may replace the labels of some samples.
struct Proposal {
  Fit fit;
  /// By how much it lowers the cost of those samples that it would take, less a price.
  double gain = -std::numeric_limits<double>::infinity();
};

class Proposer {
public:
  Proposer(const Clues& clues, Kinds kinds, double shared_noise)
  : clues_(clues)
  , samples_(clues.samples)
  , kinds_(kinds)
  , shared_noise_(shared_noise)
  , sums_(sumsOf(samples_))
  , centroid_(sums_.centroid())
  , axes_(sums_.principalAxes().directions)
  , distances_(samples_.size())
  {
    double mean_cost = 0;
    for (const Sample& sample : samples_)
      mean_cost += sample.cost / samples_.size();
    // A fit with a wider spread gains nothing. The search is between that and the
    // noise.
    widest_ = std::max(1.0, std::exp(mean_cost - 0.5));
    search_.setSpread(std::cbrt(widest_));
  }

  Proposal
  run()
  {
    for (const Primitive& surface : clues_.own)
      if (surface.kind != Kind::plane)
        addStart(surface);
    addQuadric();
    if (kinds_.has(Kind::sphere))
      addStart(findSurface(4, sphereThrough));
    addRing();
    for (const Eigen::Vector3d& direction : findDirections())
      addExtrusion(direction);
    // A borrowed axis is more exact than any that these few samples could give.
    for (const Axis& axis : findAxes())
      for (const Primitive& surface : revolveAbout(axis))
        consider(assess(surface, true));
    if (clues_.wants_plane)
      consider(improve(assess(findSurface(3, planeThrough))));

    constexpr std::size_t most_refined = 3;
    std::stable_sort(starts_.begin(), starts_.end(), [](const auto& a, const auto& b) {
      return a.gain > b.gain;
    });
    starts_.resize(std::min(starts_.size(), most_refined));
    Proposal refined;
    for (const Proposal& start : starts_)
      if (const Proposal own = improve(start); own.gain > refined.gain)
        refined = own;
    if (std::isfinite(refined.gain)) {
      consider(refined);
      const Primitive simplest =
          fitSimplest(refined.fit, samples_, kinds_, shared_noise_).surface;
      consider(assess(simplest));
    }
    return best_;
  }

private:
  template <typename Distance>
  double
  gainOf(const Fit& fit, const Distance& distance_of) const
  {
    double gain = 0;
    for (std::size_t n = 0; n < samples_.size(); ++n)
      gain +=
          std::max(-leaving_cost,
                   samples_[n].cost - fit.costOf(samples_[n].weight * distance_of(n)));
    return gain;
  }

  /// Chooses the spread at which a surface gains most.
  Proposal
  assess(const Primitive& surface, bool has_borrowed_axis = false)
  {
    constexpr double factor = 1.4;
    for (std::size_t n = 0; n < samples_.size(); ++n)
      distances_[n] = surface.signedDistance(samples_[n].point);
    // A line has four parameters, and a plane takes only its direction.
    const double borrowed = !has_borrowed_axis            ? 0
                            : surface.kind == Kind::plane ? 2
                                                          : 4;
    constexpr double price_share = 0.35; // The surface will have more points than these
    const double price =
        price_share * (priceOf(surface.kind, samples_.size(), shared_noise_) -
                       borrowed / 3 * priceOf(Kind::plane, 0, 0));
    Proposal best;
    Fit fit{surface};
    double spread = 1;
    while (spread < factor * widest_) {
      fit.setSpread(std::exchange(spread, factor * spread));
      if (const double gain =
              gainOf(fit, [&](std::size_t n) { return distances_[n]; }) - price;
          gain > best.gain)
        best = {fit, gain};
    }
    return best;
  }

  Proposal
  improve(Proposal proposal)
  {
    constexpr int steps = 4;
    Primitive surface = proposal.fit.surface;
    // The first reach is wide, since a start may be off by more than its spread.
    for (const double reach : {6.0, 3.5}) {
      refine(surface, samples_, reach * proposal.fit.spread(), steps);
      if (const Proposal own = assess(surface); own.gain > proposal.gain)
        proposal = own;
      surface = proposal.fit.surface;
    }
    return proposal;
  }

  void
  consider(const Proposal& proposal)
  {
    const Kind kind = proposal.fit.surface.kind;
    if (proposal.gain > best_.gain && kinds_.has(kind) &&
        (kind != Kind::plane || clues_.wants_plane))
      best_ = proposal;
  }

  void
  addStart(const Primitive& surface)
  {
    if (surface.anchor.allFinite() && surface.axes.allFinite() &&
        std::isfinite(surface.meridian_curvature + surface.parallel_curvature.sum()))
      starts_.push_back(assess(surface));
  }

  std::size_t
  draw()
  {
    return random_() % samples_.size();
  }

  /// RANSAC in a plane. `make(a, b, c)` returns a curve through some of three points.
  template <typename Make>
  std::optional<Arc>
  findArc(const Points2& points, int trials, const Make& make)
  {
    std::optional<Arc> best;
    double most = -std::numeric_limits<double>::infinity();
    for (int trial = 0; trial < trials; ++trial) {
      const std::array<Eigen::Vector2d, 3> drawn{
          points[draw()], points[draw()], points[draw()]};
      if (drawn[0] == drawn[1] || drawn[0] == drawn[2] || drawn[1] == drawn[2])
        continue;
      const Arc arc = make(drawn[0], drawn[1], drawn[2]);
      if (const double gain = gainOf(
              search_, [&](std::size_t n) { return arc.signedDistance(points[n]); });
          gain > most) {
        most = gain;
        best = arc;
      }
    }
    return best;
  }

  Points2
  flatten(const PlaneBasis& basis) const
  {
    Points2 points;
    for (const Sample& sample : samples_)
      points.push_back(basis.flatten(sample.point));
    return points;
  }

  /// The best surface of each kind that has this axis, and the best plane across it.
  std::vector<Primitive>
  revolveAbout(const Axis& axis)
  {
    Points2 points;
    for (const Sample& sample : samples_)
      points.emplace_back(axis.distance(sample.point),
                          axis.direction().dot(sample.point - axis.origin()));
    const Eigen::Vector3d outward =
        (samples_[0].point - axis.projection(samples_[0].point)).normalized();
    std::vector<Primitive> surfaces;
    const auto add = [&](Kind kind, int trials, const auto& make) {
      if (const auto arc =
              kinds_.has(kind) ? findArc(points, trials, make) : std::nullopt;
          arc && arc->point.x() > 0 && !outward.isZero())
        surfaces.emplace_back(kind, axis, outward, *arc);
    };
    for (const Kind kind : {Kind::cylinder, Kind::plane})
      add(kind, ransac_trials / 3, [&](const auto& a, const auto&, const auto&) {
        return Arc{a, Eigen::Vector2d::Unit(kind == Kind::plane ? 1 : 0)};
      });
    add(Kind::cone, ransac_trials, [](const auto& a, const auto& b, const auto&) {
      return lineThrough(a, b);
    });
    add(Kind::torus, ransac_trials, circleThrough);
    return surfaces;
  }

  /// A quadric over the samples' plane gives the principal curvatures of a shallow
  /// patch.
  void
  addQuadric()
  {
    const Primitive torus = Quadric(samples_).osculatingTorus();
    addStart(torus.as(kinds_.has(Kind::cone) ? Kind::cone : Kind::cylinder));
    if (kinds_.has(Kind::torus)) {
      addStart(torus);
      addStart(torus.transposed());
    }
  }

  /// RANSAC in space. `make(points)` returns a surface through so many points, or
  /// through all samples.
  template <typename Make>
  Primitive
  findSurface(std::size_t count, const Make& make)
  {
    std::vector<Eigen::Vector3d> points;
    for (const Sample& sample : samples_)
      points.push_back(sample.point);
    Primitive best;
    double most = -std::numeric_limits<double>::infinity();
    for (int trial = 0; trial <= ransac_trials; ++trial) {
      const Primitive surface = make(points);
      if (const double gain = gainOf(
              search_,
              [&](std::size_t n) { return surface.signedDistance(samples_[n].point); });
          gain > most) {
        most = gain;
        best = surface;
      }
      points.resize(count);
      for (Eigen::Vector3d& point : points)
        point = samples_[draw()].point;
    }
    return best;
  }

  /// A narrow ring shows its axis by its outline.
  void
  addRing()
  {
    const PlaneBasis basis(centroid_, axes_.col(0));
    const Axis axis(basis.lift(centreOfCircle(flatten(basis))), basis.normal);
    if (axis.origin().allFinite())
      for (const Primitive& surface : revolveAbout(axis))
        if (surface.kind != Kind::plane)
          addStart(surface);
  }

  void
  addExtrusion(const Eigen::Vector3d& direction)
  {
    const PlaneBasis basis(centroid_, direction);
    if (const std::optional<Arc> arc =
            findArc(flatten(basis), ransac_trials, circleThrough)) {
      Primitive cylinder;
      cylinder.kind = Kind::cylinder;
      cylinder.anchor = basis.lift(arc->point);
      const Eigen::Vector3d normal =
          arc->normal.x() * basis.u + arc->normal.y() * basis.v;
      cylinder.axes << direction.cross(normal), direction, normal;
      cylinder.parallel_curvature = {0, -arc->curvature};
      addStart(cylinder);
    }
  }

  /// The directions along which a cylinder may run: the samples' longest one, as for a
  /// pipe or a fillet, and those across the planes around, as for a bore.
  std::vector<Eigen::Vector3d>
  findDirections() const
  {
    constexpr std::size_t most = 4;
    constexpr double same_cosine = 0.9999;
    std::vector<Eigen::Vector3d> directions{axes_.col(2)};
    for (const Primitive& surface : clues_.around) {
      const Eigen::Vector3d own = surface.kind == Kind::plane
                                      ? surface.axes.col(2).eval()
                                      : surface.axis().direction();
      if (directions.size() < most && surface.kind != Kind::sphere &&
          std::none_of(directions.begin(), directions.end(), [&](const auto& other) {
            return std::abs(own.dot(other)) > same_cosine;
          }))
        directions.push_back(own);
    }
    return directions;
  }

  std::vector<Axis>
  findAxes() const
  {
    constexpr std::size_t most = 2;
    std::vector<Axis> axes;
    for (const auto* surfaces : {&clues_.own, &clues_.around})
      for (const Primitive& surface : *surfaces) {
        if (surface.kind == Kind::plane || surface.kind == Kind::sphere ||
            axes.size() >= most)
          continue;
        const Axis own = surface.axis();
        const Eigen::Vector3d centre = own.projection(centroid_);
        const double noise = 1 / samples_[0].weight;
        if (std::none_of(axes.begin(), axes.end(), [&](const Axis& other) {
              return other.distance(centre) +
                         own.direction().cross(other.direction()).norm() *
                             own.distance(centroid_) <
                     noise;
            }))
          axes.push_back(own);
      }
    return axes;
  }

  const Clues& clues_;
  const Samples& samples_;
  Kinds kinds_;
  double shared_noise_;
  Moments sums_;
  Eigen::Vector3d centroid_;
  Eigen::Matrix3d axes_; ///< The samples' principal axes, by ascending variance
  double widest_ = 1;    ///< The widest spread that is tried
  Fit search_;           ///< Holds the spread for RANSAC
  std::vector<double> distances_;
  std::minstd_rand random_; // NOLINT(cert-msc32-c,cert-msc51-cpp): results must repeat
  std::vector<Proposal> starts_;
  Proposal best_;
};

} // namespace

std::optional<Fit>
propose(const Clues& clues, Kinds kinds, double shared_noise)
{
  if (!sumsOf(clues.samples).spansPlane())
    return std::nullopt;
  const Proposal best = Proposer(clues, kinds, shared_noise).run();
  return std::isfinite(best.gain) ? std::optional(best.fit) : std::nullopt;
}

} // namespace vsa_pcl::primitives
