#pragma once

#include <cstddef>

#include "codecs/core/maths.hpp"
#include "codecs/formats/bc6h/block.hpp"

// The numbers that the encoder and its shader share. "The scale" is the 16 bits in which BC6H interpolates.

namespace wavetex::bc6h {

/// What the log error adds to a value before it takes the logarithm.
inline constexpr float black_level = 1.0F / 1024;

/// Within a block, no texel's channel weighs less than this share of the heaviest. A slope holds only for a
/// small miss: by its own, black beside white could be painted white for next to nothing.
inline constexpr float least_weight_share = 0.16F;

/// What rounding to a mode's codes is taken to cost, in squared steps, beside the squared distance by which
/// its reach falls short.
inline constexpr float rounding_cost = 1.5F;

/// How far along its line an endpoint may slide before it is rounded, in steps, and the share of the error
/// along the line that new indices are taken to win back.
inline constexpr float slide_steps = 0.55F;
inline constexpr float slide_discount = 0.55F;

/// When partitions are ranked, the share of the scatter along each line that its indices are taken to miss.
inline constexpr float index_error_share = 0.005F;

/// The log errors, in stops, above which a block of one subset is also tried with two.
inline constexpr float realtime_hard_stops = 0.11F;
inline constexpr float best_hard_stops = 0.008F;

/// The decoder takes 31/64 of the scale, or with a sign 31/32, for a half's bits.
constexpr float scale_per_half(bool is_signed) { return is_signed ? 32.0F / 31 : 64.0F / 31; }

/// The weighted squared error of a block whose 48 values all miss by `stops`. At a weight of 1, one half to
/// the next changes the natural logarithm by 1/1024.
constexpr float block_error_of(float stops, bool is_signed) {
  constexpr float ln_2 = 0.693147F;
  return 48 * square(stops * ln_2 * 1024 * scale_per_half(is_signed));
}

/// From one of the mode's codes to the next, on the scale.
constexpr float step_of(const Mode& mode) { return static_cast<float>(1 << (16 - mode.endpoint_bits)); }

/// A code may lie this far below the first endpoint's, and one less above it.
constexpr float reach_of(const Mode& mode, std::size_t channel) {
  return static_cast<float>(1 << (mode.has_deltas() ? mode.delta_bits[channel] - 1 : mode.endpoint_bits));
}

}  // namespace wavetex::bc6h
