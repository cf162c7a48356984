#include "codecs/containers/channel_masks.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "codecs/containers/pixel_formats.hpp"
#include "codecs/core/fail.hpp"

namespace wavetex {
namespace {

/// The channel under `mask`, rounded to the range from 0 to `top`.
std::uint64_t scaled(std::uint64_t word, std::uint64_t mask, bool is_signed, std::uint64_t top) {
  const int shift = std::countr_zero(mask);
  std::uint64_t value = (word & mask) >> shift;
  std::uint64_t range = mask >> shift;
  if (is_signed && range > 1) {
    // Flipping the sign bit counts up from the lowest value. That and the next both mean -1.
    value = std::max<std::uint64_t>(value ^ std::bit_floor(range), 1) - 1;
    --range;
  }
  return range == top ? value : std::min(top, (value * top + range / 2) / range);
}

}  // namespace

ChannelMasks masks_of(std::string_view letters, std::array<int, 4> bits) {
  ChannelMasks channels;
  int position = 0;
  for (std::size_t i = 0; i < letters.size(); position += bits[i++]) {
    if (bits[i] > 16) fail(ErrorKind::unsupported, "integer channels of {} bits cannot be read", bits[i]);
    const std::size_t channel = letters[i] == 'l' ? 0 : std::string_view("rgba").find(letters[i]);
    if (channel < 4) channels.masks[channel] = ((std::uint64_t{1} << bits[i]) - 1) << position;
  }
  if (position == 0 || position % 8 != 0)
    fail(ErrorKind::unsupported, "texels of {} bits cannot be read", position);
  channels.bytes = position / 8;
  return channels;
}

Spec uncompressed_spec(const ChannelMasks& channels) {
  const bool deep =
      std::ranges::any_of(channels.masks, [](std::uint64_t mask) { return std::popcount(mask) > 8; });
  for (const Format& format : formats()) {
    if (deep && format.source_bits == 16 && !format.forms.empty() && is_uncompressed(format.forms[0]))
      return Spec(format.name);
  }
  return {};
}

Bytes to_rgba(ByteSpan texels, const ChannelMasks& channels) {
  const int bits = format_of(uncompressed_spec(channels)).source_bits;
  const std::size_t rgba_bytes = 4 * bits / 8;
  const auto stored_bytes = static_cast<std::size_t>(channels.bytes);
  if (stored_bytes == rgba_bytes && !channels.is_signed && !channels.big_endian &&
      channels.masks == masks_of("rgba", {bits, bits, bits, bits}).masks)
    return {texels.begin(), texels.end()};

  constexpr std::uint64_t low_bytes = 0x00FF00FF00FF00FF;
  const std::uint64_t top = (std::uint64_t{1} << bits) - 1;
  const bool grey = channels.masks[1] == 0 && channels.masks[2] == 0;
  const std::size_t count = texels.size() / stored_bytes;
  Bytes result(count * rgba_bytes);
  for (std::size_t i = 0; i < count; ++i) {
    std::uint64_t word = 0;
    std::memcpy(&word, &texels[i * stored_bytes], stored_bytes);
    if (channels.big_endian) word = (word & low_bytes) << 8 | (word >> 8 & low_bytes);
    std::uint64_t rgba = 0;
    for (int c = 0; c < 4; ++c) {
      const std::uint64_t mask = channels.masks[grey && c < 3 ? 0 : c];
      const std::uint64_t absent = c == 3 ? top : 0;
      rgba |= (mask != 0 ? scaled(word, mask, channels.is_signed, top) : absent) << (c * bits);
    }
    std::memcpy(&result[i * rgba_bytes], &rgba, rgba_bytes);
  }
  return result;
}

}  // namespace wavetex
