#include "codecs/adaptive/classes.hpp"

#include <cmath>
#include <map>

#include "codecs/core/maths.hpp"

namespace wavetex::adaptive {
namespace {

constexpr float unusable = 1e30F;

// Magnitudes fall into bins by the top bits of their floats: eight to an octave, from 1/16 up.
constexpr int bin_shift = 20;
constexpr int first_bin = (127 - 4) << (23 - bin_shift);
constexpr int bin_count = 20 * 8;

/// The history shifts a coefficient's choices to one of 16 offsets. A blind path meets them at
/// random; the trellis gets part of the way from there to the best of them.
float expected_error(float value, QuantiserCode code) {
  const float share_left = width_of(code) == 1 ? 0.62F : 0.5F;
  const int half = 8 << width_of(code);
  const auto value_at = [&](int position) {
    return scale_of(code) * expand(static_cast<float>(position) / static_cast<float>(half));
  };
  int centre = 0;
  for (int stride = half / 2; stride > 0; stride /= 2)
    centre += value_at(centre + stride) <= value ? stride : 0;
  float mean = 0;
  float least = unusable;
  for (int below = centre - 15; below <= centre; ++below) {
    const float error = std::min(square(value - value_at(below)),
                                 below + 16 < half ? square(value - value_at(below + 16)) : unusable);
    mean += error / 16;
    least = std::min(least, error);
  }
  return least + share_left * (mean - least);
}

const std::vector<CodeErrors>& error_table() {
  static const std::vector<CodeErrors> table = [] {
    std::vector<CodeErrors> rows(bin_count);
    for (int bin = 0; bin < bin_count; ++bin) {
      const auto value = std::bit_cast<float>((first_bin + bin) << bin_shift | 1 << (bin_shift - 1));
      for (QuantiserCode code = 4; code < code_count; ++code) rows[bin][code] = expected_error(value, code);
    }
    return rows;
  }();
  return table;
}

/// The best class of exactly `bits` per point, by dynamic programming over the channels.
BlockClass best_class_of_size(const BlockErrors& errors, int bits) {
  struct Partial {
    double error = HUGE_VAL;
    BlockClass codes{};
  };
  std::array<Partial, max_point_bits + 1> best{{{0}}};
  for (int c = 0; c < max_channels; ++c) {
    std::array<Partial, max_point_bits + 1> next{};
    for (int width = 0; width <= std::min(bits, max_width); ++width) {
      const float* scales = &errors.channels[c][std::size_t{4} * width];
      const float* scale = width == 0 ? scales : std::min_element(scales, scales + 4);
      for (int spent = 0; spent + width <= bits; ++spent) {
        if (best[spent].error + *scale >= next[spent + width].error) continue;
        next[spent + width] = {best[spent].error + *scale, best[spent].codes};
        next[spent + width].codes[c] = static_cast<QuantiserCode>(scale - errors.channels[c].data());
      }
    }
    best = next;
  }
  return best[bits].codes;
}

BlockClass favourite_class(const BlockErrors& block) {
  BlockClass codes{};
  for (int c = 0; c < max_channels; ++c) {
    float least = block.channels[c][0];
    for (QuantiserCode code = 4;
         code < code_count && block.price * static_cast<float>(width_of(code)) < least; ++code) {
      const float cost = block.channels[c][code] + block.price * static_cast<float>(width_of(code));
      if (cost < least) codes[c] = code;
      least = std::min(least, cost);
    }
  }
  return point_bits(codes) > max_point_bits ? best_class_of_size(block, max_point_bits) : codes;
}

/// Picks classes one by one, each time the one that most helps the blocks that want this size.
std::vector<BlockClass> pick_greedily(const std::vector<const BlockErrors*>& blocks,
                                      const std::map<BlockClass, int>& votes, int count) {
  constexpr std::size_t most_candidates = 48;
  std::vector<std::pair<BlockClass, int>> candidates(votes.begin(), votes.end());
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const auto& a, const auto& b) { return a.second > b.second; });
  candidates.resize(std::min(candidates.size(), most_candidates));
  Plane errors({static_cast<int>(blocks.size()), static_cast<int>(candidates.size())});
  // A block that no class here suits takes another size, so it loses about the price of one bit.
  std::vector<float> least(blocks.size());
  for (int b = 0; b < errors.width(); ++b) {
    least[b] = blocks[b]->of(favourite_class(*blocks[b])) + 2.0F * blocks[b]->price;
    for (int i = 0; i < errors.height(); ++i) errors.at(b, i) = blocks[b]->of(candidates[i].first);
  }
  std::vector<BlockClass> picked;
  while (std::ssize(picked) < count) {
    std::vector<float> gains(candidates.size());
    for (int i = 0; i < errors.height(); ++i) {
      for (int b = 0; b < errors.width(); ++b) gains[i] += std::max(0.0F, least[b] - errors.at(b, i));
    }
    const auto best = static_cast<int>(std::max_element(gains.begin(), gains.end()) - gains.begin());
    picked.push_back(candidates[best].first);
    for (int b = 0; b < errors.width(); ++b) least[b] = std::min(least[b], errors.at(b, best));
  }
  return picked;
}

}  // namespace

CodeErrors only_zero(float energy) {
  CodeErrors errors;
  errors.fill(unusable);
  errors[0] = energy;
  return errors;
}

CodeErrors expected_errors(std::span<const float> values, float energy) {
  const CodeErrors* table = error_table().data();
  CodeErrors errors{};
  for (const float value : values) {
    const CodeErrors& row = table[std::clamp(
        (std::bit_cast<std::int32_t>(std::abs(value)) >> bin_shift) - first_bin, 0, bin_count - 1)];
    for (int code = 4; code < code_count; ++code) errors[code] += row[code];
  }
  errors[0] = energy;
  return errors;
}

std::vector<BlockClass> train_classes(std::span<const BlockErrors> blocks, int tag_shift) {
  std::array<std::vector<const BlockErrors*>, max_point_bits + 1> wanting;
  std::array<std::map<BlockClass, int>, max_point_bits + 1> votes;
  BlockClass envelope{};
  for (const BlockErrors& block : blocks) {
    const BlockClass favourite = favourite_class(block);
    const int bits = point_bits(favourite);
    if (bits == 0) continue;
    wanting[bits].push_back(&block);
    ++votes[bits][favourite];
    for (int c = 0; c < max_channels; ++c) envelope[c] = std::max(envelope[c], favourite[c]);
  }
  // A rare block that no trained class suits must not be clipped, so the last class has room for any.
  while (point_bits(envelope) > max_point_bits) {
    QuantiserCode& largest = *std::max_element(envelope.begin(), envelope.end());
    largest = static_cast<QuantiserCode>((largest - 4) | 3);
  }
  const int widest = point_bits(envelope);
  const int per_size = 8 >> tag_shift;
  std::vector<BlockClass> classes(static_cast<std::size_t>(widest + 1) * per_size);
  parallel_for(widest, [&](int i) {
    const int bits = i + 1;
    int nearest = bits;
    while (nearest < widest && wanting[nearest].empty()) ++nearest;
    while (wanting[nearest].empty()) --nearest;
    const auto picked = nearest == bits
                            ? pick_greedily(wanting[bits], votes[bits], per_size)
                            : std::vector(per_size, best_class_of_size(*wanting[nearest][0], bits));
    std::copy(picked.begin(), picked.end(), classes.begin() + std::ptrdiff_t{bits} * per_size);
  });
  classes.back() = envelope;
  return classes;
}

}  // namespace wavetex::adaptive
