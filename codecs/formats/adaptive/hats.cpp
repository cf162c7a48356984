// Least squares in the hat basis, without ever forming the residual image.
//
// A subband's best details are the inner products of its hats with the residual, over a hat's squared norm.
// The residual is the image less the finer details, less the sum on this grid. The first part's inner
// products are the grid's *target*, and pass from grid to grid by the transpose of upsampling. The second's
// come from the grid's Gram matrix, which is separable and tridiagonal: `hat_norm` and `hat_overlap`.

#include "codecs/formats/adaptive/hats.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "codecs/core/maths.hpp"
#include "codecs/formats/adaptive/layout.hpp"

namespace wavetex::adaptive {
namespace {

/// The inner product of neighbouring hats along one axis. That of a hat with itself is `hat_norm`.
float hat_overlap(int grid) {
  return static_cast<float>((1 << 2 * grid) - 1) / static_cast<float>(6 << grid);
}

/// A row with a copy of its other end at each end, so that loops need not wrap.
class WrappedRow {
 public:
  explicit WrappedRow(int width) : values_(width + 2) {}
  template <class ValueAt>
  const float* fill(ValueAt value_at) {
    float* row = &values_[1];
    const std::ptrdiff_t width = std::ssize(values_) - 2;
    for (std::ptrdiff_t x = 0; x < width; ++x) row[x] = value_at(x);
    row[-1] = row[width - 1];
    row[width] = row[0];
    return row;
  }

 private:
  std::vector<float> values_;
};

/// Calls `body(y, scratch)` for each row, a strip of rows to a task.
template <class Body>
void for_rows(int count, int scratch_width, Body body) {
  constexpr int strip = 32;
  parallel_for(ceil_div(count, strip), [&](int i) {
    WrappedRow scratch(scratch_width);
    for (int y = i * strip; y < std::min(count, (i + 1) * strip); ++y) body(y, scratch);
  });
}

/// Row `y` of `plane` under the weights `side`, `centre`, `side` down its columns.
const float* blend_rows(const Plane& plane, int y, float centre, float side, WrappedRow& scratch) {
  const float* above = plane.row(modulo(y - 1, plane.height()));
  const float* here = plane.row(y);
  const float* below = plane.row((y + 1) % plane.height());
  return scratch.fill([=](std::ptrdiff_t x) { return centre * here[x] + side * (above[x] + below[x]); });
}

/// Row `y` of the finer grid, at the coarse grid's columns.
const float* upsampled_row(const Plane& coarse, int y, WrappedRow& scratch) {
  const float* above = coarse.row(y / 2);
  const float* below = coarse.row((y + 1) / 2 % coarse.height());
  return scratch.fill([=](std::ptrdiff_t x) { return (above[x] + below[x]) * 0.5F; });
}

/// From the inner products of a grid's hats with a signal, those of the next coarser grid's.
Plane coarser_target(const Plane& target) {
  Plane coarse(level_extent(target.size(), 1));
  for_rows(coarse.height(), target.width(), [&](int y, WrappedRow& scratch) {
    float* out = coarse.row(y);
    const float* wanted = blend_rows(target, 2 * y, 1, 0.5F, scratch);
    for (std::ptrdiff_t x = 0; x < coarse.width(); ++x)
      out[x] = wanted[2 * x] + 0.5F * (wanted[2 * x - 1] + wanted[2 * x + 1]);
  });
  return coarse;
}

/// Takes a grid's details out of the next coarser grid's target.
void remove_details(const Plane& details, int grid, Plane& coarse) {
  const float centre = hat_norm(grid);
  const float side = hat_overlap(grid);
  // Down the columns, the hats' overlap and then their refinement are one filter of five taps.
  const float near = centre / 2 + side;
  for_rows(coarse.height(), details.width(), [&](int y, WrappedRow& scratch) {
    float* out = coarse.row(y);
    const auto row = [&](int offset) { return details.row(modulo(2 * y + offset, details.height())); };
    const float* had =
        grid == 0 ? blend_rows(details, 2 * y, 1, 0.5F, scratch)
                  : scratch.fill(
                        [=, a = row(-2), b = row(-1), c = row(0), d = row(1), e = row(2)](std::ptrdiff_t x) {
                          return (centre + side) * c[x] + near * (b[x] + d[x]) + side / 2 * (a[x] + e[x]);
                        });
    const float far_left = had[details.width() - 2];
    out[0] -= (centre + side) * had[0] + near * (had[-1] + had[1]) + side / 2 * (far_left + had[2]);
    for (std::ptrdiff_t x = 1; x < coarse.width(); ++x) {
      out[x] -= (centre + side) * had[2 * x] + near * (had[2 * x - 1] + had[2 * x + 1]) +
                side / 2 * (had[2 * x - 2] + had[2 * x + 2]);
    }
  });
}

Plane even_points(const Plane& fine) {
  Plane coarse(level_extent(fine.size(), 1));
  for (int y = 0; y < coarse.height(); ++y) {
    for (int x = 0; x < coarse.width(); ++x) coarse.at(x, y) = fine.at(2 * x, 2 * y);
  }
  return coarse;
}

/// Takes `upsample(coarse)` from the points of `fine` that lie outside `spared`.
void subtract_upsampled(const Plane& coarse, Plane& fine, Extent spared = {0, 0}) {
  for_rows(fine.size() == spared ? 0 : fine.height(), coarse.width(), [&](int y, WrappedRow& scratch) {
    const float* row = upsampled_row(coarse, y, scratch);
    float* out = fine.row(y);
    for (std::ptrdiff_t x = y < spared.height ? spared.width : 0; x < fine.width(); ++x)
      out[x] -= (row[x / 2] + row[(x + 1) / 2]) * 0.5F;
  });
}

void add(const Plane& from, Plane& to) {
  std::ranges::transform(to.values(), from.values(), to.values().begin(), std::plus<>());
}

void clear_margin(Plane& plane, Extent size) {
  for (int y = 0; y < plane.height(); ++y)
    std::fill(plane.row(y) + (y < size.height ? size.width : 0), plane.row(y) + plane.width(), 0.0F);
}

}  // namespace

bool Pins::has_any(int grid, Extent points) const {
  for (int y = 0; y < points.height; ++y) {
    for (int x = 0; x < points.width; ++x) {
      if (has_point(grid, x, y)) return true;
    }
  }
  return false;
}

Plane upsample(const Plane& coarse) {
  Plane fine({2 * coarse.width(), 2 * coarse.height()});
  for_rows(fine.height(), coarse.width(), [&](int y, WrappedRow& scratch) {
    const float* row = upsampled_row(coarse, y, scratch);
    float* out = fine.row(y);
    for (std::ptrdiff_t x = 0; x < coarse.width(); ++x) {
      out[2 * x] = row[x];
      out[2 * x + 1] = (row[x] + row[x + 1]) * 0.5F;
    }
  });
  return fine;
}

HatFit::HatFit(ImageView image, const ChannelMix& mix, Extent period, Wrap wrap, int grids)
    : image_(image), mix_(mix), targets_(grids + 1) {
  details_.push_back(plane_with_margins(image, mix, period, wrap));
  if (grids == 0) targets_[0] = details_[0];
  for (int grid = 0; grid < grids; ++grid) {
    details_.push_back(even_points(details_[grid]));
    if (grid == 0) {
      clear_margin(details_[0], image.size());
      image_target_ = coarser_target(details_[0]);
      sum_ = details_[1];
    }
    subtract_upsampled(details_[grid + 1], details_[grid]);
  }
  if (grids > 0) clear_margin(details_[0], image.size());
}

template <class Round>
void HatFit::relax_base(Round round) {
  const int grid = static_cast<int>(details_.size()) - 1;
  const float centre = hat_norm(grid);
  const float side = hat_overlap(grid);
  Plane& points = details_.back();
  WrappedRow scratch(points.width());
  for (int y = 0; y < points.height(); ++y) {
    const float* columns = blend_rows(points, y, centre, side, scratch);
    float moved = 0;
    for (int x = 0; x < points.width(); ++x) {
      const float residual = targets_.back().at(x, y) - centre * columns[x] -
                             side * (columns[x - 1] + centre * moved + columns[x + 1]);
      const float before = points.at(x, y);
      points.at(x, y) = round(pins_ && pins_->has_point(grid, x, y) ? pinned_value_
                                                                    : before + residual / (centre * centre));
      moved = points.at(x, y) - before;
    }
  }
  sum_ = points;
}

void HatFit::begin_round() {
  if (details_.size() > 1) {
    // The margin should cost nothing. The image is 0 there, so for a moment it gets details that cancel the
    // coarser grids.
    subtract_upsampled(sum_, details_[0], image_.size());
    targets_[1] = excess_.empty() ? Plane(image_target_.size()) : coarser_target(excess_);
    add(image_target_, targets_[1]);
    remove_details(details_[0], 0, targets_[1]);
    clear_margin(details_[0], image_.size());
  }
  for (int grid = 1; grid + 1 < std::ssize(details_); ++grid)
    remove_details(details_[grid], grid, targets_[grid + 1] = coarser_target(targets_[grid]));
  for (int sweep = 0; sweep < 2; ++sweep) relax_base([](float value) { return value; });
}

void HatFit::round_base(float lowest, float step, int count) {
  relax_base([=](float value) {
    return lowest +
           step * std::clamp(std::floor((value - lowest) / step + 0.5F), 0.0F, static_cast<float>(count - 1));
  });
}

void HatFit::project_finest(int subband) {
  const std::ptrdiff_t odd_x = subband == 1 ? 0 : 1;
  const std::ptrdiff_t inside = (image_.width() + 1 - odd_x) / 2;
  for_rows(sum_.height(), sum_.width(), [&, mix = mix_](int y, WrappedRow& scratch) {
    const int row = 2 * y + (subband > 0 ? 1 : 0);
    if (row >= image_.height()) return;
    const float* coarse = upsampled_row(sum_, row, scratch);
    const Rgba* texels = image_.row(row) + odd_x;
    float* details = point_row(details_[0], subband, y);
    for (std::ptrdiff_t x = 0; x < inside; ++x)
      details[2 * x] = mixed(texels[2 * x], mix) - (coarse[x] + coarse[x + odd_x]) * 0.5F;
    if (excess_.empty()) return;
    const float* excess = point_row(excess_, subband, y);
    for (std::ptrdiff_t x = 0; x < inside; ++x) details[2 * x] += excess[2 * x];
  });
}

void HatFit::project(int grid, int subband) {
  if (grid == 0) return project_finest(subband);
  Plane& details = details_[grid];
  if (subband == 0) {
    sum_ = upsample(sum_);
    add(details, sum_);
  }
  const float centre = hat_norm(grid);
  const float side = hat_overlap(grid);
  // A row reads only rows of the other parity, which this subband leaves alone.
  for_rows(details.height() / 2, details.width(), [&](int y, WrappedRow& scratch) {
    const float* columns =
        blend_rows(sum_, 2 * y + (subband > 0 ? 1 : 0), centre, side, scratch) + (subband == 1 ? 0 : 1);
    const float* target = point_row(targets_[grid], subband, y);
    float* sum = point_row(sum_, subband, y);
    float* values = point_row(details, subband, y);
    for (std::ptrdiff_t x = 0; x < details.width(); x += 2) {
      sum[x] -= values[x];
      values[x] += (target[x] - centre * columns[x] - side * (columns[x - 1] + columns[x + 1])) *
                   (1 / (centre * centre));
    }
    for (int x = 0; pins_ && x < details.width(); x += 2) {
      if (pins_->has_detail(grid, subband, x / 2, y)) values[x] = pinned_value_ - sum[x];
    }
  });
}

std::vector<float> HatFit::sum_row(int y) const {
  if (details_.size() == 1) return {sum_.row(y), sum_.row(y) + image_.width()};
  WrappedRow scratch(sum_.width());
  const float* coarse = upsampled_row(sum_, y, scratch);
  std::vector<float> row(details_[0].width());
  for (std::ptrdiff_t x = 0; x < sum_.width(); ++x) {
    row[2 * x] = coarse[x];
    row[2 * x + 1] = (coarse[x] + coarse[x + 1]) * 0.5F;
  }
  row.resize(image_.width());
  std::transform(row.begin(), row.end(), details_[0].row(y), row.begin(), std::plus<>());
  return row;
}

void HatFit::allow_excess() {
  if (excess_.empty()) excess_ = Plane(details_[0].size());
}

void HatFit::pin(const Pins& pins, float value) {
  pins_ = &pins;
  pinned_value_ = value;
}

void HatFit::commit(int grid, int subband) {
  for (int y = 0; grid > 0 && y < sum_.height() / 2; ++y) {
    float* sum = point_row(sum_, subband, y);
    const float* values = point_row(details_[grid], subband, y);
    for (int x = 0; x < sum_.width(); x += 2) sum[x] += values[x];
  }
}

}  // namespace wavetex::adaptive
