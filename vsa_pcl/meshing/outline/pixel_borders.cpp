// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/meshing/outline/pixel_borders.h>

namespace vsa_pcl {
namespace {

/// In pixels. Dropouts and outliers leave gaps of up to this width, and occlusions
/// leave wider ones.
constexpr int max_dropout = 3;
/// A ring runs this far inside the edges of its pixels. That matches other borders,
/// which pass through their last points, and are moved out when they are simplified.
constexpr double inset = 0.3;
/// A straight part of a ring keeps one point in this many.
constexpr int straight_step = 4;

/// An image of the labels, padded by one unassigned pixel on each side.
class LabelImage {
public:
  LabelImage(const Scan& scan, const Labels& labels)
  : size_(2 * scan.image->size())
  , width_(size_.x() + 2)
  , labels_(static_cast<std::size_t>(width_) * (size_.y() + 2), unassigned)
  , traced_(labels_.size())
  {
    const Image& image = *scan.image;
    forEachIndex(image.tileCount(), 16, [&](Index tile) {
      for (Index quad = tile * Image::tile_quads; quad < (tile + 1) * Image::tile_quads;
           ++quad)
        if (image.start(quad) < image.start(quad + 1))
          paint(scan, labels, quad);
    });
    forEachIndex(size_.y(), 32, [&](int y) { fillGaps(at({0, y}), 1, size_.x()); });
    forEachIndex(size_.x(), 32, [&](int x) {
      fillGaps(at({x, 0}), width_, size_.y());
    });
  }

  std::vector<std::vector<Points2>>
  trace(std::size_t count)
  {
    std::vector<std::vector<Points2>> rings(count);
    for (int pixel = width_; pixel + width_ < static_cast<int>(labels_.size()); ++pixel)
      if (const Label label = labels_[pixel];
          label != labels_[pixel - width_] && label != unassigned && !traced_[pixel])
        rings[label].push_back(traceRing(pixel));
    return rings;
  }

private:
  int
  at(const Eigen::Array2i& place) const
  {
    return (place.y() + 1) * width_ + place.x() + 1;
  }

  void
  paint(const Scan& scan, const Labels& labels, Index quad)
  {
    const Image& image = *scan.image;
    const Index first = image.start(quad);
    const Index last = image.start(quad + 1);
    const Eigen::Array2i corner = 2 * image.placeOf(quad);
    if (std::count(&labels[first], labels.data() + last, labels[first]) >=
        std::max(last - first, Image::quad_pixels)) {
      std::fill_n(&labels_[at(corner)], 2, labels[first]);
      std::fill_n(&labels_[at(corner) + width_], 2, labels[first]);
      return;
    }
    for (Index site = first; site < last; ++site) {
      const Eigen::Array2d place = image.camera().see(scan.sites()[site]).hnormalized();
      labels_[at(corner + (place >= corner.cast<double>() + 1).cast<int>())] =
          labels[site];
    }
  }

  /// Fills the narrow gaps between pixels of one label, along a line or a column of
  /// the image.
  void
  fillGaps(int start, int step, int count)
  {
    for (int n = 0, last = -max_dropout - 2; n < count; ++n)
      if (const Label label = labels_[start + n * step]; label != unassigned) {
        if (n - last > 1 && n - last <= max_dropout + 1 &&
            labels_[start + last * step] == label)
          while (++last < n)
            labels_[start + last * step] = label;
        last = n;
      }
  }

  /// Walks along the pixels' edges, starting at the top edge of this pixel. Pixels are
  /// 4-connected: those that share only a corner stay apart.
  Points2
  traceRing(int start)
  {
    const std::array<int, 4> steps{1, width_, -1, -width_};
    const std::array<Eigen::Vector2d, 4> directions{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
    const Label label = labels_[start];
    Points2 ring;
    int straight = 0;
    int pixel = start;
    for (unsigned heading = 0; ring.empty() || pixel != start || heading != 0;) {
      const unsigned outward = (heading + 3) % 4;
      const int ahead = pixel + steps[heading];
      const bool turns_in = labels_[ahead] != label;
      const bool turns_out = !turns_in && labels_[ahead + steps[outward]] == label;
      if (heading == 0)
        traced_[pixel] = true;
      if (turns_in || turns_out || straight % straight_step == 0)
        ring.emplace_back(Eigen::Vector2d(pixel % width_, pixel / width_).array() -
                          0.5 + (0.5 - inset) * directions[outward].array());
      straight = turns_in || turns_out ? 0 : straight + 1;
      if (turns_in)
        heading = (heading + 1) % 4;
      else if (turns_out)
        std::tie(pixel, heading) = std::pair(ahead + steps[outward], outward);
      else
        pixel = ahead;
    }
    return ring;
  }

  Eigen::Array2i size_;
  int width_;
  Labels labels_;
  std::vector<bool> traced_; ///< Whether a ring has passed the pixel's top edge
};

} // namespace

std::vector<std::vector<Points2>>
tracePixelBorders(const Scan& scan, const Labels& labels, std::size_t count)
{
  return LabelImage(scan, labels).trace(count);
}

} // namespace vsa_pcl
