#include "app/study/packing/storing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <string_view>
#include <vector>

#include "codecs/containers/marks.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/content.hpp"
#include "codecs/image/deep.hpp"
#include "codecs/image/mip_chain.hpp"

namespace wavetex::app {
namespace {

constexpr std::string_view channel_letters = "rgba";

/// The reverse of the swizzle.
template <class Texel>
void gather_channels(std::span<Texel> texels, Swizzle swizzle) {
  std::array<int, 2> sources{};
  for (int stored = 0; stored < 2; ++stored)
    sources[stored] = static_cast<int>(std::ranges::find(swizzle, channel_letters[stored]) - swizzle.begin());
  if (sources[1] == std::ssize(swizzle)) sources[1] = sources[0];
  for (Texel& texel : texels) texel = {texel[sources[0]], texel[sources[1]], 0, white_of<Texel>};
}

/// The map from one of its mips on.
SourceImage from_level(const SourceImage& map, int first, bool with_mips) {
  SourceImage part{.colour_space = map.colour_space,
                   .description = map.description,
                   .alpha_is_guessed = map.alpha_is_guessed};
  MipChain chain(map.image, map.description, map.colour_space, map.own_mips, map.deep_levels);
  for (int level = 0; level < (with_mips ? full_level_count(map.image.size()) : first + 1); ++level) {
    if (level > 0) chain.advance();
    if (level < first) continue;
    (level == first ? part.image : part.own_mips.emplace_back()) = Image(chain.image());
    if (chain.deep()) part.deep_levels.push_back(*chain.deep());
  }
  return part;
}

Texture encode_as(const SourceImage& map, const Choice& choice, EncodeOptions options) {
  const bool moves_channels = choice.swizzle != no_swizzle && choice.swizzle != normal_in_rg;
  std::optional<SourceImage> part;
  if (choice.dropped_levels > 0 || moves_channels)
    part = from_level(map, choice.dropped_levels, options.mips);
  if (moves_channels) {
    // With no letter in the swizzle, nothing that is stored is read.
    const Swizzle swizzle = std::ranges::count(choice.swizzle, 'r') > 0 ? choice.swizzle : no_swizzle;
    gather_channels(texels_of(part->image), swizzle);
    for (Image& mip : part->own_mips) gather_channels(texels_of(mip), swizzle);
    for (DeepImage& level : part->deep_levels) gather_channels(texels_of(level), swizzle);
    part->description.alpha = Alpha::none;
  }
  const SourceImage& source = part ? *part : map;
  Texture texture = encode(source.image, choice.spec, source.described(std::move(options)));
  texture.description.swizzle = choice.swizzle;
  if (moves_channels) texture.description.alpha = map.description.alpha;
  return texture;
}

/// A level of a free rate that would be nearly all header takes up to this, besides most of its share.
constexpr double level_header_bytes = 100;
constexpr double least_payload_share = 0.75;

std::size_t bytes_at_rate(double bpp, Extent size) {
  double bytes = 0;
  for (int level = 0; level < full_level_count(size); ++level) {
    const double share = bpp * static_cast<double>(level_extent(size, level).area()) / 8;
    bytes += std::max(share, least_payload_share * share + level_header_bytes);
  }
  return static_cast<std::size_t>(bytes);
}

}  // namespace

std::optional<Swizzle> swizzle_for(const SourceImage& map, Channels channels) {
  const Description& description = map.description;
  const Alpha alpha = description.alpha.value_or(Alpha::none);
  if (description.role.value_or(Role::colour) == Role::colour ||
      (alpha != Alpha::none && alpha != Alpha::data))
    return std::nullopt;
  if (description.role == Role::normal)
    return channels == Channels::rg && !has_alpha(map.image) ? std::optional(normal_in_rg) : std::nullopt;

  const auto everywhere = [&map](const auto& holds) {
    return std::ranges::all_of(map.image.texels(), holds);
  };
  Swizzle swizzle{};
  std::vector<int> stored;
  for (int c = 0; c < 4; ++c) {
    const auto twin = std::ranges::find_if(
        stored, [&](int other) { return everywhere([=](Rgba texel) { return texel[c] == texel[other]; }); });
    if (twin != stored.end()) {
      swizzle[c] = channel_letters[twin - stored.begin()];
    } else if (everywhere([c](Rgba texel) { return texel[c] == 0; })) {
      swizzle[c] = '0';
    } else if (everywhere([c](Rgba texel) { return texel[c] == 255; })) {
      swizzle[c] = '1';
    } else {
      swizzle[c] = channel_letters[stored.size()];
      stored.push_back(c);
    }
  }
  if (stored.size() > (channels == Channels::grey ? 1U : 2U)) return std::nullopt;
  // A second channel would only repeat the first.
  if (channels == Channels::rg && stored.size() < 2) return std::nullopt;
  // Such a format decodes as grey by itself.
  return (channels == Channels::grey && is_grey(map.image) && !has_alpha(map.image)) ? no_swizzle : swizzle;
}

Texture store_map(const SourceImage& map, const Choice& choice, EncodeOptions options) {
  options.mips = true;
  return encode_as(map, choice, std::move(options));
}

Texture store_first_level(const SourceImage& map, const Spec& spec, Swizzle swizzle) {
  return encode_as(map, {.spec = spec, .swizzle = swizzle}, {});
}

bool has_free_rate(const Spec& spec) { return format_of(spec).has("bpp") && !format_of(spec).unpack; }

std::size_t expected_bytes(const Spec& spec, Extent size) {
  const Spec sampled = sampled_spec(spec);
  const auto layout = format_of(sampled).layout;
  if (!layout) return bytes_at_rate(has_free_rate(spec) ? spec.number("bpp") : 8.0 * sizeof(Rgba), size);
  std::size_t bytes = 0;
  for (int level = 0; level < full_level_count(size); ++level)
    bytes += layout(sampled).level_bytes(level_extent(size, level));
  return bytes;
}

Spec with_rate_within(const Spec& spec, Extent size, std::size_t bytes) {
  constexpr double steps_per_bit = 1000;
  const Parameter& control = format_of(spec).parameter("bpp");
  auto low = std::lround(std::ceil(control.min * steps_per_bit));
  for (auto high = std::lround(control.max * steps_per_bit); low < high;) {
    const auto middle = (low + high + 1) / 2;
    if (bytes_at_rate(static_cast<double>(middle) / steps_per_bit, size) <= bytes) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return spec.with("bpp", fmt::format("{}", static_cast<double>(low) / steps_per_bit));
}

}  // namespace wavetex::app
