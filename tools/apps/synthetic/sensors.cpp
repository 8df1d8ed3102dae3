// SPDX-License-Identifier: BSD-3-Clause
#include <tools/apps/synthetic/sensors.h>
#include <vsa_pcl/base/gather.h>

#include <map>

namespace vsa_pcl::synthetic {
namespace {

/// Appends points of the same faces. Unlike Sampling::append(), it does not
/// renumber them.
void
extend(Sampling& whole, const Sampling& part)
{
  Points& points = whole.cloud.points;
  points.insert(points.end(), part.cloud.points.begin(), part.cloud.points.end());
  whole.faces.insert(whole.faces.end(), part.faces.begin(), part.faces.end());
}

} // namespace

Sampling
depthFrame(
    const Shape& shape, int width, DepthNoise kind, double noise, std::mt19937& random)
{
  const int height = width * 3 / 4;
  const double focal = 0.82 * width;
  const int blur = kind == DepthNoise::smooth ? 3 : 1;
  std::normal_distribution<double> gaussian;
  const Eigen::ArrayXXd white = Eigen::ArrayXXd::NullaryExpr(
      width + blur, height + blur, [&] { return gaussian(random); });
  Sampling frame;
  for (int v = 0; v < height; ++v)
    for (int u = 0; u < width; ++u) {
      const Eigen::Vector3d ray(
          (u - width / 2.0) / focal, (v - height / 2.0) / focal, 1);
      Sampling pixel = castRays(shape, {ray}, 0, random);
      for (Eigen::Vector3f& point : pixel.cloud.points) {
        const double error = noise * white.block(u, v, blur, blur).sum() / blur;
        const double step = std::sqrt(12.0) * noise;
        const double inverse_depth =
            kind == DepthNoise::terraced
                ? step * std::round((1 / point.z() + error / 8) / step)
                : 1 / point.z() + error;
        point = (ray / inverse_depth).cast<float>();
      }
      extend(frame, pixel);
    }
  return frame;
}

Sampling
sweep(const Shape& shape, int rings, double noise, std::mt19937& random)
{
  constexpr int steps = 1800;
  std::vector<Eigen::Vector3d> rays;
  for (int ring = 0; ring < rings; ++ring)
    for (int step = 0; step < steps; ++step) {
      const double up = (30.0 * ring / (rings - 1) - 15) * EIGEN_PI / 180;
      const double round = 2 * EIGEN_PI * step / steps;
      rays.emplace_back(
          std::cos(up) * std::cos(round), std::cos(up) * std::sin(round), std::sin(up));
    }
  return castRays(shape, rays, noise, random);
}

Sampling
strip(const Shape& shape,
      double height,
      double side,
      int count,
      double noise,
      std::mt19937& random)
{
  const int lines = static_cast<int>(std::sqrt(count));
  std::uniform_real_distribution<double> jitter(-0.3, 0.3);
  Sampling result;
  for (int line = 0; line < lines; ++line) {
    const Eigen::Affine3d aircraft(
        Eigen::Translation3d(side * (line + 0.5) / lines - side / 2, 0, height));
    std::vector<Eigen::Vector3d> rays(lines);
    for (int step = 0; step < lines; ++step)
      rays[step] =
          Eigen::Vector3d(
              0, side * (step + 0.5 + jitter(random)) / lines - side / 2, -height)
              .normalized();
    Shape below;
    place(below, shape, aircraft.inverse());
    Sampling swath = castRays(below, rays, noise, random);
    swath.transform(aircraft);
    extend(result, swath);
  }
  return result;
}

Sampling
station(const Shape& shape, double degrees, double noise, std::mt19937& random)
{
  const double step = degrees * EIGEN_PI / 180;
  std::vector<Eigen::Vector3d> rays;
  for (int line = static_cast<int>(-60 / degrees); line < 85 / degrees; ++line)
    for (int column = 0; column < 360 / degrees; ++column)
      rays.emplace_back(std::cos(line * step) * std::cos(column * step),
                        std::cos(line * step) * std::sin(column * step),
                        std::sin(line * step));
  return castRays(shape, rays, noise, random);
}

Sampling
filterByVoxels(const Sampling& model, double side)
{
  std::map<std::array<int, 3>, Indices> voxels;
  for (Index i = 0; i < model.faces.size(); ++i) {
    const Eigen::Array3i place =
        (model.cloud.points[i].array() / side).floor().cast<int>();
    voxels[{place.z(), place.y(), place.x()}].push_back(i);
  }
  Sampling filtered;
  for (const auto& [place, members] : voxels) {
    Eigen::Vector3f sum = Eigen::Vector3f::Zero();
    std::map<Label, int> votes;
    Label winner = model.faces[members[0]];
    for (const Index i : members) {
      sum += model.cloud.points[i];
      const int count = ++votes[model.faces[i]];
      winner = count > votes[winner] ? model.faces[i] : winner;
    }
    filtered.cloud.points.emplace_back(sum / members.size());
    filtered.faces.push_back(winner);
  }
  return filtered;
}

Sampling
keepShare(const Sampling& model, double share, std::mt19937& random)
{
  Indices kept;
  for (Index i = 0; i < model.faces.size(); ++i)
    if (std::bernoulli_distribution(share)(random))
      kept.push_back(i);
  return {{gather(model.cloud.points, kept), {}}, gather(model.faces, kept)};
}

void
place(Shape& scene, const Shape& shape, const Eigen::Affine3d& motion)
{
  for (Panel face : shape) {
    for (Polygon& polygon : face)
      for (Eigen::Vector3d& vertex : polygon)
        vertex = motion * vertex;
    scene.push_back(std::move(face));
  }
}

} // namespace vsa_pcl::synthetic
