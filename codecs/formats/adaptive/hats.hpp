#pragma once

#include <cstdint>
#include <vector>

#include "codecs/image/margins.hpp"

// The hat basis. Grid g has a point every 2^g texels and wraps around. Its points with an odd x,
// an odd y, or both, are its subbands 0, 1 and 2; the rest are the points of grid g + 1.

namespace wavetex::adaptive {

/// The first point of a subband's row; the others follow at every second value.
template <class AnyPlane>
[[nodiscard]] auto* point_row(AnyPlane& plane, int subband, int y) {
  return plane.row(2 * y + (subband > 0 ? 1 : 0)) + (subband == 1 ? 0 : 1);
}

/// The texels that must come out exact.
struct Pins {
  /// Not 0 at those.
  Grid<std::int8_t> marks;

  [[nodiscard]] bool has_point(int grid, int x, int y) const {
    return x << grid < marks.width() && y << grid < marks.height() && marks.at(x << grid, y << grid) != 0;
  }
  [[nodiscard]] bool has_detail(int grid, int subband, int x, int y) const {
    return has_point(grid, 2 * x + (subband == 1 ? 0 : 1), 2 * y + (subband > 0 ? 1 : 0));
  }
  /// Whether any of the points of a grid of that size is pinned.
  [[nodiscard]] bool has_any(int grid, Extent points) const;
};

/// The next finer grid, before its details are added.
[[nodiscard]] Plane upsample(const Plane& coarse);

/// Fits hats to one channel by block Gauss-Seidel. Hats of one subband do not overlap, so their best
/// values, given all the others, come from one projection. A round costs a few passes over the image,
/// because each grid sees the finer ones only through its own target: the inner products of its
/// hats with the image less the finer details.
class HatFit {
 public:
  /// Starts from the exact transform of one mix of `image`, which must outlive it. The rest of `period` is
  /// margin, whose error does not count.
  HatFit(ImageView image, const ChannelMix& mix, Extent period, Wrap wrap, int grids);

  /// Starts a round: updates the targets, and moves the base toward its best values.
  /// Round the base, then go through the grids from coarse to fine and the subbands in order.
  void begin_round();
  [[nodiscard]] const Plane& base() const { return details_.back(); }
  /// Rounds the base to `count` levels from `lowest`, each point making up for those before it.
  void round_base(float lowest, float step, int count);

  /// Sets the subband's details to their best values, for the caller to quantise in place.
  void project(int grid, int subband);
  [[nodiscard]] Plane& details(int grid) { return details_[grid]; }
  /// Takes the quantised details into account.
  void commit(int grid, int subband);

  /// A row of the fitted image, between rounds.
  [[nodiscard]] std::vector<float> sum_row(int y) const;
  /// After this the fit aims at the image plus an excess, which starts as 0. It needs a grid.
  void allow_excess();
  [[nodiscard]] float* excess_row(int y) { return excess_.row(y); }
  /// Pinned points aim at this value, in place of their least-squares ones. A hat is 0 at all coarser points,
  /// so their texels get it too. `pins` must outlive the fit.
  void pin(const Pins& pins, float value);

 private:
  template <class Round>
  void relax_base(Round round);
  void project_finest(int subband);

  ImageView image_;
  ChannelMix mix_;
  /// Empty, or of the period's size.
  Plane excess_;
  const Pins* pins_ = nullptr;
  float pinned_value_ = 0;
  /// Grid 1's target before the details are taken out of it.
  Plane image_target_;
  /// Grid 0's would be the image, and is made only if that grid is the base.
  std::vector<Plane> targets_;
  /// Ends with the base.
  std::vector<Plane> details_;
  /// The sum of the base and the details so far, on the grid that the round has reached.
  Plane sum_;
};

}  // namespace wavetex::adaptive
