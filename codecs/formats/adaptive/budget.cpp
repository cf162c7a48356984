// How the adaptive encoder keeps to a budget.
//
// The quantisers' step follows lambda. With a budget, lambda is an output: each subband keeps a histogram of
// bits by slope (rate_curve.hpp), and lambda is the slope at which their sum meets the budget. A trellis
// round finds that cut again before each subband, from the bits really spent so far, so that the last subband
// takes up what the estimates missed and the result fits.
//
// That fails where values are several bits wide, as in a grey map at 4 bpp. A round's step is fixed, so a bit
// that the cut takes from a wide value halves its range and clips it, where a larger step would only have
// coarsened it. A round that wants 5% too many bits can lose 10 dB, its cut says little of the right lambda,
// and later rounds mend the damage only slowly. So such a round is weighed before it is run, and lambda is
// raised until its step fits the budget.

#include <algorithm>
#include <array>
#include <numeric>

#include "codecs/core/maths.hpp"
#include "codecs/formats/adaptive/encoder.hpp"

namespace wavetex::adaptive {
namespace {

/// How much the base's own error counts. The details mend a part of it, but the eye minds a broad error most.
constexpr float plain_base_weight = 0.7F;
constexpr float perceptual_base_weight = 1;

/// A level's values are wide if more than this share of their bits come after a value's first three.
constexpr double wide_share = 0.2;
/// A bit is worth a quarter of the one before it.
constexpr float lambda_per_bit = 4;

/// What the base would take with so many bits a point.
std::size_t base_bytes(const Layout& layout, int bits) {
  const Extent size = layout.base_size();
  return 4 * ceil_div<std::size_t>((size.area() + size.height) * bits, 32);
}

}  // namespace

/// Each size has 8 >> shift classes. In a small level, many would take more bytes than they save.
void Encoder::fit_class_count(std::size_t level_bytes) {
  constexpr std::array<std::size_t, 3> halve_at_bytes{12000, 4000, 1200};
  layout_.tag_shift = settings_.tag_shift = static_cast<int>(
      std::ranges::count_if(halve_at_bytes, [&](std::size_t limit) { return level_bytes <= limit; }));
}

void Encoder::set_budget(std::size_t bytes) {
  budget_ = bytes;
  fit_class_count(bytes);
  fit_lambda_to_budget(lowest_lambda);
}

std::size_t Encoder::bytes_at(float lambda) const {
  lambda = std::max(lambda, lowest_lambda);
  std::int64_t bits = 0;
  for (const Subband& subband : subbands_) bits += subband.curve().bits_at(lambda);
  // The classes are yet to be trained. They go up to about twice the mean size of a block.
  const auto sizes = static_cast<std::size_t>(
      ceil_div<std::int64_t>(2 * bits, static_cast<std::int64_t>(layout_.period.area())));
  const BaseWidths widths = base_widths(lambda, SIZE_MAX);
  return layout_.index_bytes() + sizes * (8 >> layout_.tag_shift) * sizeof(BlockClass) +
         base_bytes(layout_, std::accumulate(widths.begin(), widths.end(), 0)) +
         static_cast<std::size_t>(bits / 8);
}

/// The bits that the budget leaves for the stream.
std::int64_t Encoder::stream_room() const {
  return 8 * (static_cast<std::int64_t>(budget_.value_or(0)) -
              static_cast<std::int64_t>(layout_.index_bytes() + layout_.base_bytes()));
}

/// The bits that cells end with, if only the first `count` subbands have any. Blocks of 4x4 take half words.
std::int64_t Encoder::padding_bits(std::size_t count) const {
  constexpr int half_word = 16;
  std::int64_t bits = 0;
  for (std::size_t first = 0; first < count; first += 3) {
    const DetailGrid& grid = layout_.grids[subbands_[first].details().grid];
    const Extent cells = grid.cell_grid();
    for (int y = 0; grid.shape == 0 && y < cells.height; ++y) {
      for (int x = 0; x < cells.width; ++x) {
        int size = 0;
        for (std::size_t i = first; i < std::min(first + 3, count); ++i) {
          for (int block = 0; block < 4; ++block)
            size += subbands_[i].tag(2 * x + block % 2, 2 * y + block / 2) / 8;
        }
        bits += size % 2 == 1 ? half_word : 0;
      }
    }
  }
  return bits;
}

/// Where `bits` run out among the subbands from `first_unspent` on, at a lambda of at least `lowest`.
RateCurve::Cut Encoder::cut_for(std::size_t first_unspent, std::int64_t bits, float lowest) const {
  RateCurve unspent;
  for (std::size_t i = first_unspent; i < subbands_.size(); ++i) unspent.add(subbands_[i].curve());
  return unspent.cut(bits, RateCurve::bin_of(lowest));
}

/// Gives a subband its share of `room`, the bits that those before it left.
void Encoder::allocate(std::size_t index, std::int64_t room, float lowest) {
  Subband& subband = subbands_[index];
  if (!budget_) return subband.allocate({RateCurve::bin_of(settings_.lambda), 0});
  // The padding is taken to stay as it is, which the last subband's own blocks have a say in.
  if (index + 1 == subbands_.size())
    subband.allocate(cut_for(index, room - padding_bits(subbands_.size()), lowest));
  for (std::int64_t wanted = room - padding_bits(subbands_.size()), caution = 1;; caution *= 2) {
    subband.allocate(cut_for(index, wanted, lowest));
    const std::int64_t excess = subband.bits() + padding_bits(index + 1) - room;
    if (excess <= 0 || subband.bits() == 0) return;
    wanted -= caution * excess;
  }
}

/// The base's widths at this lambda, within `room` bytes.
BaseWidths Encoder::base_widths(float lambda, std::size_t room) const {
  int most_bits = max_base_bits;
  while (most_bits > 0 && base_bytes(layout_, most_bits) > room) --most_bits;
  const float weight = (setup_.metric == Metric::perceptual ? perceptual_base_weight : plain_base_weight) *
                       square(hat_norm(static_cast<int>(layout_.grids.size())));
  return allocate_base(base_surveys_, lambda / weight, most_bits);
}

void Encoder::choose_base_widths() {
  // A quarter of the room is kept for details.
  const std::size_t room = budget_ ? *budget_ - std::min(*budget_, layout_.index_bytes()) : SIZE_MAX;
  layout_.header.base_widths = base_widths(settings_.lambda, layout_.grids.empty() ? room : room / 4 * 3);
}

/// With a budget, moves lambda to where the subbands' latest curves meet it.
void Encoder::fit_lambda_to_budget(float lowest) {
  if (budget_)
    set_lambda(RateCurve::lambda_of(cut_for(0, stream_room() - padding_bits(subbands_.size()), lowest).bin));
}

/// From the rehearsal's curves, in which each stored value loses one bit for each factor of 4 in lambda.
void Encoder::count_wide_values() {
  if (!budget_) return;
  RateCurve all;
  for (const Subband& subband : subbands_) all.add(subband.curve());
  const std::int64_t bits = all.bits_at(settings_.lambda);
  const std::int64_t late_bits = all.bits_at(settings_.lambda * square(lambda_per_bit) * lambda_per_bit);
  const bool are_wide = static_cast<double>(late_bits) > wide_share * static_cast<double>(bits);
  // A mask drops whole points and clips none, so it takes a cut well.
  wide_values_ =
      are_wide && !layout_.grids[0].masks ? bits - all.bits_at(settings_.lambda * lambda_per_bit) : 0;
}

/// Raises lambda if a round at its step would have to clip wide values. False if it would not.
bool Encoder::raise_clipping_lambda() {
  if (wide_values_ == 0) return false;
  const std::int64_t room = stream_room() - padding_bits(subbands_.size());
  std::int64_t excess = -room;
  for (Subband& subband : subbands_) {
    subband.weigh(settings_for(subband.details().grid));
    excess += subband.curve().bits_at(settings_.lambda);
  }
  if (excess <= 0) return false;
  // Two octaves of lambda double the step, which takes one bit from each value. Lambda goes a little higher
  // than that needs, since too large a step costs far less than too small a one.
  constexpr int spare_bins = RateCurve::bins_per_octave / 5;
  const std::int64_t by_step = RateCurve::bin_of(settings_.lambda) +
                               excess * 2 * RateCurve::bins_per_octave / wide_values_ + spare_bins;
  const std::int64_t by_cut = cut_for(0, room, settings_.lambda).bin + 1;
  set_lambda(RateCurve::lambda_of(static_cast<int>(std::min(by_step, by_cut))));
  return true;
}

}  // namespace wavetex::adaptive
