// Encoding, checking and decoding whole textures, in any format.

#include <bit>
#include <cstdint>

#include "codecs/core/fail.hpp"
#include "codecs/core/format.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/registry.hpp"
#include "codecs/image/channels.hpp"
#include "codecs/image/content.hpp"
#include "codecs/image/deep.hpp"
#include "codecs/image/description.hpp"
#include "codecs/image/hdr_range.hpp"
#include "codecs/image/hidden_colour.hpp"
#include "codecs/image/mip_chain.hpp"

namespace wavetex {
namespace {

void check_shape(const Texture& texture) {
  checked_extent(texture.size.width, texture.size.height);
  if (texture.levels.empty() || std::ssize(texture.levels) > full_level_count(texture.size)) {
    fail(ErrorKind::corrupt, "a texture of {}x{} cannot have {} levels", texture.size.width,
         texture.size.height, texture.levels.size());
  }
}

void check_level(const Texture& texture, int level) {
  const Format& format = format_of(texture.spec);
  if (format.holds_size && !format.holds_size(texture.spec, texture.size)) {
    fail(ErrorKind::corrupt, "a {} texture cannot measure {}x{}: its sides must be powers of two",
         format.name, texture.size.width, texture.size.height);
  }
  if (format.check) return format.check(texture, level);
  const std::size_t expected = format.layout(texture.spec).level_bytes(level_extent(texture.size, level));
  const std::size_t found = texture.levels[level].size();
  if (found < expected)
    fail(ErrorKind::truncated, "level {} is truncated: it has {} of {} bytes", level, found, expected);
  if (found > expected)
    fail(ErrorKind::corrupt, "level {} is damaged: it has {} bytes, not {}", level, found, expected);
}

const Format& checked_format(const Texture& texture, int level) {
  check_shape(texture);
  check_has_level(texture, level);
  check_level(texture, level);
  return format_of(texture.spec);
}

/// A role that the caller gives outranks the colour space, whose default is sRGB. One that is guessed does
/// not.
ColourSpace colour_space_of(const Format& format, const EncodeOptions& options) {
  return options.description.role.value_or(Role::colour) == Role::colour
             ? colour_space_for(format, options.colour_space)
             : ColourSpace::linear;
}

/// What is left of the image's description in this format.
Description as_stored(Description description, const Spec& spec) {
  if (!holds_alpha(spec, description.alpha.value_or(Alpha::none))) description.alpha = Alpha::none;
  if (description.role == Role::colour &&
      colour_space_for(format_of(spec), ColourSpace::srgb) != ColourSpace::srgb)
    description.role = Role::data;
  return description;
}

/// Gives the format all levels at once. The chain is at level 0.
std::vector<Bytes> encode_together(MipChain& chain, const LevelRequest& request) {
  std::vector<ImageView> levels{chain.image()};
  std::vector<Image> mips(full_level_count(levels[0].size()) - 1);
  for (Image& mip : mips) {
    request.job.throw_if_cancelled();
    chain.advance();
    levels.push_back(mip = Image(chain.image()));
  }
  return encode_shared_without_hidden_colour(levels, request);
}

/// The level that an HDR format is given of a picture that is not HDR.
HdrImage linearised(ImageView level, const DeepImage* deep, const Description& description,
                    ColourSpace space) {
  if (description.role != Role::colour) space = ColourSpace::linear;
  return deep ? linear_halves(*deep, space) : linear_halves(level, space);
}

/// The blocks that the spec is to keep. Absent if it fits its own, as it does to the texels of an exact
/// format.
std::optional<Texture> blocks_to_keep(const Spec& spec, Extent size, const EncodeOptions& options) {
  const Texture* stored = options.stored;
  if (!stored || !keeps_blocks(spec) || format_of(stored->spec).exact || stored->size != size)
    return std::nullopt;
  check(*stored);
  Texture blocks = unpack(*stored);
  // Its mips count only while they are the image's own.
  blocks.levels.resize(options.mips ? std::min(blocks.levels.size(), 1 + options.own_mips.size()) : 1);
  if (options.mips && std::ssize(blocks.levels) < full_level_count(size) &&
      !is_stored_plainly(blocks.description))
    fail(ErrorKind::unsupported, "new mips cannot join blocks that are swizzled or premultiplied");
  return blocks;
}

/// With no early exit, so that the loop is vectorised.
bool has_alpha_of_one(const HdrImage& image) {
  std::uint64_t differing = 0;
  for (const HdrTexel& texel : image.texels)
    differing |=
        std::bit_cast<std::uint64_t>(texel) ^ std::bit_cast<std::uint64_t>(HdrTexel{{{}, {}, {}, half_one}});
  return std::bit_cast<HdrTexel>(differing)[3].bits == 0;
}

}  // namespace

Texture encode(const HdrImage& image, const Spec& spec, const EncodeOptions& options) {
  require_holds_hdr(spec);
  EncodeOptions with_levels = options;
  with_levels.hdr_levels = {&image, 1};
  with_levels.description.role = options.description.role.value_or(Role::colour);
  check_given_levels(checked_extent(image.size.width, image.size.height), with_levels);
  // Of the 8-bit image only alpha would be read, and making it takes half as long as real-time BC6H does.
  if (options.description.alpha != Alpha::cutout && has_alpha_of_one(image))
    return encode(ImageView({}, {}), spec, with_levels);
  return encode(clipped(image, clipped_space(with_levels.description)), spec, with_levels);
}

Texture encode(ImageView image, const Spec& spec, const EncodeOptions& options) {
  return encode_levels(image, spec, options, format_of(spec).encode);
}

Texture encode_levels(ImageView image, const Spec& spec, const EncodeOptions& options,
                      const LevelEncoder& encode_level) {
  require_encoder(spec);
  if (!options.hdr_levels.empty()) require_holds_hdr(spec);
  const std::optional<Texture> kept = blocks_to_keep(spec, image.size(), options);
  const Spec settled_spec = kept                         ? format_of(spec).spec_keeping(spec, kept->spec)
                            : options.hdr_levels.empty() ? spec
                                                         : preferring_hdr(spec);
  const bool hdr = is_hdr(settled_spec);
  const Format& format = format_of(settled_spec);
  const Job job(options);
  // An opaque HDR image may come with no 8-bit one.
  const Extent given =
      image.texels().empty() && !options.hdr_levels.empty() ? options.hdr_levels[0].size : image.size();
  const Extent size = checked_extent(given.width, given.height);
  check_given_levels(size, options);
  if (const float cutoff = options.description.cutoff; !(cutoff >= 0 && cutoff <= 1))
    fail(ErrorKind::usage, "a cutoff of {} is not from 0 to 1", cutoff);
  const ColourSpace colour_space = colour_space_of(format, options);
  Description description = settled(options.description, image, colour_space);
  // Whatever alpha the blocks have is one bit.
  if (kept && description.alpha != Alpha::none) description.alpha = Alpha::cutout;
  Texture texture{
      settled_spec, size, hdr ? ColourSpace::linear : colour_space, {}, as_stored(description, settled_spec)};
  if (kept && !is_stored_plainly(kept->description)) texture.description = kept->description;
  // Settling has looked already, unless it was told.
  const bool alpha = options.description.alpha ? has_alpha(image) : description.alpha != Alpha::none;
  for (const std::string& loss : encoding_losses(settled_spec, description, alpha, options)) job.warn(loss);

  const std::optional<HeldLevels> held = held_by(settled_spec, options.hdr_levels);
  if (held && !held->warning.empty()) job.warn(held->warning);

  MipChain chain(image, description, colour_space, options.own_mips,
                 format.source_bits > 8 || hdr ? options.deep_levels : std::span<const DeepImage>(),
                 held ? held->levels : options.hdr_levels);
  // An alpha that is only guessed to be opacity must hide no colour, so encoders are not told the guess.
  Description told = texture.description;
  if (!options.description.alpha) told.alpha.reset();
  const auto add_level = [&](int level, const Job& part) {
    LevelRequest request{settled_spec,
                         level,
                         alpha,
                         part,
                         level == 0 ? ByteSpan() : texture.levels[0],
                         texture.colour_space,
                         told,
                         chain.deep(),
                         chain.hdr(),
                         kept && level < std::ssize(kept->levels) ? kept->levels[level] : ByteSpan()};
    const std::optional<Image> cheaper =
        chain.hdr() ? std::nullopt : without_hidden_colour(chain.image(), request);
    const ImageView texels = cheaper ? ImageView(*cheaper) : chain.image();
    HdrImage halves;
    if (hdr && !request.hdr)
      request.hdr = &(halves = linearised(texels, chain.deep(), description, colour_space));
    texture.levels.push_back(encode_level(texels, request));
  };
  with_threads(options.threads, [&] {
    if (options.mips && shares_mips(settled_spec)) {
      texture.levels = encode_together(chain, {settled_spec, 0, alpha, job, {}, colour_space, told});
      return;
    }
    const double first_share = options.mips ? 0.75 : 1;
    add_level(0, job.part(0, first_share));
    if (!options.mips) return;
    double left = 1 - first_share;
    for (int level = 1; level < full_level_count(size); ++level, left /= 4) {
      chain.advance();
      // The smallest mips never fit a rate, so their warnings would only be noise.
      add_level(level, job.part(1 - left, 1 - left / 4).quiet());
    }
  });
  return texture;
}

void check(const Texture& texture) {
  check_shape(texture);
  for (int level = 0; level < std::ssize(texture.levels); ++level) check_level(texture, level);
}

void check_has_level(const Texture& texture, int level) {
  if (level < 0 || level >= std::ssize(texture.levels)) {
    fail(ErrorKind::usage, "there is no level {}: the texture has levels 0 to {}", level,
         texture.levels.size() - 1);
  }
}

Image decode(const Texture& texture, int level) {
  if (is_hdr(texture.spec)) return clipped(decode_hdr(texture, level), clipped_space(texture.description));
  const Format& format = checked_format(texture, level);
  // Z and the division by alpha both magnify what rounding to 8 bits would lose.
  if (format.decode_deep && !is_stored_plainly(texture.description))
    return narrowed(decode_deep(texture, level));
  Image image = format.decode(texture, level);
  make_plain(image, texture.description);
  return image;
}

DeepImage decode_deep(const Texture& texture, int level) {
  if (is_hdr(texture.spec))
    return clipped_deep(decode_hdr(texture, level), clipped_space(texture.description));
  const Format& format = checked_format(texture, level);
  DeepImage image =
      format.decode_deep ? format.decode_deep(texture, level) : widened(format.decode(texture, level));
  make_plain(image, texture.description);
  return image;
}

HdrImage decode_hdr(const Texture& texture, int level) {
  const Format& format = checked_format(texture, level);
  if (!is_hdr(texture.spec)) {
    return format.decode_deep ? linear_halves(decode_deep(texture, level), texture.colour_space)
                              : linear_halves(decode(texture, level), texture.colour_space);
  }
  HdrImage image = format.decode_hdr(texture, level);
  make_plain(image, texture.description);
  return image;
}

Texture some_levels(const Texture& texture, int first, int count) {
  const auto start = texture.levels.begin() + first;
  return {texture.spec,
          level_extent(texture.size, first),
          texture.colour_space,
          {start, start + count},
          texture.description};
}

Texture unpack(const Texture& texture) {
  const Format& format = format_of(texture.spec);
  if (!format.unpack) return texture;
  check(texture);
  Texture result{
      format.unpacked_spec(texture.spec), texture.size, texture.colour_space, {}, texture.description};
  for (int level = 0; level < std::ssize(texture.levels); ++level)
    result.levels.push_back(format.unpack(texture, level));
  return result;
}

std::size_t gpu_bytes(const Texture& texture) {
  const Format& format = format_of(texture.spec);
  const Spec sampled = sampled_spec(texture.spec);
  std::size_t total = 0;
  for (int level = 0; level < std::ssize(texture.levels); ++level) {
    total += format.unpack ? format_of(sampled).layout(sampled).level_bytes(level_extent(texture.size, level))
                           : texture.levels[level].size();
  }
  return total;
}

}  // namespace wavetex
