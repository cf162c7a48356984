#include "codecs/formats/basis/etc1s_transcode.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>

#include "codecs/core/maths.hpp"
#include "codecs/formats/etc/word.hpp"

namespace wavetex::basis {
namespace {

/// Outweighs any error of the other three values.
constexpr int clear_or_solid_weight = 1 << 12;

int nearest_index(const etc::EacPalette& palette, int value) {
  int nearest = 0;
  for (int index = 1; index < etc::eac_index_count; ++index) {
    if (std::abs(palette.alpha(index) - value) < std::abs(palette.alpha(nearest) - value)) nearest = index;
  }
  return nearest;
}

}  // namespace

void write_colour_block(const Endpoint& endpoint, const Selectors& selectors, std::uint8_t* block) {
  // ETC1 numbers its steps: small up, large up, small down, large down.
  constexpr std::array<int, 4> index_of_selector{3, 2, 0, 1};
  etc::BlockWord word;
  for (int channel = 0; channel < 3; ++channel) word.set(59 - 8 * channel, endpoint.base[channel]);
  word.set(37, endpoint.table);
  word.set(34, endpoint.table);
  word.set(33, 1);
  for (int texel = 0; texel < 16; ++texel) {
    const int index = index_of_selector[selectors.of(texel)];
    word.set(16 + etc::column_order(texel), index / 2);
    word.set(etc::column_order(texel), index % 2);
  }
  word.store(block);
}

// Tries every table and multiplier, with each base that puts one of its steps on the lowest or highest value.
AlphaTranscoder::Fit AlphaTranscoder::best_fit(const Values& values) {
  Fit best;
  std::int64_t least_error = INT64_MAX;
  const auto consider = [&](const etc::EacPalette& palette) {
    Fit fit{palette};
    std::int64_t error = 0;
    for (int i = 0; i < std::ssize(values) && error < least_error; ++i) {
      fit.indices[i] = to_byte(nearest_index(palette, values[i]));
      const std::int64_t weight = values[i] == 0 || values[i] == 255 ? clear_or_solid_weight : 1;
      error += weight * square(palette.alpha(fit.indices[i]) - values[i]);
    }
    if (error >= least_error) return;
    least_error = error;
    best = fit;
  };
  const auto [lowest, highest] = std::ranges::minmax(values);
  for (int multiplier = 1; multiplier <= etc::eac_most_multiplier && least_error > 0; ++multiplier) {
    for (int table = 0; table < etc::eac_table_count; ++table) {
      for (int index = 0; index < etc::eac_index_count; ++index) {
        const int step = multiplier * etc::EacPalette{.table = table}.modifier(index);
        consider({to_byte((step < 0 ? lowest : highest) - step), multiplier, table});
      }
    }
  }
  return best;
}

void AlphaTranscoder::write_block(const Endpoint& endpoint, const Selectors& selectors, std::uint8_t* block) {
  Values values{};
  values.fill(endpoint.value(alpha_slice_channel, selectors.of(0)));
  for (int texel = 1; texel < 16; ++texel)
    values[selectors.of(texel)] = endpoint.value(alpha_slice_channel, selectors.of(texel));
  const auto [fit, is_new] = fits_.try_emplace(values);
  if (is_new) fit->second = best_fit(values);
  std::array<std::uint8_t, 16> indices{};
  for (int texel = 0; texel < 16; ++texel) indices[texel] = fit->second.indices[selectors.of(texel)];
  etc::pack_eac_block(fit->second.palette, indices, block);
}

}  // namespace wavetex::basis
