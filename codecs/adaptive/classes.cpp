#include "codecs/adaptive/classes.hpp"

#include <cmath>
#include <map>

#include "codecs/adaptive/selection.hpp"
#include "codecs/core/maths.hpp"

namespace wavetex::adaptive {
namespace {

constexpr float unusable = 1e30F;

// Magnitudes fall into bins by the top bits of their floats: eight to an octave, from 1/16 up.
constexpr int bin_shift = 20;
constexpr int first_bin = (127 - 4) << (23 - bin_shift);
constexpr int bin_count = 20 * 8;

int bin_of(float value) {
  return std::clamp((std::bit_cast<std::int32_t>(std::abs(value)) >> bin_shift) - first_bin, 0,
                    bin_count - 1);
}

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
      rows[bin][0] = bin == 0 ? 0 : square(value);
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

/// A class in a size, and a block's error and priced bits with it.
struct Choice {
  BlockClass codes{};
  int size = 0;
  float cost = 0;
};

/// Each channel's best quantiser when a bit of width costs `price`.
BlockClass cheapest_codes(const std::array<CodeErrors, max_channels>& channels, float price) {
  BlockClass codes{};
  for (int c = 0; c < max_channels; ++c) {
    float least = channels[c][0];
    for (QuantiserCode code = 4; code < code_count && price * static_cast<float>(width_of(code)) < least;
         ++code) {
      const float cost = channels[c][code] + price * static_cast<float>(width_of(code));
      if (cost < least) codes[c] = code;
      least = std::min(least, cost);
    }
  }
  return codes;
}

Choice choice_of(const BlockErrors& block, const BlockClass& codes, int size) {
  return {codes, size, block.of(codes, size) + block.price * static_cast<float>(size)};
}

Choice best_without_mask(const BlockErrors& block) {
  BlockClass codes = cheapest_codes(block.channels, block.price);
  if (point_bits(codes) > max_point_bits) codes = best_class_of_size(block, max_point_bits);
  return choice_of(block, codes, point_bits(codes));
}

/// Keeps more and more of the strongest points, and gives the best of those choices and `best`.
Choice best_with_mask(const BlockErrors& block, Choice best) {
  const int points = block.masked.points;
  const int unmasked_size = best.size;
  const CodeErrors* table = error_table().data();
  std::array<CodeErrors, max_channels> kept{};
  for (int count = 1; count <= points * 3 / 4 && unmasked_size > 0; ++count) {
    for (int c = 0; c < max_channels; ++c) {
      const CodeErrors& row = table[block.masked.bins[c][count - 1]];
      for (int code = 0; code < code_count; ++code) kept[c][code] += row[code];
    }
    if (count % (points / 16) != 0 || block.masked.rest[count] + 2 * block.price > best.cost) continue;
    const BlockClass codes =
        cheapest_codes(kept, block.price * static_cast<float>(count) / static_cast<float>(points));
    const int width = point_bits(codes);
    for (const int size : {1 + count * width / points, 2 + count * width / points}) {
      if (size < 2 || size >= width || width > max_point_bits) continue;
      if (const Choice choice = choice_of(block, codes, size); choice.cost < best.cost) best = choice;
    }
  }
  return best;
}

/// The blocks that want one size, each with what it would cost in the class that it wants.
struct Demand {
  std::vector<const BlockErrors*> blocks;
  std::vector<float> errors;
  std::map<BlockClass, int> votes;
};

/// Picks classes one by one, each time the one that most helps the blocks that want this size.
std::vector<BlockClass> pick_classes(const Demand& demand, int size, int count) {
  constexpr std::size_t most_candidates = 64;
  std::vector<std::pair<BlockClass, int>> candidates(demand.votes.begin(), demand.votes.end());
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const auto& a, const auto& b) { return a.second > b.second; });
  candidates.resize(std::min(candidates.size(), most_candidates));
  Plane errors({static_cast<int>(demand.blocks.size()), static_cast<int>(candidates.size())});
  // A block that no class here suits takes another size, so it loses about the price of one bit.
  std::vector<float> least = demand.errors;
  for (int b = 0; b < errors.width(); ++b) {
    least[b] += 2.0F * demand.blocks[b]->price;
    for (int i = 0; i < errors.height(); ++i)
      errors.at(b, i) = demand.blocks[b]->of(candidates[i].first, size);
  }
  std::vector<BlockClass> picked;
  while (std::ssize(picked) < count) picked.push_back(candidates[pick_next(errors, least).candidate].first);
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
    const CodeErrors& row = table[bin_of(value)];
    for (int code = 4; code < code_count; ++code) errors[code] += row[code];
  }
  errors[0] = energy;
  return errors;
}

float MaskedErrors::of(const BlockClass& codes, int size) const {
  if (points == 0) return unusable;
  const CodeErrors* table = error_table().data();
  const int kept = masked_capacity(codes, size, points);
  std::array<float, max_channels> errors{};
  for (int i = 0; i < kept; ++i) {
    for (int c = 0; c < max_channels; ++c) errors[c] += table[bins[c][i]][codes[c]];
  }
  return rest[kept] + errors[0] + errors[1] + errors[2] + errors[3];
}

MaskedErrors masked_errors(const RankedPoints& ranked, int points) {
  MaskedErrors errors{points};
  float rest = 0;
  for (int i = points - 1; i >= 0; errors.rest[i--] = rest) {
    for (int c = 0; c < max_channels; ++c) {
      errors.bins[c][i] = to_byte(bin_of(ranked.values[c][ranked.order[i]]));
      rest += square(ranked.values[c][ranked.order[i]]);
    }
  }
  return errors;
}

std::vector<BlockClass> train_classes(std::span<const BlockErrors> blocks, int tag_shift) {
  std::array<Demand, max_point_bits + 1> demands;
  BlockClass envelope{};
  const BlockErrors* busiest = nullptr;
  int widest_point_bits = 0;
  for (const BlockErrors& block : blocks) {
    const Choice unmasked = best_without_mask(block);
    const Choice choice = block.masked.points > 0 ? best_with_mask(block, unmasked) : unmasked;
    // The price may yet fall, and blocks then want more than they do now.
    const BlockClass most = cheapest_codes(block.channels, 0.6F * block.price);
    for (int c = 0; c < max_channels; ++c) envelope[c] = std::max(envelope[c], most[c]);
    if (point_bits(most) > widest_point_bits) {
      widest_point_bits = point_bits(most);
      busiest = &block;
    }
    if (choice.size == 0) continue;
    Demand& demand = demands[choice.size];
    demand.blocks.push_back(&block);
    demand.errors.push_back(block.of(choice.codes, choice.size));
    ++demand.votes[choice.codes];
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
    while (nearest <= max_point_bits && demands[nearest].blocks.empty()) ++nearest;
    const BlockErrors& example = nearest <= max_point_bits ? *demands[nearest].blocks[0] : *busiest;
    const auto picked = nearest == bits ? pick_classes(demands[bits], bits, per_size)
                                        : std::vector(per_size, best_class_of_size(example, bits));
    std::copy(picked.begin(), picked.end(), classes.begin() + std::ptrdiff_t{bits} * per_size);
  });
  classes.back() = envelope;
  return classes;
}

}  // namespace wavetex::adaptive
